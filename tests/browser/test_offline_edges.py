"""Where the outbox meets repeated tags, undo, open dialogs and a link that half works."""

from playwright.sync_api import expect

from tests.support.browser import SMALL_PHONE, dialog, expect_counts, field, fill, pick, press
from tests.support.offline import expect_waiting, lose_signal, tap


def scan(page, tag):
    page.evaluate("(tag) => mciModules['/static/js/scanning/outcomes.js'].scanOnBoard(tag)", tag)


def test_a_tag_entered_twice_with_no_signal_is_one_patient_of_the_more_urgent_colour(incident, devices, link):
    known = incident.patient("yellow", tag="A1")
    phone = devices.join(incident, "triage", SMALL_PHONE, port=link.port)
    lose_signal(link, phone)
    tap(phone, "B1", "green")
    tap(phone, "b1", "red")
    expect_waiting(phone, 2)
    first = phone.locator("#unsent li").last
    expect(first).to_have_attribute("data-local-unsent", "Not sent yet: Entered again, Now red")
    press(phone, "Open b1")
    now = phone.locator("#patient-now > p")
    expect(now.locator(".colour")).to_have_text("Red")
    expect(now).to_contain_text("may be two people")

    # The signal returns in the middle of typing, and someone else re-triages the open patient.
    scan(phone, "A1")
    expect(now.locator(".colour")).to_have_text("Yellow")
    dialog(phone).get_by_text("Give or replace a tag").click()
    fill(dialog(phone), {"New tag": "C"})
    incident.post(f"/patients/{known['id']}/triage", category="red")
    link.restore()
    expect_counts(phone, red=2)
    expect(now.locator(".colour")).to_have_text("Red")
    expect(field(dialog(phone), "New tag")).to_have_value("C")


def test_an_entry_undone_from_the_list_is_never_called_saved(incident, devices, link):
    phone = devices.join(incident, "triage", SMALL_PHONE, port=link.port)
    link.lose_answers()
    tap(phone, "A1", "red")
    expect_counts(phone, red=1)
    lose_signal(link, phone)
    press(phone, "1 waiting")
    outbox = phone.locator("#outbox")
    press(outbox, "Undo A1")
    expect(outbox).to_contain_text("Waiting to be undone (1)")
    expect(outbox).not_to_contain_text("The server has everything")
    link.restore()
    expect_counts(phone)
    expect(phone.locator("#result")).to_have_text("Taken back: A1")


def test_what_was_sent_is_found_though_no_update_has_come_back(incident, devices, link):
    known = incident.patient("green", tag="A1")
    phone = devices.join(incident, "triage", SMALL_PHONE, port=link.port)
    phone.evaluate("""() => document.addEventListener(
      "htmx:ws:before:message:incoming", ({ detail }) => (detail.cancelled = true))""")
    phone.route("**/roster?*", lambda route: route.abort())
    lose_signal(link, phone)
    scan(phone, known["tag"])
    press(dialog(phone), "Red", "Close")
    fill(phone, {"Tag (optional)": "B1"})
    press(phone, "Yellow, delayed")
    expect_waiting(phone, 2)
    phone.evaluate("mciModules['/static/js/dialogs.js'].openDialog('find')")
    link.restore()
    expect(phone.locator("#result")).to_contain_text("B1 saved")
    dialog(phone).get_by_text("B1", exact=True).click()
    expect(dialog(phone).locator("h2")).to_contain_text("B1")

    lose_signal(link, phone)
    for tag, colour in (("A1", "Red"), ("B1", "Yellow")):
        scan(phone, tag)
        expect(phone.locator("#patient-now > p .colour")).to_have_text(colour)


def test_a_load_goes_without_a_patient_who_was_undone(incident, devices, link):
    incident.patient("red", tag="A1")
    incident.unit(call_sign="Medic 1")
    incident.hospital("North")
    desk = devices.join(incident, "transportation", port=link.port)
    lose_signal(link, desk)
    desk.evaluate("mciModules['/static/js/dialogs.js'].openDialog('add_patient')")
    fill(dialog(desk), {"Tag": "B1"})
    press(dialog(desk), "Add patient")
    pick(desk, "A1", "B1", "Medic 1", "North")
    press(desk, "Load and depart")
    expect_waiting(desk, 2)
    press(desk.locator("#unsent"), "Undo B1")

    link.restore()
    press(desk, "1 not saved")
    press(desk.locator("#outbox"), "Send again")
    expect(desk.locator("#outbox")).to_contain_text("Nothing is waiting")
    assert [(each["tag"], each["status"]) for each in incident.get("/patients")] == [("A1", "en_route")]
