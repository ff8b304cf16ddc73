"""One officer runs a small crash from a phone."""

import re
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.support.browser import (
    LAPTOP,
    button,
    catch_up,
    dialog,
    expect_live,
    field,
    fill,
    panel,
    press,
    visit,
)
from tests.support.driving import Incident, ok
from tests.support.signing_in import sign_in_as_new
from tests.support.taps import IN_ONE_HAND, Taps

DIRECTORY = (("Harbor General", 1), ("Ridge Community", 3), ("Lakeside Medical", None))
CRASH = ("Red", "Yellow", "Green", "Red", "Green", "Yellow", "Green", "Yellow")


@pytest.fixture
def phone(admin, devices):
    """Signed in and on the home page, with three hospitals in the directory."""
    for name, level in DIRECTORY:
        ok(admin.post("/api/v1/hospitals", json={"name": name, "trauma_level": level}))
    return sign_in_as_new(devices.new(IN_ONE_HAND, has_touch=True, is_mobile=True), admin, "/", "staff")


def open_crash(thumb, server, admin):
    page = thumb.page
    thumb.type(field(page.locator("#open-incident"), "Name"), "I-45 crash")
    thumb.tap(button(page, "Open incident"))
    page.wait_for_url("**/solo")
    expect_live(page)
    return Incident(server, admin, int(page.url.split("/")[-2]))


@pytest.mark.parametrize(
    "plan",
    ["houston", *(pytest.param(each, marks=pytest.mark.slow) for each in ("kitsap", "pierce", "birmingham"))],
)
def test_a_crash_of_eight_takes_at_most_25_taps_and_two_fields(phone, server, admin, plan):
    Incident.open(server, admin, plan).post("/close")  # The form offers the plan that was used last.
    phone.reload()
    thumb = Taps(phone)
    incident = open_crash(thumb, server, admin)

    for count, color in enumerate(CRASH, 1):
        thumb.tap(phone.locator(".pad").get_by_role("button", name=f"{color},"))
        expect(phone.locator('[data-count="total"]')).to_have_text(str(count))
    thumb.type(field(panel(phone, "next_load"), "Units on scene"), "M12, M33, A8, A9")
    thumb.tap(button(panel(phone, "next_load"), "Add these units"))

    send = panel(phone, "next_load").get_by_role("button", name="Send")
    for sent in range(1, 5):
        expect(send).to_be_visible()
        thumb.tap(send)
        expect(panel(phone, "loads").locator("li[id^=load-]")).to_have_count(sent)
        catch_up(incident, phone)
    thumb.tap(button(panel(phone, "finish"), "Close incident"))
    thumb.tap(button(dialog(phone), "All arrived, and close"))
    phone.wait_for_url("**/register")

    assert thumb.taps <= 25
    assert thumb.fields <= 2
    record = incident.get()
    assert (record["plan"], bool(record["closed_at"])) == (plan, True)
    assert sorted(each["category"] for each in incident.get("/patients")) == sorted(map(str.lower, CRASH))
    assert {each["status"] for each in incident.get("/patients")} == {"arrived"}
    assert len({each["unit_id"] for each in incident.get("/transports")}) == 4


def test_a_large_incident_or_a_laptop_opens_on_command(phone):
    form = phone.locator("#open-incident")
    for size, estimate in ((IN_ONE_HAND, "15"), (LAPTOP, "4")):
        phone.set_viewport_size(dict(zip(("width", "height"), size, strict=True)))
        visit(phone, "/")
        fill(form, {"Name": "Bus", "Rough count of patients": estimate})
        press(form, "Open incident")
        phone.wait_for_url("**/command")


def test_a_role_is_handed_over_with_nothing_entered_again(phone, server, admin, devices):
    thumb = Taps(phone)
    incident = open_crash(thumb, server, admin)
    thumb.tap(phone.locator(".pad").get_by_role("button", name="Red,"))
    incident.unit(call_sign="Medic 12")
    thumb.tap(button(phone, "Command"))
    thumb.tap(button(phone, "Hand over Transportation"))
    expect(dialog(phone).get_by_role("img", name="QR code")).to_be_in_viewport()

    (invitation,) = incident.get("/invitations")
    link = incident.get(f"/invitations/{invitation['id']}")["url"]
    relief = visit(devices.new(IN_ONE_HAND), urlsplit(link).path)

    expect(panel(relief, "next_load")).to_contain_text(re.compile("Medic 12.*Red", re.S))
    press(dialog(phone), "Close")
    expect(button(phone, "Hand over Transportation")).to_contain_text("Someone has joined")


def test_the_scene_is_not_called_clear_while_a_patient_waits_on_the_phone(open_incident, devices, link):
    incident = open_incident("houston")
    incident.load(incident.unit(), [incident.patient("yellow")], incident.hospital(), depart=True)
    page = devices.join(incident, "command", IN_ONE_HAND, port=link.port)
    visit(page, f"/incidents/{incident.id}/solo")
    expect(panel(page, "finish")).to_contain_text("Every living patient counted has left")

    link.cut()
    page.locator(".pad").get_by_role("button", name="Red,").click()

    expect(page.locator('[data-on-scene="red"]')).to_have_text("1")
    expect(panel(page, "finish")).to_be_hidden()
