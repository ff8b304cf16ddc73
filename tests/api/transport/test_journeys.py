"""Transfers, handovers and breakdowns add to a journey, and leave its past alone."""

import csv
import io
import re

import pytest

from tests.support.driving import ago, ok, refused
from tests.support.identity import merge, reversibly, try_merge, whole_state
from tests.support.journeys import deliver, journey, note_outcome, question, totals_sent, unit_statuses


@pytest.fixture
def red(incident):
    return incident.patient("red", tag="A1", name="Maria Example")


def export(incident, name):
    return incident.client.get(f"{incident.path}/exports/{name}")


def register(incident):
    return list(csv.DictReader(io.StringIO(export(incident, "register.csv").text.lstrip("\ufeff"))))


def page(incident, path):
    response = incident.client.get(f"/incidents/{incident.id}/{path}")
    assert response.status_code == 200
    return response.text


def test_a_transfer_is_one_person_with_two_stays_and_unconfirmed_until_the_second_has_them(
    incident, red, central, portland
):
    first, helicopter = deliver(incident, [red], central), incident.unit("helicopter", "Air 1")
    order = {"hospital_id": portland["id"], "unit_id": helicopter["id"]}

    sent = reversibly(incident, lambda: incident.on(red, "transfer", **order))

    assert (sent["status"], sent["hospital_id"], incident.colours()) == (
        "en_route",
        portland["id"],
        {"red": 1},
    )
    assert incident.get("/transports")[0] == first
    assert totals_sent(incident) == {"Central": 1, "Portland": 1}
    assert [incident.remaining(each)["red"] for each in (central, portland)] == [4, 4]
    assert [each["call_sign"] for each in incident.get("/unconfirmed")] == ["Air 1"]
    assert "Sent but not confirmed: 1 red" in refused(incident.send("POST", "/close"), 409)
    incident.as_hospital(portland).post(f"/hospitals/{portland['id']}/arrivals", patient_ids=[red["id"]])
    assert journey(incident, red) == ["Medic 1", "at Central", "Air 1", "at Portland"]
    steps = incident.get(f"/patients/{red['id']}/journey")
    assert [each["ended_at"] for each in steps] == [*(each["began_at"] for each in steps[1:]), None]
    assert incident.post("/close")["closed_at"]


def test_every_report_follows_a_transfer(incident, red, central, portland):
    left = deliver(incident, [red], central)["departed_at"]
    before = incident.sequence
    incident.on(red, "transfer", hospital_id=portland["id"])

    (found,) = incident.post("/searches", query="Maria Example")["results"]
    assert (found["whereabouts"], found["hospital"]) == ("on_the_way", "Portland")
    (row,) = register(incident)
    assert (row["Status"], row["Hospital"]) == ("En route", "Portland")
    assert (
        re.sub(r", [\d:-]+", "", row["Journey"])
        == "Medic 1 to Central; At Central; Unit not recorded to Portland"
    )
    assert "EMSCensus" not in export(incident, "have.xml").text
    report = incident.get("/after-action")
    assert [(each["total_sent"], each["sent_on"]) for each in report["hospitals"]] == [(1, 1), (1, 0)]
    assert {each["key"]: each["at"] for each in report["milestones"]}["last_red"] == left
    assert report["stages"][-1]["values"]["en_route"] == 1
    assert "from Central" in page(incident, "paperwork/mci-log")
    assert "after Central" in page(incident, "register")
    then = incident.get(f"/replay?sequence={before}")
    assert [(each["status"], each["hospital_id"]) for each in then["patients"]] == [
        ("arrived", central["id"])
    ]


def test_a_transfer_is_refused_for_someone_who_cannot_make_it(incident, red, central, portland):
    def try_transfer(caller, hospital):
        return caller.send("POST", f"/patients/{red['id']}/transfer", hospital_id=hospital["id"])

    assert "not at a hospital" in refused(try_transfer(incident, portland), 409)
    deliver(incident, [red], central)
    assert "already there" in refused(try_transfer(incident, central), 422)
    refused(try_transfer(incident.as_hospital(portland), portland), 403)
    assert "transfer them instead" in refused(incident.try_load(incident.unit(), [red], portland), 409)
    note_outcome(incident, central, red, "died")
    assert "having died" in refused(try_transfer(incident, portland), 409)


def test_canceling_a_transfer_leaves_the_patient_where_they_were(incident, red, central, portland):
    deliver(incident, [red], central)
    before = note_outcome(incident, central, red, "surgery")
    sent = incident.on(red, "transfer", hospital_id=portland["id"])
    assert (sent["outcome"], journey(incident, red)) == (None, ["Medic 1", "at Central", None])
    assert "already arrived" in refused(
        incident.send("POST", f"/transports/{before['transport_id']}/cancel"), 409
    )

    incident.post(f"/transports/{sent['transport_id']}/cancel")

    assert incident.reread(red) == before


def test_a_hospital_evacuates_its_patients_in_one_bus(incident, central, portland):
    desk, bus = incident.as_hospital(central), incident.unit("bus", "Bus 1")
    first, *rest = desk.post(f"/hospitals/{central['id']}/walk-ins", count=3)
    order = {"hospital_id": portland["id"], "unit_id": bus["id"]}

    desk.on(first, "transfer", **order)
    desk.post(f"/hospitals/{central['id']}/transfers", patient_ids=[each["id"] for each in rest], **order)

    (load,) = incident.get("/transports")
    assert (len(load["patient_ids"]), load["from_hospital_id"]) == (3, central["id"])
    assert desk.get(f"/hospitals/{central['id']}/arrivals") == []
    refused(desk.send("GET", f"/patients/{first['id']}/journey"), 403)
    incident.post(f"/transports/{load['id']}/arrive")
    assert journey(incident, first) == ["at Central", "Bus 1", "at Portland"]
    assert [each["walk_ins"] for each in incident.get("/after-action")["hospitals"]] == [3, 0]


def test_a_patient_noted_as_transferred_who_turns_up_elsewhere_has_two_stays(
    incident, red, central, portland
):
    deliver(incident, [red], central)
    note_outcome(incident, central, red, "transferred")

    incident.as_hospital(portland).post(f"/hospitals/{portland['id']}/unexpected", tag="A1")

    assert (journey(incident, red), question(incident, red)) == (
        ["Medic 1", "at Central", "at Portland"],
        None,
    )


def test_a_correction_rewrites_the_stay_and_adds_none(incident, red, central, portland):
    deliver(incident, [red], central)
    incident.on(red, "arrive", hospital_id=portland["id"])
    assert journey(incident, red) == ["Medic 1", "at Portland"]
    assert (totals_sent(incident), question(incident, red)) == ({"Central": 0, "Portland": 1}, None)


@pytest.mark.parametrize(("breakdown", "status"), [(False, "en_route"), (True, "released")])
def test_after_a_handover_both_legs_show_and_the_first_vehicle_is_not_advised(
    incident, red, central, breakdown, status
):
    load = incident.load(incident.unit(call_sign="Medic 1"), [red], central, depart=True)
    order = {"unit_id": incident.unit("helicopter", "Air 1")["id"], "breakdown": breakdown}
    incident.patient("red")

    onward = reversibly(incident, lambda: incident.post(f"/transports/{load['id']}/handover", **order))

    assert (onward["status"], onward["hospital_id"]) == ("en_route", central["id"])
    assert [each["patient_ids"] for each in incident.get("/transports")] == [[red["id"]]] * 2
    assert unit_statuses(incident) == {"Medic 1": status, "Air 1": "en_route"}
    assert (incident.advice()["loads"], incident.remaining(central)["red"]) == ([], 4)
    assert "already handed" in refused(
        incident.send("POST", f"/transports/{load['id']}/handover", **order), 409
    )
    assert "Returned" in page(incident, "staging") and "Air 1" in page(incident, "transportation")
    incident.post(f"/transports/{load['id']}/arrive")
    assert journey(incident, red) == ["Medic 1", "Air 1", "at Central"]
    incident.post(f"/units/{load['unit_id']}/status", status="staged")
    assert [each["unit_id"] for each in incident.advice()["loads"]] == [load["unit_id"]]


def test_a_private_car_that_leaves_twice_is_two_cars(incident):
    cars = [incident.post("/departures", call_sign="Private car", untriaged=1) for _ in range(3)]
    assert len({each["unit_id"] for each in cars}) == 3
    assert unit_statuses(incident) == dict.fromkeys(
        ("Private car", "Private car (2)", "Private car (3)"), "en_route"
    )


@pytest.mark.parametrize("kept", [0, 1])
def test_a_child_who_walked_in_at_two_hospitals_can_be_merged_and_separated(
    incident, central, portland, kept
):
    both = [
        incident.post(f"/hospitals/{hospital['id']}/walk-ins", age_years=6, occurred_at=ago(minutes))[0]
        for hospital, minutes in ((central, 40), (portland, 10))
    ]
    note_outcome(incident, central, both[0], "discharged")
    before, pair = whole_state(incident), (both[kept], both[1 - kept])
    assert "Two hospitals" in refused(try_merge(incident, *pair), 409)

    child = reversibly(incident, lambda: merge(incident, *pair, "Same child"))

    assert (child["hospital_id"], child["outcome"], incident.colours()) == (
        portland["id"],
        None,
        {"green": 1},
    )
    assert (journey(incident, child), child["questions"]) == (["at Central", "at Portland"], [])
    incident.on(child, "separate")
    assert whole_state(incident) == before


def test_a_split_gives_the_whole_journey_to_the_person_who_made_it(incident, red, central, portland):
    deliver(incident, [red], central)
    incident.on(red, "transfer", hospital_id=portland["id"])

    second = reversibly(incident, lambda: incident.on(red, "split", moves=["whereabouts"]))

    assert (journey(incident, red), journey(incident, second)) == ([], ["Medic 1", "at Central", None])
    assert [each["patient_ids"] for each in incident.get("/transports")] == [[second["id"]]] * 2


def test_deaths_in_hospital_are_the_same_in_every_output(incident, central):
    reds = [incident.patient("red") for _ in range(3)]
    deliver(incident, reds, central, kind="ambus")
    for patient in reds[:2]:
        note_outcome(incident, central, patient, "died")

    have = export(incident, "have.xml").text
    assert re.findall(r"TriageCountQuantity>(\d+)", have.partition("EMSCensus")[2]) == ["1"]
    assert "leaves out 2 deaths" in have
    assert incident.get("/after-action")["deaths"] == ok(export(incident, "incident.json"))["deaths"] == 2
    assert [bool(each["Death recorded"]) for each in register(incident)] == [True, True, False]
    assert "Deaths: 2." in incident.get("/progress-report")["lines"]
    assert "2 deaths" in page(incident, "after-action") and "2 deaths" in page(incident, "register")
    assert all("Deaths <b>2</b>" in page(incident, f"paperwork/{name}") for name in ("register", "mci-log"))


def test_a_board_is_warned_of_a_tag_bound_elsewhere_and_the_route_still_records_it(
    incident, red, central, portland
):
    incident.load(incident.unit(), [red], central, depart=True)
    desk, path = incident.as_hospital(portland), f"/hospitals/{portland['id']}/unexpected"

    warning = refused(desk.send("POST", path, tag="A1", ask_first=True), 409)

    assert "on the way to another hospital" in warning and "Central" not in warning
    assert desk.post(path, tag="A1")["status"] == "arrived"
    assert incident.alerts("transportation") == ["A1 (red) arrived at Portland instead of Central."]


def test_the_register_says_how_someone_left_and_which_tourniquets_are_on(incident):
    rows = "Tag,Colour,Status\nW1,green,Walked away\nW2,yellow,Refused care\nW3,green,Released\n"
    ok(incident.client.post(f"{incident.path}/patients/import", files={"file": ("register.csv", rows)}))
    incident.patient("red", tourniquet=True)

    *left, red = register(incident)

    assert [(each["Status"], each["Disposition"]) for each in left] == [
        ("Walked away", "Walked away"),
        ("Refused care", "Refused care"),
        ("Released", ""),
    ]
    assert re.fullmatch(r"Limb not given \d\d:\d\d", red["Tourniquets on"])
    assert "Walked away" in page(incident, "register")


@pytest.mark.parametrize("flip", [False, True])
def test_a_walk_in_who_was_sent_on_can_be_merged_with_their_record_from_the_scene(
    incident, red, central, portland, flip
):
    deliver(incident, [red], central)
    (again,) = incident.post(f"/hospitals/{portland['id']}/walk-ins", count=1, category="red")
    onward = {"hospital_id": incident.hospital("Burns")["id"], "unit_id": incident.unit(call_sign="M2")["id"]}
    incident.on(again, "transfer", **onward)
    kept, other = (again, red) if flip else (red, again)

    incident.on(kept, "merge", other_id=other["id"], override_reason="One person")

    assert journey(incident, kept) == ["Medic 1", "at Central", "at Portland", "M2"]
    assert question(incident, kept) is None
    incident.on(kept, "separate")
    apart = sorted(journey(incident, each) for each in incident.get("/patients"))
    assert apart == [["Medic 1", "at Central"], ["at Portland", "M2"]]


def test_the_unit_of_a_transfer_can_be_given_afterward(incident, red, central, portland):
    deliver(incident, [red], central)
    load, unit = incident.on(red, "transfer", hospital_id=portland["id"])["transport_id"], incident.unit()

    reversibly(incident, lambda: incident.patch(f"/transports/{load}", unit_id=unit["id"]))

    assert journey(incident, red) == ["Medic 1", "at Central", unit["call_sign"]]
    assert unit_statuses(incident)[unit["call_sign"]] == "en_route"


def test_a_dated_handover_to_the_same_unit_is_bad_input(incident, red, central):
    load = incident.load(incident.unit(), [red], central, depart=True, occurred_at=ago(20))
    order = {"unit_id": load["unit_id"], "occurred_at": ago(10)}

    assert "already has" in refused(incident.send("POST", f"/transports/{load['id']}/handover", **order), 422)
