"""What the server does for a device that has been without a signal."""

from datetime import UTC, datetime

from tests.support.driving import ago, ok, refused

KEY = "k" * 28


def from_outbox(incident, key=KEY):
    return {"Idempotency-Key": key, "MCI-Outbox": incident.get()["opened_at"]}


def test_an_entry_sent_again_after_joining_again_counts_once(incident):
    for _ in range(2):
        ok(incident.as_role("triage").send("POST", "/patients", from_outbox(incident), category="red"))
    assert incident.colours() == {"red": 1}


def test_a_short_key_is_never_shared_between_devices(incident):
    for _ in range(2):
        ok(incident.as_role("triage").send("POST", "/patients", from_outbox(incident, "1"), category="red"))
    assert incident.colours() == {"red": 2}


def test_an_entry_from_another_incident_of_the_same_number_is_refused(incident):
    answer = incident.send("POST", "/patients", {"MCI-Outbox": ago(600)}, category="red")
    assert "another incident" in refused(answer, 409)
    assert incident.colours() == {}


def test_a_departure_that_reaches_the_server_after_the_arrival_keeps_its_own_time(incident):
    load = incident.load(incident.unit(), [incident.patient("red")], incident.hospital(), occurred_at=ago(30))
    incident.post(f"/transports/{load['id']}/arrive")
    left = ago(20)
    load = incident.post(f"/transports/{load['id']}/depart", occurred_at=left)
    assert (load["status"], datetime.fromisoformat(load["departed_at"])) == (
        "arrived",
        datetime.fromisoformat(left),
    )


def test_the_roster_is_whole_or_gives_what_changed_and_holds_no_name(incident):
    first = incident.patient("red", tag="A1", name="Test Name")
    incident.patient("green")
    seen = incident.sequence
    undone = incident.patient("yellow")
    incident.undo()
    incident.on(first, "triage", category="yellow")

    line = {"id": first["id"], "label": "A1", "tags": ["A1"], "category": "yellow", "status": "scene"}
    line |= {"conflict": False, "number": 1, "transport_id": None, "child": False}
    news = {"after": seen, "sequence": incident.sequence, "patients": [line], "gone": [undone["id"]]}
    assert incident.get(f"/roster?after={seen}") == news
    whole = incident.get("/roster")
    assert [each["label"] for each in whole["patients"]] == ["A1", "#2"]
    assert incident.get("/roster?after=999") == whole


def test_the_server_tells_the_time(admin):
    before = datetime.now(UTC)
    assert before <= datetime.fromisoformat(ok(admin.get("/api/v1/time"))["now"]) <= datetime.now(UTC)
