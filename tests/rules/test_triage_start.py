import pytest

from app.rules.triage import evaluate

DOWN = {"walking": False, "breathing": True}
STABLE = {**DOWN, "respiratory_rate": 20, "pulse": True, "follows_commands": True}
NOT_BREATHING = {"walking": False, "breathing": False}
RED_FINDINGS = [
    ({"respiratory_rate": 31}, "Breathing over 30 a minute"),
    ({"respiratory_rate_over_30": True}, "Breathing over 30 a minute"),
    ({"pulse": False}, "No radial pulse"),
    ({"cap_refill_seconds": 2.1}, "Capillary refill over 2 seconds"),
    ({"cap_refill_over_2_seconds": True}, "Capillary refill over 2 seconds"),
    ({"follows_commands": False}, "Does not follow commands"),
]


def start(findings, **more):
    return evaluate("start", findings | more)


def test_a_walker_is_green():
    outcome = start({"walking": True})
    assert (outcome.category, outcome.next_question, outcome.warning) == ("green", None, None)


def test_questions_come_in_order_and_no_colour_is_guessed():
    findings = {}
    for name, value in STABLE.items():
        outcome = start(findings)
        assert (outcome.category, outcome.next_question) == (None, name)
        findings[name] = value
    assert start(findings).category == "yellow"


@pytest.mark.parametrize(("finding", "reason"), RED_FINDINGS)
def test_one_red_finding_is_enough_with_earlier_questions_unanswered(finding, reason):
    outcome = start(DOWN | finding)
    assert (outcome.category, outcome.reason, outcome.next_question) == ("red", reason, None)


@pytest.mark.parametrize(("finding", "reason"), RED_FINDINGS)
def test_one_red_finding_outweighs_every_good_one(finding, reason):
    outcome = start(STABLE | finding)
    assert (outcome.category, outcome.reason) == ("red", reason)


@pytest.mark.parametrize(("finding", "reason"), RED_FINDINGS)
def test_a_walker_with_a_red_finding_is_green_with_a_warning(finding, reason):
    outcome = start(finding, walking=True)
    assert outcome.category == "green"
    assert reason in outcome.warning
    assert "Re-triage now" in outcome.warning


def test_a_red_finding_waits_for_walking_and_breathing():
    assert start({"respiratory_rate": 40}).next_question == "walking"
    assert start({"walking": False, "pulse": False}).next_question == "breathing"


@pytest.mark.parametrize(("rate", "colour"), [(1, "yellow"), (30, "yellow"), (30.5, "red"), (31, "red")])
def test_a_rate_of_exactly_30_passes(rate, colour):
    assert start(STABLE, respiratory_rate=rate).category == colour


@pytest.mark.parametrize(("seconds", "colour"), [(0, "yellow"), (2, "yellow"), (2.01, "red")])
def test_refill_stands_in_for_the_pulse_and_exactly_2_seconds_passes(seconds, colour):
    assert start(STABLE, pulse=None, cap_refill_seconds=seconds).category == colour


def test_a_good_refill_does_not_excuse_a_missing_pulse():
    assert start(STABLE, pulse=False, cap_refill_seconds=1).category == "red"


def test_a_rate_above_0_implies_breathing():
    assert start({"walking": False, "respiratory_rate": 12}).next_question == "pulse"


@pytest.mark.parametrize("finding", [{"breathing": False}, {"respiratory_rate": 0}])
def test_not_breathing_is_never_black_without_the_airway_step(finding):
    outcome = start(finding, walking=False, pulse=False, follows_commands=False)
    assert (outcome.category, outcome.next_question) == (None, "breathes_after_airway")
    assert "Open the airway" in outcome.reason


def test_the_airway_step_decides_between_red_and_black():
    assert start(NOT_BREATHING, breathes_after_airway=True).category == "red"
    assert start(NOT_BREATHING, breathes_after_airway=False, pulse=True).category == "black"


def test_breathing_that_needed_the_airway_opened_is_red_however_good_it_is_now():
    outcome = start(STABLE, breathes_after_airway=True)
    assert (outcome.category, outcome.warning) == ("red", None)


@pytest.mark.parametrize(
    "findings",
    [
        STABLE | {"respiratory_rate": 0},
        STABLE | {"breathing": False},
        NOT_BREATHING | {"breathes_after_airway": False, "respiratory_rate": 12},
        NOT_BREATHING | {"breathes_after_airway": False, "respiratory_rate_over_30": True},
        NOT_BREATHING | {"breathes_after_airway": False, "follows_commands": True},
        {"walking": True, "breathing": False},
        {"walking": True, "respiratory_rate": 0, "breathes_after_airway": False},
    ],
)
def test_not_breathing_beside_a_sign_of_life_is_red_with_a_warning(findings):
    outcome = start(findings)
    assert outcome.category == "red"
    assert "contradict" in outcome.warning


def test_a_failed_airway_step_in_a_breathing_patient_warns_and_is_not_black():
    outcome = start(STABLE, breathes_after_airway=False)
    assert outcome.category == "yellow"
    assert "contradict" in outcome.warning


def test_a_count_and_a_band_that_disagree_give_the_more_urgent_colour():
    assert start(STABLE, respiratory_rate=40, respiratory_rate_over_30=False).category == "red"
    assert start(STABLE, cap_refill_seconds=4, cap_refill_over_2_seconds=False).category == "red"


def test_other_methods_findings_are_ignored():
    others = {"avpu": "unresponsive", "sick": True, "irregular_breathing": True, "cannot_normally_walk": True}
    assert start(STABLE | others, breathes_after_rescue_breaths=True) == start(STABLE)
    assert start(others, walking=True) == start({"walking": True})
