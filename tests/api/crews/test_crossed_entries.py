"""A crew with no signal and Transportation each act without knowing what the other has done."""

import pytest

from tests.support.crews import Run
from tests.support.device import settle
from tests.support.driving import refused
from tests.support.journeys import journey, unit_statuses


@pytest.fixture
def loaded(incident):
    return Run.begin(incident, depart=False)


def asked(incident, patient):
    return [
        (each["text"], [one["label"] for one in each["choices"]])
        for each in incident.reread(patient)["questions"]
    ]


def answer(incident, patient, label):
    (question,) = incident.reread(patient)["questions"]
    (choice,) = (each for each in question["choices"] if each["label"] == label)
    incident.on(patient, f"questions/{question['topic']}/{choice['answer']}")


def change(run, **edit):
    run.incident.patch(f"/transports/{run.load['id']}", **edit, override_reason="No choice")


@pytest.mark.parametrize("changed_first", [False, True])
def test_a_crew_that_left_with_a_load_that_was_given_to_another_unit(incident, loaded, changed_first):
    other = incident.unit(call_sign="Medic 33")
    phone = loaded.phone(online=False)
    steps = [lambda: loaded.tap(phone, "depart"), lambda: change(loaded, unit_id=other["id"])]
    for step in steps[:: -1 if changed_first else 1]:
        step()
    settle(phone)
    text = "Medic 12 reported leaving, but its load was changed to Medic 33."
    assert asked(incident, loaded.red) == [(text, ["On Medic 12", "On Medic 33"])]

    answer(incident, loaded.red, "On Medic 12")

    assert unit_statuses(incident) == {"Medic 12": "en_route", "Medic 33": "staged"}
    assert asked(incident, loaded.yellow) == []
    assert loaded.shown()["load"]["status"] == "en_route"


def test_a_change_by_someone_who_saw_the_load_leave_is_no_question(incident, loaded):
    loaded.say("depart")
    third, other = incident.patient("green"), incident.unit()
    change(
        loaded, unit_id=other["id"], add_patient_ids=[third["id"]], remove_patient_ids=[loaded.yellow["id"]]
    )
    assert [each["questions"] for each in incident.get("/patients")] == [[], [], []]


def test_a_patient_added_after_the_crew_had_left_is_a_question(incident, loaded):
    phone, third = loaded.phone(online=False), incident.patient("red", tag="R9")
    loaded.tap(phone, "depart")
    change(loaded, add_patient_ids=[third["id"]])
    loaded.tap(phone, "arrive")
    settle(phone)
    assert asked(incident, loaded.red) == []

    answer(incident, third, "Did not leave on Medic 12")

    assert incident.reread(third)["status"] == "scene"
    assert journey(incident, loaded.red) == ["Medic 12", "at Central"]


def test_a_patient_taken_off_after_the_crew_had_left_is_a_question(incident, loaded):
    phone = loaded.phone(online=False)
    loaded.tap(phone, "depart")
    change(loaded, remove_patient_ids=[loaded.yellow["id"]])
    loaded.tap(phone, "arrive")
    settle(phone)

    answer(incident, loaded.yellow, "Left on Medic 12")

    assert journey(incident, loaded.yellow) == ["Medic 12", "at Central"]


def test_two_loads_of_one_unit_have_answers_that_differ(incident, loaded):
    phone = loaded.phone(online=False)
    incident.post(loaded.path("cancel"))
    incident.load(loaded.unit, [loaded.red], loaded.harbor)
    loaded.tap(phone, "depart")
    loaded.tap(phone, "arrive")
    settle(phone)
    assert asked(incident, loaded.red)[0][1] == [
        "On Medic 12 for Central",
        "On Medic 12 for Harbor, not yet left",
    ]

    answer(incident, loaded.red, "On Medic 12 for Central")

    assert journey(incident, loaded.red) == ["Medic 12", "at Central"]


def test_worse_follows_the_patient_when_the_load_was_undone_and_sent_again(incident, run):
    phone = run.phone(online=False)
    incident.undo()
    incident.load(run.unit, [run.red, run.yellow], run.central, depart=True, override_reason="No choice")
    run.tap(phone, "worse", patient_id=run.yellow["id"], category="red")
    settle(phone)
    assert incident.colours() == {"red": 2}


def test_releasing_a_broken_unit_leaves_its_patients_stranded(incident, run):
    run.say("breakdown")
    incident.post(f"/units/{run.unit['id']}/status", status="released")
    assert incident.alert("medical", "broken down with")["urgent"]

    incident.post(run.path("handover"), unit_id=incident.unit(call_sign="Medic 33")["id"], breakdown=True)

    assert journey(incident, run.red) == ["Medic 12", "Medic 33"]
    assert incident.alert("medical", "broken down with") is None


def test_loading_a_broken_unit_needs_a_reason(incident, run):
    for verb in ("arrive", "available", "breakdown"):
        run.say(verb)
    response = incident.try_load(run.unit, [incident.patient("red")], run.central)
    refused(response, 409)
    assert response.json()["warnings"] == ["Medic 12 has broken down."]


def test_control_is_not_credited_with_a_hospital_that_it_did_not_give(incident, loaded):
    incident.as_role("control").post(
        loaded.path("destination"), hospital_id=loaded.harbor["id"], replace=True
    )
    assert incident.get("/transports")[0]["chosen_by"] == "control"
    loaded.say("arrive", hospital_id=loaded.central["id"])
    assert incident.get("/transports")[0]["chosen_by"] is None
