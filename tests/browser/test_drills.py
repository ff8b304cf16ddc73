"""One person practises alone."""

from io import BytesIO

import pytest
import zxingcpp
from PIL import Image
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.support.browser import PHONE, button, catch_up, expect_live, field, panel, press, visit
from tests.support.drills import Time, set_up
from tests.support.driving import Incident


def work_off(drill, page, buttons):
    """Presses the first of these until none is left."""
    catch_up(drill, page)
    while buttons.count():
        with page.expect_response(lambda response: response.request.method == "POST") as answer:
            buttons.first.click()
        assert answer.value.ok, answer.value.text()
        catch_up(drill, page)


@pytest.mark.slow
def test_transportation_plays_a_drill_alone_to_its_score(server, admin, devices, monkeypatch):
    page = visit(devices.new(extra_http_headers={"Authorization": f"Bearer {server.token}"}), "/")
    press(page, "Practice with a scenario")
    page.get_by_label("Drill's plan").select_option("houston")
    page.get_by_label("Transportation").check()
    press(page, "Set up drill")
    page.get_by_role("link", name="Play Transportation").click()
    expect_live(page)
    expect(panel(page, "heading")).to_contain_text("PAUSED")
    drill, time = Incident(server, admin, 1), Time(monkeypatch)
    press(page, "30×", "Start")
    expect(panel(page, "heading")).to_contain_text("30× SPEED")

    for _ in range(8):
        time.play(drill, 20, every=10)
        if drill.get("/drill")["state"] == "ended":
            break
        work_off(drill, page, panel(page, "advice").get_by_role("button", name="Accept"))
        work_off(drill, page, panel(page, "loads").get_by_role("button", name="Depart"))

    page.get_by_role("link", name="See the score").click()
    expect(page.locator("main")).to_contain_text("Played by people: Transportation.")
    expect(page.locator("#under, #over, #missed, #left")).to_have_text(["0"] * 4)
    expect(page.get_by_role("link", name="After-action report")).to_have_attribute(
        "href", "/incidents/1/after-action"
    )
    assert {each["actor"] for each in drill.get("/log") if each["role"] == "transportation"} == {"Tester"}


def test_triage_reads_cards_from_the_screen_or_from_paper(server, admin, devices, monkeypatch):
    time = Time(monkeypatch)
    drill = set_up(server, admin, people=["triage"])
    time.play(drill, 2, every=2)
    cards = drill.get("/drill/cards")
    tags = [each["card"]["tag"] for each in cards]
    phone = devices.join(drill, "triage", PHONE)
    for card, press_next in zip(
        cards, ('[data-triage="red"]', "[data-pass]:visible", '[data-triage="green"]'), strict=False
    ):
        expect(phone.locator(".drill-card article:visible")).to_contain_text(card["card"]["injuries"])
        expect(field(phone, "Tag (optional)")).to_have_value(card["card"]["tag"])
        phone.locator(press_next).click()
    expect(phone.locator("#result")).to_contain_text(f"{tags[2]} saved")
    assert [(each["tag"], each["age_years"]) for each in drill.get("/patients")] == [
        (tags[place], cards[place]["card"]["age"]) for place in (0, 2)
    ]
    expect(button(phone, "Pause")).to_have_count(0)

    page = devices.new(extra_http_headers={"Authorization": f"Bearer {server.token}"}, device_scale_factor=2)
    page.goto(f"/incidents/{drill.id}/drill/cards")
    codes = zxingcpp.read_barcodes(Image.open(BytesIO(page.locator(".patient-card").first.screenshot())))
    assert [each.text for each in codes] == [tags[0]] * 2
    sheets = PdfReader(BytesIO(page.pdf(prefer_css_page_size=True))).pages
    assert [(each.mediabox.width, each.mediabox.height) for each in sheets] == [(612, 792)] * 5
