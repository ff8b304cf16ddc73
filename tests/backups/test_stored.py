"""What an earlier version stored opens whole. The files in `tests/stored` are never made again."""

import sqlite3
import zipfile
from contextlib import closing

import pytest

from app.routes.pages.screens import SCREENS
from app.services.backups import revisions
from tests.support.driving import Incident, ok
from tests.support.stored import ACCOUNT, RETRY, STORED, contents, mci, place

KEPT = sorted(each.name.partition(".")[0] for each in STORED.glob("*.sqlite3.gz"))


def take_out_restores(now, stored, restores):
    """Each restore adds one entry to every incident's log, and moves its next patient's number on."""
    logged = [each for each in now["log_entries"] if each["action"] == "incident.restored"]
    assert len(logged) == restores * len(now["incidents"])
    now["log_entries"] = [each for each in now["log_entries"] if each not in logged]
    for incident, was in zip(now["incidents"], stored["incidents"], strict=True) if restores else ():
        assert incident["last_patient_number"] > was["last_patient_number"]
        incident["last_patient_number"] = was["last_patient_number"]
        incident["sequence"] -= restores


def assert_holds(folder, stored, restores=0):
    """Later migrations may add tables and columns, and `mci token create` adds a token."""
    now = contents(folder)
    take_out_restores(now, stored, restores)
    now["api_tokens"] = [each for each in now["api_tokens"] if each["name"] != "Later"]
    for table, rows in stored.items():
        assert rows, f"{table} was stored empty"
        assert [{name: row[name] for name in rows[0]} for row in now[table]] == rows, table


def assert_works(server, noted):
    incident, invitation = Incident(server, server.client(noted["token"]), 1), noted["invitation"]
    assert incident.colours() == noted["colours"]
    assert ok(incident.send("POST", "/patients", **RETRY))["id"] == 1
    assert incident.get(f"/invitations/{invitation['id']}")["code"] == invitation["code"]
    by_link = server.client().get(f"/join/{invitation['token']}", follow_redirects=True)
    by_code = server.client().post("/join", data={"code": invitation["code"], "call_sign": "Triage 2"})
    assert (by_link.url.path, by_code.status_code) == ("/incidents/1/triage", 303)
    assert server.client().post("/sign-in", data=ACCOUNT).status_code == 303
    incident.undo(noted["retriage"])
    assert incident.reread({"id": noted["retriaged_id"]})["category"] == "yellow"
    return incident


@pytest.mark.parametrize("revision", KEPT)
def test_a_stored_database_keeps_every_value_opens_every_board_and_undoes(revision, tmp_path, serve):
    noted, stored = place(revision, tmp_path), contents(tmp_path)

    result = mci(tmp_path, "token", "create", "Later")

    assert_holds(tmp_path, stored)
    assert ("A backup from before" in result.stderr) == (revision != revisions.known()[0])
    incident = assert_works(serve(tmp_path), noted)
    for board in SCREENS.keys() - {"drill"}:
        assert incident.client.get(f"/incidents/1/{board}").status_code == 200, board
    assert incident.get("/after-action")["counts"]["total"] == sum(noted["colours"].values())
    assert incident.get("/replay?sequence=1")["patients"] == []


def test_a_stored_backup_restores_whole(tmp_path, serve):
    noted = place("0006", tmp_path / "original")

    assert mci(tmp_path / "new", "restore", STORED / "0006-backup.zip").exit_code == 0

    assert_holds(tmp_path / "new", contents(tmp_path / "original"), restores=1)
    assert_works(serve(tmp_path / "new"), noted)


def test_an_upgrade_needs_a_backup_of_the_old_format_which_restores_migrated(tmp_path):
    old = tmp_path / "old"
    place("0001", old)
    stored = contents(old)
    (old / "backups").write_text("In the way")
    assert "not upgraded, for want of a backup" in mci(old, "token", "create", "Later").stderr
    assert contents(old) == stored
    (old / "backups").unlink()

    for _ in range(2):
        mci(old, "token", "create", "Later")

    (kept,) = (old / "backups").iterdir()
    zipfile.ZipFile(kept).extractall(tmp_path / "unzipped")
    assert contents(tmp_path / "unzipped") == stored
    assert mci(tmp_path / "new", "restore", kept).exit_code == 0
    assert_holds(tmp_path / "new", stored, restores=1)
    assert "aliases" in contents(tmp_path / "new")


def test_a_newer_database_is_left_as_it_is(tmp_path):
    place("0006", tmp_path)
    with closing(sqlite3.connect(tmp_path / "mci.sqlite3")) as file, file:
        file.execute("UPDATE alembic_version SET version_num = '9999'")
    before = (tmp_path / "mci.sqlite3").read_bytes()

    assert "newer MCI Command (format 9999" in mci(tmp_path, "serve", "--port", "0").stderr
    assert (tmp_path / "mci.sqlite3").read_bytes() == before


def test_a_laptops_backup_goes_to_postgresql_and_back_unchanged(tmp_path, postgres_url, serve):
    noted, region = place("0006", tmp_path / "original"), tmp_path / "region"
    for _ in range(2):  # Into an empty database, then over a filled one.
        result = mci(region, "restore", STORED / "0006-backup.zip", url=postgres_url)
        assert result.exit_code == 0, result.stderr
    assert "before-restore" in result.stdout
    server = serve(region, postgres_url)
    client = server.client(noted["token"])
    ok(client.get("/api/v1/me"))

    assert mci(region, "backup", tmp_path / "region.zip", url=postgres_url).exit_code == 0

    assert (
        "is connected" in mci(tmp_path / "other", "restore", tmp_path / "region.zip", url=postgres_url).stderr
    )
    assert mci(tmp_path / "laptop", "restore", tmp_path / "region.zip").exit_code == 0
    assert_holds(tmp_path / "laptop", contents(tmp_path / "original"), restores=2)
    incident = assert_works(server, noted)
    assert incident.patient("red")["id"] > 100_000
    incident.post("/close", override_reason="Test Name")
    assert incident.post("/erase", confirm=True)["scrubbed"]
    assert "Test Name" not in incident.send("GET", "/exports/incident.json").text
    assert ok(incident.send("POST", "/patients", **RETRY))["name"] is None
