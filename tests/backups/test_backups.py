import hashlib
import json
import sqlite3
import zipfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import timedelta
from time import monotonic, sleep

import pytest

from app import clock
from app.services.backups.automatic import Keeper
from app.services.backups.shelf import BackupSettings, Shelf
from tests.support.driving import Incident, ok, refused
from tests.support.stored import STORED, contents, mci, place

GOOD = STORED / "0006-backup.zip"
BACKUPS = "/api/v1/backups"


def test_a_backup_made_amid_writes_is_one_moment_and_opens_on_a_second_laptop(
    server, incident, tmp_path, serve
):
    here, file = server.settings.data_dir, tmp_path / "sauvegarde été #1.zip"
    incident.patient("red")
    with ThreadPoolExecutor(1) as pool:
        writing = pool.submit(lambda: [incident.patient("red") for _ in range(15)])
        assert "1 incident (open: Bus rollover)" in mci(here, "backup", file).stdout
    lost = incident.patient("green")
    assert len(writing.result()) == 15
    assert f"A server is using {here}" in mci(here, "restore", file).stderr

    assert "was here before" not in mci(tmp_path / "second", "restore", file).stdout

    second = serve(tmp_path / "second")
    again = Incident(second, second.client(server.token), incident.id)
    assert again.colours() == {"red": again.sequence - 2}  # The opening and the restore are entries too.
    assert again.patient("yellow")["id"] > lost["id"]


def repacked(path, *, manifest=None, statement=None, without=None, key=None):
    """The good backup, altered. A `statement` is given a checksum to match."""
    folder = path.with_suffix("")
    zipfile.ZipFile(GOOD).extractall(folder)
    facts = json.loads((folder / "manifest.json").read_text()) | (manifest or {})
    if statement:
        with closing(sqlite3.connect(folder / "mci.sqlite3")) as file, file:
            file.execute(statement)
        facts["sha256"]["mci.sqlite3"] = hashlib.sha256((folder / "mci.sqlite3").read_bytes()).hexdigest()
    if key:
        (folder / "server.key").write_text(key)
    (folder / "manifest.json").write_text(json.dumps(facts))
    with zipfile.ZipFile(path, "w") as archive:
        for each in folder.iterdir():
            if each.name != without:
                archive.write(each, each.name)
    return path.read_bytes()


def test_a_bad_file_is_refused_by_name_and_nothing_is_touched(tmp_path):
    here, good, other = tmp_path / "here", GOOD.read_bytes(), tmp_path / "other.zip"
    place("0001", here)
    before, middle = {each: each.read_bytes() for each in here.iterdir()}, len(good) // 2
    cases = [
        (b"", "cut short"),
        (good[:middle], "cut short"),
        (good[:-1], "cut short"),
        (good[:middle] + bytes(8) + good[middle + 8 :], "is damaged"),
        (b"tag,colour\nA1,red\n", "not an MCI Command backup"),
        (before[here / "mci.sqlite3"], "not an MCI Command backup"),
        (repacked(other, without="manifest.json"), "not an MCI Command backup"),
        (repacked(other, manifest={"format": "other"}), "not an MCI Command backup"),
        (repacked(other, without="server.key"), "is damaged"),
        (repacked(other, key="another"), "server.key does not match its checksum"),
        (repacked(other, manifest={"version": 2, "sha256": None}), "newer MCI Command"),
        (repacked(other, statement="UPDATE alembic_version SET version_num = '9999'"), "newer MCI Command"),
        (repacked(other, statement="DROP TABLE hazards"), "no such table: hazards"),
    ]
    for content, cause in cases:
        other.write_bytes(content)
        result = mci(here, "restore", other)
        assert (result.exit_code, cause in result.stderr) == (1, True), result.stderr
    assert "cannot be read" in mci(here, "restore", tmp_path / "missing.zip").stderr
    assert {each: each.read_bytes() for each in here.iterdir()} == before


def test_a_restore_keeps_what_it_replaces_even_if_that_is_damaged(tmp_path):
    place("0001", tmp_path)
    patients = contents(tmp_path)["patients"]

    kept = mci(tmp_path, "restore", GOOD).stdout.partition("is kept at ")[2].splitlines()[0]

    assert len(contents(tmp_path)["patients"]) == len(patients) + 1
    assert mci(tmp_path, "restore", kept).exit_code == 0
    assert [each["tag"] for each in contents(tmp_path)["patients"]] == [each["tag"] for each in patients]
    (tmp_path / "mci.sqlite3").write_bytes(b"ruined" * 100)
    assert mci(tmp_path, "restore", GOOD).exit_code == 0
    assert [each.read_bytes() for each in tmp_path.glob("backups/damaged-*/mci.sqlite3")] == [b"ruined" * 100]
    assert len(contents(tmp_path)["patients"]) == len(patients) + 1


def test_backup_says_what_is_wrong_and_overwrites_only_a_backup(tmp_path):
    assert "nothing to back up" in mci(tmp_path, "backup", tmp_path / "b.zip").stderr
    place("0006", tmp_path)
    assert "is a folder" in mci(tmp_path, "backup", tmp_path).stderr
    assert "is not a backup" in mci(tmp_path, "backup", tmp_path / "mci.sqlite3").stderr
    assert "could not be written to" in mci(tmp_path, "backup", tmp_path / "no" / "b.zip").stderr
    assert "MCI_BACKUP_KEEP: Enter 1 or more" in mci(tmp_path, "backup", "b.zip", MCI_BACKUP_KEEP="0").stderr
    assert [mci(tmp_path, "backup", tmp_path / "b.zip").exit_code for _ in range(2)] == [0, 0]


@pytest.fixture
def stick(tmp_path, monkeypatch):
    monkeypatch.setenv("MCI_BACKUP_DIR", str(tmp_path / "stick"))
    monkeypatch.setenv("MCI_BACKUP_KEEP", "2")
    (tmp_path / "stick").mkdir()
    return tmp_path / "stick"


def test_workers_back_up_once_when_something_has_changed_and_report_a_missing_stick(
    stick, server, admin, open_incident, monkeypatch
):
    workers = [Keeper(Shelf(server.database, server.settings.data_dir, BackupSettings())) for _ in range(2)]

    def made_after(minutes):
        before, later = set(stick.glob("*")), clock.now() + timedelta(minutes=minutes)
        monkeypatch.setattr(clock, "now", lambda: later)
        with ThreadPoolExecutor(2) as pool:
            list(pool.map(Keeper.back_up_if_due, workers))
        return len(set(stick.glob("*")) - before)

    (stick / "photo.jpg").touch()
    assert made_after(5) == 0
    incident = open_incident()
    assert [made_after(5), made_after(5)] == [1, 0]
    incident.patient("red")
    assert made_after(1) == 1
    incident.post("/close", override_reason="Over")
    assert [made_after(4), made_after(1), made_after(5)] == [0, 1, 0]
    assert sorted(each.suffix for each in stick.iterdir()) == [".jpg", ".zip", ".zip"]

    pulled = stick.rename(stick.with_name("pulled"))
    incident.post("/reopen")
    assert made_after(5) == 0
    assert f"{stick} is not there" in ok(admin.get(f"{BACKUPS}/status"))["problem"]
    assert "kept on the server&#39;s own disk instead" in admin.get("/backups").text
    assert len(ok(admin.get(BACKUPS))["backups"]) == 1
    assert "is not there" in refused(admin.post(BACKUPS), 409)
    pulled.rename(stick)
    assert made_after(5) == 1
    assert ok(admin.get(f"{BACKUPS}/status"))["problem"] is None


def test_a_server_backs_up_by_itself_and_only_an_administrator_downloads(server, incident, monkeypatch):
    server.stop()
    monkeypatch.setenv("MCI_BACKUP_MINUTES", "0.002")
    server.start()
    admin, deadline = server.client(server.token), monotonic() + 30
    while not (listed := ok(admin.get(BACKUPS))["backups"]):
        assert monotonic() < deadline
        sleep(0.05)

    name = listed[0]["name"]
    file = admin.get(f"{BACKUPS}/download", params={"name": name})
    assert file.content == (server.settings.data_dir / "backups" / name).read_bytes()
    assert admin.get(f"{BACKUPS}/download", params={"name": "../server.key"}).status_code == 404
    staff = server.client(ok(admin.post("/api/v1/tokens", json={"name": "Staff", "kind": "staff"}))["token"])
    for path in ("/backups", BACKUPS, f"{BACKUPS}/download?name={name}"):
        assert staff.get(path).status_code == 403
    assert staff.post(f"{incident.path}/erase", json={"confirm": True}).status_code == 403
