from playwright.sync_api import expect

from tests.support.browser import dialog, expect_counts, fill, panel, press
from tests.support.offline import expect_waiting, lose_signal, wait_until_sent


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


def test_a_hospital_with_no_signal_records_arrivals_walk_ins_an_outcome_and_a_transfer(
    incident, devices, link
):
    harbor, summit = incident.hospital(), incident.hospital("Summit")
    first, second = (incident.patient("yellow", tag=tag) for tag in ("A1", "A2"))
    incident.load(incident.unit(), [first, second], harbor, depart=True, override_reason="Short of units")
    incident.on(second, "arrive")
    phone = devices.join(incident, "hospital", (390, 844), hospital=harbor, port=link.port)
    expect(phone.locator("#known-hospitals")).to_contain_text("Summit")
    lose_signal(link, phone)

    press(phone, "A1 is here")
    expect(phone.locator(f"#coming-{first['id']}")).to_have_attribute(
        "data-local-unsent", "Not sent yet: Here"
    )
    press(phone, "Outcome for A1")
    press(dialog(phone), "Admitted")
    press(phone, "Transfer patients")
    dialog(phone).get_by_label("A2").check()
    dialog(phone).get_by_label("Transfer to").select_option(label="Summit")
    press(dialog(phone), "Record transfer")
    press(phone, "Add walk-ins")
    phone.locator("#walk-ins").get_by_label("Untriaged").check()
    press(phone.locator("#walk-ins"), "Add walk-ins")
    expect_waiting(phone, 4)
    link.restore()
    wait_until_sent(phone)

    assert incident.reread(first)["outcome"] == "admitted"
    assert incident.reread(second)["hospital_id"] == summit["id"]
    assert incident.colours() == {"yellow": 2, "untriaged": 1}
