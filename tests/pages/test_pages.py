"""Every page and dialog draws, empty and mid-incident, and opens only to those who should see it."""

import gc
import re
from collections import Counter

import pytest
from sqlalchemy import event
from websockets.sync.client import connect

from app.live.frame import Frame
from app.plans import builtin_plans
from app.routes.pages.dialogs import DIALOGS
from app.routes.pages.screens import SCREENS, Showing
from app.services.permissions import Caller
from tests.support.command_scene import set_the_scene
from tests.support.demo import drill_under_way

SCENE = {"scene", "chart"}
TRANSPORTATION = {"transportation", "distribution", "units", "register", "timeline", *SCENE}
OPENS = {
    "medical": {"medical", "triage", "treatment", "staging", *TRANSPORTATION},
    "triage": {"triage", *SCENE},
    "treatment": {"treatment", "register", "timeline", *SCENE},
    "transportation": TRANSPORTATION,
    "staging": {"staging", "units", "chart"},
    "dispatch": {"dispatch", "units"},
    "control": {"control", "distribution"},
    "hospital": {"hospital"},
}


@pytest.fixture
def drill(server, admin):
    return drill_under_way(server, admin)


def page(incident, path):
    return incident.client.get(f"/incidents/{incident.id}/{path}")


def strip(html):
    return {name: int(count) for name, count in re.findall(r'data-count="(\w+)">(\d+)<', html)}


@pytest.mark.parametrize("plan", builtin_plans())
def test_every_screen_of_a_new_incident_draws_at_every_level(open_incident, plan):
    incident = open_incident(plan, estimated_patients=25)
    plain = [name for name, dialog in DIALOGS.items() if not (dialog.subject or dialog.keyed)]
    paths = [*SCREENS, *(f"dialogs/{name}" for name in plain)]
    assert {path: page(incident, path).status_code for path in paths} == dict.fromkeys(paths, 200)
    for level in builtin_plans()[plan].levels:
        incident.post("/level", level=level.id)
        assert all(level.label in page(incident, board).text for board in ("command", "dispatch", "medical"))


def test_every_dialog_that_a_busy_board_offers_opens(drill):
    drill.post("/invitations", role="triage")
    drill.post("/departures", call_sign="Police car", untriaged=1)
    drill.load(drill.unit(), [drill.patient("yellow")])
    set_the_scene(drill)
    doors = [f"hospital?hospital_id={each['id']}" for each in drill.get("/hospitals")]
    offered = set()
    for path in [*SCREENS, *doors, "dialogs/invite", "dialogs/close"]:
        offered |= set(
            re.findall(r'data-dialog="(?:/incidents/\d+/dialogs/)?([^"]+)"', page(drill, path).text)
        )
    assert {re.split(r"[/?]", path)[0] for path in offered} == set(DIALOGS)
    assert [path for path in offered if page(drill, f"dialogs/{path}").status_code != 200] == []


@pytest.mark.parametrize("role", ["control", "transportation"])
def test_a_board_offers_only_dialogs_that_its_role_can_open(drill, role):
    rider = drill.patient("green")
    drill.load(drill.unit(), [rider])
    drill.on(rider, "triage", category="red")
    drill.post("/all-calls")
    responder = drill.as_role(role)
    html = page(responder, role).text
    assert "is now red" in html
    offered = set(re.findall(r'data-dialog="([^"]+)"', html))
    assert [path for path in offered if page(responder, f"dialogs/{path}").status_code != 200] == []


def test_the_demo_leaves_every_board_something_to_do(drill):
    assert drill.get()["drill"] is True
    assert any(each["status"] == "requested" for each in drill.get("/requests"))
    assert {"scene", "treatment", "en_route", "arrived"} <= {
        each["status"] for each in drill.get("/patients")
    }
    assert {"staged", "responding"} <= {each["status"] for each in drill.get("/units")}


def test_the_demos_hospitals_are_never_offered_to_a_real_incident(drill, incident, admin):
    hospital = drill.get("/hospitals")[0]
    assert admin.get("/api/v1/hospitals").json() == []
    assert incident.send("PUT", f"/hospitals/{hospital['id']}", red=1).status_code == 404


def test_every_board_and_its_socket_give_the_apis_totals(server, drill):
    state = drill.get()
    expected = {**state["counts"]["by_category"], "total": state["counts"]["total"]}
    for name in SCREENS:
        address = f"ws://127.0.0.1:{server.port}/incidents/{drill.id}/{name}/live"
        with connect(
            address, additional_headers={"Authorization": f"Bearer {server.token}"}, proxy=None
        ) as socket:
            message = socket.recv(timeout=20)
        totals = {} if name == "reunification" else expected
        assert strip(message) == strip(page(drill, name).text) == totals, name
        assert f'data-sequence="{state["sequence"]}"' in message


@pytest.mark.parametrize("role", OPENS)
def test_a_role_opens_its_own_screens_and_no_others(incident, open_incident, role):
    responder = incident.as_role(role, hospital_id=incident.hospital()["id"] if role == "hospital" else None)
    statuses = {name: page(responder, name).status_code for name in SCREENS}
    assert statuses == {name: 200 if name in OPENS[role] else 403 for name in SCREENS}
    assert responder.client.get(f"/incidents/{open_incident().id}/{role}").status_code == 404


@pytest.mark.parametrize("role", ["triage", "dispatch"])
def test_no_page_shows_a_name_to_a_role_that_does_not_need_it(incident, role):
    patient = incident.patient("red", name="Test Name")
    incident.post(f"/patients/{patient['id']}/notes", text="Says they are Test Name")
    responder = incident.as_role(role)
    paths = [*SCREENS, "dialogs/find", f"dialogs/patient/{patient['id']}", f"patients/{patient['id']}"]
    assert "Test Name" in page(incident, f"patients/{patient['id']}").text
    assert [path for path in paths if "Test Name" in page(responder, path).text] == []


def test_an_invited_dispatcher_sees_one_incident_and_an_account_sees_all(incident, open_incident):
    other = open_incident(name="Ferry fire")
    for each in (incident, other):
        each.post("/requests", kind="bus")
    assert "Ferry fire" in page(incident, "dispatch").text
    assert "Ferry fire" not in page(incident.as_role("dispatch"), "dispatch").text
    other.post("/close")
    assert "Ferry fire" not in incident.client.get("/dispatch").text


def test_an_undone_patient_keeps_a_history_page(incident):
    patient = incident.patient("red")
    incident.post(f"/log/{incident.get()['sequence']}/undo")
    assert "Entry undone" in page(incident, f"patients/{patient['id']}").text
    assert page(incident, f"patients/{patient['id'] + 1}").status_code == 404


def test_the_timeline_reaches_back_to_the_first_entry(incident, monkeypatch):
    monkeypatch.setattr("app.services.state.log_queries.PAGE", 3)
    for _ in range(4):
        incident.patient("green")
    earlier = re.search(r'href="([^"]+earlier[^"]+)"', page(incident, "timeline").text).group(1)
    assert "Incident opened" in incident.client.get(earlier).text


@pytest.fixture
def no_collections():
    """A session forgets a row when it is collected, and would then read it again at a chance moment."""
    gc.disable()
    yield
    gc.enable()


def test_a_boards_queries_do_not_grow_with_its_patients(server, drill, no_collections):
    def draw_every_board():
        queries = []
        with server.database.read() as session:
            event.listen(session.connection(), "before_cursor_execute", lambda *call: queries.append(call[2]))
            for screen in SCREENS.values():
                showing = Showing(screen, drill.id, hospital_id=hospital["id"])
                showing.render(Frame(session), Caller("test", "Tester", "staff"))
        return Counter(queries)

    def cost():
        """With nothing in memory, and then after one more write."""
        with server.database.read() as session:
            session.info["shared"].clear()
        cold = draw_every_board()
        drill.patient("red")
        return cold, draw_every_board()

    hospital = drill.get("/hospitals")[0]
    drill.load(drill.unit(), [drill.patient("green")], hospital, override_reason="Test")
    before = cost()
    for green in drill.post("/patients/greens", count=60)[:5]:
        drill.load(drill.unit(), [green], hospital, override_reason="Test")
    assert cost() == before


def test_treatment_offers_to_recheck_the_greens_it_has_received(incident):
    for _ in range(2):
        incident.patient("green", in_treatment=True)
    assert "2 rechecked, still green" in page(incident, "treatment").text
