"""A crew learns nothing of other units' patients, and changes nothing of theirs."""

from urllib.parse import unquote

import pytest

from tests.support.crews import Run, crew_of
from tests.support.device import settle
from tests.support.driving import ok, refused
from tests.support.route_table import routes
from tests.support.server import open_socket

SECRETS = ("Z77", "Z88", "Test Name", "Crushed pelvis", "Medic 99", "data-count", "by_category")


@pytest.fixture
def other(incident, run):
    """Another unit's load. Someone also waits at the scene, and the crew's own red has a name."""
    patient = incident.patient("red", tag="Z77", name="Test Name", injuries="Crushed pelvis")
    incident.patient("yellow", tag="Z88")
    incident.patch(f"/patients/{run.red['id']}", name="Test Name")
    unit = incident.unit(call_sign="Medic 99")
    load = incident.load(unit, [patient], run.central, depart=True)
    return {"patient_id": patient["id"], "unit_id": unit["id"], "transport_id": load["id"]}


def told(answer):
    return unquote(f"{answer.headers} {answer.text}")


def secrets_in(text):
    return [each for each in SECRETS if each in text]


class Ids(dict):
    def __missing__(self, name):
        return "crew" if name == "name" else 1


def test_no_route_that_reads_tells_a_crew_of_anyone_else(server, incident, run, other):
    ids = Ids(other, incident_id=incident.id)
    paths = {path.format_map(ids) for verb, path, _ in routes(server.app) if verb == "GET"}
    answers = {path: run.crew.client.get(path) for path in paths - {"/openapi.json"}}

    assert {path: found for path, each in answers.items() if (found := secrets_in(told(each)))} == {}
    knowing = {path for path, each in answers.items() if "Y2" in each.text and each.is_success}
    assert knowing == {
        f"{incident.path}/crew",
        *(f"/incidents/{incident.id}/crew{end}" for end in ("", "/live")),
    }


def test_each_crews_socket_carries_only_its_own_load(incident, run, other):
    path, theirs = f"/incidents/{incident.id}/crew/live", crew_of(incident, {"id": other["unit_id"]})

    def until_now(socket):
        heard, mark = "", f'data-sequence="{incident.sequence}"'
        while mark not in heard:
            heard += socket.recv(timeout=30)
        return heard

    with open_socket(run.crew.client, f"{path}?all") as ours, open_socket(theirs.client, path) as second:
        theirs.post(
            f"/transports/{other['transport_id']}/worse", patient_id=other["patient_id"], category="red"
        )
        incident.patch(f"/patients/{other['patient_id']}", contaminated=True)
        heard, heard_by_them = until_now(ours), until_now(second)

    assert ("R1" in heard, secrets_in(heard)) == (True, [])
    assert ("Z77" in heard_by_them, "Medic 12" in heard_by_them) == (True, False)


def test_another_units_rows_are_refused_just_as_rows_that_do_not_exist(incident, run, other):
    def refusals(patient_id, unit_id, transport_id):
        theirs, worse = f"/transports/{transport_id}", {"patient_id": patient_id, "category": "red"}
        tries = [
            *((f"{theirs}/{verb}", {}) for verb in ("depart", "arrive")),
            (f"{theirs}/divert", {"hospital_id": run.harbor["id"]}),
            (f"{theirs}/worse", worse),
            (run.path("worse"), worse),
            *((f"/units/{unit_id}/{verb}", {}) for verb in ("breakdown", "moving", "available")),
        ]
        return {
            refused(run.crew.send("POST", path, **body, **stamp), 403)
            for path, body in tries
            for stamp in ({}, {"seen": 0})
        }

    before = incident.sequence
    (words,) = refusals(**other) | refusals(999, 999, 999)
    assert "your own unit" in words
    assert refused(run.crew.try_undo(before), 403)
    assert incident.sequence == before


def test_a_crew_is_not_told_who_joined_a_load_that_was_taken_from_it(incident):
    run = Run.begin(incident, depart=False)
    joiner, seen = incident.patient("green", tag="Z77"), incident.sequence
    change = {"unit_id": incident.unit()["id"], "add_patient_ids": [joiner["id"]], "override_reason": "Ok"}
    incident.patch(f"/transports/{run.load['id']}", **change)

    assert run.shown()["load"] is None
    assert "Another unit has this load" in refused(run.try_to("depart"), 403)
    assert refused(run.try_to("worse", patient_id=joiner["id"], category="red", seen=seen), 403)
    for verb, body in (("depart", {}), ("divert", {"hospital_id": run.harbor["id"]}), ("arrive", {})):
        answer = run.try_to(verb, **body, seen=seen)
        assert (ok(answer)["patient_ids"], secrets_in(told(answer))) == ([], [])
    assert secrets_in(told(run.crew.try_undo(incident.sequence))) == []


def test_a_crew_is_not_told_who_joined_its_patients_after_a_handover(incident, run):
    joiner, seen = incident.patient("green", tag="Z77"), incident.sequence
    onward = incident.post(run.path("handover"), unit_id=incident.unit()["id"])
    incident.patch(f"/transports/{onward['id']}", add_patient_ids=[joiner["id"]], override_reason="Ok")

    assert refused(run.crew.send("POST", f"/transports/{onward['id']}/arrive", seen=seen), 403)
    assert refused(run.try_to("worse", patient_id=joiner["id"], category="red", seen=seen), 403)
    answer = run.try_to("arrive", seen=seen)
    assert joiner["id"] not in ok(answer)["patient_ids"]
    assert secrets_in(told(answer) + run.page()) == []


def test_a_crew_is_not_given_the_answer_to_an_officers_entry_from_the_same_phone(incident, run, other):
    headers = {"MCI-Outbox": incident.get()["opened_at"], "Idempotency-Key": "k" * 30}
    path = f"/transports/{other['transport_id']}/arrive"
    ok(incident.send("POST", path, headers))
    again = run.crew.send("POST", path, headers)
    assert (again.status_code, secrets_in(told(again))) == (403, [])


def test_a_revoked_crew_can_do_nothing(incident, run):
    phone = run.phone()
    incident.post(f"/invitations/{incident.get('/invitations')[0]['id']}/revoke")
    run.tap(phone, "arrive")
    settle(phone)
    assert refused(run.crew.send("GET", "/crew"), 401)
    assert incident.reread(run.red)["status"] == "en_route"
