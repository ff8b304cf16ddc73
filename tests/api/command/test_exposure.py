"""Haz-mat that is recognized after patients have left."""

from types import SimpleNamespace

import pytest

from tests.support.driving import ago, refused


@pytest.fixture
def scene(incident):
    """One patient is in a hospital, one is on the way to another, and one waits."""
    near, far, idle = (incident.hospital(name) for name in ("Near", "Far", "Idle"))
    there, riding, waiting = (incident.patient("yellow", tag=tag) for tag in ("T1", "R1", "W1"))
    incident.load(incident.unit(call_sign="Medic 1"), [there], near, depart=True)
    incident.on(there, "arrive")
    incident.load(incident.unit(call_sign="Medic 2"), [riding], far, depart=True)
    incident.unit(call_sign="Medic 3")
    incident.patch("", hazmat=True, occurred_at=ago(10))
    desks = {each["name"].lower(): incident.as_hospital(each) for each in (near, far, idle)}
    return SimpleNamespace(there=there, riding=riding, waiting=waiting, **desks)


def contaminated(incident):
    return [each["tag"] for each in incident.get("/patients") if each["contaminated"]]


def test_command_is_asked_and_those_concerned_are_alarmed_at_once(incident, scene):
    assert [each["label"] for each in incident.alert("command", "Who was exposed?")["choices"]] == [
        "Everyone",
        "No one",
    ]
    assert incident.alert("transportation", "Warn")["text"] == (
        "Haz-mat: 2 patients already loaded or gone may be contaminated. Warn Medic 1, Medic 2, Near, Far."
    )
    assert "T1" in scene.near.alert("hospital", "may be contaminated")["text"]
    assert "R1" not in str(scene.near.alerts("hospital"))
    assert scene.far.alert("hospital", "R1")["urgent"]
    assert scene.idle.alerts("hospital") == []
    (load,) = incident.advice()["loads"]
    assert "W1 may be contaminated" in load["warnings"][0]
    assert incident.try_accept(load).is_success


def test_one_tap_marks_everyone_and_alarms_a_hospital_that_had_seen_the_doubt(incident, scene):
    scene.near.see("hospital", "may be contaminated")
    incident.patient("red", tag="Checked", contaminated=False)

    incident.post("/" + incident.alert("command", "Who was exposed?")["choices"][0]["action"])

    assert contaminated(incident) == ["T1", "R1", "W1"]
    assert incident.alert("command", "Who was exposed?") is None
    assert scene.near.alert("hospital", "T1 (yellow) is contaminated")["urgent"]
    assert "Medic 2" in incident.alert("transportation", "are contaminated")["text"]
    assert scene.waiting["id"] in [each["patient_id"] for each in incident.advice()["waiting"]]
    incident.undo()
    assert contaminated(incident) == [] and incident.alert("command", "Who was exposed?")


def test_naming_some_clears_the_doubt_about_the_rest(incident, scene):
    assert len(incident.get("/exposure")) == 3

    incident.post("/exposure", patient_ids=[scene.riding["id"]])

    assert contaminated(incident) == ["R1"]
    assert scene.near.alerts("hospital") == [] and scene.far.alert("hospital", "is contaminated")
    assert incident.advice()["loads"][0]["warnings"] == []


@pytest.mark.parametrize("way", [("POST", "/exposure/nobody", {}), ("PATCH", "", {"hazmat": False})])
def test_a_false_alarm_marks_no_one_and_clears_every_alert(incident, scene, way):
    assert incident.send(way[0], way[1], **way[2]).is_success

    assert contaminated(incident) == []
    assert not any(incident.alert(board, "az-mat") for board in ("command", "transportation", "hospital"))


def test_nothing_is_asked_if_no_one_had_been_found(incident):
    incident.patch("", hazmat=True)
    incident.patient("red", contaminated=False)

    assert incident.alert("command", "exposed") is None
    assert "Nobody was found before" in refused(incident.send("POST", "/exposure/everyone"), 409)


def test_one_patient_who_is_marked_after_leaving_alarms_whoever_has_them(incident):
    hospital, riding, gone = incident.hospital(), incident.patient("red"), incident.patient("green")
    incident.load(incident.unit(call_sign="Medic 1"), [riding], hospital, depart=True)
    incident.on(gone, "release", reason="Went home")
    for patient in (riding, gone):
        incident.patch(f"/patients/{patient['id']}", contaminated=True)

    assert incident.as_hospital(hospital).alert("hospital", "is contaminated")
    assert incident.alert("transportation", "Warn Medic 1")
    assert incident.alert("command", "left without transport")


def test_every_crew_and_hospital_that_has_had_the_patient_is_warned(incident, scene):
    incident.on(scene.there, "transfer", hospital_id=incident.reread(scene.riding)["hospital_id"])
    load = incident.reread(scene.riding)["transport_id"]
    incident.post(f"/transports/{load}/handover", unit_id=incident.unit(call_sign="Medic 4")["id"])

    assert incident.alert("transportation", "Warn Medic 1, Medic 2, Medic 4, Near, Far.")
    assert scene.near.alert("hospital", "T1")
