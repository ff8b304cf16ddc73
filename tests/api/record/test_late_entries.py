"""An entry counts at its place in the order, however late it arrives."""

from datetime import datetime

import pytest
from sqlalchemy import delete

from app.models import Statement
from tests.support.driving import ago, ok, refused
from tests.support.identity import about, merge


@pytest.fixture
def patient(incident):
    return incident.patient("green", tag="104", occurred_at=ago(60))


def edit(incident, patient, minutes, **fields):
    return incident.patch(f"/patients/{patient['id']}", occurred_at=ago(minutes), **fields)


def same_time(one, other):
    return datetime.fromisoformat(one) == datetime.fromisoformat(other)


def test_a_late_tourniquet_off_leaves_a_newer_tourniquet_on(incident, patient):
    again = ago(5)
    incident.on(patient, "tourniquet", occurred_at=ago(30))
    incident.on(patient, "tourniquet", occurred_at=again)

    now = incident.on(patient, "tourniquet", on=False, occurred_at=ago(20))

    assert same_time(now["tourniquet_at"], again)
    assert "outranks" in incident.last_entry()["summary"]


def test_a_late_decontamination_does_not_clear_a_newer_need(incident, patient):
    edit(incident, patient, 2, contaminated=True)

    assert edit(incident, patient, 20, contaminated=False)["contaminated"]


def test_a_decontamination_of_any_date_outranks_what_a_hazmat_incident_presumes(open_incident):
    incident = open_incident(hazmat=True)
    patient = incident.patient("green")

    assert not edit(incident, patient, 3, contaminated=False)["contaminated"]


def test_a_late_guess_leaves_a_confirmed_name_and_is_kept_in_the_history(incident, patient):
    edit(incident, patient, 6, name="Maria Right", name_source="id")
    incident.on(patient, "confirm-name", name="Maria Right", occurred_at=ago(5))

    now = edit(incident, patient, 25, name="Mary?")

    assert (now["name"], now["name_source"], now["name_confirmed"]) == ("Maria Right", "id", True)
    assert (about(incident, patient, "identity")["earlier_names"], now["questions"]) == (["Mary?"], [])
    assert "Mary?" in incident.client.get(f"/incidents/{incident.id}/patients/{patient['id']}").text
    assert about(incident.as_role("triage"), patient, "identity")["earlier_names"] == []


@pytest.mark.parametrize(
    ("field", "newer", "older"),
    [
        ("description", "Blue coat", "Red coat"),
        ("age_years", 40, 9),
        ("location", "Ditch", "Bus"),
        ("injuries", None, "Arm"),
        ("needs", ["burn"], ["head"]),
        ("trapped", True, False),
        ("trapped", False, True),
    ],
)
def test_a_late_edit_leaves_a_newer_one(incident, patient, field, newer, older):
    edit(incident, patient, 5, **{field: newer})

    assert edit(incident, patient, 20, **{field: older})[field] == newer


def test_a_late_move_readiness_or_release_leaves_a_newer_one(incident, patient):
    north, south = (incident.area("treatment", name)["id"] for name in ("North", "South"))
    incident.on(patient, "move", area_id=north, occurred_at=ago(5))
    incident.on(patient, "ready", occurred_at=ago(4))

    incident.on(patient, "move", area_id=south, occurred_at=ago(20))
    incident.on(patient, "ready", ready=False, occurred_at=ago(15))
    now = incident.on(patient, "release", disposition="walked_away", occurred_at=ago(10))

    assert (now["area_id"], now["status"], now["disposition"]) == (north, "treatment", None)
    assert now["ready_at"]


def test_a_group_still_green_never_lowers_a_red_that_it_had_not_seen(incident, patient):
    incident.post("/treatment/recheck", patient_ids=[patient["id"]], occurred_at=ago(2))

    assert incident.on(patient, "triage", category="red", occurred_at=ago(3))["category"] == "red"


@pytest.mark.parametrize("step", [1, -1], ids=["for the record that stays", "for the one that goes"])
def test_a_merge_never_lowers_a_red_that_it_had_not_seen(incident, patient, step):
    other = incident.patient("green", occurred_at=ago(5))
    kept, gone = (patient, other)[::step]
    merge(incident, kept, gone)

    assert incident.on(patient, "triage", category="red", occurred_at=ago(10))["category"] == "red"
    incident.on(kept, "separate")
    assert [incident.reread(each)["category"] for each in (patient, other)] == ["red", "green"]


def test_a_settled_clash_never_lowers_a_red_that_it_had_not_seen(incident, patient):
    second, third = incident.as_role("triage"), incident.as_role("triage")
    second.patient("yellow", tag="104", occurred_at=ago(30))
    seen = incident.sequence
    third.on(patient, "triage", category="red", occurred_at=ago(1), seen=seen)

    now = incident.on(patient, "resolve", category="green", seen=seen)

    assert (now["category"], now["conflict"], len(now["questions"])) == ("red", False, 1)


def test_one_phone_s_black_in_a_clash_does_not_hide_another_s_red(incident, patient):
    other = incident.as_role("triage")
    other.patient("green", tag="104")
    incident.on(patient, "triage", category="red")

    assert other.on(patient, "triage", category="black")["category"] == "red"


def test_a_tag_entered_at_the_scene_after_it_reached_a_hospital_is_a_clash(incident, patient):
    load = incident.load(incident.unit(), [patient], incident.hospital(), depart=True)
    incident.post(f"/transports/{load['id']}/arrive")

    assert not incident.patient("green", tag="104", occurred_at=ago(30))["conflict"]
    assert incident.patient("green", tag="104")["conflict"]
    assert incident.alert("triage", "may be two people")


def test_a_death_confirmed_before_its_black_arrives_stands_once_it_does(incident, patient):
    assert "not black" in refused(incident.send("POST", f"/patients/{patient['id']}/confirm-death"), 409)
    early = incident.on(patient, "confirm-death", occurred_at=ago(5))
    assert (early["death_confirmed_at"], early["questions"][0]["topic"]) == (None, "death")

    now = incident.on(patient, "triage", category="black", occurred_at=ago(10))

    assert now["death_confirmed_at"] and not now["questions"]
    assert incident.on(patient, "triage", category="red")["death_confirmed_at"] is None
    assert incident.on(patient, "triage", category="black")["death_confirmed_at"] is None


def test_undoing_one_tourniquet_lets_a_later_one_stand(incident, patient):
    again = ago(5)
    incident.on(patient, "tourniquet", occurred_at=ago(30))
    first = incident.sequence
    incident.on(patient, "tourniquet", occurred_at=again)

    incident.undo(first)

    assert same_time(incident.reread(patient)["tourniquet_at"], again)


def test_one_of_two_tourniquets_comes_off_and_the_other_alerts_in_a_vehicle(incident):
    patient, left = incident.patient("red", occurred_at=ago(130)), ago(100)
    incident.on(patient, "tourniquet", limb="right_arm", occurred_at=ago(120))
    incident.on(patient, "tourniquet", limb="left_leg", occurred_at=left)
    incident.load(incident.unit(), [patient], incident.hospital())

    now = incident.on(patient, "tourniquet", limb="right_arm", on=False)

    assert [each["limb"] for each in now["tourniquets"]] == ["left_leg"]
    assert same_time(now["tourniquet_at"], left)
    assert incident.alert("transportation", "Tourniquet on for over")
    assert incident.on(patient, "tourniquet", on=False)["tourniquets"] == []


def test_each_way_of_leaving_says_what_it_is_and_one_who_walked_away_is_listed_at_closing(incident):
    for disposition in ("refused", "treated", "walked_away"):
        left = incident.on(incident.patient("green"), "release", disposition=disposition)
        assert (left["status"], left["disposition"]) == ("released", disposition)

    closing = incident.send("POST", "/close")

    assert (closing.status_code, closing.json()["warnings"][0]) == (409, "1 patient unaccounted for.")
    assert closing.json()["warnings"][1].startswith("Walked away: ")
    assert incident.on(left, "triage", category="yellow")["disposition"] is None


@pytest.mark.parametrize(("verb", "path"), [("POST", "/replace-tag"), ("PATCH", "")])
def test_a_late_tag_leaves_a_newer_one_and_still_finds_the_patient(incident, patient, verb, path):
    for tag, minutes in (("NEWER", 5), ("OLDER", 20)):
        now = ok(incident.send(verb, f"/patients/{patient['id']}{path}", tag=tag, occurred_at=ago(minutes)))

    assert now["tag"] == "NEWER"
    assert "OLDER" in about(incident, patient, "identity")["former_tags"]


def test_a_change_that_left_no_statement_keeps_its_place_after_a_merge_is_undone(server, incident, patient):
    other = incident.patient("green", occurred_at=ago(60))
    edit(incident, other, 2, contaminated=True)
    with server.database.write() as session:
        session.execute(delete(Statement))  # The first release kept none.
    merge(incident, patient, other)
    incident.undo()

    assert edit(incident, other, 20, contaminated=False)["contaminated"]
