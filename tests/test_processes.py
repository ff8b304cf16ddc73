"""Processes that start at the same moment, and that die at any moment."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="Forks its processes")

MIGRATE_TOGETHER = """
import multiprocessing
from sqlalchemy import event
import app.models
from app.database import Database
from app.settings import Settings

def migrate(_):
    database, statements = Database(Settings()), []
    event.listen(database.engine, "before_cursor_execute", lambda *given: statements.append(given[2]))
    line.wait(30)
    database.migrate()
    return any("CREATE TABLE patients" in each for each in statements)

context = multiprocessing.get_context("fork")
line = context.Barrier(3)
with context.Pool(3) as pool:
    print(sorted(pool.map(migrate, range(3), 1)))
"""


def python(*arguments, **settings):
    root, command = Path(__file__).parents[1], [sys.executable, *arguments]
    done = subprocess.run(
        command, cwd=root, env=os.environ | settings, capture_output=True, text=True, timeout=180
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("backend", ["sqlite", "postgresql"])
def test_of_three_that_start_at_once_one_migrates(backend, request, tmp_path):
    url = request.getfixturevalue("postgres_url") if backend == "postgresql" else ""
    printed = python("-c", MIGRATE_TOGETHER, MCI_DATA_DIR=str(tmp_path), MCI_DATABASE_URL=url)
    assert printed == "[False, False, True]\n"


@pytest.mark.slow
def test_every_acknowledged_write_is_there_once_after_the_server_is_killed_under_load():
    printed = python("-m", "benchmarks.kills", "--kills", "3")
    assert "0 lost, 0 recorded twice, 0 gaps in the log, 0 patients wrong" in printed
    assert ", 0 of them on a retry" not in printed
