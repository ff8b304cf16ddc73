"""The ways that plans mark patients: hot-zone ribbons, and numbers from funnel points."""

from playwright.sync_api import expect

from tests.support.browser import (
    SMALL_PHONE,
    be_guided,
    button,
    catch_up,
    dialog,
    expect_counts,
    fill,
    panel,
    pick,
    press,
    submit,
    visit,
)


def tap(phone, name, saved):
    press(phone, name)
    expect(phone.locator("#result")).to_contain_text(f"{saved} saved")


def test_a_hot_zone_patient_is_ribboned_cleaned_triaged_tagged_and_sent(open_incident, devices):
    incident = open_incident("houston", hazmat=True)
    incident.hospital("Gulf Plain General")
    incident.unit(call_sign="Medic 1")
    phone = devices.join(incident, "triage", SMALL_PHONE)
    tap(phone, "Blue ribbon unresponsive", "#1")
    tap(phone, "Orange ribbon responsive", "#2")
    expect(phone.locator("#result")).to_be_in_viewport(ratio=1)
    expect_counts(phone, untriaged=2)
    decon = panel(phone, "decon")
    expect(decon.locator(".tag")).to_have_text(["#2", "#1"])
    expect(decon.locator(".ribbon")).to_have_text(["Orange ribbon", "Blue ribbon"])
    expect(button(decon, "Triage #2")).to_have_count(0)

    press(decon, "#2 is clean", "Triage #2")
    be_guided(dialog(phone), "start")
    press(phone.locator("#guide"), "Yes")
    expect_counts(phone, green=1, untriaged=1)
    press(dialog(phone), "Close")
    press(decon, "#1 is clean", "Triage #1")
    press(dialog(phone), "Red")
    expect_counts(phone, red=1, green=1)
    expect(decon).to_be_hidden()

    desk = devices.join(incident, "medical")
    visit(desk, f"/incidents/{incident.id}/treatment")
    press(desk, "Receive #1")
    card = desk.locator("#area-red .open")
    expect(card.locator(".flag")).to_have_text(["Gross decon done", "Needs tag"])
    card.click()
    fill(dialog(desk), {"Tag": "H100"})
    press(dialog(desk), "Save details")
    expect(card.locator(".tag, .flag")).to_have_text(["H100", "Gross decon done"])

    visit(desk, f"/incidents/{incident.id}/transportation")
    pick(desk, "H100", "Medic 1", "Gulf Plain General")
    press(desk, "Load", "Tell Base Station: Medic 1")
    expect(panel(desk, "loads")).to_contain_text("✓ Base Station told")
    press(desk, "Depart Medic 1")
    expect(button(desk, "Arrived Medic 1")).to_be_visible()
    sent = incident.get("/patients")[0]
    assert (sent["tag"], sent["category"], sent["status"]) == ("H100", "red", "en_route")
    expect_counts(desk, red=1, green=1)


def test_switching_on_haz_mat_moves_no_colour_and_a_clean_phone_stays_clean(open_incident, devices):
    incident = open_incident("houston")
    phone = devices.join(incident, "triage", SMALL_PHONE)
    before = button(phone, "Green, minor").bounding_box()
    incident.patch("", hazmat=True)
    dirty = phone.get_by_label("Not yet decontaminated")
    expect(dirty).to_be_checked()
    assert abs(button(phone, "Green, minor").bounding_box()["y"] - before["y"]) < 20
    tap(phone, "Red, immediate", "#1")
    dirty.uncheck()
    tap(phone, "Red, immediate", "#2")
    incident.post("/areas", kind="division", name="North")
    catch_up(incident, phone)
    tap(phone, "Red, immediate", "#3")
    assert [each["contaminated"] for each in incident.get("/patients")] == [True, False, False]


def test_each_funnel_point_numbers_from_its_own_hundred_and_counts_no_one_twice(open_incident, devices):
    incident = open_incident("pierce")
    phone = devices.join(incident, "triage", SMALL_PHONE)
    tap(phone, "Yellow, delayed", "#1")
    submit(phone, "Open a funnel point", {"Name (optional)": "East"}, "Add area")
    funnel = phone.get_by_label("Funnel point", exact=True)
    funnel.select_option(label="East: numbers from 1")
    tap(phone, "Red, immediate", "2")  # The yellow's ribbon has 1 on it already.
    press(phone, "Number #1")
    expect(panel(phone, "to_number")).to_be_hidden()

    incident.post("/areas", kind="funnel", name="West")
    catch_up(incident, phone)
    tap(phone, "Green, minor", "3")
    funnel.select_option(label="West: numbers from 100")
    tap(phone, "Red, immediate", "100")
    visit(phone, phone.url)
    tap(phone, "Yellow, delayed", "101")
    marked = [(each["tag"], each["category"]) for each in incident.get("/patients")]
    assert marked == [("1", "yellow"), ("2", "red"), ("3", "green"), ("100", "red"), ("101", "yellow")]
