import pytest

from app.plans import builtin_files
from app.rules import chart

PLANS = {key: plan for key, (plan, _) in builtin_files().items()}
KITSAP = PLANS["kitsap"]


def test_the_line_runs_from_a_position_to_the_top():
    assert list(chart.line_of(KITSAP, "triage")) == ["triage", "medical", "operations", "command"]


@pytest.mark.parametrize(
    ("filled", "doer"),
    [
        ({"triage", "medical"}, "triage"),
        ({"medical", "operations"}, "medical"),
        ({"operations"}, "operations"),
    ],
)
def test_a_duty_falls_to_the_nearest_filled_superior(filled, doer):
    assert chart.done_by(KITSAP, "triage", filled) == doer


@pytest.mark.parametrize("plan", PLANS.values(), ids=PLANS)
def test_with_nobody_named_command_does_everything_at_the_scene_and_nothing_away_from_it(plan):
    for key in plan.positions:
        assert chart.done_by(plan, key, ()) == (key if key in ("dispatch", "control") else "command")


def test_a_position_with_no_board_shows_on_its_superiors():
    assert [chart.board_of(KITSAP, key) for key in ("morgue", "recon")] == ["medical", "command"]


@pytest.mark.parametrize("plan", PLANS.values(), ids=PLANS)
def test_whoever_joins_a_board_holds_the_position_that_runs_it(plan):
    leaders = {each.board: key for key, each in plan.positions.items() if chart.leads_board(plan, key)}
    assert leaders == {each.board: each.board for each in plan.positions.values() if each.board}


@pytest.mark.parametrize(
    ("plan", "role", "holds", "asks"),
    [
        ("pierce", "triage", {"triage"}, "medical"),
        ("pierce", "staging", {"staging"}, "command"),
        ("pierce", "medical", {"medical"}, "command"),
        ("pierce", "triage", {"triage", "medical"}, "command"),
        ("pierce", "triage", {"triage", "medical", "command"}, None),
        ("birmingham", "staging", {"staging"}, "medical"),
        ("birmingham", "medical", {"medical"}, None),
    ],
)
def test_a_request_goes_up_the_plans_chain_past_roles_that_the_asker_holds(plan, role, holds, asks):
    assert chart.next_approver(PLANS[plan], role, holds) == asks
