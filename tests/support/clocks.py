"""Steps for tests in which clocks are wrong."""

from datetime import datetime, timedelta

from app.services.secrets import new_secret
from tests.support.driving import ok

#: Each is how far the laptop's clock jumps.
STEPS = {
    "an hour back": timedelta(hours=-1),
    "20 minutes on": timedelta(minutes=20),
    "40 days on": timedelta(days=40),
    "to the 1970s": timedelta(days=-55 * 365),
}


def moment(text):
    return datetime.fromisoformat(text)


def near(text, expected):
    return abs(moment(text) - expected) < timedelta(seconds=15)


def server_time(incident):
    return ok(incident.client.get("/api/v1/time"))


def phones_say(incident, *times):
    """A new phone for each time reports that its clock says so."""
    for each in times:
        incident.as_role("triage").post("/clock/readings", device_time=each.isoformat())


def minutes_since(incident, text):
    """By the time that the boards are drawn with."""
    return round((moment(incident.get("/replay")["at"]) - moment(text)).total_seconds() / 60)


def from_outbox(incident, path, opened, *, moved=None, **body):
    """With no `moved`, it is sent as a page of the first release sends it."""
    headers = {"MCI-Outbox": opened, "Idempotency-Key": new_secret()}
    headers |= {} if moved is None else {"MCI-Clock": str(moved)}
    return ok(incident.send("POST", path, headers=headers, **body))


def signed_in_browser(incident, role="triage"):
    browser = incident.server.client()
    browser.get(incident.post("/invitations", role=role)["url"])
    return browser
