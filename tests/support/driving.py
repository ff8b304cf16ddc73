"""Short ways to drive an incident through the API."""

from datetime import UTC, datetime, timedelta
from itertools import count

PATIENT_FLOW_ROUTES = (
    "/patients",
    "/waiting",
    "/units",
    "/transports",
    "/hospitals",
    "/requests",
    "/notifications",
    "/run-card",
    "/all-calls",
)
#: Between them, these answer with everything that an incident holds except its log and invitations.
STATE_ROUTES = (
    *PATIENT_FLOW_ROUTES,
    "/areas",
    "/teams",
    "/queue",
    "/hazards",
    "/reports",
    "/positions",
    "/channels",
    "/checklists?board=command",
)


def ok(response):
    assert response.is_success, f"{response.status_code} from {response.url.path}: {response.text}"
    return response.json()


def refused(response, status):
    """What the refusal says, as one text. For bad input that is `field: message`."""
    assert response.status_code == status, f"{response.status_code} from {response.url.path}: {response.text}"
    detail = response.json()["detail"]
    return detail if status != 422 else "; ".join(f"{each['loc'][-1]}: {each['msg']}" for each in detail)


def ago(minutes):
    return (datetime.now(UTC) - timedelta(minutes=minutes)).isoformat()


class Incident:
    """One incident as one caller. `get` and `post` insist on success; `send` gives the response."""

    def __init__(self, server, client, incident_id):
        self.server, self.client, self.id = server, client, incident_id
        self.path = f"/api/v1/incidents/{incident_id}"
        self._numbers = count(1)

    @classmethod
    def open(cls, server, client, plan="kitsap", **facts):
        body = {"name": "Bus rollover", "plan": plan, "timezone": "America/Los_Angeles", **facts}
        return cls(server, client, ok(client.post("/api/v1/incidents", json=body))["id"])

    def send(self, verb, path="", headers=None, **body):
        return self.client.request(verb, self.path + path, json=body or None, headers=headers)

    def get(self, path=""):
        return ok(self.send("GET", path))

    def post(self, path, **body):
        return ok(self.send("POST", path, **body))

    def as_role(self, role, **more):
        token = self.post("/invitations", role=role, **more)["token"]
        return Incident(self.server, self.server.client(token), self.id)

    def patient(self, category=None, **details):
        return self.post("/patients", category=category, **details)

    def unit(self, kind="als_ambulance", call_sign=None, **more):
        return self.post("/units", kind=kind, call_sign=call_sign or f"Unit {next(self._numbers)}", **more)

    def report(self, hospital, **report):
        return ok(self.send("PUT", f"/hospitals/{hospital['id']}", **report))

    def hospital(self, name=None, *, red=5, yellow=10, green=20, travel_minutes=10, trauma_level=2, **facts):
        """Adds it to the directory, and to this board with a report."""
        body = {"name": name or f"Hospital {next(self._numbers)}", "trauma_level": trauma_level, **facts}
        hospital = ok(self.client.post("/api/v1/hospitals", json=body))
        self.report(hospital, red=red, yellow=yellow, green=green, travel_minutes=travel_minutes)
        return hospital

    def try_load(self, unit, patients, hospital=None, **more):
        ids = {"unit_id": unit["id"], "patient_ids": [each["id"] for each in patients]}
        return self.send("POST", "/transports", **ids, hospital_id=hospital and hospital["id"], **more)

    def load(self, unit, patients, hospital=None, **more):
        return ok(self.try_load(unit, patients, hospital, **more))

    def as_hospital(self, hospital):
        return self.as_role("hospital", hospital_id=hospital["id"])

    def advice(self):
        return self.get("/recommendations")

    def try_accept(self, advised, **more):
        order = {name: advised[name] for name in ("unit_id", "patient_ids", "hospital_id", "warnings")}
        return self.send("POST", "/recommendations/accept", **order | more)

    def last_entry(self):
        return self.get(f"/log?after={self.sequence - 1}")[0]

    def remaining(self, hospital):
        return next(each["remaining"] for each in self.get("/hospitals") if each["id"] == hospital["id"])

    def patch(self, path, **body):
        return ok(self.send("PATCH", path, **body))

    @property
    def sequence(self):
        return self.get()["sequence"]

    def on(self, patient, action, **body):
        return self.post(f"/patients/{patient['id']}/{action}", **body)

    def reread(self, patient):
        return self.get(f"/patients/{patient['id']}")

    def try_undo(self, sequence=None):
        """The last entry, unless another is named."""
        return self.send("POST", f"/log/{sequence or self.sequence}/undo")

    def undo(self, sequence=None):
        return ok(self.try_undo(sequence))

    def alerts(self, board):
        return [each["text"] for each in self.get(f"/alerts?board={board}")]

    def alert(self, board, words):
        """The one alert that says this, or None."""
        found = [each for each in self.get(f"/alerts?board={board}") if words in each["text"]]
        assert len(found) <= 1, found
        return found[0] if found else None

    def see(self, board, words):
        return self.post("/acknowledgements", board=board, key=self.alert(board, words)["key"])

    def put(self, path, **body):
        return ok(self.send("PUT", path, **body))

    def area(self, kind, name=None, **facts):
        return self.post("/areas", kind=kind, name=name, **facts)

    def present(self):
        """By area, the colours of those in it. Empty areas are left out."""
        return {each["name"]: each["present"] for each in self.get("/areas") if each["present"]}

    def queue(self):
        return [each["call_sign"] for each in self.get("/queue")]

    def calls_due(self):
        return [each["text"] for each in self.get("/notifications") if not each["done_at"]]

    def make_call(self, words):
        (call,) = (
            each for each in self.get("/notifications") if words in each["text"] and not each["done_at"]
        )
        return self.post(f"/notifications/{call['id']}/done")

    def colours(self):
        return {name: total for name, total in self.get()["counts"]["by_category"].items() if total}

    def state(self, routes=STATE_ROUTES):
        incident = self.get()
        del incident["sequence"]
        return {"incident": incident} | {path: self.get(path) for path in routes}
