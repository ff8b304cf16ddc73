"""An upgrade learns from the log when an incident had been closed and reopened."""

import sqlite3
from contextlib import closing

from tests.support.stored import contents, mci, place


def test_a_reopening_from_before_the_upgrade_is_a_break_in_the_incident(tmp_path):
    place("0006", tmp_path)
    turns = (("closed", "2026-01-01 10:00:00.000000"), ("reopened", "2026-02-01 10:00:00.000000"))
    with closing(sqlite3.connect(tmp_path / "mci.sqlite3")) as file, file:
        for sequence, (action, moment) in enumerate(turns, 2):
            edit = "UPDATE log_entries SET action = ?, occurred_at = ? WHERE incident_id = 1 AND sequence = ?"
            file.execute(edit, (f"incident.{action}", moment, sequence))

    mci(tmp_path, "token", "create", "Later")

    kept = [(each["closed_at"], each["reopened_at"]) for each in contents(tmp_path)["closings"]]
    assert kept == [tuple(moment for _, moment in turns)]
