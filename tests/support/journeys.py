"""Short ways to read a journey, and the question about it."""

from tests.support.driving import ok


def journey(incident, patient):
    """Each leg as its call sign, and each stay as `at` and its hospital."""
    units = {each["id"]: each["call_sign"] for each in incident.get("/units")}
    hospitals = {each["id"]: each["name"] for each in incident.get("/hospitals")}
    return [
        units.get(step["unit_id"]) if step["kind"] == "leg" else f"at {hospitals.get(step['hospital_id'])}"
        for step in incident.get(f"/patients/{patient['id']}/journey")
    ]


def question(incident, patient):
    asked = [each for each in incident.reread(patient)["questions"] if each["topic"] == "whereabouts"]
    return asked[0] if asked else None


def answer(incident, patient, label):
    (choice,) = (each for each in question(incident, patient)["choices"] if each["label"] == label)
    return incident.on(patient, f"questions/whereabouts/{choice['answer']}")


def unit_statuses(incident):
    return {each["call_sign"]: each["status"] for each in incident.get("/units")}


def totals_sent(incident):
    return {each["name"]: each["total_sent"] for each in incident.get("/hospitals")}


def deliver(incident, patients, hospital, call_sign="Medic 1", kind="als_ambulance"):
    load = incident.load(incident.unit(kind, call_sign), patients, hospital, override_reason="No choice")
    return incident.post(f"/transports/{load['id']}/arrive")


def note_outcome(incident, hospital, patient, outcome, **more):
    path = f"/hospitals/{hospital['id']}/patients/{patient['id']}/outcome"
    return ok(incident.send("PUT", path, outcome=outcome, **more))
