"""Late haz-mat, a hospital's own patients and a unit on two incidents, from the boards."""

from playwright.sync_api import expect

from tests.support.browser import PHONE, dialog, expect_counts, fill, panel, press


def test_a_hospital_colors_a_patient_with_no_signal_and_names_them(incident, devices):
    harbor = incident.hospital(red=5)
    load = incident.post("/departures", call_sign="Pickup", kind="car", untriaged=2, hospital_id=harbor["id"])
    incident.post(f"/transports/{load['id']}/arrive")
    phone = devices.join(incident, "hospital", PHONE, hospital=harbor)

    phone.context.set_offline(True)
    press(phone, "Red: #1")
    expect(phone.locator("#toast")).to_contain_text("waiting")
    phone.context.set_offline(False)
    expect_counts(phone, red=1, untriaged=1)
    press(phone, "Color and name for #2")
    fill(dialog(phone), {"Name": "Maria Example"})
    dialog(phone).get_by_label("We have checked this name").check()
    press(dialog(phone), "Save name")

    expect(phone.locator("#toast")).to_contain_text("name given and confirmed")
    assert incident.remaining(harbor)["red"] == 4


def test_command_marks_those_found_in_one_place_as_exposed(incident, devices):
    for place in ("Platform", "Platform", "Street"):
        incident.patient("yellow", location=place)
    incident.patch("", hazmat=True)
    laptop = devices.join(incident, "command")

    press(laptop, "Choose who")
    press(dialog(laptop), "Found at Platform: 2")

    expect(panel(laptop, "alerts")).not_to_contain_text("Who was exposed?")
    assert [each["contaminated"] for each in incident.get("/patients")] == [True, True, False]


def test_staging_is_warned_before_it_adds_a_unit_that_is_on_another_incident(
    open_incident, incident, devices
):
    other = open_incident(name="Ferry fire")
    other.load(other.unit(call_sign="Medic 1"), [other.patient("red")], other.hospital(), depart=True)
    phone = devices.join(incident, "staging", PHONE)

    press(phone, "Add a unit")
    fill(dialog(phone), {"Call sign": "Medic 1"})
    dialog(phone).get_by_label("Kind of unit").select_option("als_ambulance")
    press(dialog(phone), "Add unit")
    expect(phone.locator("#override")).to_contain_text("carrying a patient at another incident, Ferry fire")
    phone.locator("#override [name=reason]").fill("It is here")
    phone.locator("#override [value=go]").click()

    expect(panel(phone, "queue")).to_contain_text("On another incident")
