"""The first release stored invisible characters, and decisions with no evidence."""

import json
import sqlite3
from contextlib import closing

from tests.support.driving import Incident
from tests.support.stored import mci, place


def retype(folder, typed):
    """Makes the kept database what it would have been, had each text been typed with invisible characters."""
    with closing(sqlite3.connect(folder / "mci.sqlite3")) as file, file:
        for old, new in typed.items():
            for table, column in (("patients", "tag"), ("aliases", "tag"), ("units", "call_sign")):
                keyed = f"UPDATE {table} SET {column} = ?, {column}_key = ? WHERE {column} = ?"
                file.execute(keyed, (new, new.casefold().replace(" ", ""), old))
            for table, column in (
                ("log_entries", "changes"),
                ("assessments", "details"),
                ("aliases", "merge"),
            ):
                copies = f"UPDATE {table} SET {column} = replace({column}, ?, ?)"
                for pair in ((old, new), (old.casefold(), new.casefold())):
                    file.execute(copies, [*map(json.dumps, pair)])
            file.execute("UPDATE log_entries SET summary = replace(summary, ?, ?)", (old, new))


def upgraded(folder, noted, serve):
    assert mci(folder, "token", "create", "Later").exit_code == 0
    server = serve(folder)
    return Incident(server, server.client(noted["token"]), 1)


def test_stored_tags_with_invisible_characters_are_found_and_their_entries_undo(tmp_path, serve):
    noted = place("0006", tmp_path)
    retype(tmp_path, {"B2": "A1\u200b", "C3": "\ufeffC3", "D4": "D\u20604", "Unit 2": "Unit \u202e12"})
    incident = upgraded(tmp_path, noted, serve)

    assert [each["tag"] for each in incident.get("/patients")] == ["A1", "A1*", "C3"]
    assert incident.alert("triage", "and A1* (red) are nearly the same")
    for tag in ("C3", "\ufeffC3", "d4"):
        assert [
            each["patient"]["id"] for each in incident.get(f"/patients/search?q={tag}") if each["exact"]
        ] == [4]
    assert "\u202e" not in incident.send("GET", "/exports/incident.json").text
    for sequence in (noted["retriage"], noted["retriage"] - 1):
        incident.undo(sequence)
    assert (incident.patient("green", tag="C3\u200b")["id"], incident.get()["counts"]["total"]) == (4, 2)


def test_a_stored_decision_stands_until_its_name_changes(tmp_path, serve):
    incident = upgraded(tmp_path, place("0006", tmp_path), serve)
    assert incident.get("/missing-persons")[0]["matches"][0]["verdict"] == "confirmed"
    incident.patch("/patients/4", name="Maria Example")
    assert incident.alert("command", "lost its confirmed match")
