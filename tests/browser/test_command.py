"""Hazards, requests, reports and demobilization, by clicks."""

from playwright.sync_api import expect

from app.vocabulary import ROLES
from tests.support.browser import button, dialog, field, fill, panel, press, submit, visit


def alert(page, text):
    return page.locator(".alert", has_text=text)


def test_a_hazard_and_a_level_reach_every_board_and_command_sees_who_has_not_looked(open_incident, devices):
    incident = open_incident(estimated_patients=15)
    hospital = incident.hospital("Harbor General")
    command = devices.join(incident, "command")
    phone = devices.join(incident, "triage")
    door = devices.join(incident, "hospital", hospital=hospital)
    visit(phone, f"/incidents/{incident.id}/scene")
    press(command, "Declare Level 2")
    phone.locator(".who").click()
    submit(phone, "Alert everyone to a hazard", {"What and where": "Live wire"}, "Alert everyone")
    hazard, level = (panel(command, "briefing").locator("li", has_text=each) for each in ("wire", "Level 2"))
    expect(hazard).to_contain_text("Harbor General")
    expect(level).to_contain_text("Not seen by Triage, Harbor General")

    press(phone, "+1 more")
    press(alert(phone, "Level 2"), "Seen")
    expect(level).to_contain_text("Not seen by Harbor General")
    for text in ("Live wire", "Level 2"):
        press(alert(door, text), "Seen")
        expect(alert(door, text)).to_have_count(0)
    expect(level).to_have_count(0)
    expect(hazard).not_to_contain_text("Harbor General")

    for role in set(ROLES) - {"command", "triage", "hospital"}:
        visit(command, f"/incidents/{incident.id}/{role}")
        expect(alert(command, "Hazard: Live wire")).to_be_in_viewport()
        command.locator("#more-alerts").click()
        expect(alert(command, "declared Level 2")).to_be_in_viewport()
    press(visit(command, f"/incidents/{incident.id}/command"), "Mark dealt with: Hazard: Live wire")
    expect(phone.locator(".strip")).not_to_contain_text("HAZARD")
    expect(alert(phone, "Live wire")).to_have_count(0)


def test_a_groups_request_reaches_dispatch_only_through_medical_and_command(open_incident, devices):
    incident = open_incident("pierce")
    tablet, medical, command = (devices.join(incident, role) for role in ("treatment", "medical", "command"))
    checklist = tablet.get_by_role("button", name="Checklist")
    checklist.click()
    press(dialog(tablet), "Ask for units")
    expect(dialog(tablet)).to_contain_text("Request units from Medical")
    fill(dialog(tablet), {"How many": "3", "Note (optional)": "To the red tarp"})
    press(dialog(tablet), "Send request")
    expect(dialog(tablet)).to_be_hidden()
    checklist.click()
    for approver, name in ((medical, "Medical"), (command, "Command")):
        expect(tablet.locator("#asked")).to_contain_text(f"With {name}")
        assert [each["status"] for each in incident.get("/requests")] == ["proposed"]
        press(alert(approver, "To the red tarp"), "Approve")
    expect(tablet.locator("#asked li")).to_have_count(0)
    owed = panel(visit(command, f"/incidents/{incident.id}/dispatch"), "requests").locator("li")
    expect(owed).to_contain_text(["3 ×"])
    expect(owed).to_contain_text(["To the red tarp"])


def test_a_size_up_sets_the_scene_and_a_transfer_makes_the_progress_report_due(incident, devices):
    command = devices.join(incident, "command")
    press(command, "Size-up report")
    fill(dialog(command), {"Estimated patients": "lots", "Transportation corridor": "Bay Street"})
    press(dialog(command), "Save report")
    expect(field(command, "Estimated patients")).to_have_attribute("aria-invalid", "true")
    fill(dialog(command), {"Estimated patients": "25"})
    press(dialog(command), "Save report")
    press(command, "Declare Level 3", "Transfer command")
    expect(command.locator("#script")).to_contain_text("Bay Street")
    fill(dialog(command), {"Who takes command": "Battalion 2"})
    incident.patient("red")
    expect(command.locator("#script")).to_contain_text("Counted 1: 1 red")
    press(dialog(command), "Transfer command")

    press(alert(command, "10-minute report is due"), "Give it")
    fill(dialog(command), {"Progress on hazards (optional)": "Fuel foamed"})
    incident.patient("yellow", trapped=True)
    expect(command.locator("#script")).to_contain_text("Still to extract: 2, of whom 1 trapped")
    press(dialog(command), "Report given")
    expect(alert(command, "10-minute report")).to_have_count(0)

    press(command, "More")
    command.get_by_role("link", name="Chart", exact=True).click()
    expect(command.locator("#position-command")).to_contain_text("Battalion 2")
    given = panel(command, "past_reports").locator("li")
    expect(given).to_contain_text(["Fuel foamed", "to Battalion 2", "Estimated patients: 25"])


def test_demobilizing_releases_units_stands_hospitals_down_and_logs_the_calls(open_incident, devices):
    incident = open_incident("birmingham")
    hospital = incident.hospital()
    incident.unit(call_sign="Spare 1")
    load = incident.load(incident.unit(), [incident.patient("red", tag="B1")], hospital, depart=True)
    command = devices.join(incident, "command")
    door = devices.join(incident, "hospital", hospital=hospital)
    press(command, "Demobilize", "Stand down")
    expect(command.locator("#override")).to_contain_text("Not yet at a hospital: 1 red")
    press(command, "Go back")
    incident.post(f"/transports/{load['id']}/arrive")
    press(command, "Stand down", "Release them", "Send them out")
    expect(dialog(command).locator("[id^=step-]")).to_contain_text(["✓"] * 3)
    expect(panel(door, "offer")).to_contain_text("Stood down")
    assert {each["status"] for each in incident.get("/units")} == {"released"}
    debriefing = command.locator("#closing-calls li", has_text="CISD")
    debriefing.get_by_role("button").click()
    expect(debriefing).to_contain_text("✓")
    press(command, "Close the incident", "Close incident")
    expect(door.locator(".strip")).to_contain_text("CLOSED")
    expect(button(command, "Demobilize")).to_have_count(0)
