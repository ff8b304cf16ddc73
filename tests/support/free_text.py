"""Types one made-up word into every field that could hold a name, so that a test can look for it."""

import re

from tests.support.enquiries import enquire

MARK = "Zqxmark"


def traces(data):
    return re.findall(rb"(?is).{0,60}" + MARK.encode(), data) if MARK.lower().encode() in data.lower() else []


def plant_on_patients(incident, hospital):
    texts = dict.fromkeys(("name", "description", "injuries", "location"), MARK)
    first, second = (incident.patient("red", tag=tag, **texts | {"name": f"{MARK} {tag}"}) for tag in "AB")
    incident.on(first, "notes", text=MARK)
    incident.on(first, "confirm-name", name=f"{MARK} A")
    incident.load(incident.unit(), [first], hospital, override_reason=MARK)
    incident.on(first, "merge", other_id=second["id"], override_reason=MARK)
    for colour in ("red", "green"):
        clash = incident.patient(colour, tag="C", **texts)
    incident.patch(f"/patients/{clash['id']}", **dict.fromkeys(texts, f"{MARK} again"))
    incident.patient("red", **texts)
    incident.undo()
    for _ in range(6):
        incident.patient("red", location=MARK, occurred_at="2025-01-01T00:00:00Z")
    incident.unit()
    incident.post(f"/hospitals/{hospital['id']}/walk-ins", category="red", name=MARK, injuries=MARK)


def plant_elsewhere(incident, hospital):
    incident.report(hospital, note=MARK)
    incident.post("/all-calls", message=MARK)
    request = incident.post("/requests", kind="engine", quantity=1, note=MARK)
    incident.post(f"/requests/{request['id']}/unable", reason=MARK)
    hazard = incident.post("/hazards", text=f"{MARK}: one")
    incident.post("/progress-report", hazard_work=MARK, resources=MARK)
    incident.post("/command-transfers", holder="Chief 1", briefing=MARK)
    enquire(incident, MARK)
    for board in ("command", "medical", "transportation", "triage"):
        for alert in incident.get(f"/alerts?board={board}"):
            incident.post("/acknowledgements", board=board, key=alert["key"])
    incident.post(f"/hazards/{hazard['id']}/clear")
    incident.undo()
    incident.undo()
    incident.post("/close", override_reason=MARK)
