import pytest

from tests.support.driving import ago, refused


@pytest.fixture
def other(incident):
    return incident.as_role("triage")


def test_the_same_entry_again_is_the_same_patient_whatever_the_case_or_spaces(incident):
    first = incident.patient("red", tag="ab-7", location="Bus")

    again = incident.patient("red", tag="  AB-7 ", location="bus", age_years=30)

    assert (again["id"], again["conflict"], again["age_years"]) == (first["id"], False, 30)
    assert len(incident.get(f"/patients/{first['id']}/assessments")) == 2
    assert incident.patient("red", tag="0ab-7")["id"] != first["id"]


def test_another_colour_device_or_location_is_a_clash(incident, other):
    for tag in "123":
        incident.patient("yellow", tag=tag, location="Front")

    assert incident.patient("green", tag="1")["conflict"]
    assert other.patient("yellow", tag="2")["conflict"]
    assert incident.patient("yellow", tag="3", location="Rear")["conflict"]
    assert (incident.colours(), len(incident.alerts("triage"))) == ({"yellow": 3}, 3)


def test_the_more_urgent_living_colour_stands_in_either_order(incident):
    for urgent, lesser in (("red", "green"), ("yellow", "gray"), ("green", "black")):
        for first, second in ((urgent, lesser), (lesser, urgent)):
            incident.patient(first, tag=first + second)
            assert incident.patient(second, tag=first + second)["category"] == urgent


def test_a_retriage_can_raise_a_clashing_tag_but_not_lower_it(incident):
    patient = incident.patient("yellow", tag="7")
    incident.patient("green", tag="7")

    assert incident.on(patient, "triage", category="green")["category"] == "yellow"
    assert incident.on(patient, "triage", category="red")["category"] == "red"


def test_resolving_leaves_one_patient_of_the_chosen_colour_with_both_entries_details(incident, other):
    patient = incident.patient("red", tag="7", needs=["head"])
    other.patient("yellow", tag="7", needs=["burn"], age_years=9)

    resolved = incident.on(patient, "resolve", category="yellow")

    assert (resolved["conflict"], resolved["needs"], resolved["age_years"]) == (False, ["head", "burn"], 9)
    assert (incident.colours(), incident.alerts("triage")) == ({"yellow": 1}, [])
    assert "no tag clash" in refused(incident.send("POST", f"/patients/{patient['id']}/split"), 409)


def test_splitting_gives_each_person_their_own_colour_and_details(incident, other):
    first = incident.patient("green", tag="7", location="Front", age_years=70)
    other.patient("red", tag="7", location="Rear", age_years=9, needs=["burn"])

    second = incident.on(first, "split", tag="7B")

    assert incident.reread(first) == first
    expected = {"tag": "7B", "category": "red", "location": "Rear", "age_years": 9, "needs": ["burn"]}
    assert (expected | {"conflict": False}).items() <= second.items()


def test_a_tourniquet_and_entrapment_go_with_the_person_they_were_entered_for(incident, other):
    first = incident.patient("green", tag="7")
    clashing = other.patient(
        "red", tag="7", tourniquet=True, trapped=True, in_treatment=True, occurred_at=ago(20)
    )

    second = incident.on(first, "split")

    assert second["tourniquet_at"] == clashing["tourniquet_at"] is not None
    assert (second["trapped"], second["status"]) == (True, "treatment")
    assert (incident.reread(first)["tourniquet_at"], incident.reread(first)["status"]) == (None, "scene")


def test_three_entries_split_into_three_people_and_a_retriage_into_none(incident):
    patient = incident.patient("yellow", tag="7")
    incident.patient("green", tag="7")
    incident.on(patient, "triage", category="red")
    assert incident.patient("green", tag="7")["category"] == "red"

    incident.on(patient, "split")
    incident.on(patient, "split")

    assert not incident.reread(patient)["conflict"]
    assert incident.colours() == {"red": 1, "green": 2}
