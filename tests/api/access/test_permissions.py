"""Everything that the server answers is tried by every kind of caller, against the table in `who_may.py`."""

import re
from functools import partial

import pytest

from app.routes.pages import dialogs, identity, paperwork, screens
from app.routes.templating import environment
from tests.support.direct import Direct, remember_routing
from tests.support.driving import ok, refused
from tests.support.enquiries import with_an_enquiry
from tests.support.route_table import API, api_routes, routes
from tests.support.who_may import MAY, MAY_WATCH, OPEN_TO_STRANGERS

#: Routes that serve several things, each with a permission of its own, and the names of those things.
BY_NAME = {
    "/incidents/{}/{name}": screens.NAMED,
    "/incidents/{}/{name}/live": screens.NAMED,
    "/incidents/{}/dialogs/{name}": [name for name, each in dialogs.DIALOGS.items() if not each.subject],
    "/incidents/{}/dialogs/{name}/{}": [name for name, each in dialogs.DIALOGS.items() if each.subject],
    "/incidents/{}/patients/{}/dialogs/{name}": identity.QUERIES,
    "/incidents/{}/paperwork/{name}": paperwork.FILLED,
    "/incidents/{}/paperwork/blank/{name}": paperwork.BLANK,
    "/plans/{}/blank/{name}": paperwork.BLANK,
}
#: Callers who must be treated exactly as another is.
TREATED_AS = {"revoked": "stranger", "reunification here, command elsewhere": "reunification"}


@pytest.fixture
def furnish(furnish):
    return partial(with_an_enquiry, furnish)


@pytest.fixture(autouse=True)
def _quick(monkeypatch):
    remember_routing(monkeypatch)


def shape(path):
    return re.sub(r"\{(?!name\})\w+\}", "{}", path.partition("?")[0].replace("{form_name}", "{name}"))


def served(app):
    """By verb and shape, the path of everything that the application serves."""
    found = {}
    for verb, path, _ in routes(app):
        for name in BY_NAME.get(shape(path), [None]):
            named = re.sub(r"\{(form_)?name\}", name, path) if name else path
            found[verb, shape(named).replace("{name}", "{}")] = named
    return found


def addresses(app, ids):
    """`(verb, address, who may)` for each line of the table."""
    paths = served(app)
    for (verb, listed), allowed in MAY.items():
        names = iter(re.findall(r"\{\w+\}", paths[verb, shape(listed)]))
        yield verb, re.sub(r"\{\}", lambda _, names=names: next(names), listed).format(**ids), allowed


def with_everything(furnish):
    """Also what only pages are about: someone in hospital, a hospital's invitation and a run of tags."""
    incident, ids = furnish()
    arrived = incident.patient("yellow")
    load = incident.load(incident.unit(), [arrived], {"id": ids["hospital_id"]})
    incident.post(f"/transports/{load['id']}/depart")
    incident.post(f"/transports/{load['id']}/arrive")
    invitation = incident.post("/invitations", role="hospital", hospital_id=ids["hospital_id"])
    missing = f"/missing-persons/{ids['missing_id']}/matches/{ids['patient_id']}"
    incident.patch(f"/patients/{ids['patient_id']}", name="Test Missing")
    incident.put(missing, verdict="confirmed")
    run = ok(incident.client.post(f"{API}/tag-runs", json={"sheets": 1}))
    more = {"arrived_id": arrived["id"], "hospital_invitation_id": invitation["id"], "run_id": run["id"]}
    more["crew_invitation_id"] = incident.post("/invitations", role="crew", unit_id=ids["unit_id"])["id"]
    return incident, ids | more


def browser_with(server, *invitations):
    browser = server.client()
    for invitation in invitations:
        assert browser.get(invitation["url"]).status_code == 303
    return browser


def callers(server, incident, elsewhere):
    """`hospital` speaks for the first one on the board."""
    clients = {}
    for kind in ("administrator", "staff", "dispatcher"):
        made = ok(incident.client.post("/api/v1/tokens", json={"name": kind, "kind": kind}))
        clients[kind] = server.client(made["token"])
    clients |= {role: incident.as_role(role).client for role in MAY_WATCH if role != "hospital"}
    clients["hospital"] = incident.as_hospital(incident.get("/hospitals")[0]).client
    clients["other hospital"] = incident.as_hospital(incident.hospital()).client
    clients["crew"] = incident.as_role("crew", unit_id=incident.unit(call_sign="Medic 77")["id"]).client
    clients |= {"outsider": elsewhere.as_role("command").client, "stranger": server.client()}
    revoked = incident.post("/invitations", role="command")
    clients["revoked"] = browser_with(server, revoked)
    incident.post(f"/invitations/{revoked['id']}/revoke")
    clients["reunification here, command elsewhere"] = browser_with(
        server,
        incident.post("/invitations", role="reunification"),
        elsewhere.post("/invitations", role="command"),
    )
    return {name: Direct(server, client) for name, client in clients.items()}


def knock(client, verb, path, **options):
    """A write carries a field that no route has, so one that is let in still changes nothing."""
    return client.request(verb, path, json=None if verb in ("GET", "SOCKET") else {"knock": 1}, **options)


def outcome(answer):
    if answer.headers.get("location", "").startswith("/sign-in"):
        return 401
    return "let in" if answer.status_code in (101, 200, 303, 409, 422) else answer.status_code


def due(caller, allowed, path):
    within = "/incidents/" in path
    if caller.endswith("command elsewhere") and not within:
        caller = "outsider"
    caller = TREATED_AS.get(caller, caller)
    if caller in allowed:
        return "let in"
    return 401 if caller == "stranger" else 404 if caller == "outsider" and within else 403


def test_everything_served_has_a_declared_permission(server):
    assert served(server.app).keys() == {(verb, shape(path)) for verb, path in MAY} | OPEN_TO_STRANGERS
    assert [each.path for each in server.app.routes if hasattr(each, "routes")] == ["/static"]


def test_every_route_page_dialog_and_socket_admits_exactly_those_listed(
    server, furnish, open_incident, monkeypatch
):
    incident, ids = with_everything(furnish)
    clients, wrong = callers(server, incident, open_incident()), []
    # Who is let in is settled before anything is drawn. What is drawn has its own tests.
    monkeypatch.setattr(environment, "fragment", lambda *_: "")

    for verb, path, allowed in addresses(server.app, ids):
        for caller, client in clients.items():
            found = outcome(knock(client, verb, path))
            if found != due(caller, allowed, path):
                wrong.append(f"{verb} {path} as {caller}: {found}")

    assert not wrong, "\n".join(wrong)


def test_each_boards_alerts_admit_exactly_those_who_work_it(server, incident, open_incident):
    incident.hospital()
    for caller, client in callers(server, incident, open_incident()).items():
        for board, allowed in MAY_WATCH.items():
            seen = client.request(
                "POST", f"{incident.path}/acknowledgements", json={"board": board, "key": "x"}
            )
            alerts = client.request("GET", f"{incident.path}/alerts?board={board}")

            expected = 200 if (status := due(caller, allowed, incident.path)) == "let in" else status
            assert (alerts.status_code, seen.status_code) == (expected, expected), (caller, board)


def test_another_sites_page_can_change_nothing_and_open_no_socket(server, furnish):
    """With Command's cookie. A link from elsewhere may open a page, which must then log nothing."""
    incident, ids = with_everything(furnish)
    browser = Direct(server, browser_with(server, incident.post("/invitations", role="command")))
    entrance = [(verb, path, None) for verb, path in OPEN_TO_STRANGERS if verb != "GET"]
    before = incident.sequence

    for verb, path, _ in [*addresses(server.app, ids), *entrance]:
        answer = knock(browser, verb, path, headers={"Sec-Fetch-Site": "cross-site"})
        assert answer.status_code < 500, path
        assert verb == "GET" or "another site" in answer.text, (verb, path)
        assert verb == "SOCKET" or "default-src 'self'" in answer.headers["content-security-policy"], path

    assert incident.sequence == before


def test_a_stranger_is_sent_to_sign_in_and_can_check_health(server, incident):
    stranger = server.client()
    assert stranger.get(f"/incidents/{incident.id}/triage").headers["location"].startswith("/sign-in?next=")
    assert refused(stranger.get(incident.path), 401)
    assert ok(stranger.get("/healthz")) == {"status": "ok"}


def test_a_patients_name_never_reaches_triage_or_dispatch(server, furnish):
    incident, ids = furnish()
    triage, dispatch = incident.as_role("triage"), incident.as_role("dispatch")
    named = f"/patients/{ids['patient_id']}"
    incident.post(f"{named}/notes", text="Test Name is asking for water")
    answers = [
        triage.send("PATCH", named, name="Test Name"),
        triage.send("POST", "/patients", tag="7", category="red", name="Test Name"),
        triage.send("POST", "/patients", tag="7", category="green", name="Test Name"),
        triage.try_undo(),
        triage.try_undo(),
    ]
    assert all(each.is_success for each in answers)

    for role, board in ((triage, "triage"), (dispatch, "dispatch")):
        reads = (path.format(**ids) for verb, path, _ in api_routes(server.app) if verb == "GET")
        answers += [role.client.get(path, params={"board": board}) for path in reads]

    for answer in answers:
        assert not re.search("Test( |%20)Name", f"{answer.headers} {answer.text}"), answer.url
    assert incident.as_role("treatment").get(named)["name"] == "Test Name"
    assert "Ask Command" in refused(dispatch.send("GET", named), 403)
