import re

import pytest
from playwright.sync_api import expect

from app.vocabulary import ROLES
from tests.support.browser import catch_up, expect_counts, expect_live, panel, press, visit


def report_unable(incident, kind):
    request = incident.post("/requests", kind=kind)
    incident.post(f"/requests/{request['id']}/unable")


def alarmed_command_board(incident, devices, link):
    page = devices.join(incident, "command", port=link.port)
    report_unable(incident, "bus")
    catch_up(incident, page)
    assert page.evaluate("alarms") == 1
    return page


@pytest.mark.slow
def test_eight_tabs_of_one_browser_all_stay_live_and_can_act(incident, devices):
    """Another dispatch product froze once a seventh tab was open. Every tab here must stay live."""
    first = devices.join(incident, "command")
    with_counts = (role for role in ROLES if role not in ("command", "triage", "reunification"))
    names = ("register", "timeline", *with_counts, "triage")
    tabs = [first, *(visit(first.context.new_page(), f"/incidents/{incident.id}/{name}") for name in names)]
    press(tabs[-1], "Yellow, delayed")
    expect_counts(*tabs, yellow=1)


def test_after_a_cut_link_the_board_says_so_catches_up_and_sounds_only_what_is_new(incident, devices, link):
    """Another dispatch product sounded its old alarms again each time it reconnected.

    A board that has been cut off must catch up, and sound only the alarms that are new to it.
    """
    page = alarmed_command_board(incident, devices, link)
    link.cut()
    expect(page.locator("#connection")).to_have_text(re.compile("Reconnecting|Offline"))
    incident.patient("red")
    link.restore()
    expect_live(page)
    expect_counts(page, red=1)
    expect(panel(page, "alerts")).to_contain_text("unable to send")
    assert page.evaluate("alarms") == 1

    link.cut()
    report_unable(incident, "engine")
    link.restore()
    catch_up(incident, page)
    assert page.evaluate("alarms") == 2

    visit(page, page.url)
    expect(panel(page, "alerts").locator(".alert")).to_have_count(2)
    assert page.evaluate("alarms") == 0


def test_a_link_that_goes_silent_without_closing_is_noticed_and_replaced(incident, devices, link):
    """A link can die without closing, and the board must not go on looking live.

    The test moves the page's clock forward, so that it does not have to wait.
    """
    page = alarmed_command_board(incident, devices, link)
    page.clock.install()
    visit(page, page.url)
    link.go_silent()
    incident.patient("red")
    page.clock.fast_forward("00:30")
    page.clock.fast_forward("00:10")
    expect(page.locator("#connection")).to_have_text(re.compile(r"Offline, data \d+\s(s|min) old"))
    expect_counts(page)

    link.restore()
    page.clock.fast_forward("00:15")
    expect_live(page)
    expect_counts(page, red=1)
    assert page.evaluate("alarms") == 0


def test_a_board_catches_up_after_the_server_restarts(server, incident, devices):
    page = devices.join(incident, "treatment")
    server.stop()
    expect(page.locator("#connection")).to_have_text(re.compile("Reconnecting|Offline"))
    server.start()
    incident.patient("green")
    expect_counts(page, green=1)
    expect_live(page)


def test_revoking_an_invitation_takes_its_board_off_the_screen(incident, devices):
    incident.patient("red", tag="A1")
    tablet, command = devices.join(incident, "treatment"), devices.join(incident, "command")
    expect(tablet.locator("body")).to_contain_text("A1")
    press(command, "Invite responders", "Revoke Treatment")
    expect(tablet.get_by_text(re.compile("Join (an incident|with a code)")).first).to_be_visible()
    expect(tablet.locator("body")).not_to_contain_text("A1")
    expect_live(command)
