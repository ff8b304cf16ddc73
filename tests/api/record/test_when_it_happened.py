"""Details, hazards and the status board go by when things happened, and a tourniquet keeps its time."""

import pytest

from tests.support.driving import ago, ok, refused


def test_a_hospital_adds_untriaged_walk_ins_and_colors_them_afterward(incident):
    harbor = incident.hospital(red=5)
    door, path = incident.as_hospital(harbor), f"/hospitals/{harbor['id']}/walk-ins"
    six = door.post(path, count=6, category="untriaged")
    assert [each["category"] for each in six] == [None] * 6
    assert door.post(path)[0]["category"] == "green"

    door.on(six[0], "triage", category="red")
    assert incident.colours() == {"red": 1, "green": 1, "untriaged": 5}
    assert incident.remaining(harbor)["red"] == 4


@pytest.mark.parametrize("step", [1, -1])
def test_a_tag_clash_shows_the_details_of_the_earlier_entry_and_splits_into_both(incident, step):
    entries = [
        {"category": "yellow", "location": "Bus", "occurred_at": ago(9)},
        {"category": "red", "location": "Ditch", "age_years": 40, "occurred_at": ago(5)},
    ]
    for entry in entries[::step]:
        patient = incident.as_role("triage").patient(tag="104", **entry)
    assert (patient["category"], patient["location"], patient["age_years"]) == ("red", "Bus", None)

    incident.on(patient, "split", tag="105")
    people = {(each["category"], each["location"], each["age_years"]) for each in incident.get("/patients")}
    assert people == {("yellow", "Bus", None), ("red", "Ditch", 40)}


def test_a_late_report_leaves_off_a_hospital_that_was_removed_after_it(incident):
    harbor = incident.hospital()
    assert incident.send("DELETE", f"/hospitals/{harbor['id']}").is_success

    incident.report(harbor, red=2, travel_minutes=4, occurred_at=ago(5))
    assert incident.get("/hospitals") == []
    assert "stays off" in incident.last_entry()["summary"]
    incident.report(harbor, red=3)
    assert incident.remaining(harbor)["red"] == 3


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize(("reported_again", "stands"), [(7, False), (3, True)])
def test_a_hazard_stands_only_if_it_was_reported_after_it_was_cleared(incident, step, reported_again, stands):
    hazard = incident.post("/hazards", text="Fuel leak", occurred_at=ago(9))
    entries = [
        (f"/hazards/{hazard['id']}/clear", {"occurred_at": ago(5)}),
        ("/hazards", {"text": "Fuel leak", "occurred_at": ago(reported_again)}),
    ]
    for path, body in entries[::step]:
        incident.post(path, **body)
    assert incident.alerts("triage").count("Hazard: Fuel leak") == stands


def test_a_tourniquet_is_given_its_limb_and_keeps_its_time_and_a_second_is_added(incident):
    patient = incident.patient("red")
    incident.on(patient, "tourniquet", occurred_at=ago(50))
    incident.on(patient, "tourniquet", on=False, occurred_at=ago(40))
    (first,) = incident.on(patient, "tourniquet", occurred_at=ago(30))["tourniquets"]
    path = f"/patients/{patient['id']}/tourniquet"
    assert "Choose the limb" in refused(incident.send("POST", path, same=True), 422)

    now = ok(incident.send("POST", path, limb="left_leg", same=True))
    assert (now["tourniquets"], now["questions"]) == ([first | {"limb": "left_leg"}], [])
    assert "no tourniquet without" in refused(incident.send("POST", path, limb="left_arm", same=True), 409)
    incident.undo()
    assert incident.reread(patient)["tourniquets"] == [first]
    incident.on(patient, "tourniquet", limb="left_leg", same=True)
    assert len(incident.on(patient, "tourniquet", limb="right_arm")["tourniquets"]) == 2
