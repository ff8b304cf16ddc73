"""An old incident that is reopened leaves today alone, and a closed one's figures stand still."""

import pytest
from sqlalchemy import delete

from app.models import Closing
from tests.support.driving import ago, ok

MONTH = 30 * 24 * 60


def board(incident):
    return incident.get("/hospitals")


@pytest.fixture(params=[MONTH, 0], ids=["last month", "just now"])
def old_and_today(request, open_incident, admin):
    """The old one has two unconfirmed reds for a hospital, which then closed."""

    def then(minutes):
        return {"occurred_at": ago(request.param - minutes)} if request.param else {}

    old, hospital = open_incident(**then(0)), ok(admin.post("/api/v1/hospitals", json={"name": "Harbor"}))
    for _ in range(2):
        unit, red = old.unit(**then(1)), old.patient("red", **then(1))
        old.load(unit, [red], hospital, depart=True, override_reason="Nearest", **then(2))
    old.report(hospital, status="closed", yellow=0, **then(3))
    old.post("/close", override_reason="Never confirmed", **then(60))
    today = open_incident()
    today.report(hospital, red=5, status=None)
    return old, today, hospital


def test_reopening_and_closing_an_old_incident_changes_neither_its_figures_nor_todays(old_and_today):
    old, today, _ = old_and_today
    before = board(old), board(today)
    assert (before[1][0]["status"], before[1][0]["remaining"]["red"]) == ("open", 5)

    old.post("/reopen")
    assert board(today) == before[1]
    today.unit(call_sign="Unit 1", warn_first=True)
    old.post("/close", override_reason="Tidied")

    assert (board(old), board(today)) == before


def test_only_what_a_reopened_incident_sends_now_takes_todays_beds(old_and_today):
    old, today, hospital = old_and_today
    old.post("/reopen")

    old.post("/transports/1/arrive")
    assert today.remaining(hospital)["red"] == 5
    old.load(old.unit(), [old.patient("red")], hospital, override_reason="Nearest")
    assert today.remaining(hospital)["red"] == 4


def test_a_closed_incidents_figures_stand_still_whatever_another_does_later(open_incident):
    first, second = open_incident(), open_incident()
    hospital = first.hospital(red=5)
    second.report(hospital, yellow=7)
    reported, red = second.sequence, second.patient("red")
    load = second.load(second.unit(), [red], hospital, depart=True)
    before = board(first)
    assert before[0]["remaining"] == {"red": 4, "yellow": 7, "green": 20}
    first.post("/close")
    report = first.get("/after-action")["hospitals"]

    second.on(red, "triage", category="yellow")
    second.post(f"/transports/{load['id']}/arrive")
    second.post(f"/hospitals/{hospital['id']}/walk-ins", count=3, category="red", occurred_at=ago(0.01))
    second.report(hospital, red=0, status="closed", occurred_at=ago(0.01))
    second.try_undo(reported)

    assert board(first) == before
    assert first.get("/after-action")["hospitals"] == report


def test_an_incident_that_the_first_release_closed_ignores_later_patients(open_incident, server):
    first, second = open_incident(), open_incident()
    hospital = first.hospital(red=5)
    first.post("/close")
    with server.database.engine.begin() as connection:
        connection.execute(delete(Closing))

    second.load(second.unit(), [second.patient("red")], hospital)

    assert first.remaining(hospital)["red"] == 5


def test_a_closed_incidents_unconfirmed_reds_hold_beds_only_until_the_next_report(open_incident):
    first, second = open_incident(), open_incident()
    hospital = second.hospital(red=5)
    first.load(first.unit(), [first.patient("red")], hospital, depart=True)
    first.post("/close", override_reason="Never confirmed")
    assert second.remaining(hospital)["red"] == 4

    assert second.report(hospital, red=3)["remaining"]["red"] == 3
