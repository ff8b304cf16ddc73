"""The laptop's clock jumps in the middle of an incident, and work goes on."""

from datetime import timedelta

import pytest

from app import clock
from app.services.timekeeping import server_clock
from tests.support.clocks import STEPS, from_outbox, minutes_since, near, server_time, signed_in_browser
from tests.support.driving import Incident, ok

ME = "/api/v1/me"


def restart(server, laptop=None):
    """With `laptop`, the whole machine is restarted."""
    server.stop()
    if laptop:
        laptop.reboot()
    server.start()


@pytest.mark.parametrize("step", STEPS)
@pytest.mark.parametrize("how", ["while running", "across a restart", "across a reboot", "under the server"])
def test_a_step_of_the_clock_loses_no_red_refuses_no_tap_and_signs_nobody_out(
    laptop, server, incident, how, step, monkeypatch
):
    hospital, browser, triage = incident.hospital(), signed_in_browser(incident), incident.as_role("triage")
    first, second, third = (incident.patient("green") for _ in range(3))
    before = incident.get()
    laptop.wait(minutes=10)
    incident.patient("yellow")

    if how == "under the server":
        now = clock.now
        monkeypatch.setattr(clock, "now", lambda: now() + STEPS[step])
    else:
        laptop.error += STEPS[step]
        if how != "while running":
            restart(server, laptop if how == "across a reboot" else None)
    server_clock.look(server.database)

    assert incident.on(first, "triage", category="red")["category"] == "red"
    tap = {"category": "red", "occurred_at": laptop.true_time().isoformat()}
    assert triage.on(second, "triage", **tap, seen=before["sequence"])["category"] == "red"
    assert (
        from_outbox(triage, f"/patients/{third['id']}/triage", before["opened_at"], **tap)["category"]
        == "red"
    )
    assert incident.report(hospital, status="closed")["status"] == "closed"
    assert browser.get(ME).is_success
    assert incident.get()["closed_at"] is None
    # After a reboot, nothing on the laptop can tell a jump ahead from a long time switched off.
    if how in ("while running", "across a restart") or STEPS[step] < timedelta():
        assert minutes_since(incident, first["found_at"]) == 10
        laptop.wait(minutes=5)
        assert minutes_since(incident, first["found_at"]) == 15


def test_a_worker_that_starts_after_a_step_keeps_the_same_time(laptop, server, incident):
    laptop.step(hours=-1)
    clock.set_to(clock.by_laptop())

    server_clock.start(server.database)

    assert near(server_time(incident)["now"], laptop.true_time())


def test_the_time_switched_off_counts_although_the_clock_was_changed_before(laptop, server, incident):
    patient = incident.patient("red")
    laptop.step(hours=-1)
    server_clock.look(server.database)
    laptop.wait(minutes=7)

    restart(server, laptop)

    assert minutes_since(incident, patient["found_at"]) == 7


def test_a_new_server_in_1970_takes_taps_and_command_is_told(laptop, server, admin):
    laptop.error = STEPS["to the 1970s"]
    restart(server, laptop)
    incident = Incident.open(server, admin)

    assert incident.patient("red", occurred_at=server_time(incident)["now"])["category"] == "red"
    assert incident.alert("command", "lost the date")["lead"] is None


def test_with_nothing_running_the_server_takes_the_laptops_time_and_nothing_lapses_early(
    laptop, server, admin, incident
):
    account = {"username": "chief", "password": "a long enough password"}
    ok(admin.post("/api/v1/accounts", json=account | {"kind": "staff"}))
    chief, phone = server.client(), signed_in_browser(incident)
    chief.post("/sign-in", data=account)
    incident.post("/close")
    laptop.step(days=40)
    server_clock.look(server.database)
    assert near(server_time(incident)["now"], laptop.true_time())

    assert near(Incident.open(server, admin).get()["opened_at"], clock.laptop())

    assert (chief.get(ME).status_code, phone.get(ME).status_code) == (200, 200)
    laptop.wait(hours=73)
    assert (chief.get(ME).status_code, phone.get(ME).status_code) == (200, 401)


def test_an_idle_server_follows_the_laptop(laptop, server, admin):
    laptop.step(hours=-1)

    server_clock.look(server.database)

    assert near(ok(admin.get("/api/v1/time"))["now"], clock.laptop())


def test_a_sign_in_outlasts_its_month_only_while_its_incident_runs(laptop, server, admin, incident):
    account = {"username": "chief", "password": "a long enough password"}
    ok(admin.post("/api/v1/accounts", json=account | {"kind": "staff"}))
    chief = server.client()
    cookie = chief.post("/sign-in", data=account).headers["set-cookie"]
    assert f"Max-Age={400 * 24 * 3600}" in cookie
    laptop.wait(days=31)
    assert chief.get(ME).status_code == 200

    incident.post("/close")
    laptop.wait(hours=73)
    Incident.open(server, admin)

    assert chief.get(ME).status_code == 401


def test_a_late_entry_is_announced_although_the_clock_went_back_after_closing(
    laptop, incident, open_incident
):
    incident.post("/close")
    laptop.step(hours=-1)
    open_incident()

    incident.patient("red")

    assert incident.alert("command", "1 entry arrived after")


@pytest.mark.parametrize(("hours", "minutes_ago"), [(1, 0), (-1, 0), (-1, 10)])
def test_a_program_with_the_right_time_is_heard_once_the_laptop_is_put_right(
    laptop, open_incident, hours, minutes_ago
):
    laptop.step(hours=hours)
    incident = open_incident()
    green = incident.patient("green")
    laptop.wait(minutes=15)
    laptop.step(hours=-hours)

    at = laptop.true_time() - timedelta(minutes=minutes_ago)
    red = incident.on(green, "triage", category="red", occurred_at=at.isoformat())

    assert (red["category"], minutes_since(incident, red["triaged_at"])) == ("red", minutes_ago)
