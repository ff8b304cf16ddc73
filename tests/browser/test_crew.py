"""A crew reports from its vehicle, and Transportation and the hospital see it."""

from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.support.browser import button, panel, press, visit
from tests.support.crews import Run
from tests.support.offline import expect_waiting, lose_signal, wait_until_sent
from tests.support.taps import IN_ONE_HAND, Taps


@pytest.fixture
def run(incident):
    return Run.begin(incident)


def in_the_cab(devices, run, **options):
    invitation = run.incident.post("/invitations", role="crew", unit_id=run.unit["id"])
    return visit(devices.new(IN_ONE_HAND, has_touch=True, **options), urlsplit(invitation["url"]).path)


def test_each_report_reaches_transportation_and_the_hospitals(run, incident, devices):
    incident.patient("green", tag="Z77")
    cab, desk = in_the_cab(devices, run), devices.join(incident, "transportation")
    central, harbor = (
        devices.join(incident, "hospital", hospital=each) for each in (run.central, run.harbor)
    )
    thumb = Taps(cab)
    expect(cab.get_by_role("link", name="Call ED")).to_have_attribute("href", "tel:3605550100,12")
    assert "Z77" not in cab.content()

    thumb.tap(button(cab, "Patient worse"))
    thumb.tap(button(cab, "Y2: Now red"))
    for page in (desk, central):
        expect(panel(page, "alerts")).to_contain_text("Y2 on Medic 12 is worse: now red")

    press(cab, "Diverting", "Harbor")
    expect(panel(central, "alerts")).to_contain_text("No longer coming")
    expect(panel(harbor, "inbound")).to_contain_text("Medic 12")
    expect(cab.get_by_role("link", name="Call ED")).to_have_attribute("href", "tel:3605550199")

    press(cab, "Broke down")
    for page in (desk, harbor):
        expect(panel(page, "alerts")).to_contain_text("Medic 12 has broken down")

    press(cab, "Moving again", "Arrived")
    expect(panel(harbor, "arrived")).to_contain_text("Y2")
    press(cab, "Available")
    expect(panel(desk, "vehicles")).to_contain_text("Medic 12")
    expect(cab.get_by_role("heading", name="No load")).to_be_visible()
    assert incident.queue() == ["Medic 12"]


def test_with_no_signal_a_crew_diverts_arrives_and_is_available(run, incident, devices, link):
    cab = in_the_cab(devices, run, port=link.port)
    press(cab, "Diverting")
    expect(button(cab, "Harbor")).to_be_visible()
    lose_signal(link, cab)

    press(cab, "Harbor")
    expect(cab.get_by_role("heading", name="Harbor")).to_be_visible()
    press(cab, "Arrived", "Available")
    expect_waiting(cab, 3)
    link.restore()
    wait_until_sent(cab)

    there = incident.reread(run.red)
    assert (there["status"], there["hospital_id"]) == ("arrived", run.harbor["id"])
    assert incident.queue() == ["Medic 12"]


def test_an_arrival_is_at_the_hospital_that_the_crew_was_shown(run, incident, devices, link):
    cab = in_the_cab(devices, run, port=link.port)
    lose_signal(link, cab)
    incident.patch(f"/transports/{run.load['id']}", hospital_id=run.harbor["id"], override_reason="Closer")
    press(cab, "Arrived")
    expect_waiting(cab, 1)
    link.restore()
    wait_until_sent(cab)
    assert incident.reread(run.red)["hospital_id"] == run.central["id"]
