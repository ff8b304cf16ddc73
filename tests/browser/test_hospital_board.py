from playwright.sync_api import expect

from tests.support.browser import expect_counts, fill, panel, press, submit


def test_a_hospital_adds_walk_ins_and_a_patient_who_came_instead_from_a_phone(incident, devices):
    harbor, planned = incident.hospital(green=10), incident.hospital()
    incident.load(incident.unit(), [incident.patient("red", tag="A1")], planned, depart=True)
    phone = devices.join(incident, "hospital", (360, 740), hospital=harbor)

    press(phone, "Add walk-ins")
    fill(phone, {"How many": "12"})
    press(phone.locator("#walk-ins"), "Add walk-ins")
    expect(panel(phone, "offer")).to_contain_text("2 over 10 offered")
    submit(phone, "Came here instead", {"Their whole tag": "a1"}, "Record arrival")

    expect(panel(phone, "arrived").locator("li").first).to_contain_text("Red A1")
    expect(panel(phone, "arrived").locator("li")).to_have_count(13)
    expect_counts(phone, red=1, green=12)
    waiting_in_vain = incident.as_hospital(planned).client.get(f"/incidents/{incident.id}/hospital")
    assert "No longer coming: A1" in waiting_in_vain.text
