"""`scripts/check-javascript` passes good files and fails bad ones.

These tests are apart from `tests/`, so that `scripts/test` needs no Node.
"""

import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
EXEMPT = Path(__file__).with_name("exempt.txt").read_text(encoding="utf-8").splitlines()

DOUBLE = """
/** @param {number} count */
export const double = (count) => count * 2;
"""
USES_EXEMPT_FILES = """
import "../vendor/htmx/htmx.min.js";
import "./main.js";
import { double } from "./double.js";
import { toast } from "./toast.js";

toast(`${double(document.querySelectorAll("li").length)} patients`);
"""
WORKER = """
/// <reference lib="webworker" />
importScripts("decoder.js");
"""


@pytest.fixture
def check(tmp_path):
    """Checks a temporary checkout that holds the exempt files, the vendored ones and the given new ones."""
    subprocess.run(["git", "init", "--quiet", tmp_path], check=True)
    shutil.copytree(ROOT / "static/vendor", tmp_path / "static/vendor")
    exempt = {name: (ROOT / name).read_text(encoding="utf-8") for name in EXEMPT}

    def run(new_files):
        for name, text in (exempt | new_files).items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text, encoding="utf-8")
        command = [ROOT / "scripts/check-javascript", tmp_path]
        return subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)

    return run


def test_a_project_with_no_new_file_passes(check):
    done = check({})
    assert done.returncode == 0, done.stdout
    assert "nothing to check" in done.stdout


def test_good_files_pass_though_the_exempt_files_that_they_import_would_not(check):
    done = check(
        {
            "static/js/double.js": DOUBLE,
            "static/js/new.js": USES_EXEMPT_FILES,
            "static/js/new-worker.js": WORKER,
        }
    )
    assert done.returncode == 0, done.stdout
    assert "Checked 3 files" in done.stdout


@pytest.mark.parametrize(
    ("mistake", "complaint"),
    [
        ("export const same = (value) => value;", "implicitly has an 'any' type"),
        ('double("two");', "not assignable to parameter of type 'number'"),
        ('document.querySelector("li").remove();', "possibly 'null'"),
        ("const spare = 1;", "noUnusedVariables"),
        ('import { missing } from "./clock.js"; missing();', "has no exported member 'missing'"),
        ('import "./clock";', "useImportExtensions"),
        ("// @ts-nocheck", "cannot turn its type check off"),
    ],
)
def test_a_mistake_fails_and_only_the_new_file_is_blamed(check, mistake, complaint):
    done = check({"static/js/double.js": DOUBLE, "static/js/new.js": USES_EXEMPT_FILES + mistake})
    assert done.returncode == 1
    assert complaint in done.stdout
    assert "static/js/new.js" in done.stdout
    assert [name for name in EXEMPT if name in done.stdout] == []


def test_a_new_file_is_found_in_any_folder(check):
    names = ["top.js", "static/js/outbox/toast.js", "tests/two words.mjs", ".hidden/tool.cjs"]
    done = check(dict.fromkeys(names, "console.log([(value) => value]);"))
    assert done.returncode == 1
    assert [name for name in names if f"{name}(1," not in done.stdout] == []
