"""What a backup holds, and which is the newest, never go by the clock."""

from datetime import timedelta

import pytest

from app import clock
from app.services.backups import restoring
from app.services.backups.shelf import BackupSettings, Shelf
from tests.support.driving import ok

BACKUPS = "/api/v1/backups"


def back_up(admin):
    return ok(admin.post(BACKUPS))["backups"][0]["name"]


def holding(admin):
    return {each["name"] for each in ok(admin.get(BACKUPS))["backups"] if each["holds_erased_identities"]}


def step(monkeypatch, **span):
    now = clock.now
    monkeypatch.setattr(clock, "now", lambda: now() + timedelta(**span))


@pytest.mark.parametrize("corrected", [False, True])
def test_a_backup_with_the_names_is_purged_after_the_clock_steps_back(
    admin, incident, monkeypatch, corrected
):
    incident.patient("red", name="Maria Example")
    step(monkeypatch, hours=2)
    with_names = back_up(admin)
    step(monkeypatch, hours=-2)
    if corrected:
        incident.post("/clock/correct", now=(clock.now() - timedelta(hours=1)).isoformat())
    incident.post("/close", override_reason="Over")

    assert incident.post("/erase", confirm=True)["backups_holding_identities"] == 1

    step(monkeypatch, hours=-1)
    clean = back_up(admin)
    assert holding(admin) == {with_names}
    left = [each["name"] for each in ok(admin.post(f"{BACKUPS}/purge"))["backups"]]
    assert (with_names in left, clean in left, holding(admin)) == (False, True, set())


def test_a_longer_log_from_before_a_restore_is_known_to_hold_the_names(server, admin, incident):
    incident.patient("red", name="Maria Example")
    shelf = Shelf(server.database, server.settings.data_dir, BackupSettings())
    first = back_up(admin)
    incident.post("/clock/correct", now=(clock.now() + timedelta(hours=1)).isoformat())
    for _ in range(8):
        incident.patient("green")
    server.stop()
    kept = restoring.restore(shelf, shelf.own_folder / first).kept
    server.start()
    incident.post("/close", override_reason="Over")

    incident.post("/erase", confirm=True)

    assert holding(admin) == {first, kept.name}


def test_the_backups_made_last_are_listed_first_and_kept_after_the_clock_steps_back(server, monkeypatch):
    shelf = Shelf(server.database, server.settings.data_dir, BackupSettings(backup_keep=2))
    made = []
    for _ in range(3):
        made.append(shelf.add("automatic", shelf.folder))
        step(monkeypatch, hours=-1)

    assert shelf.files() == [made[2], made[1]]
