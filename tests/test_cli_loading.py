"""Each `mci` command loads only what it needs, which is what makes it quick."""

import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from typer.main import get_command

from app.cli import main

ROOT = Path(__file__).parents[1]
WEB = {"fastapi", "starlette", "uvicorn", "jinja2"}
DATABASE = {"sqlalchemy", "alembic"}
COMMANDS = {"app.subcommands", "app.plans", "app.services", "app.settings"}

# Runs `python -m app`, and at its end writes the loaded modules to the file that the first argument names.
PROGRAM = """
import atexit, pathlib, runpy, sys
report = pathlib.Path(sys.argv.pop(1))
atexit.register(lambda: report.write_text(" ".join(sys.modules), encoding="utf-8"))
runpy.run_module("app", run_name="__main__")
"""


@pytest.fixture
def mci(tmp_path, monkeypatch):
    """Runs a command in a new process, and gives what it printed and the modules that it loaded."""
    monkeypatch.setenv("MCI_DATA_DIR", str(tmp_path / "data"))
    monkeypatch.delenv("MCI_DATABASE_URL", raising=False)
    report = tmp_path / "modules.txt"

    def run(*arguments, status=0):
        command = [sys.executable, "-c", PROGRAM, report, *arguments]
        done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
        assert done.returncode == status, done.stderr
        loaded = set(report.read_text(encoding="utf-8").split())
        assert "app.cli" in loaded
        return done.stdout + done.stderr, loaded

    return run


def command_lines(command, words=()):
    yield words
    for name, each in getattr(command, "commands", {}).items():
        yield from command_lines(each, (*words, name))


@pytest.mark.parametrize("words", list(command_lines(get_command(main))), ids=lambda w: " ".join(("mci", *w)))
def test_help_loads_no_command(mci, words):
    printed, loaded = mci(*words, "--help")
    assert "Usage" in printed
    assert loaded & (WEB | DATABASE | COMMANDS) == set()


def test_version_names_the_release_and_loads_no_command(mci):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    printed, loaded = mci("--version")
    assert printed == f"MCI Command {project['version']}\n"
    assert loaded & (WEB | DATABASE | COMMANDS) == set()


def test_checking_a_plan_loads_neither_the_database_nor_the_web_server(mci):
    printed, loaded = mci("plans", "check", ROOT / "app/plans/builtin/kitsap.toml")
    assert "belongs to a built-in plan" in printed
    assert loaded & (WEB | DATABASE) == set()


def test_the_commands_that_use_the_database_do_not_load_the_web_server(mci, tmp_path):
    hospitals, backup = tmp_path / "hospitals.csv", tmp_path / "backup.zip"
    hospitals.write_text("Name,State\nHarborview,WA\n", encoding="utf-8")
    for arguments, words in [
        (("token", "create", "Dispatch feed"), "Keep this token"),
        (("hospitals", "import", hospitals), "1 added"),
        (("backup", backup), "Backed up"),
        (("restore", backup), "Restored"),
    ]:
        printed, loaded = mci(*arguments)
        assert words in printed
        assert loaded & WEB == set(), arguments


def test_refusing_bad_input_does_not_load_the_web_server(mci):
    printed, loaded = mci("token", "create", " ", status=1)
    assert printed == "NAME: This cannot be blank.\n"
    assert loaded & WEB == set()
