"""Tourniquets, leaving and questions on a patient's sheet, with and without a signal."""

import pytest
from playwright.sync_api import expect

from tests.support.browser import PHONE, button, catch_up, dialog, fill, panel, press
from tests.support.driving import ago
from tests.support.offline import expect_waiting, lose_signal, wait_until_sent


def open_sheet(page, patient, section):
    page.locator(f'main [data-dialog="patient/{patient["id"]}"]').first.click()
    dialog(page).get_by_text(section, exact=True).click()
    return dialog(page)


@pytest.mark.parametrize("signal", [True, False])
def test_two_tourniquets_go_on_one_comes_off_and_the_patient_walks_away(incident, devices, link, signal):
    patient = incident.patient("yellow", tag="A1")
    phone = devices.join(incident, "treatment", PHONE, port=link.port)
    if not signal:
        lose_signal(link, phone)
    sheet = open_sheet(phone, patient, "Tourniquets, by limb")

    for limb, minutes, done in (
        ("Left leg", "20", "Put on"),
        ("Right arm", "9", "Put on"),
        ("Left leg", "", "Taken off"),
    ):
        sheet.get_by_label(limb).check()
        fill(sheet, {"How many minutes ago": minutes})
        press(sheet, done)
        expect(sheet.get_by_label("Not known")).to_be_checked()
    sheet.get_by_text("Leaving without transport").click()
    press(sheet, "Walked away")
    expect(sheet.locator("#patient-now > p")).to_contain_text("Left")
    link.restore()
    wait_until_sent(phone)

    now = incident.reread(patient)
    assert ([each["limb"] for each in now["tourniquets"]], now["disposition"]) == (
        ["right_arm"],
        "walked_away",
    )
    assert now["tourniquet_at"] < ago(8)


def test_a_release_with_no_signal_of_someone_since_loaded_is_asked_about(incident, devices, link):
    patient = incident.patient("yellow", tag="A1")
    phone = devices.join(incident, "treatment", PHONE, port=link.port)
    lose_signal(link, phone)
    incident.load(incident.unit(call_sign="Medic 1"), [patient], incident.hospital(), depart=True)
    press(open_sheet(phone, patient, "Leaving without transport"), "Refused care")
    expect_waiting(phone, 1)
    link.restore()

    desk = devices.join(incident, "transportation")
    press(panel(desk, "alerts"), "On Medic 1")

    expect(button(desk, "On Medic 1")).to_have_count(0)
    now = incident.reread(patient)
    assert (now["status"], now["disposition"], now["questions"]) == ("en_route", None, [])


def test_a_name_is_chosen_where_both_can_be_read_and_a_color_with_no_signal(incident, devices, link):
    patient = incident.patient("yellow", tag="A1", name="Maria Example", occurred_at=ago(30))
    other, seen = incident.as_role("treatment"), incident.sequence
    incident.on(patient, "confirm-name", name="Maria Example")
    incident.on(patient, "triage", category="red")
    other.patch(f"/patients/{patient['id']}", name="Ana Sample", seen=seen, occurred_at=ago(0))
    other.on(patient, "triage", category="green", seen=seen, occurred_at=ago(0))
    tablet = devices.join(incident, "treatment", port=link.port)

    press(tablet, "+1 more")
    names = tablet.locator(".alert", has_text="different names")
    expect(names.get_by_role("button")).to_have_text(["Open patient", "Seen"])
    press(names, "Open patient")
    press(dialog(tablet), "Maria Example")
    expect(names).to_have_count(0)
    press(dialog(tablet), "Close")
    catch_up(incident, tablet)
    lose_signal(link, tablet)
    press(panel(tablet, "alerts"), "Is red")

    expect(tablet.locator(f"#incoming-{patient['id']}")).to_have_attribute(
        "data-local-unsent", "Not sent yet: Now red"
    )
    link.restore()
    wait_until_sent(tablet)
    now = incident.reread(patient)
    assert (now["name"], now["category"], now["questions"]) == ("Maria Example", "red", [])


def test_an_undo_that_finds_no_signal_is_still_offered(incident, devices, link):
    patient = incident.patient("yellow", tag="A1")
    phone = devices.join(incident, "treatment", PHONE, port=link.port)
    press(open_sheet(phone, patient, "Leaving without transport"), "Walked away")
    toast = phone.locator("#toast")
    expect(toast).to_contain_text("left the scene")
    lose_signal(link, phone)
    press(toast, "Undo")
    expect(toast).to_contain_text("No answer")
    link.restore()

    press(toast, "Undo")

    expect(toast).to_contain_text("Undone")
    assert incident.reread(patient)["status"] == "scene"


def test_giving_the_limb_after_tourniquet_on_now_makes_no_second_one(incident, devices):
    patient = incident.patient("yellow", tag="A1")
    sheet = open_sheet(devices.join(incident, "treatment", PHONE), patient, "Tourniquets, by limb")
    press(sheet, "Tourniquet on now")
    expect(sheet.locator("#patient-limb")).to_be_visible()
    (first,) = incident.reread(patient)["tourniquets"]
    press(sheet.locator("#patient-limb"), "Left leg")
    expect(sheet.locator("#patient-limb")).to_have_count(0)
    assert incident.reread(patient)["tourniquets"] == [first | {"limb": "left_leg"}]
