import pytest

from app.rules.triage import evaluate


@pytest.mark.parametrize("walking", [True, False, None])
def test_sick_is_red_even_if_walking(walking):
    assert evaluate("sick_not_sick", {"sick": True, "walking": walking}).category == "red"


@pytest.mark.parametrize(("walking", "colour"), [(True, "green"), (False, "yellow")])
def test_not_sick_is_green_if_walking_and_otherwise_yellow(walking, colour):
    outcome = evaluate("sick_not_sick", {"sick": False, "walking": walking})
    assert (outcome.category, outcome.warning) == (colour, None)


@pytest.mark.parametrize(("findings", "needed"), [({"walking": True}, "sick"), ({"sick": False}, "walking")])
def test_neither_answer_is_guessed(findings, needed):
    outcome = evaluate("sick_not_sick", findings)
    assert (outcome.category, outcome.next_question) == (None, needed)
