import pytest

from app.rules.triage import evaluate

PASSING = {
    "breathing": True,
    "follows_commands": True,
    "pulse": True,
    "respiratory_distress": False,
    "uncontrolled_bleeding": False,
}
FAILURES = [
    ({"follows_commands": False}, "Does not obey commands or move purposefully"),
    ({"pulse": False}, "No peripheral pulse"),
    ({"respiratory_distress": True}, "Respiratory distress"),
    ({"uncontrolled_bleeding": True}, "Severe bleeding not controlled"),
]


def salt(findings, **more):
    return evaluate("salt", findings | more)


def test_every_check_is_asked_before_green_or_yellow():
    findings = {}
    for name, value in (PASSING | {"minor_injuries_only": True}).items():
        outcome = salt(findings)
        assert (outcome.category, outcome.next_question) == (None, name)
        findings[name] = value


def test_passing_all_four_checks_is_green_for_minor_injuries_and_otherwise_yellow():
    assert salt(PASSING, minor_injuries_only=True).category == "green"
    assert salt(PASSING, minor_injuries_only=False).category == "yellow"


@pytest.mark.parametrize(("failure", "reason"), FAILURES)
@pytest.mark.parametrize("patient", [PASSING, {"breathing": True}, {"respiratory_rate": 20, "walking": True}])
def test_one_failed_check_is_red_or_gray_by_the_chance_of_survival(patient, failure, reason):
    assert salt(patient | failure).next_question == "likely_to_survive"
    red = salt(patient | failure, likely_to_survive=True)
    gray = salt(patient | failure, likely_to_survive=False)
    assert (red.category, red.reason) == ("red", reason)
    assert gray.category == "gray"
    assert gray.reason.startswith(reason)


def test_no_one_who_passes_all_four_checks_is_gray():
    assert salt(PASSING, minor_injuries_only=False, likely_to_survive=False).category == "yellow"


@pytest.mark.parametrize("finding", [{"breathing": False}, {"respiratory_rate": 0}])
def test_black_comes_only_after_the_life_saving_steps(finding):
    assert salt(finding).next_question == "breathes_after_airway"
    assert salt(finding, breathes_after_airway=False).category == "black"


def test_a_patient_who_breathes_after_the_life_saving_steps_goes_on_to_the_checks():
    revived = {"breathing": False, "breathes_after_airway": True, "respiratory_rate": 16}
    assert salt(revived).next_question == "follows_commands"
    assert salt(PASSING | revived, minor_injuries_only=False).category == "yellow"


@pytest.mark.parametrize(
    "findings",
    [
        PASSING | {"minor_injuries_only": True, "likely_to_survive": False},
        PASSING | {"minor_injuries_only": True, "likely_to_survive": False, "pulse": False},
        PASSING | {"minor_injuries_only": True, "respiratory_rate": 0},
        {"breathing": False, "breathes_after_airway": False, "follows_commands": True},
        {"breathing": False, "breathes_after_airway": False, "respiratory_distress": True},
    ],
)
def test_contradictory_findings_are_red_with_a_warning(findings):
    outcome = salt(findings)
    assert outcome.category == "red"
    assert "contradict" in outcome.warning
