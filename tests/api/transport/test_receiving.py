"""What a hospital sees coming, and records at its door."""

from datetime import datetime, timedelta

import pytest

from tests.support.driving import ago, ok, refused


@pytest.fixture
def harbor(incident):
    return incident.hospital("Harbor General", travel_minutes=20)


@pytest.fixture
def desk(incident, harbor):
    return incident.as_hospital(harbor)


@pytest.fixture
def door(harbor):
    return f"/hospitals/{harbor['id']}"


def test_inbound_loads_come_soonest_first_with_what_the_hospital_must_prepare_for(
    incident, harbor, desk, door
):
    hurt = incident.patient("red", injuries="Thigh wound", tourniquet=True, contaminated=True)
    loading = incident.load(incident.unit(), [incident.patient("green")], harbor)
    later = incident.load(incident.unit(), [incident.patient("yellow")], harbor, depart=True)
    sooner = incident.load(
        incident.unit(), [hurt], harbor, depart=True, occurred_at=ago(5), override_reason="Cannot wait"
    )

    loads = desk.get(f"{door}/inbound")

    assert [each["transport_id"] for each in loads] == [sooner["id"], later["id"], loading["id"]]
    eta, left = (datetime.fromisoformat(loads[0][name]) for name in ("eta", "departed_at"))
    assert (eta - left, loads[2]["eta"]) == (timedelta(minutes=20), None)
    (shown,) = loads[0]["patients"]
    assert (shown["category"], shown["injuries"], shown["contaminated"]) == ("red", "Thigh wound", True)
    assert shown["tourniquet_at"] == hurt["tourniquet_at"] is not None


def test_arrivals_are_confirmed_one_by_one_or_by_load_and_free_no_place(incident, harbor, desk, door):
    greens = incident.post("/patients/greens", count=3)
    ids = [each["id"] for each in greens]
    incident.load(incident.unit(), greens, harbor, depart=True)

    (first,) = desk.post(f"{door}/arrivals", patient_ids=ids[:1])
    assert [each["id"] for each in desk.get(f"{door}/inbound")[0]["patients"]] == ids[1:]

    assert desk.post(f"{door}/arrivals", patient_ids=ids)[0] == first
    assert (desk.get(f"{door}/inbound"), len(desk.get(f"{door}/arrivals"))) == ([], 3)
    assert (incident.get("/transports")[0]["status"], incident.remaining(harbor)["green"]) == ("arrived", 17)


def test_a_patient_who_came_instead_moves_their_place_and_leaves_the_rest_of_the_load(
    incident, harbor, desk, door
):
    planned = incident.hospital("Valley")
    red, yellow = incident.patient("red", tag="A1"), incident.patient("yellow")
    incident.load(incident.unit(), [red, yellow], planned, depart=True)

    assert desk.post(f"{door}/unexpected", tag=" a1 ")["id"] == red["id"]

    assert [incident.remaining(each)["red"] for each in (harbor, planned)] == [4, 5]
    (coming,) = incident.get(f"/hospitals/{planned['id']}/inbound")
    assert [each["id"] for each in coming["patients"]] == [yellow["id"]]
    assert incident.alerts("control") == ["A1 (red) arrived at Harbor General instead of Valley."]
    incident.post(f"/transports/{coming['transport_id']}/arrive")
    assert [incident.reread(each)["hospital_id"] for each in (red, yellow)] == [harbor["id"], planned["id"]]


def test_a_bus_at_the_wrong_hospital_is_one_alert(incident, harbor):
    greens = incident.post("/patients/greens", count=12)
    load = incident.load(incident.unit("bus"), greens, incident.hospital("Valley"), depart=True)
    incident.post(f"/transports/{load['id']}/arrive", hospital_id=harbor["id"])
    assert incident.alerts("transportation") == ["12 green arrived at Harbor General instead of Valley."]


def test_a_mistyped_tag_never_silently_takes_a_patient_from_the_scene_or_another_hospital(
    incident, desk, door
):
    valley = incident.hospital("Valley")
    _, loaded, delivered = (incident.patient("red", tag=tag) for tag in ("A1", "A2", "A3"))
    incident.load(incident.unit(), [loaded], valley)
    incident.on(delivered, "arrive", hospital_id=valley["id"])
    before = incident.state()

    for tag, doubt in (
        ("A1", "still at the scene"),
        ("A2", "still at the scene"),
        ("A3", "Another hospital"),
    ):
        assert doubt in desk.send("POST", f"{door}/unexpected", tag=tag).json()["warnings"][0]
    for tag in ("A", "#1"):
        assert refused(desk.send("POST", f"{door}/unexpected", tag=tag), 422).startswith("tag: No patient")
    assert incident.state() == before

    assert desk.post(f"{door}/unexpected", tag="A1", override_reason="Tag checked")["status"] == "arrived"
    assert incident.last_entry()["reason"].startswith("Tag checked (warned: A1 is listed")
    assert "A1 (red) arrived at Harbor General with no recorded transport." in incident.alerts("control")


def test_a_walk_in_counts_once_and_is_never_waiting_at_the_scene(incident, harbor, desk, door):
    incident.patient("red", tag="A1")
    for group, field in (({"tag": "a1"}, "tag"), ({"count": 2, "name": "Test Name"}, "name")):
        assert refused(desk.send("POST", f"{door}/walk-ins", **group), 422).startswith(field)

    (added,) = desk.post(f"{door}/walk-ins", category="yellow", tag="ED 7", name="Test Name")

    assert (added["status"], added["walk_in"], incident.reread(added)["name"]) == (
        "arrived",
        True,
        "Test Name",
    )
    assert (incident.colours(), incident.remaining(harbor)["yellow"]) == ({"red": 1, "yellow": 1}, 9)
    assert [each["tag"] for each in incident.get("/waiting")] == ["A1"]
    desk.undo()
    assert (incident.colours(), incident.remaining(harbor)["yellow"]) == ({"red": 1}, 10)


def test_an_outcome_follows_an_arrival_and_only_a_new_report_frees_the_place(incident, harbor, desk, door):
    patient = incident.patient("red")
    incident.load(incident.unit(), [patient], harbor, depart=True)
    path = f"{door}/patients/{patient['id']}/outcome"
    assert "arrival before" in refused(desk.send("PUT", path, outcome="surgery"), 409)
    desk.on(patient, "arrive")
    arrival = incident.sequence

    assert ok(desk.send("PUT", path, outcome="discharged"))["outcome"] == "discharged"

    refused(desk.try_undo(arrival), 409)
    assert incident.remaining(harbor)["red"] == 4
    assert desk.report(harbor, red=5)["remaining"]["red"] == 5


def test_two_real_incidents_share_a_hospitals_places_and_a_drill_does_not(incident, open_incident, harbor):
    other, drill, spare = open_incident(), open_incident(drill=True), incident.hospital(travel_minutes=25)
    incident.report(harbor, red=2)
    other.report(harbor, travel_minutes=5)
    drill.report(harbor, red=9)
    incident.patient("red")
    incident.unit()

    drill.post(f"/hospitals/{harbor['id']}/walk-ins", category="red", count=4)
    assert incident.advice()["loads"][0]["hospital_id"] == harbor["id"]
    other.load(other.unit(), [other.patient("red")], harbor)
    other.post(f"/hospitals/{harbor['id']}/walk-ins", category="red")

    assert [each.remaining(harbor)["red"] for each in (incident, other, drill)] == [0, 0, 5]
    assert incident.advice()["loads"][0]["hospital_id"] == spare["id"]
