"""What a phone offers to send takes in the entries that the board has yet to show."""

import pytest
from playwright.sync_api import expect

from tests.support.browser import button, dialog, expect_live, panel, press, show, visit
from tests.support.offline import expect_waiting, lose_signal, supplied, tap, wait_until_sent
from tests.support.taps import IN_ONE_HAND, Taps


class Scene:
    def __init__(self, incident, devices, link):
        self.incident, self.devices, self.link = incident, devices, link
        self.harbor = incident.hospital("Harbor", travel_minutes=8, trauma_level=1)
        self.ridge = incident.hospital("Ridge", travel_minutes=14, trauma_level=1)
        self.units = incident.post("/units/check-in", call_signs="M12, M33")

    def phone(self, board="solo"):
        page = self.devices.join(self.incident, "command", IN_ONE_HAND, port=self.link.port, has_touch=True)
        visit(page, f"/incidents/{self.incident.id}/{board}")
        return supplied(page) if board == "solo" else page

    def load(self, color, **more):
        return self.incident.load(
            self.units[0], [self.incident.patient(color, tag="A1")], self.harbor, **more
        )

    def regain_signal(self, page):
        self.link.restore()
        expect_live(page)
        wait_until_sent(page)

    def loads(self):
        return [(each["hospital_id"], each["status"]) for each in self.incident.get("/transports")]


@pytest.fixture
def scene(open_incident, devices, link):
    return Scene(open_incident("houston"), devices, link)


def send(page):
    Taps(page).tap(panel(page, "next_load").get_by_role("button", name="Send"))


@pytest.mark.parametrize("saved_first", [True, False])
def test_a_load_leaves_for_the_hospital_that_was_chosen_with_no_signal(scene, saved_first):
    scene.load("red")
    page = scene.phone("transportation")
    lose_signal(scene.link, page)
    panel(page, "unit_chips").locator("button.loaded").click()
    dialog(page).locator("[name=hospital_id]").select_option(label="Ridge")
    if saved_first:
        press(dialog(page), "Save destination")
        expect_waiting(page, 1)
        press(dialog(page), "Close")
        expect(panel(page, "next_load").locator(".where:visible")).to_have_text("to Ridge")
        send(page)
    else:
        press(dialog(page), "Depart")
    expect_waiting(page, 2)

    scene.regain_signal(page)

    assert scene.loads() == [(scene.ridge["id"], "en_route")]
    expect_waiting(page, 0)


def test_a_loaded_patients_new_color_shows_beside_send(scene):
    scene.load("green")
    page = scene.phone()
    lose_signal(scene.link, page)
    show(page, "patients")
    panel(page, "everyone").locator("button.open").click()
    dialog(page).get_by_role("button", name="Red").first.click()
    expect(panel(page, "next_load")).to_contain_text("A1 is now red.")


def test_a_second_sheet_is_sent_though_the_first_got_no_answer(scene):
    for _ in range(2):
        scene.incident.patient("red")
    page = scene.phone()
    sheet = page.locator("#send")
    press(page, "Change the next load, Medic 12")
    scene.link.go_silent()
    press(sheet, "Send", "Close")
    press(page, "Change the next load, Medic 33")
    sheet.get_by_label("Ridge").check()
    press(sheet, "Send")
    expect_waiting(page, 2)
    scene.link.cut()

    scene.regain_signal(page)

    assert scene.loads() == [(each["id"], "en_route") for each in (scene.harbor, scene.ridge)]


def test_a_refused_load_says_so_and_is_not_offered_again(scene):
    scene.incident.patient("red", tag="A1")
    page = scene.phone()
    refusal = {"detail": "Harbor is full.", "warnings": ["Harbor is full."]}
    lose_signal(scene.link, page)
    send(page)
    expect_waiting(page, 1)
    page.route("**/recommendations/accept", lambda route: route.fulfill(status=409, json=refusal))

    scene.regain_signal(page)

    expect(page.locator("#toast")).to_contain_text("Not saved: Medic 12 departed with A1")
    expect(panel(page, "next_load").get_by_role("button", name="Send")).to_have_count(0)
    press(page.locator("#toast"), "Fix")
    expect(page.locator("#outbox")).to_contain_text("Harbor is full.")


def test_a_child_withdraws_the_advice_and_outlasts_an_undo_that_failed(scene):
    page = scene.phone()
    page.locator(".pad [data-triage=red]").click()
    advice = panel(page, "next_load").get_by_role("button", name="Send")
    expect(advice).to_be_visible()
    expect(page.locator("#result")).to_contain_text("saved")
    lose_signal(scene.link, page)
    press(page, "Child")
    expect(advice).to_have_count(0)
    press(page.locator("#result"), "Undo")
    expect(page.locator("#toast.failed")).to_be_visible()

    scene.regain_signal(page)

    assert [each["child"] for each in scene.incident.get("/patients")] == [True]


def test_sex_and_age_are_not_offered_for_a_tag_that_may_be_on_two_people(scene):
    scene.incident.patient("red", tag="A1", age_band="child")
    page = scene.devices.join(scene.incident, "triage")
    tap(page, "A1", "green")
    expect(page.locator("#result")).to_contain_text("It may be two people")
    expect(button(page, "Adult")).to_be_disabled()


def test_all_arrived_confirms_no_hospital_that_it_did_not_show(scene):
    load = scene.load("red", depart=True)
    page = scene.phone()
    press(panel(page, "finish"), "Close incident")
    expect(dialog(page)).to_contain_text("Medic 12 to Harbor")
    scene.incident.patch(f"/transports/{load['id']}", hospital_id=scene.ridge["id"])

    press(dialog(page), "All arrived, and close")

    expect(dialog(page)).to_contain_text("Medic 12 to Ridge")
    assert scene.loads() == [(scene.ridge["id"], "en_route")]


def test_closing_says_that_the_phone_still_holds_a_patient(scene):
    scene.load("red", depart=True)
    page = scene.phone()
    page.route("**/patients", lambda route: route.abort())
    page.locator(".pad [data-triage=red]").click()
    expect_waiting(page, 1)
    show(page, "command")
    press(page, "Close or reopen")
    expect(dialog(page).get_by_text("entries that are not saved yet")).to_be_visible()
    expect(button(dialog(page), "All arrived, and close")).to_have_count(0)
