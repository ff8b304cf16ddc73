"""What a phone shows first, and what it leaves uncovered."""

import pytest
from playwright.sync_api import expect

from tests.support.browser import TABLET, button, dialog, panel, press, show, visit
from tests.support.taps import IN_ONE_HAND, Taps

BOARDS = ("solo", "triage", "treatment", "transportation", "command", "medical")
BARS = """() => [...document.querySelectorAll(".strip, .bar, .alerts")]
  .reduce((height, each) => height + each.getBoundingClientRect().height, 0)"""
SMALL_FIELDS = """() => [...document.querySelectorAll("input, select, textarea")]
  .filter((each) => !["checkbox", "radio", "hidden"].includes(each.type))
  .filter((each) => parseFloat(getComputedStyle(each).fontSize) < 16).map((each) => each.outerHTML)"""


@pytest.fixture
def phone(incident, devices):
    return devices.join(incident, "command", IN_ONE_HAND, has_touch=True, is_mobile=True)


def open_board(page, incident, name):
    return visit(page, f"/incidents/{incident.id}/{name}")


def test_the_strip_and_three_alerts_take_a_quarter_of_the_screen_and_no_field_is_small(incident, phone):
    incident.patient("red")
    for hazard in ("Fuel on the road", "Wires down across both lanes, east of the overpass", "Ice"):
        incident.as_role("staging").post("/hazards", text=hazard)
    for name in BOARDS:
        open_board(phone, incident, name)
        assert phone.evaluate(BARS) <= IN_ONE_HAND[1] / 4, name
        assert phone.evaluate(SMALL_FIELDS) == [], name
        expect(phone.locator(".alert:visible")).to_have_count(1)

    press(phone, "+2 more")
    expect(phone.locator(".alert:visible")).to_have_count(3)


def test_treatment_begins_with_the_reds_and_a_refusal_takes_two_taps(incident, phone):
    incident.patient("black", tag="B1")
    green = incident.patient("green", tag="G1", in_treatment=True)
    incident.patient("yellow", tag="Y1")
    incident.patient("red", tag="R2")
    incident.patient("red", tag="R1", in_treatment=True)
    open_board(phone, incident, "treatment")
    tags = phone.locator("main .tag:visible")
    downward = sorted(tags.all(), key=lambda each: each.bounding_box()["y"])
    assert [each.text_content() for each in downward] == ["R1", "R2", "Y1", "G1"]

    thumb = Taps(phone)
    thumb.tap(downward[-1])
    thumb.tap(button(dialog(phone), "Refused care"))

    expect(phone.locator("#toast")).to_contain_text("G1")
    assert (thumb.taps, incident.reread(green)["disposition"]) == (2, "refused")


def test_the_toast_covers_no_control_and_moves_none(incident, phone):
    incident.patient("red", tag="R1")
    open_board(phone, incident, "treatment")
    before = phone.locator("main").bounding_box()
    press(phone, "Receive R1")
    expect(phone.locator("#toast")).to_contain_text("R1")
    bar = phone.locator(".sections").bounding_box()
    assert phone.locator("main").bounding_box() == before
    assert phone.locator("#toast").bounding_box()["y"] >= bar["y"] + bar["height"]


def test_search_finds_words_in_injuries_and_notes(incident, phone):
    incident.patient("red", tag="R1", injuries="Open femur")
    incident.on(incident.patient("yellow", tag="Y1"), "notes", text="Takes insulin")
    show(open_board(phone, incident, "solo"), "patients")
    for words, found in (("femur", "R1"), ("Insulin", "Y1")):
        phone.get_by_role("searchbox").filter(visible=True).fill(words)
        expect(panel(phone, "everyone").locator(".tag:visible")).to_have_text([found])


def test_command_counts_the_units_that_are_here_before_any_level_is_declared(incident, phone):
    incident.post("/units/check-in", call_signs="M12, M33")
    incident.unit(status="responding")
    expect(phone.locator(".units-here")).to_contain_text("2 units here 1 coming")


@pytest.mark.parametrize("name", ["solo", "transportation"])
def test_a_tablet_on_its_side_has_sections_that_no_alert_covers(incident, devices, name):
    incident.patient("red")
    incident.unit()
    incident.hospital("Harbor General")
    incident.as_role("staging").post("/hazards", text="Fuel on the road")
    tablet = open_board(devices.join(incident, "command", TABLET, has_touch=True), incident, name)
    expect(tablet.locator(".alert:visible")).to_have_count(1)
    expect(panel(tablet, "status_board")).to_be_hidden()

    Taps(tablet).tap(button(tablet.locator(".sections"), "Hospitals" if name == "solo" else "Beds"))

    expect(panel(tablet, "status_board")).to_be_visible()
    expect(panel(tablet, "next_load")).to_be_visible()
