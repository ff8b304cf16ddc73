"""Reunification learns where someone went and nothing else, and never that someone has died."""

import re
from datetime import timedelta

import pytest

from app import clock
from app.routes.pages.dialogs import DIALOGS
from app.routes.pages.screens import SCREENS
from tests.support.driving import ok, refused
from tests.support.enquiries import search, try_decide
from tests.support.route_table import api_routes
from tests.support.server import open_socket


@pytest.fixture
def desk(incident):
    return incident.as_role("reunification", label="Desk 1")


def verdicts(desk):
    (report,) = desk.get("/missing-persons")
    return [(each["person"]["patient_id"], each["verdict"]) for each in report["matches"]]


def reasons(incident):
    return [each["reason"] for each in incident.get("/referrals") if not each["closed_at"]]


def set_outcome(incident, hospital, patient, outcome):
    incident.put(f"/hospitals/{hospital['id']}/patients/{patient['id']}/outcome", outcome=outcome)


def test_a_search_follows_a_patient_from_the_scene_to_a_hospital(incident, desk):
    def where(query):
        return [(each["whereabouts"], each["hospital"]) for each in search(desk, query)]

    hospital, patient = incident.hospital("Harbor General"), incident.patient("red", name="Tést Name")
    load = incident.load(incident.unit(), [patient], hospital)
    assert where("name test") == [("at_scene", None)]
    incident.post(f"/transports/{load['id']}/depart")
    assert where("TSET") == [("on_the_way", "Harbor General")]
    incident.on(patient, "arrive")
    set_outcome(incident, hospital, patient, "surgery")
    assert where("test") == [("at_hospital", "Harbor General")]
    incident.on(incident.patient("green", description="Blue jacket"), "release", reason="Uninjured")
    assert where("blue jacket") == [("left_scene", None)]
    assert incident.get("/referrals") == []


def test_no_search_lists_everyone_and_no_record_opens_by_its_id(incident, desk):
    patients = [incident.patient("green", name="Test Name") for _ in range(12)]
    for query in ("", " ", "t", "t n", "%%", "é"):
        assert refused(desk.send("POST", "/searches", query=query), 422).startswith("query")
    assert refused(desk.send("POST", "/missing-persons", name="t"), 422).startswith("name")
    assert refused(desk.send("POST", "/missing-persons", age_years=30), 422).startswith("name")
    answer = desk.post("/searches", query="test")
    assert (len(answer["results"]), answer["more"]) == (10, 2)

    report, unseen = desk.post("/missing-persons", name="Other"), patients[-1]
    assert "Search for the person first" in refused(try_decide(desk, report, unseen, "confirmed"), 404)
    assert desk.client.get(f"/incidents/{desk.id}/reunification/records/{unseen['id']}").status_code == 404
    assert try_decide(desk, report, patients[0], "confirmed").is_success


def test_every_search_is_logged_once_and_only_command_reads_what_was_asked(incident, desk):
    incident.patient("red", name="Test Name")
    before = incident.sequence
    for query in ("Test Name", "Test Name", "Nobody Known"):
        ok(desk.send("POST", "/searches", {"Idempotency-Key": query}, query=query))
    logged = [
        (each["searched_by"], each["query"], each["result_count"]) for each in incident.get("/searches")
    ]
    assert logged == [("Desk 1", "Nobody Known", 0), ("Desk 1", "Test Name", 1)]
    assert "cannot be undone" in refused(desk.try_undo(), 409)

    desk.post("/missing-persons", name="Test Name", contact="555 0100")
    assert incident.last_entry()["changes"][0]["after"]["contact"] == "555 0100"
    entries = incident.as_role("treatment").get(f"/log?after={before}")
    assert [(each["summary"], each["changes"]) for each in entries[:3]] == [
        ("Reunification search: 1 result", []),
        ("Reunification search: 0 results", []),
        ("Missing person report 1 taken", []),
    ]


def test_a_death_looks_exactly_like_every_other_referral(incident, desk):
    def add(category, **more):
        return incident.patient(category, name="Test Name", **more)

    hospital = incident.hospital()
    incident.on(add("black"), "move", area_id=incident.area("morgue")["id"])
    incident.on(add("black"), "confirm-death")
    for outcome in ("died", "transferred"):
        incident.on(patient := add("red"), "arrive", hospital_id=hospital["id"])
        set_outcome(incident, hospital, patient, outcome)
    add("gray"), add("green", tag="7"), add("yellow", tag="7"), add("yellow", trapped=True), add(None)
    incident.post("/departures", call_sign="Police car", patient_ids=[add("green")["id"]])

    found = search(desk, "test name")
    assert [each["number"] for each in found] == list(range(1, 10))
    (alike,) = {tuple((each | {"patient_id": 0, "number": 0}).values()) for each in found}
    assert "refer_to_command" in alike
    board = desk.client.get(f"/incidents/{desk.id}/reunification").text
    rows = re.findall(r'<li id="found-.*?</li>', board, re.DOTALL)
    assert (len(rows), len({re.sub(r"\d+", "", each) for each in rows})) == (9, 1)
    assert reasons(incident) == [
        *(
            "Black, death not confirmed",
            "Death confirmed",
            "Died in hospital",
            "Transferred on from hospital",
        ),
        *("Expectant", "Tag clash: this record may be two people", "Trapped", "Not yet triaged"),
        "Destination unknown",
    ]
    assert incident.alert("command", "referred 9 inquiries")
    assert desk.alerts("reunification") == []


def test_nothing_that_the_desk_can_open_changes_with_anything_clinical(server, incident, desk):
    def everything_told():
        base = f"/incidents/{desk.id}"
        reads = (path for verb, path, _ in api_routes(server.app) if verb == "GET" and "/incidents" in path)
        paths = [re.sub(r"\{\w+\}", "1", path) for path in reads]
        pages = [*SCREENS, "plan", "patients/1", "reunification/records/1", "reunification/reports/1"]
        pages += [f"dialogs/{name}{'/1' if each.subject else ''}" for name, each in DIALOGS.items()]
        paths += ["/", *(f"{base}/{each}" for each in pages)]
        told = {path: desk.client.get(path, params={"board": "reunification"}).text for path in paths}
        for path in ("/live", f"{base}/reunification/live"):
            with open_socket(desk.client, path) as socket:
                told[path] = socket.recv(timeout=30)
        moving = r'sequence"?[:=]"?\d+|data-served-at="[^"]+"|\d+ min'
        return {path: re.sub(moving, "", text) for path, text in told.items()}

    living, other = (incident.patient(each, name="Test Name") for each in ("green", None))
    desk.post("/missing-persons", name="Test Name")
    search(desk, "test")
    before = everything_told()
    assert "Test Name" in before[f"/incidents/{desk.id}/reunification/live"]

    incident.on(living, "triage", category="red")
    incident.patch(
        f"/patients/{living['id']}", injuries="Burns", needs=["burn"], tag="RED-1", location="Rear"
    )
    incident.on(living, "move", area_id=incident.area("treatment", "Red tarp")["id"])
    incident.on(living, "tourniquet")
    incident.on(other, "triage", category="black")
    incident.on(other, "confirm-death")
    assert everything_told() == before
    assert (desk.get()["counts"], incident.get()["counts"]["total"]) == (None, 2)


def test_a_person_decides_each_match_and_can_take_it_back(incident, desk):
    report = desk.post("/missing-persons", name="Test Name", enquirer="Test Parent", contact="555 0100")
    assert report["matches"] == []
    near, exact = (incident.patient("yellow", name=each) for each in ("Tset Name", "Test Name"))
    assert verdicts(desk) == [(exact["id"], "possible"), (near["id"], "possible")]

    ok(try_decide(desk, report, exact, "ruled_out"))
    answer = try_decide(desk, report, near, "confirmed")
    assert not re.search("Name|yellow", str(answer.headers))
    assert verdicts(desk) == [(near["id"], "confirmed"), (exact["id"], "ruled_out")]
    assert ok(answer)["matches"][0]["person"]["name_confirmed"] is False
    assert "already the match" in refused(try_decide(desk, report, exact, "confirmed"), 409)
    assert desk.undo()["changes"] == []
    ok(try_decide(desk, report, exact, "possible"))
    assert verdicts(desk) == [(exact["id"], "possible"), (near["id"], "possible")]

    path = f"/missing-persons/{report['id']}"
    assert refused(desk.send("PATCH", path, name=None), 422).startswith("name")
    assert desk.patch(path, closed=True)["matches"] == []


def test_undoing_a_matched_patient_reopens_the_report_and_restoring_them_brings_the_match_back(
    incident, desk
):
    patient, entered = incident.patient("black", name="Test Name"), incident.sequence
    search(desk, "test")
    ok(try_decide(desk, desk.post("/missing-persons", name="Test Name"), patient, "confirmed"))
    incident.undo(entered)
    assert (verdicts(desk), reasons(incident)) == ([], [])
    incident.undo()
    assert verdicts(desk) == [(patient["id"], "confirmed")]


def test_a_later_death_refers_an_enquiry_that_command_had_already_dealt_with(incident, desk):
    patient = incident.patient("red", name="Test Name", trapped=True)
    report = desk.post("/missing-persons", name="Test Name", contact="555 0100")
    ok(try_decide(desk, report, patient, "confirmed"))
    (referral,) = incident.get("/referrals")
    assert [(each["contact"], each["confirmed"]) for each in referral["missing_persons"]] == [
        ("555 0100", True)
    ]
    incident.post("/referrals/close", key=referral["key"])
    assert (reasons(incident), incident.alert("command", "referred")) == ([], None)

    incident.on(patient, "triage", category="black")
    incident.see("command", "referred 1 inquiry")
    assert (reasons(incident), incident.alert("command", "referred")) == (
        ["Black, death not confirmed"],
        None,
    )
    desk.post(f"/missing-persons/{report['id']}/refer")
    assert incident.alert("command", "referred 2 inquiries")
    assert "Test Name" not in str([each["summary"] for each in incident.get("/log")])


def test_a_referred_search_stays_with_command_after_its_reason_has_gone(incident, desk):
    patient = incident.patient(name="Test Name")
    search(desk, "test")
    incident.on(patient, "triage", category="green")
    assert reasons(incident) == ["The desk can now say where they are"]


def test_results_show_on_the_device_that_asked_and_for_ten_minutes(incident, desk, monkeypatch):
    def shown(who):
        return "Name from belongings" in who.client.get(f"/incidents/{who.id}/reunification").text

    incident.patient("red", name="Test Name", name_source="belongings")
    search(desk, "test")
    assert (shown(desk), shown(incident)) == (True, False)
    later = clock.now() + timedelta(minutes=11)
    monkeypatch.setattr(clock, "now", lambda: later)
    assert not shown(desk)


def test_a_decision_follows_a_merge_and_two_that_disagree_are_asked_again(incident, desk):
    first, second, third = (incident.patient("green", name="Test Name") for _ in range(3))
    report = desk.post("/missing-persons", name="Test Name")
    ok(try_decide(desk, report, third, "ruled_out"))
    ok(try_decide(desk, report, first, "confirmed"))
    incident.on(second, "merge", other_id=first["id"])
    assert verdicts(desk) == [(second["id"], "confirmed"), (third["id"], "ruled_out")]
    incident.on(third, "merge", other_id=second["id"])
    assert verdicts(desk) == [(third["id"], "possible")]
    ok(try_decide(desk, report, first, "confirmed"))
    assert verdicts(desk) == [(third["id"], "confirmed")]
