"""What is said of a unit gives the same record in whatever order it arrives."""

from datetime import UTC, datetime, timedelta
from itertools import permutations
from random import Random

import pytest
from sqlalchemy import delete

from app.models import Statement
from tests.support.driving import ago, refused

START = datetime.now(UTC)


def at(minutes):
    return (START - timedelta(minutes=minutes)).isoformat()


def say(incident, unit, status, minutes=None, **more):
    when = {"occurred_at": at(minutes)} if minutes else {}
    return incident.post(f"/units/{unit['id']}/status", status=status, **when, **more)


def reread(incident, unit):
    return next(each for each in incident.get("/units") if each["id"] == unit["id"])


def test_a_late_en_route_never_undoes_a_newer_staged(incident):
    unit = incident.unit(status="responding", occurred_at=at(30))
    staged = say(incident, unit, "staged", 5)

    assert say(incident, unit, "responding", 20) == staged
    assert incident.last_entry()["summary"].endswith("responding. A later entry stands")
    assert incident.unit(call_sign=unit["call_sign"], status="responding", occurred_at=at(25)) == staged


def test_a_phone_whose_clock_is_behind_still_overrules_what_it_had_seen(incident):
    unit = incident.unit()

    assert say(incident, unit, "released", 50, seen=incident.sequence)["status"] == "released"


ENTRIES = [
    ("POST", "/status", {"status": "staged"}),
    ("POST", "/status", {"status": "responding"}),
    ("POST", "/status", {"status": "released"}),
    ("POST", "/status", {"status": "assigned", "assignment": "triage"}),
    ("POST", "/call-up", {}),
    ("PATCH", "", {"kind": "bls_ambulance", "attendants": 2}),
    ("PATCH", "", {"kind": "bus", "mutual_aid": "Lake County"}),
    ("PATCH", "", {"attendants": None, "initial_alarm": False}),
]


@pytest.mark.parametrize("seed", range(4))
def test_any_order_of_entries_gives_the_same_unit(incident, seed):
    random, results = Random(seed), []
    entries = list(zip(random.sample(ENTRIES, 6), random.sample(range(1, 40), 6), strict=True))
    for _ in range(3):
        unit = incident.unit(status="responding", occurred_at=at(45))
        for (verb, path, body), minutes in random.sample(entries, len(entries)):
            sent = incident.send(verb, f"/units/{unit['id']}{path}", **body, occurred_at=at(minutes))
            assert sent.is_success, sent.text
        results.append(reread(incident, unit) | dict.fromkeys(("id", "call_sign", "label")))

    assert results[0] == results[1] == results[2]


def test_a_late_word_from_before_a_load_does_not_free_its_unit(incident):
    unit = incident.unit(occurred_at=at(30))
    incident.load(unit, [incident.patient("red")], incident.hospital(), depart=True, occurred_at=at(10))

    for status in ("staged", "released", "responding"):
        assert say(incident, unit, status, 20)["status"] == "en_route"
    incident.patient("red")
    assert incident.advice()["loads"] == []
    assert say(incident, unit, "staged")["status"] == "staged"


def test_a_unit_is_back_whichever_of_its_load_departure_and_return_arrives_first(incident):
    hospital = incident.hospital()
    for order in ("load depart back", "load back depart", "back load depart"):
        unit, patient, load = incident.unit(occurred_at=at(30)), incident.patient("green"), {}
        for step in order.split():
            if step == "load":
                load = incident.load(unit, [patient], hospital, occurred_at=at(20))
            elif step == "depart":
                incident.post(f"/transports/{load['id']}/depart", occurred_at=at(15))
            else:
                say(incident, unit, "staged", 2)

        assert reread(incident, unit)["status"] == "staged", order
        assert incident.reread(patient)["status"] == "en_route"
    assert len({each["unit_freed_at"] for each in incident.get("/transports")}) == 1


def test_a_unit_that_is_added_so_that_its_load_can_be_written_up_is_away(incident):
    unit = incident.unit()
    incident.load(unit, [incident.patient("red")], incident.hospital(), depart=True, occurred_at=ago(20))

    assert reread(incident, unit)["status"] == "en_route"


def test_dispatchs_late_word_that_a_unit_was_sent_leaves_it_staged_and_counts_it_once(incident):
    wanted = incident.post("/requests", kind="als_ambulance", quantity=2, occurred_at=at(30))
    unit = incident.unit(call_sign="Medic 1", occurred_at=at(5))

    filled = incident.post(f"/requests/{wanted['id']}/fill", call_signs=["Medic 1"], occurred_at=at(20))

    assert (filled["unit_ids"], filled["outstanding"]) == ([unit["id"]], 1)
    assert reread(incident, unit)["status"] == "staged"
    again = incident.send("POST", f"/requests/{wanted['id']}/fill", call_signs=["Medic 1"])
    assert "already on this incident" in refused(again, 422)


def test_a_request_keeps_its_latest_reason_in_any_order(incident):
    for order in permutations([("None free", 10), ("Road closed", 5)]):
        wanted = incident.post("/requests", kind="bus", occurred_at=at(30))
        for reason, minutes in order:
            answer = incident.post(f"/requests/{wanted['id']}/unable", reason=reason, occurred_at=at(minutes))
        assert answer["unable_reason"] == "Road closed"


def test_releasing_the_idle_units_late_spares_one_that_has_checked_in_since(incident):
    early, late = incident.unit(occurred_at=at(30)), incident.unit(occurred_at=at(5))

    assert [each["id"] for each in incident.post("/units/release", occurred_at=at(10))] == [early["id"]]
    assert reread(incident, late)["status"] == "staged"


def test_an_entry_that_was_overtaken_stands_once_the_later_one_is_undone(incident):
    unit = incident.unit(occurred_at=at(30))
    say(incident, unit, "released", 5)
    released = incident.sequence
    say(incident, unit, "assigned", 10, assignment="triage")
    assigned = incident.sequence

    incident.undo(released)
    assert reread(incident, unit)["status"] == "assigned"
    incident.undo(assigned)
    assert reread(incident, unit) == unit


def test_a_unit_that_was_stored_with_no_statements_keeps_its_state(incident, server):
    unit = incident.unit("bus", attendants=3, occurred_at=at(10))
    with server.database.engine.begin() as connection:
        connection.execute(delete(Statement))

    assert say(incident, unit, "responding", 20) == unit
    assert say(incident, unit, "released", 5)["arrived_at"] == unit["arrived_at"]
    incident.undo()
    incident.patch(f"/units/{unit['id']}", attendants=5)
    incident.undo()
    assert reread(incident, unit) == unit
