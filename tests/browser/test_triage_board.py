from datetime import UTC, datetime, timedelta

from playwright.sync_api import expect

from tests.support.browser import be_guided, dialog, expect_counts, field, fill, panel, press, visit


def result(page):
    return page.locator("#result")


def test_each_button_saves_its_own_colour(incident, devices):
    phone = devices.join(incident, "triage")
    phone.get_by_text("More for the next patient").click()
    press(phone, "Red, immediate", "Yellow, delayed", "Green, minor", "Black, dead", "Gray, expectant")
    press(phone, "Untriaged")
    expect(result(phone)).to_contain_text("#6 saved")
    saved = [each["category"] for each in incident.get("/patients")]
    assert saved == ["red", "yellow", "green", "black", "gray", None]


def test_enter_in_the_tag_box_saves_nothing_and_details_go_to_one_patient_only(incident, devices):
    phone = devices.join(incident, "triage")
    phone.get_by_text("More for the next patient").click()
    phone.get_by_label("Trapped").check()
    fill(phone, {"Location": "Bus", "Age": "7", "Tag (optional)": "A1"})
    phone.keyboard.press("Enter")
    press(phone, "Yellow, delayed", "Green, minor")
    expect_counts(phone, yellow=1, green=1)
    facts = ("tag", "category", "location", "age_years", "trapped")
    saved = [tuple(each[name] for name in facts) for each in incident.get("/patients")]
    assert saved == [("A1", "yellow", "Bus", 7, True), (None, "green", "Bus", None, False)]


def test_a_bad_age_is_explained_beside_its_box_until_it_is_corrected(incident, devices):
    phone = devices.join(incident, "triage")
    phone.get_by_text("More for the next patient").click()
    fill(phone, {"Tag (optional)": "A1", "Age": "seven"})
    press(phone, "Red, immediate")
    expect(phone.locator(".field", has=field(phone, "Age")).get_by_role("alert")).to_have_text(
        "Enter a number"
    )
    expect(field(phone, "Tag (optional)")).to_have_value("A1")
    expect(field(phone, "Age")).to_have_value("seven")
    fill(phone, {"Age": "7"})
    press(phone, "Red, immediate")
    expect(result(phone)).to_contain_text("A1 saved")
    expect(phone.locator(".error")).to_have_count(0)
    assert incident.colours() == {"red": 1}


def test_going_back_in_the_guide_forgets_the_answer(incident, devices):
    phone = devices.join(incident, "triage")
    be_guided(phone, "start", "No", "No")
    expect(phone.locator("#guide .prompt")).to_have_text("Open the airway")
    press(phone, "Previous question", "Yes", "30 or fewer", "Pulse present", "Yes")
    expect(result(phone).locator(".colour")).to_have_text("Yellow")
    expect_counts(phone, yellow=1)


def test_a_guided_retriage_shows_the_new_colour_and_can_be_undone(incident, devices):
    incident.patient("green", tag="A1")
    tablet = devices.join(incident, "treatment")
    panel(tablet, "incoming").get_by_text("A1", exact=True).click()
    be_guided(tablet, "sick_not_sick", "Sick")
    shown = tablet.locator("#patient-now > p > .colour")
    expect(shown).to_have_text("Red")
    press(dialog(tablet), "Undo")
    expect(shown).to_have_text("Green")
    expect_counts(tablet, green=1)


def test_a_phone_whose_clock_is_wrong_or_is_changed_still_records_the_true_time(incident, devices):
    phone = devices.join(incident, "triage")
    phone.clock.install(time=datetime.now(UTC) - timedelta(hours=5))
    visit(phone, phone.url)
    press(phone, "Red, immediate")
    expect_counts(phone, red=1)
    with phone.expect_response("**/api/v1/time"):
        phone.clock.set_system_time(datetime.now(UTC) + timedelta(hours=3))
    press(phone, "Yellow, delayed")
    expect_counts(phone, red=1, yellow=1)
    for patient in incident.get("/patients"):
        assert abs(datetime.fromisoformat(patient["found_at"]) - datetime.now(UTC)) < timedelta(minutes=5)
