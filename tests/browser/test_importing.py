"""Lists brought in through the import page."""

from playwright.sync_api import expect

from tests.support.browser import press
from tests.support.driving import ok


def choose(page, text):
    file = {"name": "list.csv", "mimeType": "text/csv", "buffer": text.encode()}
    page.get_by_label("Spreadsheet").set_input_files(file)


def test_a_list_is_mapped_decided_and_imported_and_a_register_undone(server, admin, incident, devices):
    bay = ok(admin.post("/api/v1/hospitals", json={"name": "Bay Medical Center"}))
    page = devices.new(extra_http_headers={"Authorization": f"Bearer {server.token}"})
    page.goto("/hospitals")
    page.get_by_role("link", name="Import a list").click()
    page.wait_for_load_state()
    choose(page, "Site;Trauma\nBay Hospital;II\n<b>North</b>;3\nSouth;4\n")
    expect(page.get_by_role("alert")).to_contain_text("No column is titled Hospital name")
    page.get_by_label("Column Site").select_option("Hospital name")
    page.get_by_label("Decision for row 2").select_option("Same as Bay Medical Center")
    expect(page.locator("#plan")).to_have_text("2 to add, 1 to update")
    press(page, "All 3")
    page.get_by_role("checkbox", name="South").uncheck()
    press(page, "Import")
    expect(page.locator("#result h2")).to_contain_text("1 added, 1 updated")
    levels = {each["name"]: each["trauma_level"] for each in ok(admin.get("/api/v1/hospitals"))}
    assert levels == {"<b>North</b>": 3, bay["name"]: 2}

    page.goto(f"/incidents/{incident.id}/register/import")
    choose(page, "Tag,Colour\n001,red\n002,green\n")
    press(page, "Import")
    expect(page.locator("#result h2")).to_contain_text("2 added")
    assert incident.colours() == {"red": 1, "green": 1}
    press(page, "Undo this import")
    expect(page.locator("#result h2")).to_have_text("The import was undone")
    assert incident.colours() == {}
