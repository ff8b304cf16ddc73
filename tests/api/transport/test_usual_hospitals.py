"""An empty status board is filled with the nearest hospitals, or with those of last time."""

import pytest

from tests.support.driving import ok, refused


@pytest.fixture
def add(admin):
    return lambda name, **facts: ok(admin.post("/api/v1/hospitals", json={"name": name, **facts}))


def names(incident):
    return sorted(each["name"] for each in incident.get("/hospitals"))


def test_a_short_directory_is_taken_whole_but_only_when_asked_for(add, open_incident):
    add("General"), add("Ridge"), add("Gym", kind="shelter"), add("Made up", drill_only=True)
    assert names(open_incident()) == []
    incident = open_incident(usual_hospitals=True)
    assert names(incident) == ["General", "Ridge"]
    assert incident.sequence == 1


def test_those_of_last_time_come_without_that_scenes_travel_times(add, open_incident):
    hospitals = [add(f"Hospital {number}") for number in range(8)]
    earlier, drill = open_incident(), open_incident(drill=True)
    for hospital in hospitals[2:4]:
        earlier.report(hospital, travel_minutes=9)
    drill.report(hospitals[7])

    incident = open_incident(usual_hospitals=True)

    assert names(incident) == ["Hospital 2", "Hospital 3"]
    assert [each["travel_minutes"] for each in incident.get("/hospitals")] == [None, None]


def test_the_nearest_come_with_a_trauma_center_however_far(add, open_incident):
    for number in range(8):
        add(f"Near {number}", latitude=47.6 + number / 100, longitude=-122.7)
    add("Children", latitude=47.9, longitude=-122.7, trauma_level=1, pediatric_only=True)
    add("Trauma", latitude=48.5, longitude=-122.7, trauma_level=1)

    incident = open_incident(usual_hospitals=True, latitude=47.6, longitude=-122.7)

    assert names(incident) == [*(f"Near {number}" for number in range(6)), "Trauma"]


def test_a_long_directory_is_not_guessed_from(add, open_incident):
    for number in range(7):
        add(f"Hospital {number}")
    incident = open_incident(usual_hospitals=True)
    assert names(incident) == []
    assert "no usual hospitals" in refused(incident.send("POST", "/usual-hospitals"), 409)


def test_they_can_be_added_later_and_undone(add, incident):
    add("General")
    assert [each["name"] for each in incident.post("/usual-hospitals")] == ["General"]
    incident.undo()
    assert names(incident) == []


def test_adding_them_again_changes_nothing(add, incident):
    hospital = add("General")
    incident.report(hospital, red=2)
    before = incident.sequence
    incident.post("/usual-hospitals")
    assert (incident.sequence, incident.remaining(hospital)["red"]) == (before, 2)
