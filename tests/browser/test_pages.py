import pytest
from playwright.sync_api import expect

from app.routes.pages.screens import SCREENS
from tests.support.browser import button, catch_up, dialog, field, fill, panel, pick, press, visit
from tests.support.command_scene import set_the_scene
from tests.support.enquiries import enquire
from tests.support.layout import cut_short, page_overflow

MARKUP = '<img src=x onerror=alert(1)>"\'</hx-partial><i id="markup">'


def furnish(incident, text):
    """Something on every panel, with `text` in each thing that a user can name. Gives a patient."""
    incident.post("/level", level="2")
    incident.post("/requests", kind="bus", note=text)
    hospital = incident.hospital(text)
    incident.report(hospital, red=1, note=text, reported_by=text)
    patient = incident.patient("red", tag=text, name=text, injuries=text, location=text, in_treatment=True)
    incident.on(patient, "notes", text=text, treatments=[text])
    rider = incident.patient("green", tag=f"2{text}")
    incident.load(incident.unit(call_sign=text), [rider], hospital)
    incident.on(rider, "triage", category="yellow")
    incident.unit(call_sign=f"2{text}")
    for category in ("yellow", "black", "gray", None):
        incident.patient(category, location=text)
    incident.post("/patients/greens", count=12)
    sent = [incident.patient("yellow", tag=f"{each}{text}", injuries=text, tourniquet=True) for each in "456"]
    incident.load(incident.unit(call_sign=f"3{text}"), sent[:2], hospital, depart=True)
    incident.load(incident.unit(call_sign=f"4{text}"), sent[2:])
    incident.post(f"/hospitals/{hospital['id']}/walk-ins", tag=f"7{text}", injuries=text)
    incident.post("/all-calls", message=text)
    set_the_scene(incident, text)
    enquire(incident, text)
    return patient


def paths(incident, patient):
    door = f"hospital?hospital_id={incident.get('/hospitals')[0]['id']}"
    names = (*SCREENS, door, f"patients/{patient['id']}")
    return ["/", *(f"/incidents/{incident.id}/{name}" for name in names)]


@pytest.mark.slow
def test_no_board_scrolls_sideways_or_cuts_a_tag_short_at_320_pixels(incident, devices):
    patient = furnish(incident, "KITSAP-2026-000100231")
    page = devices.join(incident, "command", (320, 640), has_touch=True)
    too_wide = {}
    for path in paths(incident, patient):
        visit(page, path)
        too_wide[path] = page_overflow(page)["across"] or cut_short(page, ".tag, [data-count]")
    assert {path: fault for path, fault in too_wide.items() if fault} == {}


def test_markup_in_names_tags_and_notes_stays_text(open_incident, devices):
    incident = open_incident(name=MARKUP)
    page = devices.join(incident, "command")
    patient = furnish(incident, MARKUP)
    catch_up(incident, page)

    def expect_only_text(place):
        expect(place).to_contain_text(MARKUP)
        assert page.locator("#markup, [onerror]").count() == 0, page.url

    expect_only_text(panel(page, "latest"))
    for path in paths(incident, patient):
        expect_only_text(visit(page, path).locator("main" if "triage" not in path else "body"))
    press(page, "Update patient")
    expect_only_text(dialog(page))
    expect(dialog(page).locator('[name="name"]')).to_have_value(MARKUP)
    press(dialog(page), "Yellow")
    expect_only_text(page.locator("#toast"))

    visit(page, f"/incidents/{incident.id}/triage")
    fill(page, {"Tag (optional)": f"3{MARKUP}"})
    press(page, "Red, immediate")
    expect_only_text(page.locator("#result"))


def test_a_bad_value_is_explained_beside_its_field_and_everything_typed_is_kept(incident, devices):
    incident.hospital("Harbor General", red=5, yellow=10, green=20)
    desk = devices.join(incident, "transportation")
    before = incident.sequence
    press(desk, "Report for Harbor General")
    typed = {"Red beds": "-1", "Yellow beds": "a few", "Green beds": "7", "Note (optional)": "CT down"}
    fill(desk, typed)
    press(desk, "Save report")
    messages = {label: desk.locator(".field", has=field(desk, label)).get_by_role("alert") for label in typed}
    expect(messages["Red beds"]).to_contain_text("0 or more")
    expect(messages["Yellow beds"]).to_have_text("Enter a whole number")
    expect(messages["Green beds"]).to_have_count(0)
    expect(field(desk, "Red beds")).to_be_focused()
    assert {label: field(desk, label).input_value() for label in typed} == typed
    assert incident.sequence == before

    fill(desk, {"Red beds": "0", "Yellow beds": ""})
    press(desk, "Save report")
    expect(desk.locator(".left")).to_have_text(["0", "10", "7"])


def test_backing_out_of_a_warning_loads_no_one_and_keeps_the_ticks(incident, devices):
    incident.patient("red", tag="A1")
    incident.unit(call_sign="Medic 1")
    incident.hospital("Harbor General", red=0)
    desk = devices.join(incident, "transportation")
    pick(desk, "A1", "Medic 1", "Harbor General")
    press(desk, "Load and depart", "Go ahead")
    expect(desk.locator("#override").get_by_role("alert")).to_contain_text("Give a reason")
    press(desk, "Go back")
    expect(desk.locator("#load output")).to_have_text(["A1", "Medic 1", "Harbor General"])
    assert incident.get("/transports") == []

    press(desk, "Load and depart")
    fill(desk, {"Reason for going ahead": "Best available"})
    desk.keyboard.press("Enter")
    expect(button(desk, "Arrived Medic 1")).to_be_visible()


def test_tick_greens_fills_the_seats_and_leaves_out_anyone_held(incident, devices):
    incident.patient("green", tag="A1", contaminated=True)
    incident.patient("yellow")
    incident.post("/patients/greens", count=7)
    incident.unit(call_sign="Medic 1")
    desk = devices.join(incident, "transportation")
    pick(desk, "Medic 1")
    press(desk, "Check greens")
    expect(desk.locator("#load output").first).to_have_text("5 green")
    press(desk, "Load")
    expect(panel(desk, "waiting").locator(".tag")).to_have_text(["#2", "A1", "#8", "#9"])
