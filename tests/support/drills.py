"""Drills driven by hand, on a clock that the test moves."""

from datetime import timedelta

from app import clock
from app.services.drills import runner
from tests.support.driving import Incident, ok


class Time:
    """Real time, for the whole process. It moves a millisecond at each look, and otherwise when told."""

    def __init__(self, monkeypatch):
        self.moment = clock.now()
        monkeypatch.setattr(clock, "now", lambda: self.skip(0.001))

    def skip(self, seconds):
        self.moment += timedelta(seconds=seconds)
        return self.moment

    def play(self, drill, minutes, *, every=1):
        """For a drill at 60 times speed."""
        for _ in range(0, minutes, every):
            self.skip(every)
            runner.take_due_steps(drill.server.database)


def set_up(server, admin, scenario="bus_crash", plan="houston", *, start=True, **order):
    body = {"scenario": scenario, "plan": plan, "speed": 60, **order}
    drill = Incident(server, admin, ok(admin.post("/api/v1/drills", json=body))["id"])
    if start:
        drill.post("/drill/start")
    return drill
