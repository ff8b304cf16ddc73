"""Transportation sends loads from a phone, with one thumb and no scrolling."""

from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.support.browser import button, field, panel, press, visit
from tests.support.offline import expect_waiting, lose_signal, wait_until_sent
from tests.support.taps import IN_ONE_HAND, Taps


@pytest.fixture
def busy(open_incident):
    """Twenty-one are waiting, with two ambulances and three hospitals."""

    def open_busy(plan="houston"):
        incident = open_incident(plan)
        for name, minutes in (("Harbor General", 8), ("Ridge Community", 14), ("Lakeside Medical", 20)):
            incident.hospital(name, travel_minutes=minutes, trauma_level=1)
        incident.post("/units/check-in", call_signs="M12, M33")
        for number, color in enumerate(["red"] * 4 + ["yellow"] * 8 + ["green"] * 9, 101):
            incident.patient(color, tag=f"A{number}")
        return incident

    return open_busy


def at_the_loading_zone(devices, incident, **options):
    return devices.join(incident, "transportation", IN_ONE_HAND, has_touch=True, is_mobile=True, **options)


def send_button(page):
    return panel(page, "next_load").get_by_role("button", name="Send")


def gone(incident):
    """Each load that has left, as its unit, its patients and its hospital."""
    names = {
        path: {each["id"]: each.get("label") or each["name"] for each in incident.get(f"/{path}")}
        for path in ("units", "patients", "hospitals")
    }
    return [
        (
            names["units"][load["unit_id"]],
            [names["patients"][each] for each in load["patient_ids"]],
            names["hospitals"][load["hospital_id"]],
        )
        for load in incident.get("/transports")
        if load["status"] == "en_route"
    ]


def test_the_advised_load_leaves_in_one_tap_and_one_undo_brings_it_back(busy, devices):
    incident = busy()
    advised = incident.advice()["loads"][0]
    phone = at_the_loading_zone(devices, incident)
    thumb = Taps(phone)

    thumb.tap(send_button(phone))

    expect(panel(phone, "next_load").locator("li:visible")).to_contain_text("Medic 33")
    expect(phone.locator("#toast")).to_contain_text("Medic 12 departed")
    (load,) = incident.get("/transports")
    assert (thumb.taps, load["status"]) == (1, "en_route")
    assert {name: load[name] for name in ("unit_id", "patient_ids", "hospital_id")}.items() <= advised.items()
    thumb.tap(button(phone.locator("#toast"), "Undo"))
    expect(panel(phone, "next_load").locator("li:visible")).to_contain_text("Medic 12")
    assert gone(incident) == []


def test_any_other_load_leaves_in_four_taps(busy, devices):
    incident = busy()
    phone = at_the_loading_zone(devices, incident)
    thumb, sheet = Taps(phone), phone.locator("#send")

    thumb.tap(panel(phone, "unit_chips").get_by_role("button", name="Medic 33"))
    thumb.tap(sheet.get_by_label("A107"))
    thumb.tap(sheet.get_by_label("Lakeside Medical"))
    thumb.tap(button(sheet, "Send"))

    expect(sheet).to_be_hidden()
    assert (thumb.taps, gone(incident)) == (4, [("Medic 33", ["A107"], "Lakeside Medical")])


def test_a_warning_is_overridden_with_one_more_tap_and_no_typing(busy, devices):
    incident = busy()
    incident.hospital("Full General", red=0, travel_minutes=3)
    phone = at_the_loading_zone(devices, incident)
    thumb, sheet = Taps(phone), phone.locator("#send")

    thumb.tap(panel(phone, "next_load").get_by_role("button", name="Change"))
    thumb.tap(sheet.get_by_label("Full General"))
    thumb.tap(button(sheet, "Send"))
    thumb.tap(button(phone.locator("#override"), "Hospital agreed"))

    expect(sheet).to_be_hidden()
    assert [each["override_reason"] for each in incident.get("/transports")] == ["Hospital agreed"]
    assert thumb.fields == 0


def test_a_double_tap_on_send_is_one_load(busy, devices):
    incident = busy()
    phone = at_the_loading_zone(devices, incident)
    send_button(phone).dblclick()
    expect(phone.locator("#toast")).to_contain_text("Medic 12 departed")
    wait_until_sent(phone)
    assert [unit for unit, *_ in gone(incident)] == ["Medic 12"]


def test_with_no_signal_each_advised_load_is_offered_once(busy, devices, link):
    incident = busy()
    advised = [each["patient_ids"] for each in incident.advice()["loads"]]
    phone = at_the_loading_zone(devices, incident, port=link.port)
    lose_signal(link, phone)

    for count in (1, 2):
        Taps(phone).tap(send_button(phone))
        expect_waiting(phone, count)

    expect(send_button(phone)).to_have_count(0)
    expect(phone.locator('[data-on-scene="total"]')).to_have_text(str(21 - sum(map(len, advised))))
    link.restore()
    wait_until_sent(phone)
    assert [each["patient_ids"] for each in incident.get("/transports")] == advised


def test_where_control_picks_the_load_waits_for_its_answer(busy, devices):
    incident = busy("kitsap")
    phone = at_the_loading_zone(devices, incident)
    Taps(phone).tap(send_button(phone))
    expect(phone.locator("#toast")).to_contain_text("Medic 12 loaded")
    (load,), ridge = incident.get("/transports"), incident.get("/hospitals")[1]
    assert (load["status"], load["hospital_id"]) == ("loaded", None)

    incident.as_role("control").post(f"/transports/{load['id']}/destination", hospital_id=ridge["id"])
    Taps(phone).tap(button(panel(phone, "next_load"), f"Send Medic 12 to {ridge['name']}"))

    expect(phone.locator("#toast")).to_contain_text("Medic 12 departed")
    assert [(each["status"], each["chosen_by"]) for each in incident.get("/transports")] == [
        ("en_route", "control")
    ]


def test_a_laptop_has_the_same_send(busy, devices):
    incident = busy()
    desk = devices.join(incident, "transportation")
    Taps(desk).tap(panel(desk, "advice").get_by_role("button", name="Send Medic 12"))
    expect(desk.locator("#toast")).to_contain_text("Medic 12 departed")
    assert [unit for unit, *_ in gone(incident)] == ["Medic 12"]


def test_units_are_typed_in_one_box_and_a_kind_is_corrected_in_one_tap(open_incident, devices):
    incident = open_incident("houston")
    phone = at_the_loading_zone(devices, incident)
    field(phone, "Units on scene").fill("m12, a8 R5")
    press(phone, "Amb 8 is ALS", "R5 is BLS", "Add these units")
    expect(panel(phone, "unit_chips").locator("[data-unit-id]")).to_have_count(3)
    assert [each["kind"] for each in incident.get("/units")] == [*["als_ambulance"] * 2, "bls_ambulance"]


def test_a_crew_joins_by_the_code_in_its_units_sheet(busy, devices):
    incident = busy()
    phone = at_the_loading_zone(devices, incident)
    panel(phone, "unit_chips").get_by_role("button", name="Medic 33").click()
    press(phone, "More for this unit", "Crew code for Medic 33")
    expect(phone.get_by_role("img", name="QR code")).to_be_in_viewport()

    made = incident.get(f"/invitations/{incident.get('/invitations')[-1]['id']}")
    cab = visit(devices.new(IN_ONE_HAND), urlsplit(made["url"]).path)
    expect(cab.get_by_role("heading", level=1)).to_have_text("Medic 33")
