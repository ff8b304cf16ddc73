"""Phones on plain HTTP, at the edge of a hotspot's reach."""

from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from tests.support.browser import (
    SMALL_PHONE,
    be_guided,
    button,
    dialog,
    expect_counts,
    expect_live,
    fill,
    panel,
    pick,
    press,
    visit,
)
from tests.support.link import Link
from tests.support.offline import expect_waiting, lose_signal, supplied, tap

NAMES = {"red": "Red, immediate", "yellow": "Yellow, delayed", "green": "Green, minor"}
#: Moves the device's clock, and not its stopwatch.
WRONG_CLOCK = """(() => {
  const now = Date.now.bind(Date);
  window.wrongBy = %d;
  Date.now = () => now() + window.wrongBy;
})()"""


def assert_between(time, moments, slack=1.5):
    margin = timedelta(seconds=slack)
    assert moments[0] - margin <= datetime.fromisoformat(time) <= moments[1] + margin


@pytest.mark.slow
def test_two_phones_enter_fifty_across_a_cut_link_a_restart_and_a_closed_tab(server, incident, devices, link):
    other_link = Link(server.port)
    phones = [devices.join(incident, "triage", SMALL_PHONE, port=each.port) for each in (link, other_link)]
    assert phones[0].evaluate("isSecureContext") is False
    # One phone's clock is three hours slow, and the other's a day fast.
    for phone, wrong_by in zip(phones, (-3 * 3600_000, 24 * 3600_000), strict=True):
        phone.context.add_init_script(WRONG_CLOCK % wrong_by)
        visit(phone, phone.url)
    entered = {}

    def enter(count):
        for _ in range(count):
            for name, phone in zip("AB", phones, strict=True):
                tag, colour = f"{name}{len(entered):03}", list(NAMES)[len(entered) % 3]
                entered[tag] = colour, tap(phone, tag, colour)

    enter(5)
    expect(phones[0].locator("[data-count=total]")).to_have_text("10")
    other_link.lose_answers()
    lose_signal(link, phones[0])
    enter(8)
    expect_waiting(phones[0], 8)
    lose_signal(other_link, phones[1])
    server.stop()
    enter(7)
    expect_waiting(phones[0], 15)
    expect_waiting(phones[1], 15)
    address, context = phones[0].url, phones[0].context
    phones[0].close()

    server.start()
    link.restore()
    other_link.restore()
    phones[0], second_tab = context.new_page(), context.new_page()
    for page in (phones[0], second_tab):
        page.goto(address, wait_until="commit")
    expect_live(phones[0])
    enter(5)

    expect_counts(*phones, second_tab, red=17, yellow=17, green=16)
    patients = incident.get("/patients")
    assert sorted(each["tag"] for each in patients) == sorted(entered)
    for patient in patients:
        colour, moments = entered[patient["tag"]]
        assert (patient["category"], patient["conflict"]) == (colour, False)
        assert_between(patient["found_at"], moments)
    for name in "AB":
        assert [each["tag"] for each in patients if name in each["tag"]] == [t for t in entered if name in t]
    assert sum(each["action"] == "patient.added" for each in incident.get("/log")) == 50
    other_link.close()


def test_five_entered_offline_with_a_reload_and_a_resend_are_five_with_their_times(incident, devices, link):
    """London, 2005. The phone's clock is changed part way through, and the incident is closed meanwhile."""
    phone = supplied(devices.join(incident, "triage", SMALL_PHONE, port=link.port))
    phone.evaluate(WRONG_CLOCK % 0)
    colours_at = phone.locator(".colours").bounding_box()
    link.lose_answers()
    moments = [tap(phone, "", "red")]
    expect_counts(phone, red=1)
    lose_signal(link, phone)
    moments += [tap(phone, "", "yellow")]
    expect_waiting(phone, 2)
    phone.context.add_init_script(WRONG_CLOCK % -7200_000)
    phone.evaluate("window.wrongBy = -7200_000")
    moments += [tap(phone, "", "green") for _ in range(2)]
    before = datetime.now(UTC)
    be_guided(phone, "start", "No", "Yes", "Over 30")
    moments += [(before, datetime.now(UTC))]
    expect_waiting(phone, 5)
    expect(phone.locator("#result")).to_contain_text("#5 not sent yet")
    assert phone.locator(".colours").bounding_box() == colours_at

    warnings = []
    phone.on("dialog", lambda asked: (warnings.append(asked.type), asked.accept()))
    address = phone.url
    phone.goto("about:blank")
    assert warnings == ["beforeunload"]
    incident.post("/close", override_reason="Handed over")
    link.restore()
    visit(phone, address)

    expect_counts(phone, red=2, yellow=1, green=2)
    patients = incident.get("/patients")
    assert [each["late"] for each in patients] == [False, True, True, True, True]
    for patient, between in zip(patients, moments, strict=True):
        assert_between(patient["found_at"], between)
    assert "START" in patients[-1]["reason"]


def test_treatment_works_on_with_no_signal_even_on_a_patient_it_entered_there(incident, devices, link):
    known = incident.patient("yellow", tag="A1", in_treatment=True)
    tablet = devices.join(incident, "treatment", port=link.port)
    late = incident.patient("green", tag="A2")
    expect_counts(tablet, yellow=1, green=1)
    lose_signal(link, tablet)

    tablet.locator("#area-yellow").get_by_text("A1", exact=True).click()
    press(dialog(tablet), "Red")
    expect(tablet.locator("#patient-now > p")).to_contain_text("Red")
    fill(dialog(tablet), {"Pulse": "130"})
    press(dialog(tablet), "Save vitals and note")
    expect_waiting(tablet, 2)
    press(dialog(tablet), "Close")
    row = tablet.locator(f"#patient-{known['id']}")
    expect(row).to_have_attribute("data-local-unsent", "Not sent yet: Now red, Vitals and treatment")

    press(tablet, "Receive A2", "Add a patient")
    fill(dialog(tablet), {"Tag": "A3"})
    press(dialog(tablet), "Add patient")
    press(tablet, "Open A3")
    press(dialog(tablet), "Yellow")
    expect_waiting(tablet, 5)
    press(dialog(tablet), "Black")
    expect_waiting(tablet, 6)
    press(tablet.locator("#toast"), "Undo")
    expect_waiting(tablet, 5)

    link.restore()
    expect_counts(tablet, red=1, yellow=1, green=1)
    expect_waiting(tablet, 0)
    assert incident.get(f"/patients/{known['id']}/notes")[0]["vitals"] == {"pulse": 130}
    assert incident.reread(late)["status"] == "treatment"
    assert not any("black" in each["summary"] for each in incident.get("/log"))
    expect(tablet.locator("[data-local-unsent]")).to_have_count(0)


def test_a_refused_load_is_kept_for_a_decision_and_holds_up_only_its_own_departure(incident, devices, link):
    for tag in ("A1", "A2", "A3"):
        incident.patient("red", tag=tag)
    for call_sign in ("Medic 1", "Medic 2"):
        incident.unit(call_sign=call_sign)
    full = incident.hospital("North")
    incident.hospital("South")
    desk = devices.join(incident, "transportation", port=link.port)
    lose_signal(link, desk)

    pick(desk, "A1", "Medic 1", "North")
    press(desk, "Load")
    expect(panel(desk, "waiting").get_by_text("A1", exact=True)).to_be_hidden()
    expect(panel(desk, "vehicles").get_by_text("Medic 1", exact=True)).to_be_hidden()
    before = datetime.now(UTC)
    press(desk, "Depart Medic 1")
    left = before, datetime.now(UTC)
    pick(desk, "A2", "Medic 2", "South")
    press(desk, "Load and depart", "Already left")
    fill(dialog(desk), {"Call sign or description": "Police car"})
    dialog(desk).get_by_label("A3").check()
    press(dialog(desk), "Record departure")
    expect_waiting(desk, 4)
    incident.report(full, status="closed")

    link.restore()
    expect(panel(desk, "loads")).to_contain_text("Police car")
    assert [each["status"] for each in incident.get("/patients")] == ["scene", "en_route", "en_route"]
    visit(desk, desk.url)
    press(desk, "1 not saved")
    outbox = desk.locator("#outbox")
    expect(outbox).to_contain_text("Medic 1 loaded with A1 for North")
    expect(outbox).to_contain_text("Waits for an earlier entry")
    fill(outbox, {"Reason for going ahead": "Already gone"})
    press(outbox, "Go ahead")

    expect(outbox).to_contain_text("Nothing is waiting")
    load = incident.get("/transports")[-1]
    assert (load["status"], load["override_reason"]) == ("en_route", "Already gone")
    assert_between(load["departed_at"], left)


def test_a_bad_entry_is_corrected_later_and_one_in_doubt_can_be_taken_back(incident, devices, link):
    phone = devices.join(incident, "triage", SMALL_PHONE, port=link.port)
    link.lose_answers()
    press(phone, NAMES["green"])
    expect_counts(phone, green=1)
    lose_signal(link, phone)
    press(phone.locator("#result"), "Undo")
    phone.get_by_text("More for the next patient").click()
    fill(phone, {"Tag (optional)": "A1", "Age": "400"})
    press(phone, NAMES["red"], NAMES["yellow"])
    expect_waiting(phone, 2)

    link.restore()
    expect_counts(phone, yellow=1)
    press(phone, "1 not saved")
    outbox = phone.locator("#outbox")
    expect(outbox).to_contain_text("age: Enter 125 or less")
    fill(outbox, {"Age": "40"})
    press(outbox, "Send again")
    expect_counts(phone, red=1, yellow=1)
    assert incident.get("/patients")[-1]["age_years"] == 40


def test_a_phone_that_cannot_store_an_entry_says_so_and_does_not_call_it_saved(incident, devices, link):
    phone = devices.join(incident, "triage", SMALL_PHONE, port=link.port)
    phone.evaluate(
        "() => { IDBObjectStore.prototype.put = () => { throw new DOMException('', 'QuotaExceededError') } }"
    )
    lose_signal(link, phone)
    tap(phone, "A1", "red")

    expect(phone.locator("#result")).to_contain_text("A1 NOT saved")
    expect(phone.locator("#result")).to_contain_text("This device cannot store entries")
    expect(button(phone, "1 NOT saved")).to_be_visible()
    link.restore()
    expect(phone.locator("#result")).to_contain_text("A1 saved")
    assert incident.colours() == {"red": 1}


def test_entries_outlast_a_revoked_invitation_and_a_hotspots_own_page(incident, devices, link):
    phone = devices.join(incident, "triage", SMALL_PHONE, port=link.port)
    phone.route("**/patients", lambda route: route.fulfill(content_type="text/html", body="Accept the terms"))
    press(phone, NAMES["red"])
    expect_waiting(phone, 1)

    incident.post(f"/invitations/{incident.get('/invitations')[0]['id']}/revoke")
    expect(phone.locator("#left-over")).to_contain_text("holds 1 entry")
    phone.unroute("**/patients")
    visit(phone, f"/join/{incident.post('/invitations', role='triage')['token']}")
    expect_counts(phone, red=1)
