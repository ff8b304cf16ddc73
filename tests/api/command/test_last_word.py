"""On the incident's own facts the last word stands, whichever arrives last."""

import pytest

from tests.support.driving import ago


def position(incident, key):
    return next(each for each in incident.get("/positions") if each["key"] == key)["holder"]


def detail(name, older, newer):
    return "PATCH", "", {name: older}, {name: newer}, lambda it: it.get()[name] == newer


CASES = {
    "level": ("POST", "/level", {"level": "1"}, {"level": "2"}, lambda it: it.get()["level"] == "2"),
    "estimate": detail("estimated_patients", 10, 40),
    "name": detail("name", "Crash", "Bus crash"),
    "location": detail("location", "Exit 4", None),
    "hazmat": detail("hazmat", False, True),
    "kind": detail("kind", "medical", "trauma"),
    "control": (
        *("PUT", "/control", {"reachable": False}, {"reachable": True}),
        lambda it: not it.get()["control_unreachable"],
    ),
    "position": (
        *("PUT", "/positions/triage", {"holder": "Engine 1"}, {"holder": None}),
        lambda it: position(it, "triage") is None,
    ),
    "command": (
        *("POST", "/command-transfers", {"holder": "Engine 1"}, {"holder": "Chief 2"}),
        lambda it: position(it, "command") == "Chief 2",
    ),
    "checklist": (
        *("PUT", "/checklists/command/1", {"done": True}, {"done": False}),
        lambda it: it.get("/checklists?board=command")[0]["items"][0]["done_at"] is None,
    ),
    "channel": (
        *("PUT", "/channels/medical", {"name": "Tac 1"}, {"name": "Tac 2"}),
        lambda it: "Tac 2" in [each["name"] for each in it.get("/channels")],
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_an_older_entry_that_arrives_later_is_kept_and_stands_only_after_an_undo(incident, case):
    verb, path, older, newer, newer_stands = CASES[case]
    assert incident.send(verb, path, **newer, occurred_at=ago(5)).is_success
    first = incident.sequence
    assert incident.send(verb, path, **older, occurred_at=ago(20)).is_success

    assert newer_stands(incident)
    assert incident.sequence == first + 1
    incident.undo(first)
    assert not newer_stands(incident)


def test_a_late_size_up_leaves_a_newer_estimate_alone(incident):
    incident.patch("", estimated_patients=40)

    incident.post("/reports", kind="size_up", answers={"patients": "10"}, occurred_at=ago(20))

    assert incident.get()["estimated_patients"] == 40


def test_a_late_travel_time_or_status_leaves_a_newer_one_alone(incident):
    hospital = incident.hospital(travel_minutes=25)
    incident.report(hospital, status="closed")

    line = incident.report(hospital, travel_minutes=5, status="open", occurred_at=ago(20))

    assert (line["travel_minutes"], line["status"]) == (25, "closed")


def test_of_two_reports_at_the_same_instant_the_one_that_offers_less_stands(incident):
    moment = ago(5)
    reports = [{"status": "closed", "reported_by": "Desk"}, {"status": "open", "reported_by": "Ward"}]
    for order in (reports, reports[::-1]):
        hospital = incident.hospital(red=None, yellow=None, green=None)
        lines = [incident.report(hospital, **each, occurred_at=moment) for each in order]
        assert lines[-1]["status"] == "closed"


def test_a_stand_down_is_lifted_only_by_a_later_load_or_all_call(incident):
    hospital = incident.hospital()
    incident.post("/stand-down", occurred_at=ago(10))
    incident.post("/all-calls", occurred_at=ago(30))
    incident.load(incident.unit(), [incident.patient("red")], hospital, occurred_at=ago(20))
    assert incident.get()["stood_down_at"]

    incident.post("/all-calls")
    assert not incident.post("/stand-down", override_reason="Done", occurred_at=ago(5))["stood_down_at"]


def test_closing_and_reopening_go_by_when_they_happened(open_incident):
    incident = open_incident(occurred_at=ago(60))
    incident.post("/close", occurred_at=ago(30))
    incident.post("/close", occurred_at=ago(5))
    assert incident.post("/reopen", occurred_at=ago(10))["closed_at"] > ago(6)

    incident.post("/reopen")
    assert incident.post("/close", occurred_at=ago(2))["closed_at"] is None
