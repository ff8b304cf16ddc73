"""A panel that is kept from an earlier frame is the panel that would be drawn afresh from the tables."""

from datetime import timedelta
from random import Random

import pytest

from app import clock
from app.live.frame import Frame
from app.routes.pages.screens import SCREENS, Showing
from app.services.caching import query_cache
from app.services.permissions import Caller
from app.services.state import board_lists
from app.services.state.picture import picture_of
from tests.support.driving import STATE_ROUTES
from tests.support.wanderer import Wanderer

CALLER = Caller("token:1", "Tester", "staff")
ROUTES = [each for each in STATE_ROUTES if each.count("-") + each.count("?") == 0]


class FromTheTables(Frame):
    def picture(self, incident_id):
        return self.once(("picture", incident_id), lambda: picture_of(self.session, incident_id))


@pytest.mark.parametrize(("seed", "plan"), [(1, "kitsap"), (2, "houston")])
def test_through_any_run_of_actions_undos_and_minutes(server, open_incident, monkeypatch, seed, plan):
    random, notebooks, moment = Random(seed), {}, [clock.now()]
    monkeypatch.setattr(clock, "now", lambda: moment[0])
    monkeypatch.setattr(board_lists.window, "__defaults__", (3,))
    incident, other = open_incident(plan), open_incident(plan)
    hospitals = [incident.hospital(name) for name in "AB"]
    incident.post("/teams")
    incident.area("morgue")
    for colour in ("black", "red", "red", "yellow", "green"):
        incident.patient(colour)
        incident.unit()
    wanderer = Wanderer(random, [each["id"] for each in hospitals])
    showings = [Showing(screen, incident.id, hospital_id=hospitals[0]["id"]) for screen in SCREENS.values()]
    state, seen = {}, set()

    for step in range(30):
        state = state or {path: incident.get(path) for path in ROUTES if step % 2 or path != "/areas"}
        verb, path, body = wanderer.next_action(state)
        if (draw := random.random()) < 0.15:
            verb, path, body = "POST", f"/log/{incident.sequence - random.randrange(2)}/undo", {}
        elif draw < 0.2:
            other.post(f"/hospitals/{hospitals[0]['id']}/walk-ins", category="red")
        if incident.send(verb, path, **body).is_success:
            state = {}
        if random.random() < 0.3:  # Within a moment, what depends on the second may be a moment old.
            moment[0] += query_cache.MOMENT + timedelta(seconds=random.choice((1, 30, 400)))
        with server.database.read() as session:
            kept, fresh = Frame(session, notebooks), FromTheTables(session)
            for showing in showings:
                panels = showing.render(kept, CALLER).panels
                seen |= set(panels.items())
                for name, html in showing.render(fresh, CALLER).panels.items():
                    assert panels[name] == html, (step, name, verb, path)

    assert len(seen) > 200
