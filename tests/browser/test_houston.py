import threading
from contextlib import contextmanager
from unittest.mock import patch

import pytest
from playwright.sync_api import expect

from app.services.state.board_lists import SHOWN
from app.vocabulary import COLOURS, ROLES
from tests.support.browser import LAPTOP, catch_up, expect_counts, panel, visit
from tests.support.houston import PATIENTS, Collision
from tests.support.layout import cut_short, page_overflow

STAGES = ("scene", "treatment", "loaded", "en_route", "arrived")
PLACES_LEFT = "rows => rows.map(row => [row.id, [...row.querySelectorAll('.left')].map(b => b.textContent)])"


def numbers(locator):
    return [int(text) for text in locator.all_text_contents()]


def places_left(collision, hospital_id, colour):
    left = collision.left[hospital_id][colour]
    return "Full" if not left and collision.offered[hospital_id][colour] else str(left)


@contextmanager
def in_a_burst(server):
    """Writes share their redraws, as on a busy server. Drawing each on every board is most of the cost."""
    hub, over = server.app.state.parts.hub, threading.Event()
    refresh = hub._refresh

    def refresh_later(*arguments):
        over.wait(2)
        refresh(*arguments)

    with patch.object(hub, "_refresh", refresh_later):
        try:
            yield
        finally:
            over.set()


def assert_boards_agree(collision, boards):
    """Each board's own figures are compared with the scenario's tally, not with the server's."""
    catch_up(collision.incident, *boards.values())
    expect_counts(*boards.values(), **PATIENTS)
    tally = collision.tally()
    for colour in COLOURS:
        by_stage = [tally[colour, stage] for stage in STAGES]
        assert numbers(boards["command"].locator(f"#stage-{colour} td")) == [*by_stage, PATIENTS[colour]]
        assert numbers(boards["treatment"].locator(f"#area-{colour} > header > b")) == [by_stage[1]]
        waiting = boards["transportation"].locator(f'#panel-waiting [data-category="{colour}"]')
        assert waiting.count() == min(SHOWN, len(collision.waiting(colour)))
    assert numbers(panel(boards["transportation"], "waiting").locator("header > b")) == [
        len(collision.waiting())
    ]
    groups = [tally[colour, stage] for stage in ("scene", "treatment", "en_route") for colour in COLOURS]
    assert numbers(panel(boards["medical"], "groups").locator("dd")) == groups
    assert numbers(panel(boards["treatment"], "incoming").locator("header > b")) == [sum(groups[:3])]
    sent = numbers(panel(boards["medical"], "hospital_summary").locator("td.sum"))
    assert sum(sent) == len(collision.patients) - len(collision.waiting())
    assert numbers(panel(boards["control"], "unconfirmed").locator("header > b")) == [sum(groups[6:])]
    for role, row in (("transportation", "hospital"), ("control", "hospital"), ("medical", "summary")):
        assert dict(boards[role].locator(f'tr[id^="{row}-"]').evaluate_all(PLACES_LEFT)) == {
            f"{row}-{key}": [places_left(collision, key, colour) for colour in COLOURS]
            for key in collision.left
        }


@pytest.mark.slow
def test_a_train_collision_runs_to_the_last_arrival_with_every_board_agreeing(server, admin, devices):
    collision = Collision.open(server, admin)
    incident = collision.incident
    boards = {
        role: devices.join(incident, role, LAPTOP)
        for role in ROLES
        if role not in ("hospital", "reunification")
    }
    boards["hospital"] = devices.join(incident, "hospital", hospital=collision.hospitals[0])

    def play(stage):
        with in_a_burst(server):
            stage()
        assert_boards_agree(collision, boards)

    play(collision.triage)
    play(collision.treat)

    play(collision.until_halfway)
    assert len(collision.waiting()) == 70
    for role in ("command", "medical", "treatment", "transportation", "dispatch", "control", "hospital"):
        assert page_overflow(boards[role]) == {"across": 0, "down": 0}, role
        assert cut_short(boards[role], ".tag, span.colour, [data-count]") == [], role

    assert_boards_agree(collision.deliver(), boards)  # These arrivals are drawn as they come.
    while collision.waiting():
        play(collision.send_wave)
        play(collision.deliver)
    expect(boards["command"].locator('[data-stage="arrived"]')).to_have_text("148")
    register = visit(boards["transportation"], f"/incidents/{incident.id}/register")
    expect(register.get_by_role("cell", name="Arrived", exact=True)).to_have_count(148)
    expect(panel(register, "register")).to_contain_text("0 not yet accounted for")
