import pytest

from tests.support.driving import ok


@pytest.fixture
def furnish(open_incident, admin):
    """Opens an incident with a row of every kind. Gives it, and a value for each parameter of a path."""

    def furnish():
        incident = open_incident()
        incident.post("/level", level="2")
        hospital, patient, unit = incident.hospital(), incident.patient("red"), incident.unit()
        token = ok(admin.post("/api/v1/tokens", json={"name": "Spare"}))
        return incident, {
            "incident_id": incident.id,
            "patient_id": patient["id"],
            "other_id": patient["id"],
            "unit_id": unit["id"],
            "hospital_id": hospital["id"],
            "transport_id": incident.load(unit, [patient], hospital)["id"],
            "request_id": incident.get("/requests")[0]["id"],
            "notification_id": incident.get("/notifications")[0]["id"],
            "invitation_id": incident.post("/invitations", role="triage")["id"],
            "area_id": incident.area("treatment")["id"],
            "team_id": incident.post("/teams")["id"],
            "hazard_id": incident.post("/hazards", text="Fuel on the road")["id"],
            "position": "triage",
            "number": 1,
            "channel": "medical",
            "sequence": 1,
            "token_id": token["id"],
            "account_id": 1,
            "plan_id": "kitsap",
            "method": "start",
            "topic": "color",
            "answer": "red",
        }

    return furnish
