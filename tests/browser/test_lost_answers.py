"""The server made the change, and the browser never heard."""

from playwright.sync_api import expect

from tests.support.browser import dialog, expect_counts, field, fill, panel, pick, press
from tests.support.offline import supplied


def expect_no_answer(page):
    expect(page.get_by_text("No answer from the server")).to_be_visible()


def expect_kept(page):
    expect(page.locator("#toast")).to_contain_text("waiting. Kept on this device")


def test_a_triage_tap_whose_answer_is_lost_counts_once(incident, devices, link):
    phone = supplied(devices.join(incident, "triage", port=link.port))
    link.lose_answers()
    press(phone, "Red, immediate")
    expect_counts(phone, red=1)
    press(phone, "Yellow, delayed")
    expect(phone.locator("#result")).to_contain_text("#2 not sent yet")
    link.restore()
    expect(phone.locator("#result")).to_contain_text("#2 saved")
    assert incident.colours() == {"red": 1, "yellow": 1}


def test_greens_whose_answer_is_lost_count_once_and_the_next_group_still_counts(incident, devices, link):
    phone = devices.join(incident, "triage", port=link.port)
    press(phone, "Several greens")
    fill(phone, {"How many can walk?": "5"})
    link.lose_answers()
    press(phone, "Add greens")
    expect_kept(phone)
    expect_counts(phone, green=5)
    link.restore()
    expect(phone.locator("#toast")).to_contain_text("5 greens entered")
    assert incident.colours() == {"green": 5}

    press(phone, "Several greens")
    fill(phone, {"How many can walk?": "5"})
    press(phone, "Add greens")
    expect_counts(phone, green=10)


def test_a_departure_of_some_minutes_ago_sent_again_counts_its_patients_once(incident, devices, link):
    desk = devices.join(incident, "transportation", port=link.port)
    press(desk, "Already left")
    typed = {"Call sign or description": "Police car", "Patients with no record": "2"}
    fill(desk, typed | {"Left how many minutes ago": "10"})
    link.lose_answers()
    press(desk, "Record departure")
    expect_kept(desk)
    link.restore()
    expect(desk.locator("#toast")).to_contain_text("Police car departed")
    assert incident.colours() == {"untriaged": 2}


def test_a_colour_chosen_again_after_another_is_a_new_retriage(incident, devices, link):
    patient = incident.patient("green", tag="A1")
    tablet = devices.join(incident, "treatment", port=link.port)
    panel(tablet, "incoming").get_by_text("A1", exact=True).click()
    link.lose_answers()
    press(dialog(tablet), "Red")
    expect_kept(tablet)
    link.restore()
    press(dialog(tablet), "Yellow")
    expect(tablet.locator("#toast")).to_contain_text("red to yellow")
    with tablet.expect_response("**/triage"):
        press(dialog(tablet), "Red")
    assert incident.reread(patient)["category"] == "red"


def test_a_hazard_sent_again_counts_once(incident, devices, link):
    command = devices.join(incident, "command", port=link.port)
    press(command, "Menu for Command")
    press(command.locator("#menu"), "Alert everyone to a hazard")
    dialog(command).get_by_role("textbox").fill("Wires down")
    link.lose_answers()
    command.keyboard.press("Enter")
    expect_no_answer(command)
    expect(panel(command, "latest")).to_contain_text("Wires down")
    link.restore()
    command.keyboard.press("Enter")
    expect(command.locator("#toast")).to_contain_text("Already saved, and not counted again")
    assert len(incident.get("/hazards")) == 1


def test_an_overridden_closing_sent_again_keeps_its_reason(incident, devices, link):
    incident.patient("red")
    command = devices.join(incident, "command", port=link.port)
    press(command, "Close or reopen", "Close incident")
    fill(command, {"Reason for going ahead": "Handed over"})
    link.cut()
    press(command, "Go ahead")
    expect_no_answer(command)
    link.restore()
    press(command, "Close incident")
    expect(panel(command, "latest")).to_contain_text("Reason: Handed over")


def test_a_load_whose_answer_is_lost_shows_on_the_board_and_is_not_called_unsaved(incident, devices, link):
    incident.patient("red", tag="A1")
    incident.unit(call_sign="Medic 1")
    desk = devices.join(incident, "transportation", port=link.port)
    pick(desk, "A1", "Medic 1")
    link.lose_answers()
    press(desk, "Load")
    expect_kept(desk)
    expect(panel(desk, "loads")).to_contain_text("A1")
    expect(desk.locator("#toast")).not_to_contain_text("Not saved")


def test_a_dialog_that_cannot_be_redrawn_stays_open_with_what_was_typed(incident, devices):
    incident.patient("yellow", tag="A1", in_treatment=True)
    tablet = devices.join(incident, "treatment")
    tablet.locator("#area-yellow").get_by_text("A1", exact=True).click()
    fill(tablet, {"Note": "Getting wor"})
    tablet.route("**/dialogs/**", lambda route: route.abort())
    press(dialog(tablet), "Red")
    expect(tablet.locator("#toast")).to_contain_text("yellow to red")
    expect(field(tablet, "Note")).to_be_visible()
    expect(field(tablet, "Note")).to_have_value("Getting wor")
    expect(dialog(tablet).get_by_role("alert")).to_contain_text("may be out of date")
