"""An outbox's key may come again from another role, which is told only what it may see."""

from tests.support.driving import ok, refused


def key_for(incident, letter="k"):
    return {"Idempotency-Key": letter * 28, "MCI-Outbox": incident.get()["opened_at"]}


def test_treatments_key_retried_as_triage_gives_what_triage_may_see(incident):
    entry = {"category": "red", "name": "Maria Example", "name_source": "id", "description": "Blue coat"}
    treatment, triage, key = incident.as_role("treatment"), incident.as_role("triage"), key_for(incident)
    first = ok(treatment.send("POST", "/patients", key, **entry))

    assert ok(triage.send("POST", "/patients", key, **entry)) == triage.reread(first) != first
    assert ok(incident.send("POST", "/patients", key, **entry)) == first
    assert incident.colours() == {"red": 1}


def test_a_list_of_patients_is_narrowed_for_a_hospital_and_refused_to_another(incident):
    hospital, key = incident.hospital(), key_for(incident)
    patient = incident.patient("red", name="Maria Example", injuries="Burns")
    load = incident.load(incident.unit(), [patient], hospital, depart=True)
    arrivals = ("POST", f"/hospitals/{hospital['id']}/arrivals", key)
    assert "Maria" in incident.send(*arrivals, patient_ids=[patient["id"]]).text
    (again,) = ok(incident.as_hospital(hospital).send(*arrivals, patient_ids=[patient["id"]]))
    assert (again["name"], again["injuries"]) == (None, "Burns")

    stranger = incident.as_hospital(incident.hospital())
    for path in (f"/patients/{patient['id']}/arrive", f"/transports/{load['id']}/arrive"):
        ok(incident.send("POST", path, key))
        answer = stranger.send("POST", path, key)
        assert ("under another role" in refused(answer, 403), "MCI-Summary" in answer.headers) == (
            True,
            False,
        )


def test_an_undos_rows_go_only_to_those_who_may_read_them(incident):
    incident.patient("black", name="Maria Example")
    undo = ("POST", f"/log/{incident.sequence}/undo", key_for(incident) | {"MCI-Board": "triage"})
    assert "Maria" in incident.send(*undo).text
    assert ok(incident.as_role("triage").send(*undo))["changes"] == []
    refused(incident.as_role("reunification").send(*undo), 403)

    incident.post("/missing-persons", name="Peter Sample")
    undo = ("POST", f"/log/{incident.sequence}/undo", key_for(incident))
    assert "Peter" in incident.send(*undo).text
    assert ok(incident.as_role("treatment").send(*undo))["changes"] == []
