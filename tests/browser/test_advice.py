"""Advice and the forecast on the boards, under a plan where Transportation picks the hospitals."""

import pytest
from playwright.sync_api import expect

from tests.support.browser import button, catch_up, centre, panel, pick, press, stop_the_stopwatch


@pytest.fixture
def incident(open_incident):
    incident = open_incident("houston")
    incident.hospital("Bayou General", travel_minutes=8)
    incident.hospital("Gulf Plain", travel_minutes=25)
    incident.unit(call_sign="Medic 1")
    return incident


def accept_button(page):
    return panel(page, "advice").get_by_role("button", name="Accept").first


def test_advice_is_accepted_in_one_tap_or_changed_first(incident, devices):
    for tag in ("A1", "A2"):
        incident.patient("red", tag=tag)
    incident.unit(call_sign="Medic 2")
    desk = devices.join(incident, "transportation")

    accept_button(desk).click()
    expect(panel(desk, "loads")).to_contain_text("Medic 1 → Bayou General Red A1")

    press(desk, "Change the advice for Medic 2")
    expect(desk.locator("#load output")).to_have_text(["A2", "Medic 2", "Bayou General"])
    pick(desk, "Gulf Plain")
    press(desk, "Load")
    expect(panel(desk, "loads")).to_contain_text("Medic 2 → Gulf Plain Red A2")


def test_advice_does_not_change_under_a_finger_and_is_checked_again(incident, devices):
    aimed_at = incident.patient("yellow", tag="A1")
    desk = devices.join(incident, "transportation")
    stop_the_stopwatch(desk)
    accept_button(desk).hover()
    desk.mouse.down()

    with desk.expect_console_message(lambda message: message.text == "B1 heard"):
        desk.evaluate("""document.querySelector("#socket")._htmx.ws.connection.socket.addEventListener(
          "message", ({ data }) => data.includes("B1") && setTimeout(() => console.log("B1 heard"), 100))""")
        incident.patient("red", tag="B1")
    assert "B1" not in panel(desk, "advice").inner_text()
    desk.mouse.up()

    expect(desk.locator("#override")).to_contain_text("B1 (red) now needs Medic 1")
    desk.get_by_label("Reason for going ahead").fill("Already aboard")
    press(desk, "Go ahead")
    expect(button(desk, "Depart Medic 1")).to_be_visible()
    assert incident.get("/transports")[0]["patient_ids"] == [aimed_at["id"]]


def test_advice_that_has_just_changed_ignores_a_tap_meant_for_the_old(incident, devices):
    incident.patient("yellow", tag="A1")
    desk = devices.join(incident, "transportation")
    accept_button(desk).click(trial=True)
    desk.mouse.move(0, 0)
    animations = desk.context.new_cdp_session(desk)
    animations.send("Animation.setPlaybackRate", {"playbackRate": 0})  # However slow the machine is.
    writes = []
    desk.on("request", lambda request: request.method == "POST" and writes.append(request.url))

    incident.patient("red", tag="B1")
    catch_up(incident, desk)
    desk.mouse.click(*centre(accept_button(desk)))
    animations.send("Animation.setPlaybackRate", {"playbackRate": 1})
    accept_button(desk).click(trial=True)
    assert writes == []

    accept_button(desk).click()
    expect(panel(desk, "loads")).to_contain_text("Red B1")


def test_the_forecast_leads_to_a_request_in_one_tap_and_does_not_offer_it_twice(incident, devices):
    for _ in range(3):
        incident.patient("red")
    medical, command = devices.join(incident, "medical"), devices.join(incident, "command")

    panel(medical, "forecast").get_by_role("button", name="Request 2 more").click()

    for board in (medical, command):
        expect(panel(board, "forecast")).to_contain_text("With 2 requested")
        expect(panel(board, "forecast").get_by_role("button", name="Request")).to_have_count(0)
    assert [(each["kind"], each["quantity"]) for each in incident.get("/requests")] == [("bls_ambulance", 2)]
    press(command, "Assumptions")
    expect(command.locator("#dialog")).to_contain_text("each way 8 min")
