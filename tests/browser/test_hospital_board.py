from playwright.sync_api import expect

from tests.support.browser import expect_counts, fill, panel, press


def test_a_hospital_adds_walk_ins_and_a_patient_who_came_instead_from_a_phone(incident, devices):
    harbor, planned = incident.hospital(green=10), incident.hospital()
    incident.load(incident.unit(), [incident.patient("red", tag="A1")], planned, depart=True)
    phone = devices.join(incident, "hospital", (360, 740), hospital=harbor)

    press(phone, "Add walk-ins")
    fill(phone, {"How many": "12"})
    press(phone.locator("#walk-ins"), "Add walk-ins")
    expect(panel(phone, "offer")).to_contain_text("2 over 10 offered")
    press(phone, "Came here instead")
    fill(phone, {"Their whole tag": "a1"})
    press(phone, "Record arrival")
    expect(phone.locator("#override")).to_contain_text("A1 is on the way to another hospital")
    fill(phone, {"Reason for going ahead": "Tag checked"})
    press(phone, "Go ahead")

    expect(panel(phone, "arrived").locator("li").first).to_contain_text("Red A1")
    expect(panel(phone, "arrived").locator("li")).to_have_count(13)
    expect_counts(phone, red=1, green=12)
    waiting_in_vain = incident.as_hospital(planned).client.get(f"/incidents/{incident.id}/hospital")
    assert "No longer coming: A1" in waiting_in_vain.text
