import pytest

from app.rules.triage import evaluate

DOWN = {"walking": False, "breathing": True}
STABLE = {**DOWN, "respiratory_rate": 24, "pulse": True, "avpu": "alert"}
INFANT = {**STABLE, "walking": None, "cannot_normally_walk": True}
AIRWAY_FAILED = {"walking": False, "breathing": False, "breathes_after_airway": False}
RED_FINDINGS = [
    {"respiratory_rate": 14},
    {"respiratory_rate": 46},
    {"respiratory_rate_band": "under_15"},
    {"respiratory_rate_band": "over_45"},
    {"irregular_breathing": True},
    {"pulse": False},
    {"avpu": "pain_inappropriate"},
    {"avpu": "unresponsive"},
]


def jumpstart(findings, **more):
    return evaluate("jumpstart", findings | more)


def test_questions_come_in_order_and_the_two_false_unless_sent_are_never_asked():
    findings = {}
    for name, value in STABLE.items():
        outcome = jumpstart(findings)
        assert (outcome.category, outcome.next_question) == (None, name)
        findings[name] = value
    assert jumpstart(findings).category == "yellow"


@pytest.mark.parametrize(
    ("rate", "colour"), [(1, "red"), (14, "red"), (15, "yellow"), (31, "yellow"), (45, "yellow"), (46, "red")]
)
def test_rates_from_15_to_45_pass(rate, colour):
    assert jumpstart(STABLE, respiratory_rate=rate).category == colour


@pytest.mark.parametrize("response", ["alert", "voice", "pain_appropriate"])
def test_an_appropriate_response_passes(response):
    assert jumpstart(STABLE, avpu=response).category == "yellow"


@pytest.mark.parametrize("finding", RED_FINDINGS)
@pytest.mark.parametrize("child", [DOWN, STABLE, INFANT | {"significant_injury": False}])
def test_one_red_finding_is_enough_in_a_breathing_child_who_cannot_walk(child, finding):
    assert jumpstart(child | finding).category == "red"


@pytest.mark.parametrize("finding", RED_FINDINGS)
def test_a_walking_child_with_a_red_finding_is_green_with_a_warning(finding):
    outcome = jumpstart(finding, walking=True)
    assert outcome.category == "green"
    assert "Re-triage now" in outcome.warning


def test_a_rate_that_is_red_only_in_an_adult_gives_a_walking_child_no_warning():
    outcome = jumpstart({"walking": True, "respiratory_rate": 40})
    assert (outcome.category, outcome.warning) == ("green", None)


@pytest.mark.parametrize("finding", [{"breathing": False}, {"respiratory_rate": 0}])
def test_no_breathing_and_no_pulse_is_not_black_without_the_airway_step(finding):
    outcome = jumpstart(finding, walking=False, pulse=False, breathes_after_rescue_breaths=False)
    assert (outcome.category, outcome.next_question) == (None, "breathes_after_airway")


def test_a_child_who_breathes_once_the_airway_is_open_is_red():
    assert jumpstart(AIRWAY_FAILED, breathes_after_airway=True, pulse=False).category == "red"


def test_after_the_airway_fails_no_pulse_is_black():
    assert jumpstart(AIRWAY_FAILED).next_question == "pulse"
    assert jumpstart(AIRWAY_FAILED, pulse=False).category == "black"


def test_a_child_with_a_pulse_gets_rescue_breaths_before_black():
    assert jumpstart(AIRWAY_FAILED, pulse=True).next_question == "breathes_after_rescue_breaths"
    assert jumpstart(AIRWAY_FAILED, pulse=True, breathes_after_rescue_breaths=True).category == "red"
    assert jumpstart(AIRWAY_FAILED, pulse=True, breathes_after_rescue_breaths=False).category == "black"


def test_breathing_after_rescue_breaths_is_red_with_the_steps_before_it_unrecorded():
    assert jumpstart({"walking": False, "breathes_after_rescue_breaths": True}).category == "red"


@pytest.mark.parametrize(
    "sign",
    [
        {"breathes_after_rescue_breaths": True},
        {"avpu": "voice"},
        {"avpu": "pain_inappropriate"},
        {"irregular_breathing": True},
        {"respiratory_rate": 8},
        {"respiratory_rate_band": "15_to_45"},
        {"walking": True},
    ],
)
def test_a_sign_of_life_turns_black_into_red_with_a_warning(sign):
    outcome = jumpstart(AIRWAY_FAILED | sign, pulse=False)
    assert outcome.category == "red"
    assert "contradict" in outcome.warning


def test_a_child_who_cannot_normally_walk_is_assessed_even_if_carried_to_the_green_area():
    assert jumpstart({"cannot_normally_walk": True, "walking": True}).next_question == "breathing"
    assert jumpstart(INFANT, walking=True, respiratory_rate=50).category == "red"


def test_a_child_who_cannot_normally_walk_is_green_only_without_significant_injury():
    assert jumpstart(INFANT).next_question == "significant_injury"
    assert jumpstart(INFANT, significant_injury=True).category == "yellow"
    assert jumpstart(INFANT, significant_injury=False).category == "green"


def test_a_child_who_could_walk_before_stays_yellow_without_outward_injury():
    assert jumpstart(STABLE, cannot_normally_walk=False, significant_injury=False).category == "yellow"


def test_adult_findings_are_ignored():
    adult = {"follows_commands": False, "cap_refill_seconds": 5, "respiratory_rate_over_30": True}
    assert jumpstart(STABLE | adult) == jumpstart(STABLE)
