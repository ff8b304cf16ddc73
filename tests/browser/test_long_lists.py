from playwright.sync_api import expect

from app.services.state.board_lists import SHOWN
from tests.support.browser import catch_up, choice, panel, pick, press
from tests.support.scanning import wedge


def test_a_patient_beyond_the_rows_shown_is_counted_scanned_kept_ticked_and_found(incident, devices):
    greens = incident.post("/patients/greens", count=SHOWN + 5)
    scanned, sought = (incident.patient("green", tag=tag) for tag in ("A1234", "B5678"))
    incident.unit("bus", "Bus 1")
    desk = devices.join(incident, "transportation")
    waiting = panel(desk, "waiting")
    expect(waiting.locator("header b")).to_have_text(str(SHOWN + 7))
    expect(waiting.get_by_role("checkbox")).to_have_count(SHOWN)
    expect(waiting.get_by_role("button", name="Show 7 more green")).to_have_count(1)

    last_shown = greens[SHOWN - 1]
    pick(desk, last_shown["label"], "Bus 1")
    wedge(desk, "A1234")
    chosen = desk.locator("#load output").first
    expect(chosen).to_contain_text("A1234")
    incident.on(greens[-1], "next")
    catch_up(incident, desk)
    expect(choice(desk, last_shown["label"])).to_have_count(0)
    expect(chosen).to_contain_text(last_shown["label"])

    desk.get_by_role("searchbox").fill("B56")
    pick(desk, "B5678")
    press(desk, "Load")
    expect(panel(desk, "loads")).to_contain_text("Bus 1")
    (load,) = incident.get("/transports")
    assert sorted(load["patient_ids"]) == [each["id"] for each in (last_shown, scanned, sought)]
