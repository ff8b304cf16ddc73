from tests.support.driving import refused


def test_a_team_fetches_one_patient_and_a_patient_has_one_team(incident):
    one, other = (f"/teams/{incident.post('/teams')['id']}" for _ in range(2))
    first, second = (incident.patient("red")["id"] for _ in range(2))
    incident.post(f"{one}/send", patient_id=first)

    assert "is fetching #1" in refused(incident.send("POST", f"{one}/send", patient_id=second), 409)
    assert "Another team" in refused(incident.send("POST", f"{other}/send", patient_id=first), 409)
    assert "no longer" in refused(incident.send("POST", f"{one}/deliver", patient_id=second), 409)


def test_a_patient_who_worsens_after_their_team_moved_on_is_not_shown_as_being_fetched(incident):
    team, other = f"/teams/{incident.post('/teams')['id']}", incident.patient("red")
    for errand, body in (("recall", {"stand_down": True}), ("send", {"patient_id": other["id"]})):
        patient = incident.patient("yellow")
        incident.post(f"{team}/send", patient_id=patient["id"])
        incident.on(patient, "triage", category="green")
        incident.post(f"{team}/{errand}", **body)

        assert incident.on(patient, "triage", category="red")["team_id"] is None


def test_an_undo_never_leaves_a_team_with_two_patients_or_a_patient_with_a_lost_team(incident):
    team, formed = f"/teams/{incident.post('/teams')['id']}", incident.sequence
    first, second = (incident.patient("red")["id"] for _ in range(2))
    incident.post(f"{team}/send", patient_id=first)
    incident.post(f"{team}/deliver", patient_id=first)
    delivered = incident.sequence
    incident.post(f"{team}/send", patient_id=second)

    for sequence in (formed, delivered):
        assert "later entries" in refused(incident.try_undo(sequence), 409)


def test_the_queue_is_those_called_up_and_then_the_longest_staged_and_undo_keeps_each_place(incident):
    first, _, last = (f"/units/{incident.unit(call_sign=name)['id']}" for name in "ABC")
    incident.post(f"{last}/call-up")
    assert incident.queue() == ["C", "A", "B"]
    incident.post(f"{last}/status", status="staged")
    assert incident.queue() == ["A", "B", "C"]
    incident.post(f"{first}/status", status="assigned", assignment="supplies")
    incident.undo()
    assert incident.queue() == ["A", "B", "C"]

    incident.post(f"{first}/status", status="assigned", assignment="supplies")
    incident.post(f"{first}/status", status="staged")
    assert incident.queue() == ["B", "C", "A"]


def test_the_advice_loads_the_unit_that_was_called_up(incident):
    incident.hospital()
    incident.patient("red")
    _, called = incident.unit(), incident.unit()
    incident.post(f"/units/{called['id']}/call-up")
    assert [each["unit_id"] for each in incident.advice()["loads"]] == [called["id"]]


def test_a_unit_that_is_loaded_released_or_no_vehicle_is_not_called_up(incident):
    loaded, gone, engine = incident.unit(), incident.unit(status="released"), incident.unit("engine")
    incident.post(f"/units/{loaded['id']}/call-up")
    incident.post(f"/units/{loaded['id']}/status", status="staged")
    sent_back = incident.sequence
    incident.load(loaded, [incident.patient("red")], incident.hospital())

    for unit, why in ((loaded, "already loaded"), (gone, "released"), (engine, "no patients")):
        assert why in refused(incident.send("POST", f"/units/{unit['id']}/call-up"), 409)
    assert "later entries" in refused(incident.try_undo(sent_back), 409)


def test_winding_down_warns_of_waiting_patients_and_leaves_a_unit_with_a_patient_alone(incident):
    busy, idle = incident.unit(), incident.unit()
    incident.load(busy, [incident.patient("red")], incident.hospital(), depart=True)
    incident.patient(None)
    for path in ("/units/release", "/stand-down"):
        answer = incident.send("POST", path)
        assert answer.status_code == 409 and "1 untriaged" in answer.json()["warnings"][0]

    assert [each["id"] for each in incident.post("/units/release", override_reason="Second call")] == [
        idle["id"]
    ]
    assert [each["status"] for each in incident.get("/units")] == ["en_route", "released"]
