"""Names in other spellings, people reported twice, and decisions whose facts change."""

import pytest

from tests.support.drills import Time, set_up
from tests.support.driving import ok, refused
from tests.support.enquiries import search, try_decide

LOST = "lost its confirmed match"


def verdicts(incident, report):
    (found,) = (each for each in incident.get("/missing-persons") if each["id"] == report["id"])
    return {each["person"]["patient_id"]: (each["verdict"], each["was"]) for each in found["matches"]}


def matched(incident, name, colour="red", verdict="confirmed", **more):
    patient = incident.patient(colour, name=name, **more)
    report = incident.post("/missing-persons", name=name)
    ok(try_decide(incident, report, patient, verdict))
    return patient, report


def pair(incident, one, other, verdict):
    return incident.put(f"/missing-persons/{one['id']}/duplicates/{other['id']}", verdict=verdict)


def test_a_name_is_found_in_another_spelling_and_a_short_one_with_or_without_its_space(incident):
    incident.patient("red", name="Mohamed Example"), incident.patient("red", name="李 明")
    assert [each["name"] for each in search(incident, "Muhammad Example")] == ["Mohamed Example"]
    for query in ("李 明", "李明", "李"):
        assert [each["name"] for each in search(incident, query)] == ["李 明"]
        assert len(incident.post("/missing-persons", name=query)["matches"]) == 1


def test_in_a_drill_at_120_times_speed_a_search_shows_its_match_for_ten_real_minutes(
    server, admin, monkeypatch
):
    time, drill = Time(monkeypatch), set_up(server, admin, speed=120)
    drill.patient("red", name="Maria Example")
    time.skip(60)
    search(drill, "maria")
    for seconds, shown in ((0, True), (540, True), (120, False)):
        time.skip(seconds)
        assert ("Maria Example" in admin.get(f"/incidents/{drill.id}/reunification").text) == shown


def test_one_person_reported_twice_is_offered_as_one_and_keeps_both_inquirers(incident):
    first = incident.post("/missing-persons", name="Mohamed Example", contact="555 0100")
    incident.post("/missing-persons", name="Maria Example")
    second = incident.post("/missing-persons", name="Example Muhammad", contact="555 0101")
    assert [each["id"] for each in second["possible_duplicates"]] == [first["id"]]

    joined = pair(incident, second, first, "confirmed")
    assert (joined["id"], joined["joined"][0]["contact"]) == (first["id"], "555 0101")
    assert len(incident.get("/missing-persons")) == 2
    ok(try_decide(incident, second, incident.patient("black", name="Mohamed Example"), "confirmed"))
    (referral,) = incident.get("/referrals")
    assert {each["contact"]: each["confirmed"] for each in referral["missing_persons"]} == {
        "555 0100": True,
        "555 0101": True,
    }
    assert incident.patch(f"/missing-persons/{first['id']}", closed=True)["joined"][0]["closed_at"]
    incident.undo()
    pair(incident, first, second, "ruled_out")
    assert [each["possible_duplicates"] for each in incident.get("/missing-persons")] == [[]] * 3
    itself = incident.send("PUT", "/missing-persons/1/duplicates/1", verdict="confirmed")
    assert "two different reports" in refused(itself, 422)


def test_joined_reports_come_apart_when_a_name_changes_and_never_have_two_matches(incident):
    (one, first), (other, second) = matched(incident, "Maria Example"), matched(incident, "Maria Example")
    pair(incident, first, second, "confirmed")
    assert verdicts(incident, first) == dict.fromkeys((one["id"], other["id"]), ("possible", "confirmed"))
    incident.patch(f"/missing-persons/{second['id']}", name="Peter Sample")
    assert len(incident.get("/missing-persons")) == 2
    assert verdicts(incident, first)[one["id"]] == ("confirmed", None)


def test_two_confirmed_names_that_prove_swapped_are_both_undecided_and_command_is_alerted(incident):
    living, first = matched(incident, "Adam Example")
    dead, second = matched(incident, "Peter Sample", "black")
    incident.patch(f"/missing-persons/{first['id']}", closed=True)
    for patient, name in ((living, "Peter Sample"), (dead, "Adam Example")):
        incident.patch(f"/patients/{patient['id']}", name=name)

    for report, was, now in ((first, living, dead), (second, dead, living)):
        assert verdicts(incident, report) == {
            was["id"]: ("possible", "confirmed"),
            now["id"]: ("possible", None),
        }
        alert = incident.alert("command", f"report {report['id']} has {LOST}")
        assert (alert["urgent"], "Example" in alert["text"]) == (True, False)
        ok(try_decide(incident, report, now, "confirmed"))
    assert incident.alert("command", LOST) is None
    incident.patch(f"/patients/{living['id']}", name="Adam Example")
    assert verdicts(incident, first) == {dead["id"]: ("confirmed", None)}


CHANGES = {
    "name removed": lambda incident, path: incident.patch(path, name=None),
    "name unconfirmed": lambda incident, path: incident.post(
        f"{path}/confirm-name", name="Maria Example", confirmed=False
    ),
    "description": lambda incident, path: incident.patch(path, description="Green coat"),
    "age": lambda incident, path: incident.patch(path, age_years=70),
    "report": lambda incident, _: incident.patch("/missing-persons/1", name="Mona Sample"),
    "split": lambda incident, path: incident.post(f"{path}/split", moves=["tourniquet"]),
}


@pytest.mark.parametrize("verdict", ["confirmed", "ruled_out"])
def test_a_decision_lapses_with_each_of_its_facts_and_an_undo_brings_it_back(incident, verdict):
    facts = {"description": "Blue coat", "age_years": 30, "tourniquet": True}
    patient = incident.patient("red", name="Maria Example", **facts)
    incident.on(patient, "confirm-name", name="Maria Example")
    report = incident.post("/missing-persons", name="Maria Example")
    ok(try_decide(incident, report, patient, verdict))
    for name, change in CHANGES.items():
        change(incident, f"/patients/{patient['id']}")
        assert verdicts(incident, report)[patient["id"]] == ("possible", verdict), name
        assert incident.alert("command", "erson report 1"), name
        incident.undo()
        assert verdicts(incident, report)[patient["id"]] == (verdict, None), name


def test_a_decision_survives_what_is_no_evidence_against_it(incident):
    patient, report = matched(incident, "Maria Example", description="Blue coat", age_years=30)
    more = {"name": "EXAMPLE, María", "description": "Blue coat, glasses", "age_years": 32, "tag": "7"}
    incident.patch(f"/patients/{patient['id']}", **more)
    incident.on(patient, "triage", category="yellow")
    assert verdicts(incident, report) == {patient["id"]: ("confirmed", None)}


def test_a_decision_lapses_when_a_merge_renames_its_record_or_is_taken_apart(incident):
    patient, report = matched(incident, "Maria Example")
    other = incident.patient("red", name="Mona Sample")
    incident.on(other, "confirm-name", name="Mona Sample")
    incident.on(other, "merge", other_id=patient["id"], override_reason="Same")
    assert verdicts(incident, report) == {other["id"]: ("possible", "confirmed")}
    ok(try_decide(incident, report, other, "confirmed"))
    incident.on(other, "separate")
    assert incident.alert("command", "proved to be two people")


def test_command_is_told_when_a_confirmed_patients_entry_is_undone(incident):
    matched(incident, "Maria Example")
    incident.undo(incident.sequence - 2)
    assert incident.alert("command", "its record was taken back")


def test_erasing_neither_lapses_a_decision_nor_brings_one_back(incident):
    (kept, first), (renamed, second) = matched(incident, "Maria Example"), matched(incident, "Peter Sample")
    incident.patch(f"/patients/{renamed['id']}", name="Adam Other")
    incident.see("command", LOST)
    incident.post("/close", override_reason="Over")
    incident.post("/erase", confirm=True)
    assert verdicts(incident, first) == {kept["id"]: ("confirmed", None)}
    assert verdicts(incident, second) == {renamed["id"]: ("possible", "confirmed")}
    assert incident.alert("command", LOST) is None
