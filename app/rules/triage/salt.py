"""SALT's assessment of one patient: the only method that can give gray."""

from app.rules.triage.tree import CONTROL_BLEEDING, Answer, Result, Step, Tree, breathing_step, dead

MINOR_YET_DYING = "minor injuries only, yet unlikely to survive"


def _survival(failure: str) -> Step:
    """Asked after a failed check. Each check has its own copy, so that the reason names the failure."""
    answers = (
        Answer("Yes", ("likely_to_survive", True), Result("red", failure)),
        Answer(
            "No",
            ("likely_to_survive", False),
            Result("gray", f"{failure}; unlikely to survive with the resources at hand"),
            (("minor_injuries_only", True),),
            MINOR_YET_DYING,
        ),
    )
    need = f"{failure}: judge whether they are likely to survive with the resources at hand"
    return Step("Likely to survive?", "likely_to_survive", need, answers, "Judge by the resources at hand")


def _check(
    finding: str, question: str, need: str, *, passes: bool, then: str, failure: str
) -> dict[str, Step]:
    survival = f"{finding}_survival"
    answers = tuple(
        Answer(label, (finding, value), then if value == passes else survival, fails=value != passes)
        for label, value in (("Yes", True), ("No", False))
    )
    return {finding: Step(question, finding, need, answers, skippable=True), survival: _survival(failure)}


STEPS = {
    "breathing": breathing_step(
        yes="follows_commands",
        no="airway",
        prompt=f"{CONTROL_BLEEDING}. If needed: airway, chest decompression, antidote",
    ),
    "airway": Step(
        "Breathing now?",
        "breathes_after_airway",
        "Open the airway, give a child 2 breaths, then check for breathing",
        (
            Answer("Yes", ("breathes_after_airway", True), "follows_commands"),
            dead(
                "No",
                ("breathes_after_airway", False),
                "Not breathing after life-saving steps",
                signs_of_life=(("follows_commands", True), ("respiratory_distress", True)),
            ),
        ),
        prompt="Open the airway. Give a child 2 breaths",
    ),
    **_check(
        "follows_commands",
        "Obeys, or moves purposefully?",
        "Check whether they obey commands or move purposefully",
        passes=True,
        then="pulse",
        failure="Does not obey commands or move purposefully",
    ),
    **_check(
        "pulse",
        "Peripheral pulse?",
        "Check for a peripheral pulse",
        passes=True,
        then="respiratory_distress",
        failure="No peripheral pulse",
    ),
    **_check(
        "respiratory_distress",
        "Respiratory distress?",
        "Check for respiratory distress",
        passes=False,
        then="uncontrolled_bleeding",
        failure="Respiratory distress",
    ),
    **_check(
        "uncontrolled_bleeding",
        "Still bleeding severely?",
        "Check that severe bleeding is controlled",
        passes=False,
        then="injuries",
        failure="Severe bleeding not controlled",
    ),
    "injuries": Step(
        "Minor injuries only?",
        "minor_injuries_only",
        "Check whether the injuries are only minor",
        (
            Answer(
                "Yes",
                ("minor_injuries_only", True),
                Result("green", "All four checks pass; minor injuries only"),
                (("likely_to_survive", False),),
                MINOR_YET_DYING,
            ),
            Answer(
                "No",
                ("minor_injuries_only", False),
                Result("yellow", "All four checks pass; more than minor injuries"),
            ),
        ),
    ),
}

SALT = Tree("SALT", "breathing", STEPS, measurements=("respiratory_rate",))
