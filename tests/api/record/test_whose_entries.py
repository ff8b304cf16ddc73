"""A split or a separation moves each entry with the person whom it was about."""

import pytest

from tests.support.driving import ago
from tests.support.identity import merge, reversibly


@pytest.fixture
def clash(incident):
    """One phone has entered 104 at the bus, and another at the ditch."""
    bus, ditch = incident.as_role("triage"), incident.as_role("triage")
    patient = bus.patient("red", tag="104", location="Bus", occurred_at=ago(30))
    ditch.patient("red", tag="104", location="Ditch", occurred_at=ago(25))
    return patient, bus, ditch


def colors(incident):
    return {each["location"]: each["category"] for each in incident.get("/patients")}


def asked(incident):
    return [bool(each["questions"]) for each in incident.get("/patients")]


def test_a_split_gives_each_person_what_their_own_phone_said(incident, clash):
    patient, bus, ditch = clash
    bus.on(patient, "tourniquet", limb="left_arm")
    ditch.on(patient, "triage", category="black")
    ditch.on(patient, "tourniquet", on=False)
    ditch.patch(f"/patients/{patient['id']}", trapped=True, age_years=70)

    second = reversibly(incident, lambda: incident.on(patient, "split"))

    first = incident.reread(patient)
    assert (colors(incident), asked(incident)) == ({"Bus": "red", "Ditch": "black"}, [False, False])
    assert (len(first["tourniquets"]), first["trapped"], first["age_years"]) == (1, False, None)
    assert (second["tourniquets"], second["trapped"], second["age_years"]) == ([], True, 70)


@pytest.mark.parametrize("knowing", ["seen", "occurred_at"])
def test_an_entry_that_had_not_heard_of_the_split_reaches_the_person_whom_its_phone_entered(
    incident, clash, knowing
):
    patient, bus, ditch = clash
    before = {"seen": incident.sequence, "occurred_at": ago(1)}
    second = incident.on(patient, "split")

    answer = ditch.on(patient, "triage", category="black", **{knowing: before[knowing]})
    bus.on(patient, "tourniquet", **{knowing: before[knowing]})

    assert (answer["id"], colors(incident)) == (second["id"], {"Bus": "red", "Ditch": "black"})
    assert [bool(each["tourniquet_at"]) for each in incident.get("/patients")] == [True, False]
    assert asked(incident) == [False, False]


def test_a_phone_that_does_not_say_what_it_has_seen_reaches_its_own_patient_and_both_are_checked(
    incident, clash
):
    patient, _, ditch = clash
    incident.on(patient, "split")

    ditch.on(patient, "triage", category="black")

    assert (colors(incident), asked(incident)) == ({"Bus": "red", "Ditch": "black"}, [True, True])


def test_a_phone_that_has_seen_the_split_reaches_whomever_it_names(incident, clash):
    patient, _, ditch = clash
    incident.on(patient, "split")

    ditch.on(patient, "triage", category="yellow", seen=incident.sequence)

    assert (colors(incident), asked(incident)) == ({"Bus": "yellow", "Ditch": "red"}, [False, False])


@pytest.mark.parametrize("arrives", ["before", "after"])
def test_both_are_to_be_checked_when_an_entry_could_be_either_person_s(incident, clash, arrives):
    patient, third = clash[0], incident.as_role("treatment")
    entry = {"category": "black", "occurred_at": ago(1), "seen": incident.sequence}
    if arrives == "before":
        third.on(patient, "triage", **entry)
    second = incident.on(patient, "split")
    if arrives == "after":
        third.on(patient, "triage", **entry)

    assert asked(incident) == [True, True]
    assert incident.alert("triage", f"this patient or {second['label']}")
    incident.on(second, "questions/whose/checked")
    assert asked(incident) == [True, False]


def test_separating_returns_late_entries_to_the_record_that_they_named(incident):
    first, second = (incident.patient("green", occurred_at=ago(30)) for _ in range(2))
    incident.patch(f"/patients/{first['id']}", injuries="Arm", occurred_at=ago(20))
    merge(incident, first, second)
    incident.on(second, "tourniquet", limb="left_leg", occurred_at=ago(10))
    incident.patch(f"/patients/{second['id']}", injuries="Leg", occurred_at=ago(10))
    assert incident.reread(first)["injuries"] == "Arm; Leg"

    back = reversibly(incident, lambda: incident.on(first, "separate"))

    assert (back["injuries"], len(back["tourniquets"])) == ("Leg", 1)
    assert (incident.reread(first)["injuries"], incident.reread(first)["tourniquets"]) == ("Arm", [])


def test_one_record_s_late_tourniquet_off_leaves_the_other_s_on(incident):
    first, second = (incident.patient("red", tourniquet=True, occurred_at=ago(30)) for _ in range(2))
    merge(incident, first, second)

    assert incident.on(second, "tourniquet", on=False, occurred_at=ago(10))["tourniquet_at"]
    assert incident.on(first, "tourniquet", on=False)["tourniquet_at"] is None


def test_a_late_release_of_one_merged_record_stands_unless_the_other_was_seen_later(incident):
    first, second = (incident.patient("green", occurred_at=ago(30)) for _ in range(2))
    merge(incident, first, second)

    assert incident.on(second, "release", disposition="refused", occurred_at=ago(10))["status"] == "released"
    assert incident.on(first, "triage", category="green", occurred_at=ago(5))["status"] == "scene"


def test_in_a_hazmat_incident_one_person_s_decon_does_not_clean_the_other(open_incident):
    incident = open_incident(hazmat=True)
    first = incident.patient("red", tag="104", location="Bus")
    incident.patch(f"/patients/{first['id']}", contaminated=False)
    incident.as_role("triage").patient("red", tag="104", location="Ditch")

    second = incident.on(first, "split")

    assert (incident.reread(first)["contaminated"], second["contaminated"]) == (False, True)


def test_a_phone_with_no_signal_confirms_the_name_that_it_entered_under_a_clashing_tag(incident):
    phone, seen = incident.as_role("treatment"), incident.sequence
    first = incident.patient("red", tag="104", name="Ann Example")
    phone.patient("red", tag="104", name="Bob Example", seen=seen)
    phone.on(first, "confirm-name", name="Bob Example", seen=seen)

    incident.on(first, "split")

    names = {each["name"]: each["name_confirmed"] for each in incident.get("/patients")}
    assert names == {"Ann Example": False, "Bob Example": True}


@pytest.mark.parametrize("settled_as", [("green", "red"), ("red", "green")])
def test_two_people_who_settle_one_clash_differently_are_asked(incident, clash, settled_as):
    (patient, *phones), seen = clash, incident.sequence

    for phone, color in zip(phones, settled_as, strict=True):
        phone.on(patient, "resolve", category=color, seen=seen)

    assert (colors(incident), asked(incident)) == ({"Bus": "red"}, [True])


def test_settling_a_clash_does_not_absorb_a_third_entry_that_it_had_not_seen(incident, clash):
    (patient, bus, _), seen = clash, incident.sequence
    incident.patient("red", tag="104", location="Road")

    assert bus.on(patient, "resolve", category="red", seen=seen)["conflict"]
    assert not bus.on(patient, "resolve", category="red", seen=incident.sequence)["conflict"]


@pytest.mark.parametrize("how", ["separate", "undo"])
@pytest.mark.parametrize("knew_of_merge", [True, False])
def test_both_are_checked_if_a_late_entry_was_about_a_merge_since_taken_apart(incident, how, knew_of_merge):
    phone, first, second = incident.as_role("triage"), incident.patient("red"), incident.patient("red")
    merge(incident, first, second)
    seen = incident.sequence - (not knew_of_merge)
    incident.undo() if how == "undo" else incident.on(first, "separate")

    phone.on(first, "triage", category="black", seen=seen)

    assert asked(incident) == [knew_of_merge] * 2


def test_a_second_person_who_was_entered_twice_is_split_off_whole(incident, clash):
    patient, _, ditch = clash
    ditch.on(patient, "tourniquet")
    ditch.patient("red", tag="104", location="Ditch")

    reversibly(incident, lambda: incident.on(patient, "split"))

    found = [(bool(each["tourniquet_at"]), each["conflict"]) for each in incident.get("/patients")]
    assert found == [(False, False), (True, False)]


@pytest.mark.parametrize("by_own_phone", [True, False])
def test_a_load_during_a_clash_goes_with_its_phone_s_person_or_is_asked_about(incident, by_own_phone):
    phone, patient = incident.as_role("medical"), incident.patient("red", tag="104", location="Bus")
    phone.patient("red", tag="104", location="Ditch")
    loader = phone if by_own_phone else incident.as_role("transportation")
    load = loader.load(incident.unit(), [patient], incident.hospital(), override_reason="Sickest")
    loader.post(f"/transports/{load['id']}/depart")

    reversibly(incident, lambda: incident.on(patient, "split"))

    gone = [each["location"] for each in incident.get("/patients") if each["status"] == "en_route"]
    assert (gone, asked(incident)) == (["Ditch" if by_own_phone else "Bus"], [not by_own_phone] * 2)


def test_a_release_that_could_be_either_person_s_is_asked_about(incident, clash):
    incident.as_role("treatment").on(clash[0], "release", disposition="treated")

    incident.on(clash[0], "split")

    assert asked(incident) == [True, True]


def test_a_person_who_is_split_off_with_only_a_still_green_is_green(incident):
    patient = incident.patient("green")
    incident.post("/treatment/recheck", patient_ids=[patient["id"]])
    _, renewal = incident.get(f"/patients/{patient['id']}/assessments")

    reversibly(incident, lambda: incident.on(patient, "split", assessment_ids=[renewal["id"]]))

    assert incident.colours() == {"green": 2}


def test_the_first_of_two_splits_can_be_undone(incident, clash):
    incident.patient("green", tag="104", location="Road")
    incident.on(clash[0], "split")
    first_split = incident.sequence
    incident.patient("yellow", tag="104", location="Field")
    incident.on(clash[0], "split")

    incident.undo(first_split)

    assert colors(incident) == {"Bus": "red", "Field": "yellow"}


def test_a_load_that_had_not_heard_of_the_split_is_asked_about(incident, clash):
    unit, hospital, loader = incident.unit(), incident.hospital(), incident.as_role("transportation")
    seen = incident.sequence
    incident.on(clash[0], "split")

    loader.load(unit, [clash[0]], hospital, occurred_at=ago(1), seen=seen)

    assert asked(incident) == [True, True]
