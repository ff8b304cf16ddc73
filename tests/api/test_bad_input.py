"""Bad input gets a 422 that names the cause, and changes nothing. The routes come from the application."""

import json
from functools import partial

import pytest

from app.routes.limits import request_rates
from app.schemas.fields import Input
from app.server import MAX_BODY_BYTES
from app.services.permissions import Can
from tests.support.direct import Direct, remember_routing
from tests.support.driving import refused
from tests.support.enquiries import with_an_enquiry
from tests.support.route_table import api_routes

JSON = {"Content-Type": "application/json"}

#: No field of any type takes these.
BAD_VALUES = (
    "NaN",
    "-1e999",
    "1" + "0" * 30,
    r'"\ud800"',
    r'"a\u0000"',
    f'"{"x" * 2001}"',
    '{"a": 1}',
    "[[null]]",
    r'["\ud800"]',
    "[-1]",
)
BAD_BODIES = (b"{", b"[]", b'"text"', b"\xff\xfe\x00", rb'{"\ud800": 1}', b"[" * 100_000, b"9" * 5000)
#: A good value for each field that some route requires.
REQUIRED = {
    "name": "Test Name",
    "plan": "kitsap",
    "device_time": "1970-01-01T00:00:00Z",
    "level": "1",
    "board": "command",
    "key": "none",
    "count": 1,
    "category": "red",
    "patient_ids": [1],
    "transport_ids": [1],
    "other_id": 1,
    "speed": 2,
    "held_by": "computer",
    "scenario": "bus",
    "unit_id": 1,
    "hospital_id": 1,
    "tag": "104",
    "outcome": "admitted",
    "reachable": True,
    "call_sign": "Medic 9",
    "call_signs": ["Medic 8"],
    "kind": "bus",
    "status": "staged",
    "role": "triage",
    "holder": "Battalion 2",
    "text": "Wires down",
    "query": "Test Name",
    "verdict": "ruled_out",
    "area_id": 1,
    "funnel_id": 1,
    "patient_id": 1,
    "method": "start",
    "username": "chief",
    "password": "long enough to pass",
    "current_password": "long enough to pass",
}
REQUIRED_BY = {
    "AreaIn": {"kind": "division"},
    "ReportIn": {"kind": "size_up"},
    "UnitListIn": {"call_signs": "M8"},
}


@pytest.fixture
def furnish(furnish):
    return partial(with_an_enquiry, furnish)


@pytest.fixture
def direct(server, admin, monkeypatch):
    """No superior covers a crew, so the administrator is let in to a crew's routes as well."""
    monkeypatch.setattr(Can.CREW, "roles", ("crew", "command"))
    monkeypatch.setattr(request_rates, "CALLER", request_rates.Allowance(100_000, 1))
    remember_routing(monkeypatch)
    return Direct(server, admin)


def writes(server, ids):
    """`(verb, path, model, the least body that the model accepts)` for each route with a body."""
    for verb, path, model in api_routes(server.app):
        if model and issubclass(model, Input):  # An uploaded file is not JSON, and has tests of its own.
            good = REQUIRED | REQUIRED_BY.get(model.__name__, {})
            body = {name: good[name] for name, field in model.model_fields.items() if field.is_required()}
            model.model_validate(body)
            yield verb, path.format(**ids), model, body


def everything(incident):
    outside = ("incidents", "hospitals", "accounts", "tokens")
    return incident.state(), [incident.client.get(f"/api/v1/{each}").json() for each in outside]


def test_a_bad_value_in_any_field_is_refused_by_name(server, direct, furnish):
    incident, ids = furnish()
    before, tried = everything(incident), set()

    for verb, path, model, body in writes(server, ids):
        for name, field in model.model_fields.items():
            # Many routes share a field. After its first route, one value shows that it is checked.
            values = BAD_VALUES[:1] if (name, repr(field)) in tried else BAD_VALUES
            tried.add((name, repr(field)))
            for value in values:
                content = json.dumps(body | {name: "?"}).replace('"?"', value)
                answer = direct.request(verb, path, content=content, headers=JSON)
                assert answer.status_code == 422, (verb, path, name, value[:20], answer.text)
                assert {each["loc"][1] for each in answer.json()["detail"]} == {name}

    assert everything(incident) == before


def test_a_body_that_is_unreadable_or_too_large_is_refused(server, direct, furnish):
    incident, ids = furnish()
    before = everything(incident)

    for verb, path, _, _ in writes(server, ids):
        for content in BAD_BODIES:
            assert refused(direct.request(verb, path, content=content, headers=JSON), 422)
        large = direct.request(verb, path, content=b" " * (MAX_BODY_BYTES + 1), headers=JSON)
        assert large.status_code == 413, (verb, path)

    assert everything(incident) == before


def test_a_large_body_of_unstated_length_is_refused(incident):
    pieces = (b" " * 1024 for _ in range(MAX_BODY_BYTES // 1024 + 1))
    assert incident.client.post(f"{incident.path}/patients", content=pieces, headers=JSON).status_code == 413


def test_null_in_any_field_is_accepted_or_refused_and_a_refusal_changes_nothing(server, direct, furnish):
    incident, ids = furnish()
    logged = incident.sequence

    for verb, path, model, body in writes(server, ids):
        for name in model.model_fields:
            answer = direct.request(verb, path, json=body | {name: None})
            assert answer.status_code < 500, (verb, path, name)
            logged += path.startswith(incident.path) and "mci-sequence" in answer.headers

    assert incident.state()["incident"]["counts"]["total"] > 1
    assert incident.sequence == logged


def test_a_bad_time_is_refused(incident):
    for moment in (
        *("yesterday", "2024-02-30T10:00:00Z", "2024-05-01T10:00:00", "2024-05-01", "14:30"),
        *("0001-01-01T00:00:00+14:00", "9999-12-31T23:59:59-14:00", "2199-01-01T00:00:00Z"),
        *(1714557600, "1714557600", True),
    ):
        assert refused(incident.send("POST", "/patients", occurred_at=moment), 422).startswith("occurred_at")
    assert incident.sequence == 1


def test_a_number_is_never_made_from_text_or_a_flag_and_findings_are_checked(incident):
    for path, body, field in (
        ("/patients/greens", {"count": True}, "count"),
        ("/patients/greens", {"count": 1.5}, "count"),
        ("/patients", {"age_years": "4"}, "age_years"),
        ("/patients", {"trapped": "no"}, "trapped"),
        ("/patients", {"method": "start", "findings": {"walking": 0}}, "walking"),
        ("/patients", {"method": "start", "findings": {"respiratory_rate": -1}}, "respiratory_rate"),
        ("/patients", {"method": "start", "findings": {"walkng": True}}, "walkng"),
        ("/transports", {"unit_id": 1, "patient_ids": [1, 1]}, "patient_ids"),
        ("/units", {"call_sign": "Medic 1", "kind": "tank"}, "kind"),
    ):
        assert refused(incident.send("POST", path, **body), 422).startswith(f"{field}: ")
    assert incident.sequence == 1


def test_an_address_with_another_incidents_row_or_an_impossible_id_finds_nothing(server, direct, furnish):
    (theirs, their_ids), (ours, our_ids) = furnish(), furnish()
    before = theirs.state(), ours.state()
    rows = ("patient_id", "unit_id", "transport_id", "request_id", "notification_id", "invitation_id")
    rows += ("area_id", "team_id", "hazard_id", "missing_id")
    bodies = {(verb, path): body for verb, path, _, body in writes(server, our_ids)}

    for verb, path, _ in api_routes(server.app):
        for row in (each for each in rows if f"{{{each}}}" in path):
            body = bodies.get((verb, path.format(**our_ids)))
            for wrong, status in ((their_ids[row], 404), (10**30, 422), ("abc", 422)):
                address = path.format(**our_ids | {row: wrong}) + "?other_id=1"
                for_crews = status == 404 and path.endswith(("/worse", "/divert"))
                refused(direct.request(verb, address, json=body), 403 if for_crews else status)

    assert (theirs.state(), ours.state()) == before


def test_a_body_with_another_incidents_row_is_refused_by_name(furnish):
    (_, theirs), (ours, ids) = furnish(), furnish()
    order = {"unit_id": ours.unit()["id"], "patient_ids": [ours.patient("red")["id"]]}
    load, foreign, before = f"/transports/{ids['transport_id']}", [theirs["patient_id"]], ours.state()

    for verb, path, good, field, wrong in (
        ("POST", "/transports", order, "unit_id", theirs["unit_id"]),
        ("POST", "/transports", order, "patient_ids", foreign),
        ("POST", "/transports", order, "hospital_id", 999),
        ("PATCH", load, {}, "unit_id", theirs["unit_id"]),
        ("PATCH", load, {}, "add_patient_ids", foreign),
        ("PATCH", load, {}, "remove_patient_ids", foreign),
        ("POST", f"{load}/arrive", {}, "hospital_id", 999),
        ("POST", f"{load}/destination", {}, "hospital_id", 999),
        ("POST", "/recommendations/accept", order, "unit_id", theirs["unit_id"]),
        ("POST", "/recommendations/accept", order, "patient_ids", foreign),
        ("POST", "/recommendations/accept", order, "hospital_id", 999),
        ("POST", f"/hospitals/{theirs['hospital_id']}/arrivals", {}, "patient_ids", foreign),
        ("POST", "/invitations", {"role": "hospital"}, "hospital_id", 999),
        ("POST", "/invitations", {"role": "hospital"}, "hospital_id", None),
        ("POST", "/invitations", {"role": "triage"}, "hospital_id", ids["hospital_id"]),
        ("POST", "/treatment/recheck", {}, "patient_ids", foreign),
        ("POST", "/treatment/admit", {}, "patient_ids", foreign),
        ("POST", "/departures", {"call_sign": "Car 1", "untriaged": 2}, "patient_ids", foreign),
    ):
        assert refused(ours.send(verb, path, **good | {field: wrong}), 422).startswith(f"{field}: ")

    assert ours.state() == before


def test_odd_text_in_the_entrance_forms_is_refused(server):
    form = {"Content-Type": "application/x-www-form-urlencoded"}
    for odd in ("", "%00", "%ED%A0%80", "%FF", "x" * 5000):
        for path, fields in (
            ("/sign-in", ("username", "password", "next")),
            ("/join", ("code", "call_sign")),
        ):
            content = "&".join(f"{name}={odd}" for name in fields)
            assert server.client().post(path, content=content, headers=form).status_code == 422
