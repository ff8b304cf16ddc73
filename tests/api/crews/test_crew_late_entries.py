"""A crew's reports when they come late, twice, out of order, or after an undo, a handover or a restore."""

from itertools import permutations

import pytest

from tests.support.crews import Run, crew_of
from tests.support.device import Device, settle
from tests.support.journeys import journey, question, unit_statuses


def sent(*phones):
    settle(*phones)
    assert [each.refusal for phone in phones for each in (*phone.refused, *phone.outbox)] == []


def a_trip_with_everything(run, phone):
    run.tap(phone, "depart")
    run.tap(phone, "worse", patient_id=run.yellow["id"], category="red")
    run.tap(phone, "breakdown")
    run.tap(phone, "moving")
    run.tap(phone, "divert", hospital_id=run.harbor["id"])
    run.tap(phone, "arrive")
    run.tap(phone, "available")


def assert_trip_recorded(run):
    incident = run.incident
    assert journey(incident, run.yellow) == ["Medic 12", "at Harbor"]
    assert (incident.colours(), incident.queue()) == ({"red": 2}, ["Medic 12"])
    assert incident.reread(run.yellow)["questions"] == []
    assert len([each for each in incident.get("/log") if each["role"] == "crew"]) == 7


def test_a_whole_trip_with_no_signal_counts_once_though_answers_are_lost(incident):
    run = Run.begin(incident, depart=False)
    phone = run.phone(online=False)
    a_trip_with_everything(run, phone)
    incident.unit("engine")

    phone.online = True
    while phone.outbox and not phone.refused:
        phone.answers_to_lose = 1
        phone.sync(1)
        phone.sync(1)

    assert phone.refused == []
    assert_trip_recorded(run)


def test_the_same_reports_give_the_same_record_in_any_order(open_incident):
    records = []
    for order in permutations(range(3)):
        incident = open_incident()
        run = Run.begin(incident)
        phone = run.phone(online=False)
        run.tap(phone, "breakdown")
        run.tap(phone, "divert", hospital_id=run.harbor["id"])
        run.tap(phone, "arrive", hospital_id=run.harbor["id"])  # The board sends the hospital that it shows.
        phone.outbox = [phone.outbox[each] for each in order]
        sent(phone)
        shown = run.shown()
        records.append((journey(incident, run.red), shown["status"], shown["broken_at"]))
        for hospital in (run.central, run.harbor):
            incident.client.patch(
                f"/api/v1/hospitals/{hospital['id']}", json={"name": f"Old {hospital['id']}"}
            )

    assert records == [(["Medic 12", "at Harbor"], "at_hospital", None)] * 6


def test_two_phones_in_one_ambulance_record_one_arrival_at_the_earlier_time(incident, run):
    driver = run.phone(online=False)
    medic = Device(crew_of(incident, run.unit).client, incident.id)
    run.tap(driver, "arrive")
    later = run.tap(medic, "arrive")
    sent(driver)

    assert journey(incident, run.red) == ["Medic 12", "at Central"]
    assert incident.reread(run.red)["arrived_at"] < later.answer["arrived_at"]


def test_a_crew_that_never_heard_of_a_new_destination_arrives_at_the_old_one(incident, run):
    phone = run.phone(online=False)
    incident.patch(f"/transports/{run.load['id']}", hospital_id=run.harbor["id"], override_reason="Ok")
    run.tap(phone, "arrive")
    sent(phone)
    assert journey(incident, run.red) == ["Medic 12", "at Central"]


def test_a_diversion_that_a_later_order_overtook_is_kept_and_flagged(incident, run):
    phone = run.phone(online=False)
    run.tap(phone, "divert", hospital_id=run.harbor["id"])
    third = incident.hospital("Third")
    incident.patch(f"/transports/{run.load['id']}", hospital_id=third["id"], override_reason="Ok")
    sent(phone)

    assert run.shown()["load"]["hospital"]["name"] == "Third"
    assert incident.alert("transportation", "A later entry has it at Third. Ask the crew.")


def test_an_arrival_that_another_hospital_contradicts_is_a_question(incident, run):
    phone = run.phone(online=False)
    run.tap(phone, "arrive")
    path = f"/hospitals/{run.harbor['id']}/unexpected"
    incident.as_hospital(run.harbor).post(path, tag="R1", override_reason="They are here")
    sent(phone)
    assert question(incident, run.red)


def test_a_late_worse_does_not_undo_a_later_color(incident, run):
    phone = run.phone(online=False)
    run.tap(phone, "worse", patient_id=run.yellow["id"], category="yellow")
    incident.on(run.yellow, "triage", category="red")
    sent(phone)
    assert incident.reread(run.yellow)["category"] == "red"


def test_a_worse_that_had_not_seen_a_red_never_lowers_it(incident, run):
    phone = run.phone(online=False)
    incident.on(run.yellow, "triage", category="red")
    run.tap(phone, "worse", patient_id=run.yellow["id"], category="yellow")
    sent(phone)
    assert [each["topic"] for each in incident.reread(run.yellow)["questions"]] == ["color"]
    assert incident.colours() == {"red": 2}


def test_a_worse_is_kept_though_the_hospital_has_confirmed_the_patient_since(incident, run):
    phone = run.phone(online=False)
    run.tap(phone, "worse", patient_id=run.yellow["id"], category="red")
    incident.as_hospital(run.central).post(run.path("arrive"))
    sent(phone)
    assert incident.colours() == {"red": 2}


def test_reports_from_before_a_handover_follow_the_patients(incident, run):
    phone = run.phone(online=False)
    run.tap(phone, "worse", patient_id=run.yellow["id"], category="red")
    run.tap(phone, "breakdown")
    relief = incident.unit(call_sign="Medic 33")
    incident.post(run.path("handover"), unit_id=relief["id"], breakdown=True)
    sent(phone)

    assert unit_statuses(incident) == {"Medic 12": "released", "Medic 33": "en_route"}
    aboard = crew_of(incident, relief).get("/crew")["load"]["patients"]
    assert [each["category"] for each in aboard] == ["red", "red"]
    assert incident.alert("transportation", "Y2 on Medic 33 is worse")


def test_a_late_available_does_not_end_the_next_trip(incident, run):
    run.say("arrive")
    phone = run.phone(online=False)
    run.tap(phone, "available")
    incident.load(run.unit, [incident.patient("red", tag="R3")], run.central, depart=True)
    sent(phone)

    assert unit_statuses(incident) == {"Medic 12": "en_route"}
    assert [each["label"] for each in run.shown()["load"]["patients"]] == ["R3"]


def test_a_late_breakdown_does_not_take_out_a_unit_that_has_been_back_since(incident, run):
    phone = run.phone(online=False)
    run.tap(phone, "breakdown")
    incident.post(f"/units/{run.unit['id']}/status", status="staged")
    sent(phone)
    assert incident.queue() == ["Medic 12"]


def test_an_arrival_shows_that_a_canceled_load_went(incident, run):
    phone = run.phone(online=False)
    incident.post(run.path("cancel"))
    run.tap(phone, "arrive")
    sent(phone)
    assert incident.reread(run.red)["status"] == "arrived"
    assert journey(incident, run.red) == ["Medic 12", "at Central"]


@pytest.mark.parametrize("who", ["crew", "transportation"])
def test_an_arrival_for_a_load_that_was_undone_is_set_aside_with_a_reason(incident, run, who):
    phone = run.phone(online=False) if who == "crew" else Device(incident.client, incident.id)
    phone.online = False
    incident.undo()
    entry = run.tap(phone, "arrive")
    settle(phone)
    assert phone.refused == [entry]
    assert ("Tell Transportation" in entry.refusal["detail"]) == (who == "crew")


def test_reports_come_back_after_a_restore_that_lost_their_load(incident, backups):
    run = Run.begin(incident, depart=False)
    incident.undo()
    backup = backups.make()
    officer = Device(incident.client, incident.id)
    ids = {"patient_ids": [run.red["id"], run.yellow["id"]], "hospital_id": run.central["id"]}
    run.load = officer.enter("transports", unit_id=run.unit["id"], **ids, override_reason="Ok").answer
    phone = run.phone()
    a_trip_with_everything(run, phone)

    backups.restore(backup)
    phone.sync()
    assert phone.lost
    sent(phone, officer)

    assert not phone.lost
    assert_trip_recorded(run)
