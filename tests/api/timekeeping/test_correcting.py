"""Command is told that the clocks disagree, and puts the times right."""

import json
import re
from datetime import timedelta

import pytest
from sqlalchemy import select

from app import clock
from app.models import Base
from app.services.timekeeping import server_clock
from tests.support.clocks import STEPS, from_outbox, minutes_since, moment, near, phones_say, server_time
from tests.support.drills import set_up
from tests.support.driving import Incident, refused

HOUR = timedelta(hours=1)
A_TIME = re.compile(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?(?:\+00:00|Z)")


@pytest.fixture
def fast(laptop, open_incident):
    """An incident on a laptop that has always been an hour fast."""
    laptop.step(hours=1)
    return open_incident()


def put_right(incident):
    return incident.post("/" + incident.alert("command", "laptop's clock")["lead"]["action"])


def stored_times(incident):
    """Every time in any table of the incident, however it is nested, by table, row and column."""
    found = {}
    with incident.server.database.read() as session:
        for table in Base.metadata.sorted_tables:
            if "incident_id" in table.c or table.name == "incidents":
                for row in session.execute(select(table)).mappings():
                    for name, value in row.items():
                        text = json.dumps(value, default=lambda each: each.isoformat())
                        found[table.name, row.get("id"), name] = list(map(moment, A_TIME.findall(text)))
    return {key: times for key, times in found.items() if times}


def test_command_is_told_when_most_phones_disagree_and_not_for_one_wrong_phone(laptop, incident):
    true = laptop.true_time()
    phones_say(incident, true, true - HOUR)
    assert incident.alerts("command") == []
    phones_say(incident, true + 5 * HOUR)
    assert incident.alerts("command") == []

    phones_say(incident, true - HOUR, true - HOUR)

    assert "3 devices say" in incident.alert("command", "1 h fast")["text"]
    assert incident.alerts("medical") == []


def test_a_laptop_that_jumps_away_from_the_phones_is_reported_and_not_followed(laptop, incident):
    phones_say(incident, laptop.true_time(), laptop.true_time())

    laptop.step(minutes=20)

    assert incident.alert("command", "20 min fast by the phones")["lead"] is None
    sequence = incident.sequence
    assert incident.post("/clock/correct")["correction"] == 0
    assert incident.sequence == sequence


def test_the_laptop_an_hour_fast_is_put_right_and_command_moves_the_times_once(laptop, fast):
    patient = fast.patient("green")
    laptop.wait(minutes=10)
    laptop.step(hours=-1)
    fast.on(patient, "triage", category="red")

    assert put_right(fast)["problem"] is None
    fast.post("/clock/correct")

    patient = fast.reread(patient)
    assert (patient["category"], minutes_since(fast, patient["found_at"])) == ("red", 10)
    assert near(patient["found_at"], laptop.true_time() - timedelta(minutes=10))
    entry = fast.last_entry()
    assert (entry["summary"], entry["undoable"]) == (
        "Clock corrected. All times were moved back by 1 h",
        False,
    )
    assert near(entry["recorded_at"], laptop.true_time())
    assert fast.alert("command", "clock") is None


def test_every_stored_time_moves_and_undo_and_replay_still_work(laptop, furnish, admin):
    incident, ids = furnish()
    patient = incident.patient("green", name="Maria Example")
    incident.on(patient, "notes", text="Pale")
    incident.post(f"/transports/{ids['transport_id']}/depart")
    departed = incident.sequence
    incident.on(patient, "tourniquet")
    tourniquet = incident.sequence
    incident.on(patient, "triage", category="red")
    before = stored_times(incident)
    counts = [incident.get(f"/replay?sequence={n}")["incident"]["counts"] for n in (departed, tourniquet)]

    incident.post("/clock/correct", now=(clock.now() - 3 * HOUR).isoformat())

    after, by = stored_times(incident), timedelta(seconds=server_time(incident)["moved"])
    assert abs(by + 3 * HOUR) < timedelta(seconds=15)
    del before["incidents", incident.id, "last_recorded_at"]
    assert {key: after[key] for key in before} == {
        key: [t + by for t in times] for key, times in before.items()
    }
    assert counts == [
        incident.get(f"/replay?sequence={n}")["incident"]["counts"] for n in (departed, tourniquet)
    ]
    for sequence in (tourniquet + 1, tourniquet, departed):
        incident.undo(sequence)
    assert (incident.reread(patient)["category"], incident.reread(patient)["tourniquet_at"]) == (
        "green",
        None,
    )
    assert incident.get("/transports")[0]["departed_at"] is None


def test_a_note_that_looks_like_a_time_stays_as_it_was_typed(laptop, fast):
    patient, text = fast.patient("red"), clock.now().isoformat()
    fast.on(patient, "notes", text=text)
    noted = fast.sequence
    laptop.step(hours=-1)

    put_right(fast)

    assert fast.get(f"/patients/{patient['id']}/notes")[0]["text"] == text
    assert fast.try_undo(noted).is_success


def test_an_alert_that_was_seen_is_not_raised_again(laptop, fast):
    fast.hospital()
    fast.patient("red")
    laptop.wait(hours=3)
    for board in ("medical", "transportation"):
        alerts = fast.get(f"/alerts?board={board}")
        assert alerts
        for each in alerts:
            fast.post("/acknowledgements", board=board, key=each["key"])
    phones_say(fast, laptop.true_time())

    put_right(fast)

    assert fast.alerts("medical") == fast.alerts("transportation") == []


@pytest.mark.parametrize("moved", [0, None], ids=["this page", "a page of the release"])
def test_an_entry_that_waited_through_a_correction_lands_at_its_true_time(laptop, fast, moved):
    opened, stamped, true = fast.get()["opened_at"], server_time(fast)["now"], laptop.true_time()
    laptop.wait(minutes=10)
    phones_say(fast, laptop.true_time(), laptop.true_time())
    put_right(fast)

    waited = from_outbox(fast, "/patients", opened, moved=moved, category="red", occurred_at=stamped)

    assert near(waited["found_at"], true)
    told = server_time(fast)
    knows = None if moved is None else told["moved"]
    live = from_outbox(fast, "/patients", opened, moved=knows, category="red", occurred_at=told["now"])
    assert near(live["found_at"], laptop.true_time())
    assert fast.alert("command", "clock") is None


@pytest.mark.parametrize("step", ["40 days on", "20 minutes on", "to the 1970s"])
def test_after_a_reboot_with_a_wrong_clock_only_the_later_times_move(laptop, server, incident, step):
    early, early_at = incident.patient("green"), laptop.true_time()
    laptop.wait(minutes=8)
    laptop.error += STEPS[step]
    laptop.reboot(server.database)
    late, late_at = incident.patient("yellow"), laptop.true_time()
    incident.on(early, "triage", category="red")
    phones_say(incident, laptop.true_time(), laptop.true_time())

    put_right(incident)

    assert incident.reread(early)["found_at"] == early["found_at"]
    assert near(early["found_at"], early_at) and near(incident.reread(late)["found_at"], late_at)
    assert minutes_since(incident, early["found_at"]) == 8
    assert "Times since the clock went wrong" in incident.last_entry()["summary"]
    assert [each["category"] for each in incident.get(f"/patients/{early['id']}/assessments")] == [
        "green",
        "red",
    ]


def test_time_that_the_stopwatch_missed_is_added_to_the_waits(laptop, server, incident):
    patient = incident.patient("red")
    phones = [incident.as_role("triage") for _ in range(2)]

    def report():
        for phone in phones:
            phone.post("/clock/readings", device_time=clock.laptop().isoformat())

    report()
    laptop.step(minutes=30)
    server_clock.look(server.database)
    report()

    put_right(incident)

    assert minutes_since(incident, incident.reread(patient)["found_at"]) == 30


def test_a_correction_works_when_the_servers_own_clock_went_back(incident, monkeypatch):
    patient, now = incident.patient("red"), clock.now
    monkeypatch.setattr(clock, "now", lambda: now() - HOUR)

    put_right(incident)

    assert near(incident.reread(patient)["found_at"], clock.now())
    assert near(incident.patient("red")["found_at"], clock.now())


def test_a_worker_that_has_not_heard_of_a_correction_writes_by_the_corrected_clock(laptop, fast):
    unaware = clock.setting()
    laptop.step(hours=-1)
    put_right(fast)
    clock.set_to(unaware)

    assert near(fast.patient("red")["found_at"], laptop.true_time())


def test_open_incidents_and_drills_move_together_and_a_closed_one_stays(laptop, server, admin, fast):
    closed, other = Incident.open(server, admin), Incident.open(server, admin)
    was = closed.post("/close")
    drill = set_up(server, admin, start=False)
    laptop.step(hours=-1)
    assert "real incident" in refused(drill.as_role("command").send("POST", "/clock/correct"), 403)
    assert "Reopen" in refused(closed.send("POST", "/clock/correct"), 409)

    put_right(fast.as_role("command"))

    for each in (other, drill):
        assert near(each.get()["opened_at"], laptop.true_time())
        assert minutes_since(each, each.get()["opened_at"]) == 0
        assert each.last_entry()["action"] == "clock.corrected"
    assert closed.get() == was


def test_a_time_or_header_that_cannot_be_right_is_refused_by_name(incident):
    assert "year 2005" in refused(incident.send("POST", "/clock/correct", now="2005-01-01T00:00:00Z"), 422)
    tap = incident.send("POST", "/patients", {"MCI-Clock": "soon"}, occurred_at=clock.now().isoformat())
    assert "MCI-Clock" in refused(tap, 422)
    for time in ("0001-01-01T00:00:00+14:00", "9999-12-31T23:59:59-12:00"):
        incident.send("POST", "/clock/readings", device_time=time)
        assert incident.send("GET", "/alerts?board=command").is_success


@pytest.mark.parametrize("opened", ["before the laptop is put right", "after it"])
def test_an_incident_that_closed_under_a_fast_clock_never_returns_to_the_next(laptop, open_incident, opened):
    laptop.step(hours=1)
    earlier = open_incident()
    hospital = earlier.hospital()
    earlier.load(earlier.unit(), [earlier.patient("red")], hospital, depart=True)
    earlier.report(hospital, status="closed")
    earlier.post("/close", override_reason="Opened by mistake")
    laptop.wait(minutes=2)
    today = None if opened == "after it" else open_incident()
    laptop.step(hours=-1)
    today = today or open_incident()
    today.send("POST", "/clock/correct")
    today.report(hospital, red=7)

    laptop.wait(minutes=70)
    today.patient("green")

    assert [(each["status"], each["remaining"]["red"]) for each in today.get("/hospitals")] == [("open", 7)]
