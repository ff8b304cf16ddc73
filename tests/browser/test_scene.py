"""Staging, litter teams and areas, by clicks."""

from playwright.sync_api import expect

from tests.support.browser import PHONE, choice, dialog, fill, panel, press, show, submit, visit


def test_units_are_checked_in_held_called_up_and_come_back_to_the_end_of_the_queue(open_incident, devices):
    incident = open_incident("pierce")
    incident.unit(call_sign="Medic 1", status="responding")
    aid = incident.unit("bls_ambulance", "Aid 2", status="responding")
    phone, desk = devices.join(incident, "staging", PHONE), devices.join(incident, "transportation")
    queue = panel(phone, "queue").locator("li b")
    show(phone, "coming")
    press(phone, "Hold Medic 1 as supplies")
    expect(panel(phone, "on_scene")).to_contain_text("Held as supplies")
    press(phone, "Check in Aid 2")
    submit(phone, "Add a unit", {"Call sign": "Medic 9", "Agency, if mutual aid": "King"}, "Add unit")
    expect(queue).to_have_text(["Aid 2", "Medic 9"])
    expect(panel(phone, "queue")).to_contain_text("mutual aid, King")
    expect(choice(desk, "Medic 9")).to_be_visible()
    expect(choice(desk, "Medic 1")).to_have_count(0)

    press(desk, "Call up Aid 2")
    expect(phone.locator(".called")).to_contain_text("Aid 2 To loading zone")
    rider = incident.patient("yellow")
    load = incident.load(aid, [rider], incident.hospital(), depart=True)
    expect(queue).to_have_text(["Medic 9"])
    incident.post(f"/transports/{load['id']}/arrive")
    expect(panel(phone, "check_in")).to_contain_text("unloaded")
    press(phone, "Returned: Aid 2")
    expect(queue).to_have_text(["Medic 9", "Aid 2"])
    expect(phone.locator(".called")).to_have_count(0)


def test_a_litter_team_brings_a_patient_from_a_division_to_one_treatment_area(incident, devices):
    north, south = (incident.post("/areas", kind="treatment", name=name) for name in ("North", "South"))
    incident.patient("red", tag="A1", location="Bus")
    incident.patient("red", tag="A2", area_id=north["id"])
    page = visit(devices.join(incident, "treatment"), f"/incidents/{incident.id}/scene")
    press(page, "Add a division")
    fill(dialog(page), {"Name (optional)": "Bus", "Patients": "12"})
    press(dialog(page), "Add area")
    expect(panel(page, "divisions")).to_contain_text("Found 1. Still there: 1 red")
    press(page, "Add a litter team", "Send Team 1 for A1", "Mark delivered: A1", "Delivered to South")
    expect(panel(page, "divisions")).to_contain_text("Found 1. Still there: no one")
    expect(page.locator(f"#area-{south['id']}")).to_contain_text("1 red")

    press(visit(page, f"/incidents/{incident.id}/treatment"), "Choose a treatment area")
    page.get_by_role("link", name="South").click()
    expect(page.locator("#area-red .tag")).to_have_text(["A1"])
