"""Former tags, names and searching."""

from app.rules.misreading import look_alikes
from tests.support.driving import refused
from tests.support.identity import about, found, merge, reversibly


def test_a_former_tag_is_nobody_elses_but_can_come_back_and_a_corrected_one_is_free(incident):
    patient, other = incident.patient("red", tag="A1"), incident.patient("green", tag="B1")
    replace = f"/patients/{other['id']}/replace-tag"
    incident.on(patient, "replace-tag", tag="A2")

    assert "still finds them" in refused(incident.send("POST", replace, tag="a1"), 422)
    assert "already on" in refused(incident.send("POST", replace, tag="a2"), 422)
    assert "have now" in refused(incident.send("POST", replace, tag="b1"), 422)
    reversibly(incident, lambda: incident.on(patient, "replace-tag", tag="A1"))
    assert about(incident, patient, "identity")["former_tags"] == ["A2"]
    incident.patch(f"/patients/{other['id']}", tag="B7")
    assert incident.patient("red", tag="B1")["id"] != other["id"]


def test_a_former_tag_found_on_someone_else_goes_with_them_in_the_split(incident):
    patient = incident.patient("green", tag="A1")
    incident.on(patient, "replace-tag", tag="A2")
    incident.patient("red", tag="A1")

    second = reversibly(incident, lambda: incident.on(patient, "split", tag="A1"))

    assert (second["tag"], about(incident, patient, "identity")["former_tags"]) == ("A1", [])


def test_a_hospital_finds_a_patient_by_a_former_tag_or_a_merged_number(incident):
    hospital, patient, untagged = incident.hospital(), incident.patient("red", tag="A1"), incident.patient()
    incident.on(patient, "replace-tag", tag="A2")
    merge(incident, patient, untagged)

    for tag in ("a1", untagged["label"]):
        came = incident.post(f"/hospitals/{hospital['id']}/unexpected", tag=tag, override_reason="Seen")
        assert came["id"] == patient["id"]


def test_nobody_confirms_a_name_they_did_not_see_not_even_by_an_undo(incident):
    patient = incident.patient("red", name="Test Name", name_source="id")
    path = f"/patients/{patient['id']}"
    incident.patch(path, name="Other Name", name_source="companion")
    renamed = incident.sequence

    assert "different name" in refused(incident.send("POST", f"{path}/confirm-name", name="Test Name"), 409)
    incident.on(patient, "confirm-name", name="Other Name")
    assert incident.patch(path, name="Other Name", age_years=30)["name_confirmed"]
    assert "nobody confirmed" in refused(incident.try_undo(renamed), 409)
    assert not incident.on(patient, "confirm-name", name="Other Name", confirmed=False)["name_confirmed"]
    withdrawn = incident.sequence
    incident.patch(path, name="Third Name")
    assert "nobody confirmed" in refused(incident.try_undo(withdrawn), 409)
    incident.patch(path, name=None)
    assert "Enter the name" in refused(incident.send("PATCH", path, name_source="id"), 422)


def test_an_entry_made_again_does_not_lend_its_source_to_another_name(incident):
    incident.patient("red", tag="A1", name="Test Name")
    assert incident.patient("red", tag="A1", name="Other Name", name_source="id")["name_source"] is None
    assert incident.patient("red", tag="A1", name="Test Name", name_source="id")["name_source"] == "id"


def test_search_ignores_case_accents_punctuation_and_the_order_of_words(incident):
    incident.patient("red", tag="AB-104", name="Tést O’Næme", description="Female, blue coat")
    incident.patient("red", tag="104", name="Øther Name", description="Male, 100% wool coat", location="Bus")
    incident.patient("red", tag="1045")

    for text, labels in {
        "test": ["AB-104"],
        "ONAEME tÉs": ["AB-104"],
        "other": ["104"],
        "coat": ["104", "AB-104"],
        "male": ["104"],
        "blue ab1": ["AB-104"],
        "bus": ["104"],
        "104": ["104", "1045", "AB-104"],
        "blue wool": [],
        "%": [],
        " ": [],
    }.items():
        assert found(incident, text) == labels, text
    assert incident.get("/patients/search?q=blue+104")[0]["matched"] == ["tag", "description"]


def test_a_role_that_cannot_see_names_can_neither_see_nor_search_by_them(incident):
    facts = {"name": "Secret One", "name_source": "id", "description": "Secret tattoo"}
    patient, other = incident.patient("red", tag="A1", **facts), incident.patient("red", name="Secret Two")
    third, hospital = incident.patient("red", **facts), incident.hospital()
    incident.on(patient, "confirm-name", name="Secret One")
    incident.on(patient, "notes", text="Secret note")
    triage, own = incident.as_role("triage"), f"patients/{patient['id']}"
    warned = triage.send("POST", f"/{own}/merge", other_id=other["id"])
    merge(triage, patient, other, "Same person")
    answers = [warned, triage.try_undo(), triage.try_undo()]
    incident.load(incident.unit(), [patient], hospital)

    assert (found(triage, "secret"), found(triage, "tattoo"), found(incident, "two")) == ([], [], ["A1"])
    answers += [
        triage.send("GET", each) for each in ("/patients", "/patients/search?q=a", f"/{own}/identity")
    ]
    answers += [incident.as_hospital(hospital).send("GET", f"/hospitals/{hospital['id']}/inbound")]
    dialogs = ("merge", "split", "separate", f"compare?other_id={third['id']}")
    pages = (
        "dialogs/find",
        f"dialogs/patient/{patient['id']}",
        *(f"{own}/dialogs/{each}" for each in dialogs),
    )
    answers += [triage.client.get(f"/incidents/{incident.id}/{each}") for each in pages]
    assert [each.status_code for each in answers] == [409] + [200] * (len(answers) - 1)
    assert [each.url.path for each in answers if "Secret" in each.text] == []
    assert triage.send("POST", f"/{own}/confirm-name", name="Secret One").status_code == 403
    assert incident.as_role("staging").client.get(f"/incidents/{incident.id}/{pages[2]}").status_code == 403


def test_tags_look_alike_by_a_swap_or_a_misread_letter_and_not_by_being_next_on_the_roll():
    alike = look_alikes(["A-105", "A105", "AIO5", "A106", "A160", "12", "21"])
    assert (alike["A105"], alike["A106"], alike["12"]) == (["A-105", "AIO5"], ["A160"], [])
