"""The library of plans."""

from playwright.sync_api import expect

from tests.support.browser import press
from tests.support.layout import page_overflow
from tests.support.plan_samples import INVENTED


def choose_and_upload(page, data):
    page.get_by_label("Plan file").set_input_files(
        {"name": "ours.toml", "mimeType": "text/plain", "buffer": data}
    )
    press(page, "Upload plan")


def test_an_agency_mends_its_plan_uploads_it_reads_it_and_removes_it(server, devices):
    page = devices.new(extra_http_headers={"Authorization": f"Bearer {server.token}"})
    page.goto("/plans")
    press(page, "Upload plan")
    expect(page.locator(".error")).to_have_text("Choose a plan file first")

    source = INVENTED.read_text(encoding="utf-8")
    choose_and_upload(page, source.replace("launch = 1", "lanch = 1").replace("= 6\n", "= 5\n").encode())
    expect(page.locator("[data-refused] li")).to_contain_text(["Did you mean 6?", "Did you mean 'launch'?"])

    choose_and_upload(page, source.replace("Isles", "Îles").encode("cp1252"))
    expect(page.locator("[data-accepted]")).to_contain_text("read as Windows-1252")
    expect(page.locator("[data-refused]")).to_be_hidden()

    choose_and_upload(page, source.encode())
    expect(page.get_by_role("heading", level=1)).to_have_text("Skerry Isles Rescue")
    launches = page.locator(".plan-levels tr", has_text="Stretcher launch")
    expect(launches.get_by_role("cell")).to_have_text(["1", "2", "3", "5", "9"])

    page.get_by_role("link", name="All plans").click()
    with page.expect_event("load"):
        press(page, "Remove Skerry Isles Rescue", "Remove plan")
    expect(page.locator(".rows > li")).to_have_count(4)


def test_a_responder_reads_and_downloads_a_plan_on_the_narrowest_phone(incident, devices):
    page = devices.new((320, 640))
    page.goto(f"/join/{incident.post('/invitations', role='triage')['url'].rsplit('/', 1)[-1]}")
    for path in (f"/incidents/{incident.id}/plan", "/plans/houston", "/plans"):
        page.goto(path)
        expect(page.locator("main")).to_contain_text("Level 3")
        assert page_overflow(page)["across"] == 0

    with page.expect_download() as download:
        page.get_by_role("link", name="Download Kitsap County").click()
    assert download.value.suggested_filename == "kitsap.toml"
    assert 'id = "kitsap"' in download.value.path().read_text(encoding="utf-8")
