"""One incident from first-run setup to closing, by clicks and typing alone, with a device for each role."""

import pytest
from playwright.sync_api import expect

from app.services.access import accounts
from tests.support.browser import (
    LAPTOP,
    SIZES,
    be_guided,
    button,
    choice,
    dialog,
    expect_counts,
    expect_live,
    field,
    fill,
    panel,
    pick,
    press,
    submit,
    visit,
)

HOSPITAL = "Harbor General"
BOARDS = ("command", "medical", "triage", "treatment", "transportation", "dispatch")


class Scene:
    def __init__(self, pages):
        self.all = [pages[role] for role in BOARDS]
        self.command, self.medical, self.triage, self.treatment, self.transport, self.dispatch = (
            pages[role] for role in BOARDS
        )

    def expect_stages(self, **stages):
        for stage in ("scene", "treatment", "loaded", "en_route", "arrived"):
            expect(self.command.locator(f'[data-stage="{stage}"]')).to_have_text(str(stages.get(stage, 0)))

    def expect_places_left(self, *places):
        expect(panel(self.transport, "status_board").locator(".left")).to_have_text(list(places))
        expect(panel(self.medical, "hospital_summary").locator(".left")).to_have_text(list(places))

    def expect_run_card(self, kind, *needed_requested_coming_arrived):
        expect(self.command.locator(f"#card-{kind} td")).to_have_text(list(needed_requested_coming_arrived))


@pytest.mark.slow
def test_a_kitsap_incident_runs_from_setup_to_closing_with_no_board_reloaded(server, devices):
    with server.database.write() as session:
        secret = accounts.issue_setup_link(session)
    command = set_up_and_open(devices.new(), secret)
    scene = Scene({"command": command} | {role: invite(devices, command, role) for role in BOARDS[1:]})
    reloaded = []
    for page in scene.all:
        page.on("domcontentloaded", lambda page: reloaded.append(page.url))

    for step in (declare, send_units, triage, treat, poll_hospital, load, deliver, close_and_reopen):
        step(scene)

    expect_counts(*scene.all, red=2, yellow=1, green=4)
    assert reloaded == []


def set_up_and_open(page, secret):
    page.goto(f"/setup/{secret}")
    assert page.evaluate("isSecureContext") is False
    fill(page, {"Username": "chief", "Password": "correct horse battery"})
    press(page, "Create administrator")
    expect_live(page)
    fill(page, {"Name": "Highway 3 bus crash", "Rough count of patients": "14"})
    page.get_by_label("Plan").filter(visible=True).select_option(label="Kitsap County")
    press(page, "Open incident")
    expect(panel(page, "heading")).to_contain_text("Highway 3 bus crash")
    expect_live(page)
    return page


def invite(devices, command, role):
    """Triage types the short code. The others follow the link."""
    press(command, f"Invite {role.capitalize()}", "Make invitation")
    page = devices.new(SIZES.get(role, LAPTOP))
    if role == "triage":
        page.goto("/")
        code = dialog(command).locator(".code").inner_text()
        fill(page, {"Code from Command": code.lower(), "Your call sign (optional)": "Engine 41"})
        press(page, "Join")
        expect_live(page)
    else:
        visit(page, field(command, "Or send this link").input_value())
    assert page.url.endswith(f"/{role}")
    press(dialog(command), "Close")
    return page


def declare(scene):
    press(panel(scene.command, "level"), "Declare Level 2")
    for page in scene.all:
        expect(panel(page, "heading")).to_contain_text("Level 2")
    for page in scene.all[1:]:
        press(page.locator(".alert", has_text="declared Level 2"), "Seen")
    expect(panel(scene.dispatch, "requests")).to_contain_text("6 × MEDIC")
    scene.expect_run_card("als_ambulance", "6", "6", "0", "0")


def send_units(scene):
    press(scene.dispatch, "Acknowledge MEDIC")
    owed = panel(scene.command, "run_card").get_by_role("listitem")
    expect(owed.filter(has_text="6 × MEDIC")).to_contain_text("Acknowledged")

    submit(scene.dispatch, "Fill MEDIC", {"Call signs": "Medic 1, Medic 2"}, "Send units")
    expect(owed.filter(has_text="MEDIC")).to_contain_text("4 × MEDIC")
    press(scene.dispatch, "Mark on scene: Medic 1")
    press(scene.transport, "Medic 2 is here")
    expect(scene.command.locator("#card-als_ambulance td").last).to_have_text("2")
    expect(panel(scene.dispatch, "responding")).not_to_contain_text("Medic")

    submit(scene.dispatch, "Unable to send AIR", {"Why (optional)": "Out of service"}, "Report unable")
    for page in (scene.command, scene.medical):
        expect(panel(page, "alerts")).to_contain_text("unable to send 1 × AIR: Out of service")
        press(page, "Seen")
        expect(panel(page, "alerts")).to_be_hidden()

    press(scene.dispatch, "Mark done: Notify DEM")
    expect(panel(scene.dispatch, "notifications").locator("header > b")).to_have_text("3")
    expect(panel(scene.command, "latest")).to_contain_text("Notify DEM")


def triage(scene):
    phone = scene.triage
    fill(phone, {"Tag (optional)": "K1", "Location": "Bus"})
    press(phone, "Red, immediate")
    expect_counts(*scene.all, red=1)
    expect(scene.command.locator("#position-triage")).to_contain_text("Engine 41")

    fill(phone, {"Tag (optional)": "K2"})
    be_guided(phone, "start", "No", "Yes", "Over 30")
    expect(phone.locator("#result")).to_contain_text("START: Breathing over 30 a minute")
    fill(phone, {"Tag (optional)": "K3"})
    be_guided(phone, "sick_not_sick", "Not sick", "No")
    submit(phone, "Several greens", {"How many can walk?": "4", "Where are they?": "Verge"}, "Add greens")
    expect_counts(*scene.all, red=2, yellow=1, green=4)
    expect(panel(scene.medical, "locations").get_by_role("row", name="Bus").locator(".sum")).to_have_text("3")

    press(phone, "Black, dead")
    expect_counts(*scene.all, red=2, yellow=1, green=4, black=1)
    press(phone.locator("#result"), "Undo")
    expect_counts(*scene.all, red=2, yellow=1, green=4)


def treat(scene):
    tablet = scene.treatment
    press(tablet, "Receive K1", "Receive K3")
    scene.expect_stages(scene=5, treatment=2)
    tablet.locator("#area-red").get_by_text("K1", exact=True).click()
    fill(dialog(tablet), {"Pulse": "128", "Systolic": "88"})
    dialog(tablet).get_by_label("Oxygen").check()
    press(tablet, "Save vitals and note")
    expect(tablet.locator("#patient-notes")).to_contain_text("128")
    press(dialog(tablet), "Close")
    expect(tablet.locator("#area-red")).to_contain_text("Oxygen")
    press(tablet, "Mark ready: K1")
    expect(panel(scene.transport, "waiting").locator("li", has_text="K1")).to_contain_text("Ready")
    expect(panel(scene.medical, "groups")).to_contain_text("1 ready")


def poll_hospital(scene):
    desk = scene.transport
    press(desk, "Add a hospital")
    fill(desk, {"Hospital name": HOSPITAL})
    desk.get_by_label("Adult trauma level").select_option(label="Level 2")
    press(desk, "Add hospital")
    scene.expect_places_left("?", "?", "?")
    fill(desk, {"Red beds": "1", "Yellow beds": "3", "Green beds": "10", "Travel minutes": "12"})
    press(desk, "Save report")
    scene.expect_places_left("1", "3", "10")


def load(scene):
    desk = scene.transport
    pick(desk, "K1", "Medic 1", HOSPITAL)
    press(desk, "Load")
    scene.expect_stages(scene=5, treatment=1, loaded=1)
    scene.expect_places_left("Full", "3", "10")
    expect(scene.treatment.locator("#area-red")).not_to_contain_text("K1")

    pick(desk, "K2", "Medic 2", HOSPITAL)
    press(desk, "Load")
    expect(desk.locator("#override")).to_contain_text(f"{HOSPITAL} is full for red")
    fill(desk, {"Reason for going ahead": "Hospital agreed"})
    press(desk, "Go ahead")
    scene.expect_places_left("1 over", "3", "10")
    expect(panel(scene.command, "latest")).to_contain_text("Reason: Hospital agreed")

    press(desk, "Change the load of Medic 2", "Cancel load")
    scene.expect_places_left("Full", "3", "10")
    expect(choice(desk, "K2")).not_to_be_checked()

    press(desk, "Change the load of Medic 1")
    dialog(desk).get_by_label("K3").check()
    press(desk, "Change load")
    scene.expect_places_left("Full", "2", "10")
    scene.expect_stages(scene=5, loaded=2)


def deliver(scene):
    press(scene.transport, "Depart Medic 1")
    scene.expect_stages(scene=5, en_route=2)
    press(scene.transport, "Arrived Medic 1")
    scene.expect_stages(scene=5, arrived=2)
    press(scene.transport, "Returned: Medic 1")
    expect(choice(scene.transport, "Medic 1")).to_be_visible()
    expect(panel(scene.medical, "groups")).to_contain_text("2 vehicles staged")


def close_and_reopen(scene):
    press(scene.command, "Close or reopen")
    expect(dialog(scene.command)).to_contain_text("5 patients unaccounted for")
    expect(dialog(scene.command)).to_contain_text("K2")
    fill(scene.command, {"Reason for closing anyway": "Handed over to the county"})
    press(scene.command, "Close incident")
    for page in scene.all:
        expect(panel(page, "heading")).to_contain_text("CLOSED")
    expect(button(scene.command, "Close incident")).to_be_hidden()
    press(scene.command, "Close or reopen", "Reopen incident")
    for page in scene.all:
        expect(panel(page, "heading")).not_to_contain_text("CLOSED")
