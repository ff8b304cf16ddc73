"""Devices send again what a restore lost, and the record ends as it was."""

from itertools import permutations

import pytest

from app.models import Assessment
from app.rules.statements import had_seen
from app.services.storage.statements import as_said
from tests.support.device import Device, settle
from tests.support.driving import ago, refused

ROUTES = ("/patients", "/units", "/transports", "/hospitals", "/areas")


def record(incident):
    rows = {path: incident.get(path) for path in ROUTES}
    for area in rows["/areas"]:
        del area["last_number"]
    for patient in rows["/patients"]:
        patient["history"] = incident.get(f"/patients/{patient['id']}/assessments")
    return rows


def came_back(incident):
    return [each for each in incident.get("/log") if each["sent_again"]]


@pytest.mark.parametrize("backend", ["sqlite", "postgresql"])
def test_two_reds_entered_after_a_backup_come_back_once_as_they_were(incident, backups, phone):
    triage = phone()
    triage.enter("patients", category="green")
    file = backups.make()
    reds = [triage.enter("patients", category="red"), triage.enter("patients", category="red", dated=ago(9))]
    before, tickets = record(incident), [each.ticket for each in reds]
    backups.restore(file)

    triage.look()
    assert triage.lost == reds
    triage.answers_to_lose = 1
    triage.sync()
    settle(triage)
    path, body = reds[0].request
    assert incident.send("POST", path, {"MCI-Ticket": tickets[0]}, **body).status_code == 208
    assert triage.settled
    assert record(incident) == before
    assert [(each["actor"], each["summary"][:2]) for each in came_back(incident)] == [
        ("Triage", "#2"),
        ("Triage", "#3"),
    ]
    assert [each["sequence"] for each in incident.get("/log")] == list(range(1, incident.sequence + 1))
    assert incident.client.get(f"/incidents/{incident.id}/timeline").text.count("Sent again") == 2


def test_the_record_is_the_same_in_whatever_order_the_devices_come_back(open_incident, backups):
    incident = open_incident("pierce")
    funnel = incident.area("funnel")
    roles = ("triage", "treatment", "command")
    triage, treatment, command = devices = [
        Device(incident.as_role(each).client, incident.id) for each in roles
    ]
    file = backups.make()
    red = triage.enter("patients", category="yellow")
    triage.enter("patients/greens", count=3, funnel_id=funnel["id"])
    numbered = triage.enter("patients", category="yellow", funnel_id=funnel["id"])
    mistake = triage.enter("patients", category="black", tag="T1")
    triage.undo(mistake)
    treatment.look()
    treatment.enter("patients", red.id, "triage", category="red")
    treatment.undo(treatment.enter("patients", numbered.id, "triage", category="green"))
    treatment.enter("patients", category="green", tag="T2")
    triage.enter("patients", category="red", tag="T2")
    unit = command.enter("units", call_sign="Medic 1", kind="als_ambulance")
    hospital = command.enter("hospitals", name="North", trauma_level=1)
    load = command.enter(
        "transports", unit_id=unit, patient_ids=[red.id], hospital_id=hospital, override_reason="Go"
    )
    command.enter("transports", load, "depart")
    before, sent = record(incident), sum(len(each.journal) for each in devices)
    assert sent == 14

    for turn, order in enumerate(permutations(devices)):
        backups.restore(file, fresh_machine=turn % 2)
        while sum(each.sync(most=1 if turn % 3 else None, in_order=turn < 3) for each in order):
            pass
        assert [each.refusal for device in devices for each in device.lost] == []
        assert record(incident) == before
        assert len(came_back(incident)) == sent


def test_an_entry_waits_for_the_patient_whom_another_device_has_yet_to_send_again(incident, backups, phone):
    triage, treatment = phone(), phone("treatment")
    file = backups.make()
    patient = triage.enter("patients", category="green", tag="T1")
    sent = treatment.enter("patients", patient.id, "triage", category="yellow")
    treatment.online = False
    unsent = treatment.enter("patients", patient.id, "triage", category="red")
    backups.restore(file)

    settle(treatment)
    assert (treatment.lost, treatment.outbox) == ([sent], [unsent])
    assert "waits for T1" in sent.refusal["detail"]
    settle(triage, treatment)
    assert treatment.settled
    assert incident.colours() == {"red": 1}


def test_a_lost_patient_or_unit_that_was_entered_afresh_is_still_one(incident, backups, phone):
    triage, staging, desk = phone(), phone("staging"), phone("transportation")
    hospital, file = incident.hospital(), backups.make()
    patient = triage.enter("patients", category="red", tag="T1")
    unit = staging.enter("units", call_sign="Medic 1", kind="als_ambulance")
    desk.enter(
        "transports", unit_id=unit.id, patient_ids=[patient.id], hospital_id=hospital["id"], depart=True
    )
    backups.restore(file)
    again = Device(incident.client, incident.id)
    again.enter("patients", category="red", tag="T1")
    again.enter("units", call_sign="Medic 1", kind="als_ambulance")
    incident.report(hospital, status="closed")

    for _ in range(2):
        settle(again, desk, triage, staging)
        assert all(each.settled for each in (again, desk, triage, staging))
        assert [(each["tag"], each["status"]) for each in incident.get("/patients")] == [("T1", "en_route")]
        assert len(incident.get("/units")) == 1
        assert incident.reread({"id": patient.id})["tag"] == "T1"
        backups.restore(file)


def test_two_people_who_had_one_tag_in_turn_stay_two(incident, backups, phone):
    first, second = phone(), phone()
    file = backups.make()
    first.enter("patients", first.enter("patients", category="red", tag="T1"), method="PATCH", tag="T7")
    second.enter("patients", category="green", tag="T1")
    backups.restore(file)

    settle(second, first)
    assert [(each["tag"], each["category"]) for each in incident.get("/patients")] == [
        ("T7", "red"),
        ("T1", "green"),
    ]


def test_a_patient_comes_back_though_the_device_that_opened_their_funnel_point_does_not(
    open_incident, backups
):
    incident = open_incident("pierce")
    triage, file = Device(incident.as_role("triage").client, incident.id), backups.make()
    funnel = incident.area("funnel")
    triage.enter("patients", category="red", funnel_id=funnel["id"])
    triage.enter("patients/greens", count=2, funnel_id=funnel["id"])
    backups.restore(file)

    settle(triage)
    assert [each["tag"] for each in incident.get("/patients")] == ["1", "2", "3"]


def test_an_undo_pressed_after_a_restore_finds_its_entry_once_that_has_come_back(incident, backups, phone):
    triage, file = phone(), backups.make()
    mistake = triage.enter("patients", category="black")
    on_screen = f"/log/{mistake.sequence}/undo"
    backups.restore(file)
    incident.patient("red")
    settle(triage)

    incident.post(on_screen, epoch=1)
    assert incident.colours() == {"red": 1}


def test_an_entry_about_a_patient_who_was_later_undone_does_not_wait_for_ever(incident, backups, phone):
    triage, treatment = phone(), phone("treatment")
    file = backups.make()
    mistake = triage.enter("patients", category="green")
    treatment.undo(treatment.enter("patients", mistake.id, "triage", category="red"))
    triage.undo(mistake)
    backups.restore(file)

    settle(triage, treatment)
    assert (triage.settled, treatment.settled, incident.colours()) == (True, True, {})


def test_a_lost_red_brings_back_a_patient_who_was_undone_after_the_restore(incident, backups, phone):
    triage, treatment = phone(), phone("treatment")
    patient, file = triage.enter("patients", category="green"), backups.make()
    treatment.enter("patients", patient.id, "triage", category="red")
    backups.restore(file)
    triage.look()
    triage.undo(patient)
    assert incident.colours() == {}

    settle(triage, treatment)
    assert (treatment.settled, incident.colours()) == (True, {"red": 1})


def test_an_entry_that_brought_a_patient_back_does_so_again_after_a_restore(incident, backups, phone):
    triage, treatment, file = phone(), phone("treatment"), backups.make()
    patient = triage.enter("patients", category="green")
    treatment.look()
    treatment.online = False
    treatment.enter("patients", patient.id, "triage", category="red")
    triage.undo(patient)
    settle(treatment)
    before = record(incident)
    backups.restore(file)

    settle(treatment, triage)
    assert (treatment.settled, triage.settled, incident.colours()) == (True, True, {"red": 1})
    assert record(incident) == before


def test_entries_that_come_back_in_another_order_keep_what_their_authors_had_seen(
    server, incident, backups, phone
):
    patient, (first, second, unaware) = incident.patient("yellow"), [phone() for _ in range(3)]
    file, unaware.online = backups.make(), False
    first.enter("patients", patient["id"], "triage", category="red")
    second.look()
    second.enter("patients", patient["id"], "triage", category="green")
    unaware.enter("patients", patient["id"], "triage", category="black")
    backups.restore(file)

    assert (second.sync(), second.sync(in_order=False)) == (0, 1)
    settle(first, unaware)
    with server.database.read() as session:
        said = {each.category: as_said(each, {}) for each in session.query(Assessment)}
    knew = {(a, b) for a in said for b in said if a != b and had_seen(said[a], said[b])}
    assert knew == {("red", "yellow"), ("green", "yellow"), ("black", "yellow"), ("green", "red")}


@pytest.mark.parametrize("erased_first", [True, False], ids=["before the restore", "after the restore"])
def test_an_identity_that_was_erased_is_never_sent_again(incident, backups, phone, erased_first):
    treatment, file = phone("treatment"), backups.make()
    patient = treatment.enter("patients", category="red", name="Maria Example", injuries="Maria's arm")
    treatment.enter("patients", patient, "notes", text="Maria asks for water")
    treatment.enter("patients", patient, "release", reason="Maria left")
    (path, body), ticket = patient.request, patient.ticket
    if not erased_first:
        backups.restore(file)
    incident.post("/close", override_reason="Over")
    incident.post("/erase", confirm=True)
    if erased_first:
        backups.restore(file)

    assert "erased" in refused(incident.send("POST", path, {"MCI-Ticket": ticket}, **body), 409)
    settle(treatment)
    assert treatment.settled
    assert [(each["category"], each["status"]) for each in incident.get("/patients")] == [("red", "released")]
    assert "Maria" not in f"{incident.get('/log')} {[each.request for each in treatment.journal]}"


def test_a_ticket_is_good_only_whole_and_for_its_own_request(incident, phone):
    ticket = phone().enter("patients", category="red").ticket
    for path, sent, cause in (
        ("/patients", ticket[1:], "damaged"),
        ("/patients", "no ticket", "damaged"),
        ("/patients/1/triage", ticket, "different request"),
    ):
        assert cause in refused(incident.send("POST", path, {"MCI-Ticket": sent}, category="red"), 422)


def test_command_is_told_of_erased_names_that_a_restore_brings_back_until_they_are_erased(incident, backups):
    incident.patient("green", name="Maria Example")
    incident.post("/close", override_reason="Over")
    before = backups.make()
    incident.post("/erase", confirm=True)
    backups.restore(backups.make())
    assert not incident.alert("command", "had been erased")

    backups.restore(before)
    assert incident.alert("command", "had been erased")
    assert "had been erased" in incident.last_entry()["summary"]
    incident.post("/erase", confirm=True)
    assert not incident.alert("command", "had been erased")


def test_what_a_hospital_recorded_at_its_door_comes_back(incident, backups):
    harbor, summit = incident.hospital(), incident.hospital()
    red, yellow = incident.patient("red"), incident.patient("yellow")
    for patient in (red, yellow):
        incident.load(incident.unit(), [patient], harbor, depart=True)
    door, here = Device(incident.as_hospital(harbor).client, incident.id), ("hospitals", harbor["id"])
    file = backups.make()
    door.enter(*here, "arrivals", patient_ids=[red["id"], yellow["id"]])
    door.enter(*here, "walk-ins", count=2, category=None)
    door.enter(*here, "patients", yellow["id"], "outcome", method="PUT", outcome="admitted")
    door.enter(*here, "transfers", patient_ids=[red["id"]], hospital_id=summit["id"])
    before = incident.get("/patients")
    backups.restore(file)

    settle(door)
    assert len(came_back(incident)) == 4
    assert incident.get("/patients") == before
