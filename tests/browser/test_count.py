"""The pad and the strip: one patient for each tap that was meant, with a number of their own."""

import pytest
from playwright.sync_api import expect

from tests.support.browser import (
    SMALL_PHONE,
    button,
    dialog,
    expect_counts,
    expect_live,
    fill,
    panel,
    press,
    visit,
)
from tests.support.layout import cut_short, page_overflow
from tests.support.offline import lose_signal, supplied, tap, wait_until_sent

RED, YELLOW, GREEN = "Red, immediate", "Yellow, delayed", "Green, minor"


def result(page):
    return page.locator("#result")


def expect_on_scene(page, **counts):
    for name, count in (counts | {"total": sum(counts.values())}).items():
        expect(page.locator(f'[data-on-scene="{name}"]')).to_have_text(str(count))


def expect_number(page, number):
    expect(result(page).locator(".write strong")).to_have_text(str(number))


def numbers(incident):
    return {each["number"]: each["category"] for each in incident.get("/patients")}


def test_a_double_tap_is_one_patient_and_offers_another(incident, devices):
    phone = devices.join(incident, "triage")
    phone.evaluate("""() => {
      window.tapGap = null;
      for (const _ of "12") document.querySelector("[data-triage=red]").click();
    }""")
    expect(result(phone)).to_contain_text("#1 saved")
    expect(result(phone)).to_contain_text("Counted once. Add another?")
    assert incident.colours() == {"red": 1}
    press(phone, "Add another")
    expect_number(phone, 2)
    expect_counts(phone, red=2)
    expect(result(phone)).not_to_contain_text("Counted once")


def test_a_slower_tap_another_color_or_a_new_tag_is_another_patient(incident, devices):
    phone = devices.join(incident, "triage")
    phone.evaluate("window.tapGap = 399")
    press(phone, RED, RED, YELLOW)
    for tag in ("A1", "A2", ""):
        tap(phone, tag, "green")
    phone.evaluate("window.tapGap = 400")
    press(phone, "Black, dead", "Black, dead")
    expect_counts(phone, red=1, yellow=1, green=2, black=2)


def test_the_strip_counts_who_is_still_here_and_what_this_phone_has_not_sent(incident, devices, link):
    gone = incident.patient("red")
    incident.patient("red", tag="A1")
    incident.load(incident.unit(), [gone], incident.hospital(), depart=True)
    phone = supplied(devices.join(incident, "triage", port=link.port))
    expect_on_scene(phone, red=1)
    lose_signal(link, phone)
    press(phone, YELLOW, YELLOW)
    expect_on_scene(phone, red=1, yellow=2)
    expect(result(phone)).to_contain_text("#4 not sent yet")
    press(result(phone), "Undo")
    tap(phone, "A1", "green")
    expect(result(phone)).to_contain_text("A1 stays red")
    expect_on_scene(phone, red=1, yellow=1, green=0)
    expect(phone.locator(".total.all small")).to_have_attribute("data-local-total", "3")
    link.restore()
    expect_counts(phone, red=2, yellow=1)
    expect_on_scene(phone, red=1, yellow=1, green=0)
    expect(phone.locator("[data-local-total]")).to_have_count(0)


def test_a_patient_whose_answer_is_lost_is_never_counted_twice(incident, devices, link):
    phone = supplied(devices.join(incident, "triage", port=link.port))
    phone.evaluate("""() => {
      window.most = 0;
      const look = () => {
        window.most = Math.max(window.most, document.querySelector("[data-on-scene=total]").textContent);
        requestAnimationFrame(look);
      };
      look();
    }""")
    link.lose_answers()
    press(phone, RED)
    expect_counts(phone, red=1)
    expect_on_scene(phone, red=1)
    link.restore()
    expect(result(phone)).to_contain_text("#1 saved")
    expect_on_scene(phone, red=1)
    assert phone.evaluate("window.most") == 1


def test_two_phones_with_no_signal_and_a_second_tab_never_write_the_same_number(incident, devices, link):
    one, other = (supplied(devices.join(incident, "triage", port=link.port)) for _ in range(2))
    tab = visit(one.context.new_page(), one.url)
    lose_signal(link, one, other, tab)
    for page, color, number in ((one, RED, 1), (other, YELLOW, 51), (tab, GREEN, 2)):
        press(page, color)
        expect_number(page, number)
    link.restore()
    expect_counts(one, red=1, yellow=1, green=1)
    assert numbers(incident) == {1: "red", 2: "green", 51: "yellow"}
    press(visit(one, one.url), RED)
    expect_number(one, 3)


def test_the_counter_takes_a_group_and_a_phone_that_runs_out_still_gives_a_number(incident, devices, link):
    phone = supplied(devices.join(incident, "triage", port=link.port))
    lose_signal(link, phone)
    press(phone, "Several greens")
    fill(phone, {"How many can walk?": "48"})
    press(phone, "One more", "One more", "One more", "One fewer", "Add greens")
    expect_number(phone, "1 to 50")
    press(phone, RED)
    expect_number(phone, 100_000)
    expect_on_scene(phone, red=1, green=50)
    link.restore()
    expect_counts(phone, red=1, green=50)
    assert sorted(numbers(incident)) == [*range(1, 51), 100_000]


@pytest.mark.parametrize("signal", [True, False])
def test_sex_and_age_take_a_tap_each_and_go_with_an_undo(incident, devices, link, signal):
    phone = supplied(devices.join(incident, "triage", port=link.port))
    expect(button(phone, "Child")).to_be_disabled()
    if not signal:
        lose_signal(link, phone)
    for number, taps in enumerate([(RED, "Male", "Female", "Child"), (YELLOW, "Male", "65+")], 1):
        press(phone, taps[0])
        expect(result(phone)).to_contain_text(f"#{number} {'saved' if signal else 'not sent yet'}")
        press(phone, *taps[1:])
    expect(phone.locator('.pad [aria-pressed="true"]')).to_have_text(["Male", "65+"])
    press(result(phone), "Undo")
    expect(result(phone)).to_contain_text("Undone" if signal else "Taken back")
    link.restore()
    wait_until_sent(phone)
    saved = [(each["category"], each["sex"], each["age_band"]) for each in incident.get("/patients")]
    assert saved == [("red", "female", "child")]
    expect(phone.locator("#outbox-state")).to_be_hidden()


def test_the_sheet_takes_a_band_in_one_tap_and_an_age_in_months(incident, devices):
    patient = incident.patient("red", tag="A1")
    tablet = devices.join(incident, "treatment")
    panel(tablet, "incoming").get_by_text("A1", exact=True).click()
    press(dialog(tablet), "Infant")
    expect(panel(tablet, "incoming").locator(".flag.child")).to_be_visible()
    dialog(tablet).get_by_text("Tag, injuries and details").click()
    fill(dialog(tablet), {"Age": "8 mo"})
    press(dialog(tablet), "Save details")
    expect(panel(tablet, "incoming")).to_contain_text("8 mo")
    assert incident.reread(patient)["age_years"] == 0.67


def test_a_green_on_a_reds_tag_says_that_red_stays(incident, devices):
    incident.patient("red", tag="A101")
    phone = devices.join(incident, "triage")
    tap(phone, "A101", "green")
    expect(result(phone)).to_contain_text("A101 stays red")
    expect(result(phone)).to_contain_text("Your green is noted")


def test_the_strip_and_the_compact_pad_fit_a_small_phone(incident, devices):
    incident.post("/patients/greens", count=140)
    for category in ("red", "yellow", "gray", "black", None):
        incident.patient(category)
    phone = devices.join(incident, "triage", SMALL_PHONE)
    expect_live(phone)
    assert phone.locator(".strip").bounding_box()["height"] <= 116
    assert cut_short(phone, ".total > *, .pad button") == []
    assert page_overflow(phone)["across"] == 0
    phone.locator(".pad").evaluate("(pad) => pad.classList.add('compact')")
    assert phone.locator(".pad").bounding_box()["height"] <= 270
