"""What erasure reaches, and what may arrive afterward."""

from app.services.privacy import redaction
from tests.support.driving import ago, ok
from tests.support.free_text import MARK, traces
from tests.support.sheets import bring


def erase(incident):
    incident.post("/close", override_reason="Over")
    return incident.post("/erase", confirm=True)


def test_a_hospitals_note_goes_from_an_overlapping_incidents_stored_answer(incident, open_incident):
    other, hospital, own = open_incident(), incident.hospital(), incident.hospital()
    incident.report(hospital, red=2, note=MARK)
    other.report(own, note="Use the north door")
    writes = [
        (f"/hospitals/{each['id']}", {"Idempotency-Key": key}) for each in (hospital, own) for key in "12"
    ]

    def notes():
        return [ok(other.send("PUT", *each, travel_minutes=9))["note"] for each in writes]

    assert notes() == [MARK] * 2 + ["Use the north door"] * 2
    erase(incident)
    assert notes() == [None] * 2 + ["Use the north door"] * 2


def test_erasure_goes_by_a_log_entrys_fields_and_not_by_how_its_sentence_reads(incident):
    incident.patient("red", tag="Hazard: 7")
    incident.post("/hazards", text=MARK)
    incident.undo()
    erase(incident)
    summaries = [each["summary"] for each in incident.get("/log")]
    assert summaries[1].startswith("Hazard: 7 entered as red")
    assert MARK not in str(summaries)
    reworded = {"action": "hazard.raised", "summary": f"Peligro {MARK}", "changes": [], "undoes": None}
    assert MARK not in str(redaction.strip_row("log_entries", reworded))


def test_statements_details_and_questions_lose_their_free_text_at_any_depth():
    said = {"name": MARK, "note": MARK, "was": [{"description": MARK}], "limb": "left_arm"}
    rows = {
        "statements": {"value": said},
        "assessments": {"details": said},
        "patients": {"questions": {"name": {"text": MARK}, "color": {"text": "Red or green?"}}},
    }
    changes = [{"table": table, "id": 1, "before": row, "after": row} for table, row in rows.items()]
    stripped = str(redaction.strip_row("log_entries", {"changes": changes}))
    assert (MARK in stripped, stripped.count("left_arm"), stripped.count("Red or green?")) == (False, 4, 2)


def test_erasing_raises_no_alarm_of_a_late_entry(incident):
    erase(incident)
    assert incident.alert("command", "after the incident was closed") is None
    incident.patient("red")
    assert incident.alert("command", "1 entry arrived after")


def test_a_late_entry_is_counted_but_never_brings_an_identity_back(server, incident):
    hospital, known = incident.hospital(), incident.patient("red", tag="A", name=MARK)
    erase(incident)
    texts = dict.fromkeys(("name", "description", "injuries", "location"), MARK)
    answers = [
        incident.send("POST", "/patients", {"Idempotency-Key": "1"}, category="yellow", **texts),
        incident.send("POST", "/patients", category="red", tag="A", **texts),
        incident.send("PATCH", f"/patients/{known['id']}", **texts),
        incident.send("POST", f"/patients/{known['id']}/notes", text=MARK),
        incident.send("PUT", f"/hospitals/{hospital['id']}", red=1, note=MARK),
        incident.send("POST", "/missing-persons", name=MARK, contact=MARK),
        incident.send("POST", "/hazards", text=MARK),
    ]
    assert [(each.is_success, MARK in f"{each.text}{each.headers}") for each in answers] == [
        (True, False)
    ] * 7
    bring(incident, "patients", f"Tag,Colour,Name\nP1,green,{MARK}\n")
    assert incident.colours() == {"red": 1, "yellow": 1, "green": 1}
    assert MARK not in incident.client.get(f"/incidents/{incident.id}/register").text
    for file in server.settings.data_dir.glob("mci.sqlite3*"):
        assert traces(file.read_bytes()) == [], file.name
    incident.undo()
    assert incident.colours() == {"red": 1, "yellow": 1}


def test_a_reopened_incident_takes_new_names_and_none_from_before_the_erasure(incident):
    seen = incident.sequence
    erase(incident)
    incident.post("/reopen")
    named = incident.patient("red", name="Maria Example")
    assert incident.patient("red", name=MARK, seen=seen, occurred_at=ago(0))["name"] is None
    assert incident.patient("red", name=MARK, occurred_at=ago(5))["name"] is None
    incident.patch(f"/patients/{named['id']}", injuries=MARK, seen=seen, occurred_at=ago(0))
    assert [incident.reread(named)[each] for each in ("name", "injuries")] == ["Maria Example", None]
