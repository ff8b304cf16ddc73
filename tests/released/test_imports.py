"""A program written against a release still finds everything that it imported, and can call it as before."""

import ast
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path
from pkgutil import resolve_name

import pytest

from app.released.aliases import ALIASES
from app.released.importer import OLD_NAMES
from tests.support.released import parameters

HERE = Path(__file__).parent
ROOT = HERE.parents[1]
RELEASES = sorted(HERE.glob("*.txt"))


def released(file):
    """Each path, with its parameters if it had a signature."""
    for line in file.read_text(encoding="utf-8").splitlines():
        path, bracket, listed = line.removesuffix(")").partition("(")
        yield path, re.findall(r"[^ ,]+", listed) if bracket else None


def accepts_old_calls(then, now):
    """Every old parameter is there, in its old place, and no less optional. Every new one is optional."""
    kept = [each for each in now if each in then or each.removesuffix("=") in then]
    added = [each for each in now if each not in kept]
    positional = [each.removesuffix("=") for each in then if ":" not in each and "*" not in each]
    return (
        len(kept) == len(then)
        and [each.removesuffix("=") for each in now[: len(positional)]] == positional
        and all(each.endswith("=") or each.startswith("*") for each in added)
    )


@pytest.mark.parametrize("release", RELEASES, ids=lambda file: file.stem)
def test_every_released_name_imports_by_its_old_path_and_takes_its_old_arguments(release):
    names, broken = dict(released(release)), []
    assert len(names) > 2000
    for path, then in names.items():
        try:
            now = parameters(resolve_name(path))
        except (ImportError, AttributeError):
            broken.append(f"{path} is gone")
            continue
        if then is not None and (now is None or not accepts_old_calls(then, now)):
            broken.append(f"{path} took {then} and now takes {now}")
    assert broken == []


@pytest.mark.parametrize(
    ("now", "accepted"),
    [
        ("act patient reason= note:", True),
        ("act patient= reason= limb= note: seen:=", True),
        ("act patient reason note:", False),
        ("patient act reason= note:", False),
        ("act patient limb= reason= note:", False),
        ("act patient reason= note: seen:", False),
        ("act patient reason=", False),
    ],
)
def test_only_an_optional_parameter_may_be_added(now, accepted):
    assert accepts_old_calls(["act", "patient", "reason=", "note:"], now.split()) is accepted


def test_an_old_path_gives_the_very_thing_that_the_new_one_does():
    assert [old for old, new in ALIASES.items() if resolve_name(old) is not resolve_name(new)] == []


def test_a_moved_module_keeps_its_own_name_and_file():
    module = import_module("app.services.loads")
    assert module.__name__ == module.__spec__.name == "app.services.transport.loads"
    assert Path(module.__file__).parent.name == "transport"


def test_each_way_of_importing_works_in_a_program_that_has_loaded_nothing_else():
    program = """
from app.services.erasure import *
from app.services import loads
import app.tls
import app.services.triage as triage
assert last_erasures and erase and loads.assign_transport and triage.settle and app.tls.CertificateError
assert app.services.undo.undo and app.site.Site
"""
    done = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


def old_paths_in(file):
    """mypy finds the rest in `app/`, because it does not know the aliases."""
    modules = {}
    for node in ast.walk(ast.parse(file.read_bytes())):
        used = []
        if isinstance(node, ast.Import):
            used = [each.name.rpartition(".")[::2] for each in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module:
            used = [node.module.rpartition(".")[::2], *((node.module, each.name) for each in node.names)]
            modules |= {each.asname or each.name: f"{node.module}.{each.name}" for each in node.names}
        elif isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
            used = [(modules.get(node.value.id), node.attr)]
        yield from (f"{file.name}: {home}.{name}" for home, name in used if name in OLD_NAMES.get(home, ()))


def test_the_project_itself_uses_only_the_new_paths():
    folders = ("app", "benchmarks", "migrations", "scripts", "tests")
    files = [file for folder in folders for file in (ROOT / folder).rglob("*.py") if file.parent != HERE]
    assert len(files) > 300
    assert [each for file in files for each in old_paths_in(file)] == []
