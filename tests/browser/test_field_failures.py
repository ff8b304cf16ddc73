import re
import time
from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from app import clock
from tests.support.browser import (
    button,
    catch_up,
    choice,
    dialog,
    expect_counts,
    field,
    fill,
    panel,
    pick,
    press,
    visit,
)
from tests.support.driving import ago


def test_a_hospitals_own_alert_leaves_it_open_and_every_report_shows_who_and_when(incident, devices):
    """In Las Vegas in 2017, word of a hospital's own alert reached crews as word that it was full.

    The hospital must stay open for loads, and each report must show its author and its age.
    """
    hospital = incident.hospital("Harbor General", red=None, yellow=None, green=None)
    incident.report(hospital, red=2, yellow=4, green=6, reported_by="Charge nurse", occurred_at=ago(45))
    incident.patient("red", tag="A1")
    incident.unit(call_sign="Medic 1")
    desk = devices.join(incident, "transportation")
    row = desk.locator(f"#hospital-{hospital['id']}")
    expect(row).to_contain_text("Old report")
    expect(button(row, "Report for Harbor General")).to_contain_text("Charge nurse")
    expect(button(row, "Report for Harbor General")).to_contain_text(re.compile(r"\d\d:\d\d.* 4[5-9] min"))

    press(desk, "Report for Harbor General")
    desk.get_by_label("Its own disaster plan is active").check()
    fill(desk, {"Red beds": "3", "Yellow beds": "4", "Green beds": "6", "Who said so (optional)": "ED"})
    press(desk, "Save report")
    expect(row.locator(".flag")).to_have_text(["Disaster plan"])
    expect(row.locator(".report small")).to_have_text("ED")

    pick(desk, "A1", "Medic 1", "Harbor General")
    press(desk, "Load")
    expect(row.locator(".left")).to_have_text(["2", "4", "6"])


def test_a_green_on_a_bus_who_turns_red_warns_transportation_and_moves_the_counts(incident, devices):
    """After the 2009 crash at Schiphol, 17% of those who could walk had serious injuries.

    When a green on a bus turns red, Transportation must hear an alarm and see the hospital's places change.
    """
    greens = [incident.patient("green", tag=tag) for tag in ("G1", "G2", "G3")]
    incident.load(incident.unit("bus", "Bus 7"), greens, incident.hospital(red=2, yellow=4, green=10))
    desk, phone = devices.join(incident, "transportation"), devices.join(incident, "triage")
    expect(desk.locator(".left")).to_have_text(["2", "4", "7"])

    press(phone, "Find, re-triage")
    fill(phone, {"Find by tag": "g2"})
    expect(dialog(phone).locator(".tag:visible")).to_have_text(["G2"])
    dialog(phone).get_by_text("G2", exact=True).click()
    press(dialog(phone), "Red")

    expect(panel(desk, "alerts")).to_contain_text("G2 on Bus 7 was loaded as green and is now red")
    expect(desk.locator(".left")).to_have_text(["1", "4", "8"])
    expect_counts(desk, phone, red=1, green=2)
    assert desk.evaluate("alarms") == 1


def test_a_stale_tabs_note_and_details_leave_the_patient_red(incident, devices):
    """In another incident system, saving in one tab wiped out what had been saved in a second.

    A tab that is out of date must save only what its user changed.
    """
    patient = incident.patient("yellow", tag="A1", injuries="Back pain", in_treatment=True)
    stale = devices.join(incident, "treatment")
    fresh = visit(stale.context.new_page(), stale.url)
    for page in (stale, fresh):
        page.locator("#area-yellow").get_by_text("A1", exact=True).click()
        page.get_by_text("Tag, injuries and details").click()
    press(dialog(fresh), "Red")
    fill(fresh, {"Injuries": "Pelvic fracture"})
    press(fresh, "Save details")
    expect(stale.locator("#area-red")).to_contain_text("Pelvic fracture")

    fill(stale, {"Note": "Comfortable", "Age": "40"})
    press(stale, "Save vitals and note")
    expect(stale.locator("#patient-notes")).to_contain_text("Comfortable")
    press(stale, "Save details")

    expect(fresh.locator("#area-red")).to_contain_text("40 y · Pelvic fracture")
    assert incident.reread(patient)["category"] == "red"
    expect(stale.locator("#patient-now > p > .colour")).to_have_text("Red")


def test_half_typed_text_survives_an_update_and_a_failed_save(incident, devices):
    """Users of another incident system lost text that they were still typing.

    A note must stay in its field when the board updates, and when the server refuses the form.
    """
    patient = incident.patient("yellow", tag="A1", in_treatment=True)
    tablet = devices.join(incident, "treatment")
    tablet.locator("#area-yellow").get_by_text("A1", exact=True).click()
    tablet.get_by_label("Splint").check()
    field(tablet, "Note").press_sequentially("Left leg sho")

    incident.on(patient, "triage", category="red")
    expect_counts(tablet, red=1)
    tablet.keyboard.type("rtened")
    fill(tablet, {"Pulse": "900"})
    press(tablet, "Save vitals and note")
    expect(dialog(tablet).locator("form").get_by_role("alert")).to_contain_text("Enter 350 or less")
    expect(field(tablet, "Note")).to_have_value("Left leg shortened")
    expect(tablet.get_by_label("Splint")).to_be_checked()

    fill(tablet, {"Pulse": ""})
    press(tablet, "Save vitals and note")
    expect(tablet.locator("#patient-notes li")).to_contain_text(["Splint · Left leg shortened"])
    assert len(incident.get(f"/patients/{patient['id']}/notes")) == 1


def test_ticked_boxes_stay_with_their_patients_through_updates_and_a_failed_save(incident, devices):
    """Users of another incident system lost entries that they had not finished.

    A half-made load must keep its ticked patients when the list changes order or a warning stops it.
    """
    first, second, third = (incident.patient("yellow", tag=tag) for tag in ("A1", "A2", "A3"))
    gone, _ = incident.unit(call_sign="Medic 1"), incident.unit(call_sign="Medic 2")
    hospital = incident.hospital("Harbor General")
    desk = devices.join(incident, "transportation")
    pick(desk, "A1", "A2", "A3", "Medic 2", "Harbor General")

    incident.patient("red", tag="B1")
    incident.on(third, "triage", category="red")
    incident.load(gone, [first], hospital)
    catch_up(incident, desk)
    incident.report(hospital, status="closed")
    press(desk, "Load", "Go back")
    expect(desk.locator("#load output")).to_have_text(["A3, A2", "Medic 2", "Harbor General"])

    incident.report(hospital, status="open")
    press(desk, "Load")
    expect(choice(desk, "A2")).to_have_count(0)
    assert sorted(incident.get("/transports")[-1]["patient_ids"]) == [second["id"], third["id"]]
    expect(desk.locator("input:checked")).to_have_count(0)


@pytest.fixture
def server_in_utc():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TZ", "UTC")
        time.tzset()
        yield
    time.tzset()


@pytest.mark.usefixtures("server_in_utc")
def test_times_are_the_incidents_across_midnight_and_the_repeated_hour(open_incident, devices, monkeypatch):
    """Another dispatch product gave times in its reports that were wrong by five hours.

    Every page must use the incident's time zone. Here the server is in UTC and the browser in a third zone.
    """
    now = datetime(2025, 11, 2, 7, 45, tzinfo=UTC)
    monkeypatch.setattr(clock, "now", lambda: now)
    incident = open_incident(timezone="America/Chicago", occurred_at=(now - timedelta(hours=3)).isoformat())
    for tag, minutes in (("A1", 170), ("A2", 160), ("A3", 75), ("A4", 15)):
        incident.patient("red", tag=tag, occurred_at=(now - timedelta(minutes=minutes)).isoformat())
    times = ["Nov 1 23:55", "00:05", "01:30 CDT", "01:30 CST"]

    page = devices.join(incident, "medical", timezone_id="Asia/Tokyo")
    expect(panel(page, "heading")).to_contain_text("3 h 00 from Nov 1 23:45")
    waits = ["2 h 50", "2 h 40", "1 h 15", "15 min"]
    expect(panel(page, "longest_waits").locator(".age")).to_have_text(waits)
    visit(page, f"/incidents/{incident.id}/register")
    expect(page.locator('[data-label="Found"]')).to_have_text(times)
    visit(page, f"/incidents/{incident.id}/timeline")
    expect(page.locator("tr", has_text="entered as red").locator("td > time")).to_have_text(times[::-1])
