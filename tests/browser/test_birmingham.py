"""A plan under which hospital control picks every destination."""

from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.support.browser import (
    PHONE,
    button,
    catch_up,
    dialog,
    field,
    fill,
    panel,
    press,
    submit,
    visit,
)


@pytest.fixture
def incident(open_incident):
    incident = open_incident("birmingham")
    for name, minutes in (("Ridge University", 8), ("Valley Regional", 20)):
        incident.post("/hospitals", name=name, trauma_level=1, travel_minutes=minutes)
    incident.patient("red", tag="A1", name="Test Name", injuries="Thigh wound", tourniquet=True)
    incident.unit(call_sign="Rescue 1")
    return incident


def accept(page):
    page.get_by_role("button", name="Accept: Rescue 1").click()


def follow_link(devices, control, hospital):
    press(control, f"Link for {hospital}")
    link = field(dialog(control), "Or send this link").input_value()
    press(dialog(control), "Close")
    return visit(devices.new(PHONE), urlsplit(link).path)


@pytest.mark.slow
def test_a_load_waits_at_the_atcc_and_is_seen_by_its_own_hospital_alone(incident, devices):
    atcc, scene = devices.join(incident, "control"), devices.join(incident, "transportation")
    submit(atcc, "Send all-call", {"What to tell them": "Bus crash."}, "Send all-call")
    expect(panel(atcc, "all_call")).to_contain_text("0 of 2")
    ridge, valley = (follow_link(devices, atcc, name) for name in ("Ridge University", "Valley Regional"))
    for answered, (hospital, reds) in enumerate(((ridge, "0"), (valley, "2")), 1):
        expect(panel(hospital, "offer")).to_contain_text("ATCC asks: how many can you take? Bus crash.")
        fill(hospital, {"Red beds": reds, "Yellow beds": "4", "Green beds": "9"})
        press(hospital, "Send report")
        expect(panel(atcc, "all_call")).to_contain_text(f"{answered} of 2")
        expect(panel(hospital, "offer")).not_to_contain_text("ATCC asks")

    def expect_nothing_at(hospital):
        catch_up(incident, hospital)
        assert [word for word in (">A1<", "Thigh wound", "Rescue 1") if word in hospital.content()] == []

    catch_up(incident, scene)
    accept(scene)
    expect(panel(scene, "loads")).to_contain_text("Waiting for ATCC")
    expect(panel(atcc, "unplaced")).to_contain_text("Thigh wound")
    expect(panel(atcc, "unplaced")).to_contain_text("→ Valley Regional")
    expect_nothing_at(valley)

    accept(atcc)
    expect(panel(scene, "loads")).to_contain_text("Rescue 1 → Valley Regional")
    expect(panel(scene, "loads")).to_contain_text("From ATCC")
    press(scene, "Depart Rescue 1")
    for text in ("ETA", "Red A1 Thigh wound", "Tourniquet"):
        expect(panel(valley, "inbound")).to_contain_text(text)
    expect(panel(atcc, "unconfirmed")).to_contain_text("A1")
    expect_nothing_at(ridge)

    press(valley, "A1 is here")
    expect(panel(atcc, "unconfirmed")).to_contain_text("Everyone who has left is confirmed")
    expect(button(scene, "Returned: Rescue 1")).to_be_visible()
    press(valley, "Outcome for A1", "In surgery")
    expect(panel(valley, "arrived")).to_contain_text("In surgery")
    expect_nothing_at(ridge)
    assert [page.evaluate("alarms") for page in (ridge, valley)] == [0, 1]
    assert "Test Name" not in valley.content() + atcc.content()
    assert [(each["chosen_by"], each["status"]) for each in incident.get("/transports")] == [
        ("control", "arrived")
    ]


def test_transportation_records_a_destination_by_radio_or_picks_when_control_is_unreachable(
    incident, devices
):
    scene = devices.join(incident, "transportation")
    accept(scene)
    press(scene, "Destination for Rescue 1", "Send to Valley Regional")
    expect(button(scene, "Depart Rescue 1")).to_be_visible()

    incident.patient("red", tag="A2")
    incident.unit(call_sign="Rescue 2")
    expect(panel(scene, "advice")).to_contain_text("→ ATCC picks")
    press(scene, "ATCC is unreachable")
    expect(panel(scene, "advice")).to_contain_text("→ Ridge University")
    scene.get_by_role("button", name="Accept: Rescue 2").click()
    press(scene, "Change the load of Rescue 2")
    expect(dialog(scene)).to_contain_text("chosen by Transportation, with ATCC unreachable")
    assert [each["chosen_by"] for each in incident.get("/transports")] == ["radio", "unreachable"]


def test_a_bad_report_is_refused_beside_its_field_and_the_last_good_one_stands(incident, devices):
    atcc = devices.join(incident, "control")
    answer = {"Critical beds": "2", "Non-critical beds": "6"}
    submit(atcc, "Report for Ridge University", answer, "Save report")
    desk = devices.join(incident, "hospital", PHONE, hospital=incident.get("/hospitals")[0])

    def complaint(label):
        return desk.locator(".field", has=field(desk, label)).get_by_role("alert")

    press(desk, "Send report")
    expect(complaint("Red beds")).to_contain_text("Give at least one figure")
    fill(desk, {"Red beds": "-1", "Yellow beds": "3", "Green beds": "99999"})
    press(desk, "Send report")
    expect(complaint("Red beds")).to_contain_text("0 or more")
    expect(complaint("Green beds")).to_be_visible()
    expect(complaint("Yellow beds")).to_have_count(0)
    expect(field(desk, "Yellow beds")).to_have_value("3")
    catch_up(incident, desk)
    expect(panel(desk, "offer").locator(".left")).to_have_text(["2", "6", "6"])
