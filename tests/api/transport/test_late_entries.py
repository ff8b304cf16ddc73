"""What has already happened is fitted in at its time, and a contradiction is asked about."""

from datetime import datetime

import pytest

from tests.support.driving import ago, ok, refused
from tests.support.identity import reversibly
from tests.support.journeys import (
    answer,
    deliver,
    journey,
    note_outcome,
    question,
    totals_sent,
    unit_statuses,
)


@pytest.fixture
def red(incident):
    return incident.patient("red", tag="A1")


@pytest.fixture
def medic(incident):
    return incident.unit(call_sign="Medic 1")


def statuses(incident):
    return [each["status"] for each in incident.get("/patients")]


def write_up(incident, route, unit, patients, hospital, minutes):
    """Records a trip that left this long ago, by one of the routes that make a load."""
    trip = {"patient_ids": [each["id"] for each in patients], "hospital_id": hospital["id"]}
    by = (
        {"call_sign": unit["call_sign"]}
        if route == "/departures"
        else {"unit_id": unit["id"], "depart": True}
    )
    return incident.post(route, **trip, **by, occurred_at=ago(minutes))


ROUTES = pytest.mark.parametrize("route", ["/transports", "/recommendations/accept", "/departures"])


@ROUTES
def test_a_load_that_arrives_after_one_riders_arrival_is_kept(incident, medic, central, route):
    riders = [incident.patient("yellow", tag=tag) for tag in ("D1", "D2")]
    incident.post(f"/hospitals/{central['id']}/unexpected", tag="D1", override_reason="Tag checked")

    load = write_up(incident, route, medic, riders, central, 15)

    assert (load["patient_ids"], statuses(incident)) == (
        [each["id"] for each in riders],
        ["arrived", "en_route"],
    )
    assert (incident.advice()["loads"], incident.alerts("transportation")) == ([], [])


@ROUTES
def test_a_past_trip_is_written_up_while_its_vehicle_is_on_another(incident, red, medic, central, route):
    present = incident.load(medic, [incident.patient("red")], central, depart=True)
    incident.report(central, status="closed")

    past = reversibly(incident, lambda: write_up(incident, route, medic, [red], central, 50))
    incident.post(f"/transports/{past['id']}/arrive", occurred_at=ago(35))

    assert (statuses(incident), question(incident, red)) == (["arrived", "en_route"], None)
    assert incident.get("/transports")[0] == present
    assert incident.get("/units")[0]["transport_id"] == present["id"]


def test_a_live_order_is_still_refused_and_so_is_one_from_a_board_that_has_seen_everything(
    incident, red, medic, central
):
    incident.load(medic, [red], central)
    other = incident.unit()
    for stamp in ({}, {"occurred_at": ago(0), "seen": incident.sequence}):
        assert "already on" in refused(incident.try_load(other, [red], central, **stamp), 409)


def test_phones_learn_of_a_rider_who_left_when_the_other_is_confirmed(incident, red, medic, central):
    other = incident.patient("yellow")
    incident.load(medic, [red, other], central)
    seen = incident.sequence

    incident.on(red, "arrive")
    assert [each["status"] for each in incident.get(f"/roster?after={seen}")["patients"]] == [
        "arrived",
        "en_route",
    ]
    incident.undo()
    assert [each["status"] for each in incident.get(f"/roster?after={seen + 1}")["patients"]] == [
        "loaded"
    ] * 2


def test_a_patient_on_two_loads_is_asked_about_until_someone_chooses(incident, red, medic, central, portland):
    incident.load(incident.unit(call_sign="Medic 2"), [red], portland)
    write_up(incident, "/transports", medic, [red], central, 10)
    assert incident.alert("transportation", "A1: Recorded on Medic 1 and on Medic 2")
    assert "Whereabouts in doubt: 1 red" in refused(incident.send("POST", "/close"), 409)

    reversibly(incident, lambda: answer(incident, red, "On Medic 1"))

    assert (journey(incident, red), question(incident, red)) == (["Medic 1"], None)
    assert unit_statuses(incident) == {"Medic 1": "en_route", "Medic 2": "staged"}
    assert totals_sent(incident) == {"Central": 1, "Portland": 0}


def test_one_trip_recorded_by_two_people_is_one_load(incident, red, medic, central):
    other = incident.patient("yellow")
    incident.load(medic, [red], central)

    write_up(incident, "/departures", medic, [red, other], central, 5)

    (load,) = incident.get("/transports")
    assert (len(load["patient_ids"]), load["status"], question(incident, red)) == (2, "en_route", None)


@pytest.mark.parametrize(
    ("label", "steps"),
    [
        ("Only at Central", ["Medic 1", "at Central"]),
        ("Only at Portland", ["Medic 1", "at Portland"]),
        ("Went on to Portland", ["Medic 1", "at Central", "at Portland"]),
    ],
)
def test_two_hospitals_that_confirm_one_tag_are_asked_about(incident, red, central, portland, label, steps):
    deliver(incident, [red], central)
    incident.as_hospital(portland).post(
        f"/hospitals/{portland['id']}/unexpected", tag="A1", override_reason="Here"
    )
    assert "Confirmed at Central and at Portland" in question(incident, red)["text"]

    answer(incident, red, label)

    assert (journey(incident, red), question(incident, red)) == (steps, None)


@pytest.mark.parametrize(
    ("label", "status"), [("Left on Medic 1", "en_route"), ("Did not leave on Medic 1", "scene")]
)
@pytest.mark.parametrize("left", [10, 3])
def test_a_departure_that_crosses_a_cancellation_is_asked_about(
    incident, red, medic, central, label, status, left
):
    load = incident.load(medic, [red], central, occurred_at=ago(20))
    seen = incident.sequence
    incident.post(f"/transports/{load['id']}/cancel", occurred_at=ago(5), seen=seen)
    incident.as_role("transportation").post(f"/transports/{load['id']}/depart", occurred_at=ago(left))
    assert "canceled, but is also recorded as gone" in question(incident, red)["text"]

    settled = answer(incident, red, label)

    assert (settled["status"], settled["questions"]) == (status, [])


def test_a_load_that_never_left_before_its_units_next_trip_is_asked_about(incident, red, medic, central):
    incident.load(medic, [red], central, occurred_at=ago(40))
    write_up(incident, "/transports", medic, [incident.patient("red")], central, 10)
    assert "never departed" in question(incident, red)["text"]

    assert answer(incident, red, "Left on Medic 1")["status"] == "en_route"


def test_one_vehicle_on_two_trips_at_once_is_asked_about(incident, red, medic, central):
    other = incident.patient("red")
    for patient, minutes in ((red, 10), (other, 11)):
        write_up(incident, "/transports", medic, [patient], central, minutes)
    assert all("two trips at once" in question(incident, each)["text"] for each in (red, other))

    assert answer(incident, other, "Did not leave on Medic 1")["status"] == "scene"


def test_an_arrival_before_the_departure_is_asked_about_and_moves_no_other_riders_time(
    incident, red, medic, central
):
    incident.on(red, "arrive", hospital_id=central["id"], occurred_at=ago(30))
    left = ago(10)
    load = incident.load(medic, [red, incident.patient("yellow")], central, depart=True, occurred_at=left)
    assert datetime.fromisoformat(load["departed_at"]) == datetime.fromisoformat(left)

    assert answer(incident, red, "Has not reached Central")["status"] == "en_route"


def test_a_late_tag_from_a_hospital_takes_nobody_from_the_scene_in_silence(incident, red, central):
    incident.as_hospital(central).post(f"/hospitals/{central['id']}/unexpected", tag="A1", occurred_at=ago(5))
    assert answer(incident, red, "Still at the scene")["status"] == "scene"


def test_a_late_confirmation_at_the_first_hospital_does_not_confirm_the_transfer(
    incident, red, central, portland
):
    deliver(incident, [red], central)
    phone, seen = incident.as_role("transportation"), incident.sequence
    incident.on(red, "transfer", hospital_id=portland["id"])

    assert phone.on(red, "arrive", occurred_at=ago(0), seen=seen)["status"] == "en_route"


def test_a_late_death_at_the_first_hospital_is_asked_about(incident, red, central, portland):
    incident.on(red, "arrive", hospital_id=central["id"], occurred_at=ago(30))
    incident.on(red, "transfer", hospital_id=portland["id"], occurred_at=ago(10))
    note_outcome(incident.as_hospital(central), central, red, "died", occurred_at=ago(15))

    settled = answer(incident, red, "Died at Central")

    assert (settled["outcome"], settled["hospital_id"]) == ("died", central["id"])
    assert incident.get("/unconfirmed") == []


def test_undoing_an_arrival_lets_a_second_report_of_it_stand(incident, red, medic, central):
    incident.load(medic, [red], central, depart=True, occurred_at=ago(30))
    incident.on(red, "arrive", occurred_at=ago(20))
    first, later = incident.sequence, ago(10)
    incident.on(red, "arrive", occurred_at=later)
    second = incident.sequence

    incident.undo(first)
    assert datetime.fromisoformat(incident.reread(red)["arrived_at"]) == datetime.fromisoformat(later)
    incident.undo(second)
    assert (statuses(incident), unit_statuses(incident)) == (["en_route"], {"Medic 1": "en_route"})


def test_a_load_that_left_for_a_hospital_since_closed_is_kept_and_raises_an_alert(
    incident, red, medic, central
):
    incident.report(central, status="closed")
    write_up(incident, "/transports", medic, [red], central, 5)
    assert incident.alerts("transportation") == ["Central is closed. Medic 1 is bound for it."]


def test_a_journey_from_a_paper_register_goes_on_and_its_undo_keeps_the_first_trip(
    incident, central, portland
):
    rows = "Tag,Colour,Unit,Hospital,Left,Arrived\n" + f"P1,red,Medic 7,Central,{ago(40)},{ago(25)}\n"
    ok(incident.client.post(f"{incident.path}/patients/import", files={"file": ("register.csv", rows)}))
    (patient,) = incident.get("/patients")

    reversibly(incident, lambda: incident.on(patient, "transfer", hospital_id=portland["id"]))
    transferred = incident.sequence
    incident.on(patient, "arrive")

    refused(incident.try_undo(transferred), 409)
    assert journey(incident, patient) == ["Medic 7", "at Central", None, "at Portland"]


def test_a_unit_that_was_added_to_write_up_its_breakdown_is_out_of_service(incident, central):
    load = incident.load(incident.unit(), [incident.patient("red")], central, occurred_at=ago(30))
    order = {"unit_id": incident.unit()["id"], "breakdown": True, "occurred_at": ago(20)}
    incident.post(f"/transports/{load['id']}/handover", **order)
    incident.patient("red")

    assert [each["status"] for each in incident.get("/units")] == ["released", "en_route"]
    assert incident.advice()["loads"] == []


def test_a_hospitals_transfer_is_kept_though_the_next_hospital_has_confirmed_first(
    incident, central, portland
):
    red = incident.patient("red", tag="A1")
    incident.on(red, "arrive", hospital_id=central["id"], occurred_at=ago(50))
    incident.post(f"/hospitals/{portland['id']}/unexpected", tag="A1", occurred_at=ago(10))
    path, order = f"/patients/{red['id']}/transfer", {"hospital_id": portland["id"], "occurred_at": ago(30)}

    refused(incident.as_hospital(incident.hospital("Third")).send("POST", path, **order), 403)
    incident.as_hospital(central).post(path, **order)

    assert (journey(incident, red), question(incident, red)) == (["at Central", None, "at Portland"], None)


@pytest.mark.parametrize("named", [(False, False), (False, True), (True, False), (True, True)])
def test_a_transfer_that_two_people_record_is_one_load(incident, central, portland, named):
    red, unit = incident.patient("red"), incident.unit(call_sign="Medic 2")
    incident.on(red, "arrive", hospital_id=central["id"], occurred_at=ago(50))
    order = {"hospital_id": portland["id"], "occurred_at": ago(30)}

    for author, knows in zip((incident, incident.as_hospital(central)), named, strict=True):
        author.on(red, "transfer", **order, unit_id=unit["id"] if knows else None)
        incident.on(red, "arrive", occurred_at=ago(10))

    assert journey(incident, red) == ["at Central", "Medic 2" if any(named) else None, "at Portland"]
    assert question(incident, red) is None
    assert sum(each["status"] != "cancelled" for each in incident.get("/transports")) == 1
