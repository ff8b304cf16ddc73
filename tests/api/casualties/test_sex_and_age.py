"""Sex and age band are facts like any other, and a child is one wherever they are shown."""

from itertools import permutations

import pytest

from app.rules.ages import in_words
from tests.support.device import Device, settle
from tests.support.driving import ago, refused
from tests.support.enquiries import search
from tests.support.identity import about, merge, reversibly
from tests.support.paperwork import csv_rows, fetch
from tests.support.sheets import as_csv, bring


def who(patient):
    return patient["sex"], patient["age_band"], patient["child"]


def say(device, patient, **details):
    return device.patch(f"/patients/{patient['id']}", **details)


@pytest.mark.parametrize(
    ("details", "child"),
    [
        ({}, False),
        ({"age_band": "infant"}, True),
        ({"age_band": "child"}, True),
        ({"age_band": "older"}, False),
        ({"age_years": 14}, True),
        ({"age_years": 15, "age_band": "child"}, False),
        ({"method": "jumpstart", "findings": {"walking": True}}, True),
        ({"method": "jumpstart", "findings": {"walking": True}, "age_band": "adult"}, False),
    ],
)
def test_an_age_outranks_a_band_and_a_band_outranks_the_method(incident, details, child):
    assert incident.patient(**details)["child"] is child


def test_an_infants_age_is_said_in_months():
    said = [in_words(each) for each in (None, 0.02, 0.08, 0.67, 1.5, 1.92, 2, 34)]
    assert said == ["", "under 1 mo", "1 mo", "8 mo", "18 mo", "23 mo", "2 y", "34 y"]


def test_a_word_that_is_no_sex_or_band_is_refused_by_name(incident):
    for name in ("sex", "age_band"):
        assert refused(incident.send("POST", "/patients", **{name: "x"}), 422).startswith(f"{name}: ")


def test_a_band_is_enough_for_a_childrens_hospital(incident):
    childrens = incident.hospital(pediatric_only=True, pediatric_trauma_level=1, trauma_level=None)
    incident.unit()
    patient = incident.patient("red")
    assert incident.advice()["loads"] == []
    say(incident, patient, age_band="child")
    assert [each["hospital_id"] for each in incident.advice()["loads"]] == [childrens["id"]]


def test_the_later_word_stands_in_any_order_and_the_earlier_when_that_is_undone(incident):
    words = [(9, "male", "adult"), (3, "female", "child")]
    for order in permutations(words):
        patient, entries = incident.patient("red", occurred_at=ago(20)), {}
        for minutes, sex, band in order:
            say(incident, patient, sex=sex, age_band=band, occurred_at=ago(minutes))
            entries[sex] = incident.sequence
        assert who(incident.reread(patient)) == ("female", "child", True)
        incident.undo(entries["female"])
        assert who(incident.reread(patient)) == ("male", "adult", False)


def test_undoing_an_entry_takes_its_authors_taps_with_it_but_nobody_elses(incident):
    phone = incident.as_role("triage")
    patient = phone.patient("red")
    entered = incident.sequence
    say(phone, patient, sex="female")
    say(phone, patient, age_band="child")
    phone.undo(entered)
    assert incident.get("/patients") == []
    incident.undo()
    assert who(incident.reread(patient)) == ("female", "child", True)

    other = phone.patient("red")
    entered = incident.sequence
    say(incident, other, sex="male")
    assert phone.try_undo(entered).status_code == 409
    assert incident.reread(other)["sex"] == "male"


def test_a_merge_fills_what_is_unknown_and_separating_gives_each_their_own(incident):
    kept, other = incident.patient("red", sex="unknown"), incident.patient("red")
    say(incident, other, sex="female", age_band="infant")
    assert who(reversibly(incident, lambda: merge(incident, kept, other))) == ("female", "infant", True)
    incident.on(kept, "separate")
    assert who(incident.reread(kept)) == ("unknown", None, False)
    assert who(incident.reread(other)) == ("female", "infant", True)


def test_merging_a_girl_with_a_man_warns_of_both(incident):
    girl = incident.patient("red", sex="female", age_band="child")
    man = incident.patient("red", sex="male", age_years=40)
    warnings = about(incident, girl, f"merge?other_id={man['id']}")["warnings"]
    assert warnings == ["One is a child and the other an adult.", "One is female and the other male."]


@pytest.mark.parametrize("with_the_entry", [True, False])
def test_a_split_gives_each_person_what_their_own_phone_said(incident, with_the_entry):
    said = [{"sex": "male", "age_band": "older"}, {"sex": "female", "age_band": "child"}]
    for category, details in zip(("red", "green"), said, strict=True):
        phone = incident.as_role("triage")
        patient = phone.patient(category, tag="A1", **details if with_the_entry else {})
        if not with_the_entry:
            say(phone, patient, **details)
    incident.on(patient, "split")
    people = {each["category"]: who(each) for each in incident.get("/patients")}
    assert people == {"red": ("male", "older", False), "green": ("female", "child", True)}


def test_they_come_back_after_a_restore_and_so_does_an_undo_of_their_patient(incident, backups):
    phone = Device(incident.as_role("triage").client, incident.id)
    file = backups.make()
    for category in ("red", "yellow"):
        entry = phone.enter("patients", category=category, sex="female")
        phone.enter("patients", entry.id, method="PATCH", age_band="infant")
    phone.undo(entry)
    backups.restore(file)
    settle(phone)
    assert [(each["category"], *who(each)) for each in incident.get("/patients")] == [
        ("red", "female", "infant", True)
    ]


def test_the_register_exports_them_with_or_without_identities_and_imports_them(incident, open_incident):
    incident.patient("red", tag="A1", sex="female", age_band="infant", description="Pink hat")
    [row] = csv_rows(incident, identities=False)
    assert (row["Sex"], row["Age band"], row["Child"]) == ("female", "infant", "yes")
    copy = open_incident()
    bring(copy, "patients", fetch(incident, "register.csv").content)
    bring(copy, "patients", as_csv([["Tag", "Color", "Age", "Sex"], ["B1", "red", "child", "M"]]))
    exported, typed = copy.get("/patients")
    assert (*who(exported), exported["description"]) == ("female", "infant", True, "Pink hat")
    assert who(typed) == ("male", "child", True)


def test_reunification_searches_by_sex_and_is_offered_a_nameless_child_by_their_band(incident):
    girl = incident.patient("yellow", sex="female", description="red coat")
    incident.patient("yellow", sex="male", description="red coat")
    baby = incident.patient("green", sex="female", age_band="infant")
    desk = incident.as_role("reunification")
    assert [(each["patient_id"], each["sex"]) for each in search(desk, "girl red coat")] == [
        (girl["id"], "female")
    ]
    report = desk.post("/missing-persons", name="Test Missing", age_years=0.67, description="Pink hat")
    assert [each["person"]["patient_id"] for each in report["matches"]] == [baby["id"]]


def test_every_board_that_lists_a_child_marks_them(incident):
    hospital = incident.hospital(pediatric_trauma_level=1)
    incident.load(incident.unit(), [incident.patient("red", age_years=0.67)], hospital)
    incident.post(f"/transports/{incident.get('/transports')[0]['id']}/depart")
    waiting = incident.patient("red", age_band="child")

    def page(path, viewer=incident):
        return viewer.client.get(f"/incidents/{incident.id}/{path}").text

    mark = '<span class="flag child">Child</span>'
    for path in ("treatment", "transportation", "medical", "register", f"patients/{waiting['id']}"):
        assert mark in page(path), path
    inbound = page("hospital", incident.as_hospital(hospital))
    assert mark in inbound
    assert "8 mo" in inbound
    assert "8 mo" in page("paperwork/register")
