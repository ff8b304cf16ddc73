"""Who may use each route. A new route fails here until it is listed."""

import re
from functools import partial

import pytest
from websockets.exceptions import InvalidStatus

from tests.api.route_table import API, api_routes, routes
from tests.support.driving import ok, refused
from tests.support.enquiries import with_an_enquiry
from tests.support.server import open_socket

ADMINISTRATOR = {"administrator"}
STAFF = ADMINISTRATOR | {"staff"}
COMMAND = STAFF | {"command"}
MEDICAL = COMMAND | {"medical"}
DISPATCH = COMMAND | {"dispatch", "dispatcher"}
TREATMENT = MEDICAL | {"treatment"}
TRANSPORTATION = MEDICAL | {"transportation"}
TRIAGE = MEDICAL | {"triage"}
CARERS = TREATMENT | TRANSPORTATION
SCENE = CARERS | TRIAGE
STAGING = MEDICAL | {"staging"}
GROUPS = SCENE | STAGING
SUPPLY = TRANSPORTATION | STAGING | DISPATCH
CONTROL = COMMAND | {"control"}
PLACING = TRANSPORTATION | CONTROL
OWN_HOSPITAL = PLACING | {"hospital"}
ANY_HOSPITAL = OWN_HOSPITAL | {"other hospital"}
REUNIFICATION = COMMAND | {"reunification"}
EVERY_ROLE = GROUPS | DISPATCH | ANY_HOSPITAL | REUNIFICATION
SIGNED_IN = EVERY_ROLE | {"outsider"}

OUTSIDE_INCIDENTS = (
    (STAFF, "GET /scenarios, POST /drills"),
    (STAFF, "POST /hospitals/import, POST /hospitals/import/preview"),
    (SIGNED_IN, "GET /time"),
    (GROUPS | {"outsider"}, "GET /tag-runs, POST /tag-runs"),
    (SIGNED_IN, "GET /incidents, GET /hospitals, GET /me, PUT /me/call-sign, PUT /me/password"),
    (SIGNED_IN, "POST /triage, GET /triage/{}"),
    (SIGNED_IN, "GET /plans, GET /plans/{}, GET /plans/{}/response, GET /plans/{}/needs"),
    (SIGNED_IN, "GET /plans/{}/file"),
    (STAFF, "POST /plans, DELETE /plans/{}"),
    (STAFF, "POST /incidents, POST /hospitals, PATCH /hospitals/{}"),
    (ADMINISTRATOR, "GET /accounts, POST /accounts, PATCH /accounts/{}"),
    (ADMINISTRATOR, "GET /tokens, POST /tokens, POST /tokens/{}/revoke"),
)
WITHIN_AN_INCIDENT = (
    (EVERY_ROLE, "GET, SOCKET /live, GET /alerts, POST /acknowledgements, POST /log/{}/undo"),
    (COMMAND, "PATCH, POST /level, POST /close, POST /reopen"),
    (COMMAND, "GET /invitations/{}, POST /invitations/{}/revoke"),
    (CONTROL, "GET /invitations, POST /invitations, POST /all-calls"),
    (COMMAND, "POST /reports, POST /progress-report, POST /command-transfers, PUT /channels/{}"),
    (COMMAND, "POST /hazards/{}/clear, POST /demobilize, POST /units/release"),
    (MEDICAL, "POST /requests/{}/approve, POST /requests/{}/cancel, GET /forecast"),
    (MEDICAL, "PUT /positions/{}, GET /progress-report, GET /benchmarks, GET /broadcasts"),
    # Which checklists and calls each role reaches through these is in `test_command.py`.
    (EVERY_ROLE, "GET /checklists, PUT /checklists/{}/{}, GET /notifications, POST /notifications/{}/done"),
    (EVERY_ROLE, "GET /channels, GET /hazards"),
    (GROUPS, "POST /requests, POST /hazards, GET /positions, GET /reports"),
    (GROUPS, "GET /areas, POST /areas, PATCH /areas/{}"),
    (GROUPS | DISPATCH, "GET /requests, GET /run-card, GET /needs"),
    (TRANSPORTATION | STAGING, "GET /queue, POST /units/{}/call-up"),
    (SCENE, "POST /patients/{}/move, POST /patients/{}/number, GET /decontamination, GET /teams"),
    (SCENE, "POST /teams, POST /teams/{}/send, POST /teams/{}/deliver, POST /teams/{}/recall"),
    (TRANSPORTATION, "POST /transports/{}/notice"),
    (PLACING, "POST /stand-down"),
    (DISPATCH, "POST /requests/acknowledge, POST /requests/{}/acknowledge, POST /requests/{}/fill"),
    (DISPATCH, "POST /requests/{}/unable"),
    (SUPPLY, "GET /units, POST /units, PATCH /units/{}, POST /units/{}/status"),
    (SCENE, "GET /patients, POST /patients, POST /patients/greens, GET /patients/{}, PATCH /patients/{}"),
    (SCENE, "POST /patients/{}/triage, GET /patients/{}/assessments, POST /patients/{}/tourniquet"),
    (SCENE, "POST /patients/{}/resolve, POST /patients/{}/split, GET /waiting"),
    (SCENE, "GET /roster, GET /patients/search, GET /patients/{}/identity, POST /patients/{}/replace-tag"),
    (SCENE, "GET /patients/{}/merge, POST /patients/{}/merge, POST /patients/{}/separate"),
    (CARERS, "POST /patients/{}/confirm-name"),
    (COMMAND, "POST /invitations/sheet"),
    (CONTROL, "GET /invitations/network"),
    (SUPPLY, "POST /units/import, POST /units/import/preview"),
    (TRANSPORTATION, "POST /patients/import, POST /patients/import/preview"),
    (CARERS, "GET /exports/register.csv, GET /exports/register.xlsx, GET /exports/incident.json"),
    (PLACING, "GET /exports/have.xml"),
    (CARERS, "GET /after-action, GET /replay"),
    (COMMAND, "GET /drill, POST /drill/start, POST /drill/pause, POST /drill/end, GET /drill/cards"),
    (COMMAND, "PUT /drill/speed, PUT /drill/roles"),
    (EVERY_ROLE, "GET /drill/cues"),
    (EVERY_ROLE - {"reunification"}, "GET /drill/score"),
    (CARERS, "GET /log, GET /patients/{}/notes, POST /patients/{}/release"),
    (TREATMENT, "POST /treatment/admit, POST /patients/{}/ready, POST /patients/{}/next"),
    (TREATMENT, "POST /patients/{}/notes, POST /patients/{}/confirm-death, POST /treatment/recheck"),
    (TRANSPORTATION, "POST /transports, PATCH /transports/{}, POST /transports/{}/cancel, PUT /control"),
    (TRANSPORTATION, "POST /transports/{}/depart, POST /departures, POST /recommendations/accept"),
    (PLACING, "POST /hospitals, DELETE /hospitals/{}, GET /all-calls, GET /unconfirmed"),
    (PLACING, "GET /transports, GET /recommendations, POST /transports/{}/destination"),
    (REUNIFICATION, "POST /searches, GET /missing-persons, POST /missing-persons, PATCH /missing-persons/{}"),
    (REUNIFICATION, "PUT /missing-persons/{}/matches/{}, POST /missing-persons/{}/refer"),
    (COMMAND, "GET /searches, GET /referrals, POST /referrals/close"),
    # Which patients and loads a hospital reaches through these is in `test_hospital_privacy.py`.
    (ANY_HOSPITAL, "GET /hospitals, POST /transports/{}/arrive, POST /patients/{}/arrive"),
    (OWN_HOSPITAL, "PUT /hospitals/{}, GET /hospitals/{}/inbound, PUT /hospitals/{}/patients/{}/outcome"),
    (OWN_HOSPITAL, "GET /hospitals/{}/arrivals, POST /hospitals/{}/arrivals"),
    (OWN_HOSPITAL, "POST /hospitals/{}/unexpected, POST /hospitals/{}/walk-ins"),
)
MAY = {
    (verb, prefix + path): allowed
    for prefix, table in ((API, OUTSIDE_INCIDENTS), (API + "/incidents/{}", WITHIN_AN_INCIDENT))
    for allowed, listed in table
    for verb, _, path in (each.partition(" ") for each in listed.split(", "))
}
MAY_WATCH = {
    "command": COMMAND,
    "medical": MEDICAL,
    "triage": TRIAGE,
    "treatment": TREATMENT,
    "transportation": TRANSPORTATION,
    "staging": STAGING,
    "dispatch": DISPATCH,
    "control": CONTROL,
    "reunification": REUNIFICATION,
    "hospital": COMMAND | {"hospital", "other hospital"},
}
OPEN_TO_STRANGERS = {"/healthz", "/setup/{}", "/sign-in", "/sign-out", "/join", "/join/{}"}
OPEN_TO_STRANGERS |= {"/certificate", "/certificate/mci-command.crt"}


@pytest.fixture
def furnish(furnish):
    return partial(with_an_enquiry, furnish)


def shape(path, blank="{}"):
    return re.sub(r"\{\w+\}", blank, path)


def knock(client, verb, path):
    """The status. A write carries a field that no route has, so one that is let in still changes nothing."""
    if verb != "SOCKET":
        return client.request(verb, path, json=None if verb == "GET" else {"knock": 1}).status_code
    try:
        with open_socket(client, path):
            return 101
    except InvalidStatus as error:
        return error.response.status_code


def callers(server, incident, elsewhere):
    """`hospital` speaks for the first one on the board."""
    clients = {role: incident.as_role(role).client for role in MAY_WATCH if role != "hospital"}
    clients["hospital"] = incident.as_hospital(incident.get("/hospitals")[0]).client
    clients["other hospital"] = incident.as_hospital(incident.hospital()).client
    for kind in ("administrator", "staff", "dispatcher"):
        made = ok(incident.client.post("/api/v1/tokens", json={"name": kind, "kind": kind}))
        clients[kind] = server.client(made["token"])
    return clients | {"outsider": elsewhere.as_role("command").client, "stranger": server.client()}


def refusal_for(caller, path):
    return 401 if caller == "stranger" else 404 if caller == "outsider" and "/incidents/" in path else 403


def test_every_api_route_admits_exactly_those_listed(server, furnish, open_incident):
    incident, ids = furnish()
    clients = callers(server, incident, open_incident())
    assert {(verb, shape(path)) for verb, path, _ in api_routes(server.app)} == MAY.keys()

    for verb, path, _ in api_routes(server.app):
        for caller, client in clients.items():
            status = knock(client, verb, path.format(**ids))
            if caller in MAY[verb, shape(path)]:
                assert status in (101, 200, 409, 422), (caller, verb, path)
            else:
                assert status == refusal_for(caller, path), (caller, verb, path)


def test_each_boards_socket_and_alerts_admit_exactly_those_who_work_it(server, incident, open_incident):
    incident.hospital()
    for caller, client in callers(server, incident, open_incident()).items():
        for board, allowed in MAY_WATCH.items():
            path = f"/incidents/{incident.id}/{board}/live"
            acknowledged = client.post(f"{incident.path}/acknowledgements", json={"board": board, "key": "x"})
            alerts = knock(client, "GET", f"{incident.path}/alerts?board={board}")

            expected = [101, 200, 200] if caller in allowed else [refusal_for(caller, path)] * 3
            assert [knock(client, "SOCKET", path), alerts, acknowledged.status_code] == expected, (
                caller,
                board,
            )


def test_only_the_entrance_is_open_to_a_stranger(server, incident):
    stranger = server.client()
    closed = [(verb, path) for verb, path, _ in routes(server.app) if shape(path) not in OPEN_TO_STRANGERS]
    assert ("SOCKET", "/live") in closed

    for verb, path in closed:
        expected = 401 if verb == "SOCKET" or path.startswith((API, "/openapi.json")) else 303
        assert knock(stranger, verb, shape(path.replace("{name}", "triage"), "1")) == expected, (verb, path)
    assert stranger.get(f"/incidents/{incident.id}/triage").headers["location"].startswith("/sign-in?next=")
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
