"""A hospital is never left believing something that the scene has since changed."""


def board(incident, hospital):
    return incident.client.get(f"/incidents/{incident.id}/hospital?hospital_id={hospital['id']}").text


def test_a_hospital_is_told_when_its_patient_is_sent_elsewhere(incident):
    first, second = incident.hospital(), incident.hospital()
    load = incident.load(incident.unit(), [incident.patient("red", tag="A17")], first)

    assert incident.send("PATCH", f"/transports/{load['id']}", hospital_id=second["id"]).is_success

    assert "No longer coming: A17" in board(incident, first)
    assert "No longer coming" not in board(incident, second)


def test_a_second_wave_lifts_a_stand_down(incident):
    hospital = incident.hospital()
    assert incident.post("/stand-down")["stood_down_at"]
    incident.post("/all-calls")
    assert incident.get()["stood_down_at"] is None

    incident.post("/stand-down")
    incident.load(incident.unit(), [incident.patient("red")], hospital)
    assert incident.get()["stood_down_at"] is None


def test_control_is_told_the_injury_types_that_are_waiting(open_incident):
    incident = open_incident("birmingham")
    for needs in (["head"], ["head", "burn"]):
        incident.patient("red", needs=needs)

    assert "2 Head, 1 Burn" in incident.client.get(f"/incidents/{incident.id}/control").text
    assert any("2 Head, 1 Burn" in line for line in incident.get("/progress-report")["lines"])
