"""A dialog that has been open a while shows the present, and overwrites nothing."""

from playwright.sync_api import expect

from tests.support.browser import catch_up, dialog, expect_counts, fill, panel, press, submit


def test_an_open_patient_shows_a_colour_given_elsewhere_and_keeps_what_is_typed(incident, devices):
    patient = incident.patient("yellow", tag="A1", in_treatment=True)
    tablet = devices.join(incident, "treatment")
    panel(tablet, "areas").get_by_text("A1", exact=True).click()
    fill(tablet, {"Pulse": "130"})

    incident.on(patient, "triage", category="red")

    expect(dialog(tablet).locator("#patient-now > p .colour")).to_have_text("Red")
    press(dialog(tablet), "Close")
    expect(dialog(tablet)).to_contain_text("This is not saved yet")
    expect(dialog(tablet).get_by_label("Pulse", exact=True)).to_have_value("130")
    press(dialog(tablet), "Close")
    expect(dialog(tablet)).to_be_hidden()


def test_a_stale_report_form_does_not_reopen_a_diverting_hospital(incident, devices):
    hospital = incident.hospital("Summit")
    desk = devices.join(incident, "transportation")
    press(desk, "Report for Summit")
    fill(desk, {"Green beds": "9"})

    incident.report(hospital, status="diverting")
    press(dialog(desk), "Save report")

    expect(dialog(desk)).to_be_hidden()
    (line,) = incident.get("/hospitals")
    assert (line["status"], line["offered"]["green"]) == ("diverting", 9)


def test_triages_undo_is_for_the_last_thing_saved(incident, devices):
    phone = devices.join(incident, "triage")
    press(phone, "Red, immediate")
    expect(phone.locator("#result")).to_contain_text("#1 saved")
    submit(phone, "Several greens", {"How many can walk?": "3"}, "Add greens")
    expect(phone.locator("#result")).to_contain_text("3 saved")

    press(phone.locator("#result"), "Undo")

    expect_counts(phone, red=1)


def test_a_board_sent_only_its_changed_rows_matches_one_drawn_afresh(incident, devices):
    patients = [incident.patient("yellow", tag=f"A{number}") for number in range(5)]
    desk = devices.join(incident, "transportation")
    for change in (
        lambda: incident.on(patients[3], "triage", category="red"),
        lambda: incident.on(patients[4], "next"),
        lambda: incident.load(incident.unit(), patients[:1]),
    ):
        change()
        catch_up(incident, desk)

    assert desk.locator("[data-same]").count() == 0
    expect(panel(desk, "waiting").locator("b.tag")).to_have_text(["A3", "A4", "A1", "A2"])
    expect(panel(desk, "waiting").locator(".colour")).to_have_text(["Red", "Yellow", "Yellow", "Yellow"])
