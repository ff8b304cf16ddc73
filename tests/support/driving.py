"""Short ways to drive an incident through the API."""

from itertools import count


def ok(response):
    assert response.is_success, f"{response.status_code} from {response.url.path}: {response.text}"
    return response.json()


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

    def send(self, method, path="", headers=None, **body):
        return self.client.request(method, self.path + path, json=body or None, headers=headers)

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

    def remaining(self, hospital):
        return next(each["remaining"] for each in self.get("/hospitals") if each["id"] == hospital["id"])
