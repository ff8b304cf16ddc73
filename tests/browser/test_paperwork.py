"""From the menu to paper and to a file."""

import io
import re

from pypdf import PdfReader

from tests.support.browser import visit


def _pages(page):
    pages = PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True))).pages
    return [" ".join(each.extract_text().split()) for each in pages], {
        tuple(each.mediabox[2:]) for each in pages
    }


def test_a_register_of_148_prints_whole_with_its_heading_on_every_page(devices, open_incident):
    incident = open_incident("houston", drill=True)
    incident.patient("red", tag="007", name="Test Name")
    incident.post("/patients/greens", count=147)
    page = devices.join(incident, "transportation")
    visit(page, f"/incidents/{incident.id}/register")
    page.locator("main").get_by_role("link", name="Print and export").click()

    with page.expect_download() as download:
        page.get_by_role("button", name="Without identities: Register as CSV").click()
    assert download.value.suggested_filename.endswith("-no-identities-register.csv")
    assert "Test Name" not in download.value.path().read_text()

    page.get_by_role("button", name="With identities: Casualty register").click()
    page.wait_for_url("**/register?identities=true")
    texts, sizes = _pages(page)
    assert sizes == {(792, 612)} and "(unconfirmed)" in texts[0].replace("ﬁ", "fi")
    for number, text in enumerate(texts, 1):
        assert all(
            each in text for each in ("DRILL", "Hospital", "Los_Angeles", f"Page {number} of {len(texts)}")
        )
    assert re.findall(r"#(\d+)", " ".join(texts)) == [str(number) for number in range(2, 149)]

    page.goto("/plans/houston/blank/register?sheets=2")
    assert len(_pages(page)[0]) == 2
