from playwright.sync_api import expect

from tests.support.browser import dialog, fill, panel, press, submit


def test_a_family_is_told_where_someone_went_and_a_death_goes_to_command(incident, devices):
    hospital = incident.hospital("Harbor General")
    desk = devices.join(incident, "reunification", (360, 740))
    asked = {"Name of the missing person": "Test Name", "How to reach them": "555 0100"}
    submit(desk, "Report someone missing", asked, "Add to the list")
    missing = panel(desk, "missing_persons")
    expect(missing).to_contain_text("No match yet")

    patient = incident.patient("red", name="Tset Name")
    incident.load(incident.unit(), [patient], hospital, depart=True)
    expect(missing.locator(".match")).to_contain_text("Unconfirmed name")
    fill(desk, {"Name or description": "name"})
    press(desk, "Search")
    expect(panel(desk, "search_results")).to_contain_text("On the way to Harbor General")
    press(desk, "Match record 1 to a report")
    press(dialog(desk), "Confirm: record 1 for Test Name")
    expect(missing).to_contain_text("Match confirmed")

    incident.on(patient, "arrive")
    incident.put(f"/hospitals/{hospital['id']}/patients/{patient['id']}/outcome", outcome="died")
    expect(desk.locator("main .whereabouts")).to_have_text(["Referred to Command"] * 2)
    expect(desk.locator("[data-count]")).to_have_count(0)
    command = devices.join(incident, "command")
    command.get_by_role("link", name="See who").click()
    expect(panel(command, "referrals")).to_contain_text("Died in hospital")
    expect(panel(command, "referrals")).to_contain_text("555 0100")
    press(command, "Mark dealt with: #1")
    expect(panel(command, "alerts")).not_to_contain_text("referred")
