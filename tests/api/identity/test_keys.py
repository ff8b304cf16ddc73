"""Invisible characters, text that would reorder its neighbors, and near-twin tags."""

import re

from tests.support.driving import ok, refused
from tests.support.sheets import bring

TWINS = "nearly the same"
PERSIAN = "علی\u200cرضا مثال"


def answer(incident, label, words=TWINS, **body):
    (choice,) = (each for each in incident.alert("triage", words)["choices"] if each["label"] == label)
    return incident.send("POST", f"/{choice['action']}", **body)


def test_invisible_characters_are_dropped_from_a_tag_on_every_route(incident):
    patient, hospital = incident.patient("red", tag="104"), incident.hospital()
    assert incident.patient("red", tag="104\u200b")["id"] == patient["id"]
    assert incident.get("/patients/search?q=\u2060104")[0]["exact"]
    bring(incident, "patients", "Tag,Colour\n\u200e104\u3164,red\n")
    assert incident.on(patient, "replace-tag", tag="\ufeff20\u00ad5")["tag"] == "205"
    arrived = incident.post(
        f"/hospitals/{hospital['id']}/unexpected", tag="205\u200d", override_reason="Here"
    )
    assert (arrived["id"], incident.colours()) == (patient["id"], {"red": 1})
    assert incident.patient("green", tag="\u200b")["tag"] is None
    assert "blank" in refused(incident.send("POST", "/units", kind="engine", call_sign="\u200b"), 422)


def test_no_text_keeps_a_character_that_would_reverse_its_neighbors(incident):
    text = "Medic \u202e12"
    assert incident.unit(call_sign=text)["call_sign"] == "Medic 12"
    patient = incident.patient("red", **dict.fromkeys(("tag", "name", "location", "injuries"), text))
    incident.on(patient, "notes", text=text, treatments=[text])
    incident.report(incident.hospital(text), note=text)
    incident.post("/hazards", text=text)
    incident.put("/positions/medical", holder=text)
    bring(incident, "patients", "Tag,Colour,Name\nP\u202e1,red,Test \u2067Name\n")
    bring(incident, "units", "Call sign,Kind\nEngine \u202e34,engine\n")
    everything = incident.send("GET", "/exports/incident.json").text
    assert ("Engine 34" in everything, "Test Name" in everything) == (True, True)
    assert not re.search("[\u202a-\u202e\u2066-\u2069]", everything)


def test_a_persian_name_keeps_its_spelling_and_is_isolated_on_a_page(incident):
    assert incident.patient("red", name=PERSIAN)["name"] == PERSIAN
    assert incident.put("/positions/medical", holder=PERSIAN)["holder"] == PERSIAN
    assert f"<bdi>{PERSIAN}</bdi>" in incident.client.get(f"/incidents/{incident.id}/register").text


def test_near_twin_tags_stay_separate_and_are_merged_in_one_tap(incident):
    triage = incident.as_role("triage")
    first = incident.patient("green", tag="A101", location="Bus")
    for tag, colour in (("a 101", "red"), ("A-101", "yellow"), ("A102", "green")):
        incident.patient(colour, tag=tag)
    assert incident.get()["counts"]["total"] == 4
    assert incident.alert("treatment", "A101 (green, Bus) and a 101 (red)")

    for second in ("and a 101", "and A-101"):
        assert ok(answer(triage, "One person", second))["id"] == first["id"]
    assert (incident.colours(), incident.alert("triage", TWINS)) == ({"red": 1, "green": 1}, None)
    triage.undo()
    assert incident.alert("triage", "and A-101")


def test_twins_who_differ_in_more_than_the_tag_are_merged_only_with_a_reason(incident):
    incident.patient("red", tag="104", name="Maria Example")
    incident.patient("red", tag="0104", name="Peter Sample")
    assert "The two records have different names." in answer(incident, "One person").json()["warnings"]
    ok(answer(incident, "One person", override_reason="One name was a guess"))
    assert incident.colours() == {"red": 1}


def test_twins_who_are_two_people_are_not_asked_about_again_or_merged_by_a_stale_tap(incident):
    first, second = (incident.patient("red", tag=each) for each in ("A101", "A-101"))
    ok(answer(incident, "Two people"))
    assert incident.alert("triage", TWINS) is None
    stale = incident.send("POST", f"/patients/{first['id']}/twins/{second['id']}/same")
    assert "are two people" in refused(stale, 409)
    for patient, tag in ((first, "B7"), (second, "B-7")):
        incident.patch(f"/patients/{patient['id']}", tag=tag)
    assert incident.alert("triage", "B7 (red) and B-7 (red)")


def test_a_twin_of_a_former_tag_or_from_an_import_is_offered_too(incident):
    incident.on(incident.patient("red", tag="A101"), "replace-tag", tag="200")
    bring(incident, "patients", "Tag,Colour\nA 101,red\n")
    assert incident.alert("medical", "A101 (now 200, red) and A 101 (red)")


def test_responders_find_a_name_in_another_spelling_or_without_its_space(incident):
    incident.patient("red", name="Mohamed Example"), incident.patient("red", name="李 明")
    for query, name in (("Muhammad", "Mohamed Example"), ("李明", "李 明"), ("li ming", "李 明")):
        assert [each["patient"]["name"] for each in incident.get(f"/patients/search?q={query}")] == [name]
    assert incident.as_role("triage").get("/patients/search?q=Muhammad") == []
