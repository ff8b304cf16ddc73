"""A panel that is kept from an earlier frame is the panel that would be drawn afresh from the tables."""

from collections import defaultdict
from dataclasses import replace
from datetime import timedelta
from pathlib import Path
from random import Random

import pytest

from app import clock
from app.live.frame import Frame
from app.paths import TEMPLATES
from app.routes.pages import panels
from app.routes.pages.screens import CREW, DESK, HOME, INSTRUCTOR, PATIENT, SCREENS, Showing
from app.services.caching.query_cache import EXACT_TIME_KEPT_FOR
from app.services.drills import runner
from app.services.permissions import Caller
from app.services.state import board_lists
from app.services.state.picture import picture_of
from tests.support.drills import set_up
from tests.support.driving import STATE_ROUTES
from tests.support.enquiries import enquire
from tests.support.wanderer import Wanderer

PANELS = {file.stem for file in (TEMPLATES / "panels").glob("*/*.html")}
DRILL_PANELS = {file.stem for file in (TEMPLATES / "panels" / "drill").glob("*.html")}
ROUTES = [each for each in STATE_ROUTES if each.count("-") + each.count("?") == 0]


class FromTheTables(Frame):
    def picture(self, incident_id):
        return self.once(("picture", incident_id), lambda: picture_of(self.session, incident_id))


class Watcher:
    """Draws screens both ways on a clock that stands still, and notes which panels it has seen change."""

    def __init__(self, server, monkeypatch):
        self.server, self.moment, self.caches, self.showings = server, clock.now(), {}, []
        self.caller = Caller("token:1", "Tester", "staff")
        self._versions, draw = defaultdict(set), panels.fragment

        def note_and_draw(template, context):
            html = draw(template, context)
            audience = [context[each] for each in panels.DEPENDS_ON.get(Path(template).stem, ())]
            self._versions[Path(template).stem, *audience].add(html)
            return html

        monkeypatch.setattr(panels, "fragment", note_and_draw)
        monkeypatch.setattr(clock, "now", lambda: self.moment)
        monkeypatch.setattr(board_lists.window, "__defaults__", (3,))

    def wait(self, seconds):
        """A panel that shows the exact time may be a few seconds old, so no wait is shorter than that."""
        self.moment += EXACT_TIME_KEPT_FOR + timedelta(seconds=seconds)

    def compare(self, after):
        with self.server.database.read() as session:
            kept, fresh = Frame(session, self.caches), FromTheTables(session)
            for showing in self.showings:
                shown = showing.render(kept, self.caller).panels
                for name, html in showing.render(fresh, self.caller).panels.items():
                    assert shown[name] == html, f"{name} is stale after {after}"

    @property
    def changed(self):
        return {name for (name, *_), versions in self._versions.items() if len(versions) > 1}


@pytest.fixture
def watcher(server, monkeypatch):
    return Watcher(server, monkeypatch)


def every_screen(incident, hospital, patient):
    return [
        *(Showing(screen, incident.id, hospital_id=hospital["id"]) for screen in SCREENS.values()),
        Showing(PATIENT, incident.id, patient["id"]),
        Showing(CREW, incident.id),
        Showing(HOME),
        Showing(DESK),
    ]


def test_every_panel_of_an_incident_keeps_up_as_it_changes(watcher, open_incident):
    incident = open_incident("pierce", hazmat=True)
    hospital, red = incident.hospital(), incident.patient("red", contaminated=False)
    watcher.showings = every_screen(incident, hospital, red)
    medic = incident.unit()
    crew = incident.as_role("crew", unit_id=medic["id"])
    watcher.caller = replace(watcher.caller, units=((incident.id, medic["id"]),))
    steps = [
        lambda: incident.post("/level", level="major"),
        lambda: incident.post("/reports", kind="size_up", answers={"base": "North lot"}),
        lambda: incident.put("/positions/medical", holder="Battalion 2"),
        lambda: incident.put("/checklists/command/1", done=True),
        lambda: incident.put("/channels/air", name="Tac 2"),
        lambda: [incident.area(kind) for kind in ("treatment", "treatment", "funnel", "division")],
        lambda: [incident.patient(colour, contaminated=False) for colour in ("red", "yellow", "black")],
        lambda: incident.patient(hot_zone="unresponsive"),
        lambda: incident.post("/treatment/admit", patient_ids=[red["id"]]),
        lambda: [
            incident.unit(),
            incident.unit(),
            incident.unit("engine"),
            incident.unit(status="responding"),
        ],
        lambda: incident.post("/requests", kind="als_ambulance", quantity=2),
        lambda: incident.post("/requests/1/fill", call_signs=["Medic 9"]),
        lambda: incident.post("/all-calls"),
        lambda: incident.load(medic, [red], override_reason="No choice"),
        lambda: incident.patch("/transports/1", hospital_id=hospital["id"], override_reason="No choice"),
        lambda: incident.post("/transports/1/depart"),
        lambda: crew.post("/transports/1/worse", patient_id=red["id"], category="red"),
        lambda: crew.post(f"/units/{medic['id']}/breakdown"),
        lambda: crew.post(f"/units/{medic['id']}/moving"),
        lambda: crew.post("/transports/1/divert", hospital_id=incident.hospital()["id"]),
        lambda: incident.undo(),
        lambda: watcher.wait(20 * 60),
        lambda: incident.post("/transports/1/arrive"),
        lambda: incident.report(hospital, red=1),
        lambda: incident.post(
            f"/patients/{incident.get('/transports')[0]['patient_ids'][0]}/transfer",
            hospital_id=incident.hospital()["id"],
        ),
        lambda: incident.post(
            f"/transports/{incident.get('/transports')[-1]['id']}/handover", unit_id=incident.unit()["id"]
        ),
        lambda: enquire(incident, "Blue coat"),
        lambda: incident.post("/hazards", text="Fuel on the road"),
        lambda: incident.patch("/missing-persons/1", name="Maria Example"),
        lambda: [incident.patient("green", tag=tag) for tag in ("A101", "A-101")],
        lambda: incident.post(f"/{incident.alert('triage', 'nearly the same')['choices'][1]['action']}"),
        lambda: incident.post("/invitations", role="staging"),
        lambda: incident.post("/close", override_reason="Handed to the police"),
    ]
    watcher.compare("opening")
    for number, step in enumerate(steps):
        step()
        watcher.compare(f"step {number}")

    assert watcher.changed == PANELS - DRILL_PANELS


def test_every_panel_of_a_drill_keeps_up_as_it_is_played(watcher, server, admin):
    drill = set_up(server, admin, start=False)
    screens = (INSTRUCTOR, *(SCREENS[name] for name in ("command", "triage", "transportation")))
    watcher.showings = [Showing(screen, drill.id) for screen in screens]
    watcher.compare("setting up")
    drill.post("/drill/start")
    for step in range(6):
        if step == 2:
            drill.put("/drill/roles", role="triage", held_by="people")
        watcher.wait(0)
        runner.take_due_steps(server.database)
        watcher.compare(f"step {step}")

    assert watcher.changed >= DRILL_PANELS


@pytest.mark.parametrize(("seed", "plan"), [(1, "kitsap"), (2, "houston")])
def test_through_any_run_of_actions_undos_and_minutes(watcher, open_incident, seed, plan):
    random, incident, other = Random(seed), open_incident(plan), open_incident(plan)
    hospitals = [incident.hospital(name) for name in "AB"]
    incident.post("/teams")
    incident.area("morgue")
    for colour in ("black", "red", "red", "yellow", "green"):
        patient = incident.patient(colour)
        incident.unit()
    wanderer, state = Wanderer(random, [each["id"] for each in hospitals]), {}
    watcher.showings = every_screen(incident, hospitals[0], patient)
    watcher.showings.append(Showing(SCREENS["transportation"], incident.id, whole=True))
    watcher.caller = replace(watcher.caller, units=((incident.id, incident.get("/units")[0]["id"]),))

    for step in range(30):
        state = state or {path: incident.get(path) for path in ROUTES if step % 2 or path != "/areas"}
        verb, path, body = wanderer.next_action(state)
        if (draw := random.random()) < 0.15:
            verb, path, body = "POST", f"/log/{incident.sequence - random.randrange(2)}/undo", {}
        elif draw < 0.2:
            other.post(f"/hospitals/{hospitals[0]['id']}/walk-ins", category="red")
        if incident.send(verb, path, **body).is_success:
            state = {}
        if random.random() < 0.3:
            watcher.wait(random.choice((1, 30, 400)))
        watcher.compare(f"step {step}, {verb} {path}")

    assert len(watcher.changed) > 25
