"""Who may use each route, page, dialog and socket. `test_permissions.py` fails on one not listed here."""

from tests.support.route_table import API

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
CREW = {"crew"}
SIGNED_IN = EVERY_ROLE | CREW | {"outsider"}

BLANK_FORMS = "register status-board checklists"


def each(entry, names):
    return ", ".join(entry.replace("*", name) for name in names.split())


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
    (ADMINISTRATOR, "GET /backups, POST /backups, GET /backups/status, GET /backups/download"),
    (ADMINISTRATOR, "POST /backups/purge"),
)
WITHIN_AN_INCIDENT = (
    (ADMINISTRATOR, "POST /erase"),
    (EVERY_ROLE | CREW, "POST /clock/readings, POST /log/{}/undo"),
    (COMMAND, "GET /clock, POST /clock/correct"),
    (EVERY_ROLE, "GET, SOCKET /live, GET /alerts, POST /acknowledgements"),
    (COMMAND, "PATCH, POST /level, POST /close, POST /reopen"),
    (COMMAND, "GET /invitations/{}, POST /invitations/{}/revoke"),
    (CONTROL, "GET /invitations, POST /all-calls"),
    (CONTROL | TRANSPORTATION | STAGING, "POST /invitations"),
    (COMMAND, "POST /reports, POST /progress-report, POST /command-transfers, PUT /channels/{}"),
    (COMMAND, "POST /hazards/{}/clear, POST /demobilize, POST /units/release"),
    (MEDICAL, "POST /requests/{}/approve, POST /requests/{}/cancel, GET /forecast"),
    (MEDICAL, "PUT /positions/{}, GET /progress-report, GET /benchmarks, GET /broadcasts"),
    # Which checklists and calls each role reaches through these is in `test_command.py`.
    (EVERY_ROLE, "GET /checklists, PUT /checklists/{}/{}, GET /notifications, POST /notifications/{}/done"),
    (EVERY_ROLE, "GET /channels, GET /hazards"),
    (EVERY_ROLE | CREW, "GET /epochs"),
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
    (SCENE, "POST /ribbon-numbers"),
    (SCENE, "GET /roster, GET /patients/search, GET /patients/{}/identity, POST /patients/{}/replace-tag"),
    (SCENE, "GET /patients/{}/merge, POST /patients/{}/merge, POST /patients/{}/separate"),
    (SCENE, "POST /patients/{}/questions/{}/{}"),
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
    (TRANSPORTATION, "POST /departures, POST /recommendations/accept"),
    (PLACING, "POST /hospitals, DELETE /hospitals/{}, GET /all-calls, GET /unconfirmed"),
    (PLACING, "GET /transports, GET /recommendations, POST /transports/{}/destination"),
    (REUNIFICATION, "POST /searches, GET /missing-persons, POST /missing-persons, PATCH /missing-persons/{}"),
    (REUNIFICATION, "PUT /missing-persons/{}/matches/{}, POST /missing-persons/{}/refer"),
    (REUNIFICATION, "PUT /missing-persons/{}/duplicates/{}"),
    (SCENE, "POST /patients/{}/twins/{}/same, POST /patients/{}/twins/{}/different"),
    (COMMAND, "GET /searches, GET /referrals, POST /referrals/close"),
    # Which patients and loads a hospital reaches through these is in `test_hospital_privacy.py`.
    (ANY_HOSPITAL, "GET /hospitals, POST /patients/{}/arrive"),
    (OWN_HOSPITAL, "PUT /hospitals/{}, GET /hospitals/{}/inbound, PUT /hospitals/{}/patients/{}/outcome"),
    (OWN_HOSPITAL, "GET /hospitals/{}/arrivals, POST /hospitals/{}/arrivals"),
    (OWN_HOSPITAL, "POST /hospitals/{}/unexpected, POST /hospitals/{}/walk-ins"),
    (COMMAND, "GET /exposure, POST /exposure, POST /exposure/everyone, POST /exposure/nobody"),
    # A hospital colors and names those who have reached it. That is in `test_own_patients.py`.
    (CARERS, "POST /patients/{}/name"),
    (OWN_HOSPITAL, "POST /hospitals/{}/transfers"),
    (ANY_HOSPITAL, "POST /patients/{}/transfer"),
    (TRANSPORTATION, "POST /transports/{}/handover"),
    (SCENE | OWN_HOSPITAL, "GET /patients/{}/journey"),
    (SUPPLY, "GET /units/check-in, POST /units/check-in"),
    (PLACING, "POST /transports/arrive, POST /usual-hospitals"),
    # Which units, loads and patients a crew reaches through these is in `test_crew_privacy.py`.
    (CREW, "GET /crew, POST /crew/acknowledgements, POST /transports/{}/worse, POST /transports/{}/divert"),
    (TRANSPORTATION | CREW, "POST /transports/{}/depart"),
    (ANY_HOSPITAL | CREW, "POST /transports/{}/arrive"),
    (TRANSPORTATION | STAGING | CREW, each("POST /units/{}/*", "breakdown moving available")),
)
#: A page whose address holds a name is listed under each name, with the query that it needs.
PAGES = (
    (SIGNED_IN, "GET /, SOCKET /live, GET /sw.js, GET /docs, GET /openapi.json"),
    (SIGNED_IN, "GET /plans, GET /plans/{}"),
    (SIGNED_IN, each("GET /plans/{}/blank/*", BLANK_FORMS)),
    (STAFF | {"dispatcher"}, "GET /dispatch, SOCKET /dispatch/live"),
    (STAFF, "GET /hospitals, GET /hospitals/new, GET /hospitals/{}, GET /hospitals/import"),
    (GROUPS | {"outsider"}, "GET /tags, GET /tags/{}"),
    (ADMINISTRATOR, "GET /accounts, GET /backups"),
)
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
SCREENS = MAY_WATCH | {
    "solo": COMMAND,
    "scene": SCENE,
    "chart": GROUPS,
    "distribution": PLACING,
    "units": SUPPLY,
    "register": CARERS,
    "timeline": CARERS,
    "enquiries": COMMAND,
    "drill": COMMAND,
    "crew": CREW,
    "patients/{}": CARERS,
}
DIALOGS = (
    (COMMAND, "level incident close invite phones progress demobilize scene_report?kind=size_up"),
    (COMMAND, "invitation/{invitation_id}"),
    (CONTROL, "all_call invitation/{hospital_invitation_id}"),
    (TRANSPORTATION | STAGING, "invitation/{crew_invitation_id}"),
    (MEDICAL, "forecast"),
    (GROUPS, "request hazard add_area area/{area_id} position?key=triage channel?key=medical"),
    (DISPATCH, "fill/{request_id} unable/{request_id}"),
    (SUPPLY, "add_unit unit/{unit_id}"),
    (SCENE, "find add_patient patient/{patient_id} team/{team_id}"),
    (TREATMENT, "area_choice"),
    (TRANSPORTATION, "load/{transport_id} left_waiting departure"),
    (PLACING, "add_hospital report/{hospital_id} arrival/{transport_id} destination/{transport_id}"),
    (OWN_HOSPITAL, "outcome/{arrived_id}"),
    (OWN_HOSPITAL, "own_patient/{arrived_id}"),
    (COMMAND, "exposure"),
    (OWN_HOSPITAL, "transfer/{hospital_id}"),
    *((allowed, f"duties?board={board}") for board, allowed in MAY_WATCH.items()),
)
PAGES_OF_AN_INCIDENT = (
    *((allowed, f"GET /{name}, SOCKET /{name}/live") for name, allowed in SCREENS.items()),
    *((allowed, each("GET /dialogs/*", names)) for allowed, names in DIALOGS),
    (COMMAND | {"hospital"}, "GET /hospital?hospital_id={hospital_id}"),
    (COMMAND | {"hospital"}, "SOCKET /hospital/live?hospital_id={hospital_id}"),
    (EVERY_ROLE | CREW, "GET"),
    (EVERY_ROLE, "GET /plan"),
    (EVERY_ROLE, each("GET /paperwork/blank/*", BLANK_FORMS)),
    (EVERY_ROLE - {"reunification"}, "GET /drill/score"),
    (COMMAND, "GET /command/address, GET /invitations/sheet, GET /drill/cards"),
    (SCENE, each("GET /patients/{}/dialogs/*", "merge split separate compare?other_id={arrived_id}")),
    (SUPPLY, "GET /units/import"),
    (TRANSPORTATION, "GET /register/import, GET /paperwork/status-board"),
    (CARERS, "GET /timeline/earlier?before=9, GET /after-action, GET /replay, GET /replay/moment"),
    (CARERS, "GET /paperwork"),
    (CARERS, each("GET /paperwork/*", "register mci-log ics-201 ics-209 ics-213rr ics-214")),
    (REUNIFICATION, "GET /reunification/reports/{}, GET /reunification/records/{}"),
)
MAY = {
    (verb, prefix + path): allowed
    for prefix, table in (
        (API, OUTSIDE_INCIDENTS),
        (API + "/incidents/{}", WITHIN_AN_INCIDENT),
        ("", PAGES),
        ("/incidents/{}", PAGES_OF_AN_INCIDENT),
    )
    for allowed, listed in table
    for verb, _, path in (entry.partition(" ") for entry in listed.split(", "))
}
# Whoever may open a board's socket may poll it.
MAY |= {("GET", path): who for (verb, path), who in MAY.items() if verb == "SOCKET" and API not in path}
OPEN_TO_STRANGERS = {
    *(("GET", path) for path in ("/healthz", "/certificate", "/certificate/mci-command.crt")),
    *((verb, path) for verb in ("GET", "POST") for path in ("/setup/{}", "/sign-in", "/join", "/join/{}")),
    ("POST", "/sign-out"),
}
