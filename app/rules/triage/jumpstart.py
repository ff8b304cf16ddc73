"""JumpSTART, for anyone who looks like a child."""

from app.rules.triage.tree import (
    CONTROL_BLEEDING,
    Answer,
    Fact,
    Result,
    Step,
    Tree,
    breathing_step,
    dead,
    walks,
    yes_or_no,
)

SIGNS_OF_LIFE: tuple[Fact, ...] = (
    ("breathes_after_rescue_breaths", True),
    ("avpu", "alert"),
    ("avpu", "voice"),
    ("avpu", "pain_appropriate"),
    ("avpu", "pain_inappropriate"),
)

WALKING = Step(
    "Can they walk?",
    "walking",
    "Check whether they can walk",
    (
        walks(),
        Answer("No", ("walking", False), "breathing"),
        Answer("Cannot normally walk", ("cannot_normally_walk", True), "carried_breathing"),
    ),
    prompt=CONTROL_BLEEDING,
)

NOT_BREATHING = {
    "airway": Step(
        "Breathing now?",
        "breathes_after_airway",
        "Open the airway, then check for breathing",
        (
            Answer(
                "Yes",
                ("breathes_after_airway", True),
                Result("red", "Breathing only after the airway was opened"),
            ),
            Answer("No", ("breathes_after_airway", False), "airway_pulse"),
        ),
        prompt="Open the airway",
        skippable=True,
    ),
    "airway_pulse": Step(
        "Pulse?",
        "pulse",
        "Check for a pulse",
        (
            Answer("Yes", ("pulse", True), "rescue_breaths"),
            dead(
                "No",
                ("pulse", False),
                "Not breathing with the airway open, and no pulse",
                signs_of_life=SIGNS_OF_LIFE,
            ),
        ),
        skippable=True,
    ),
    "rescue_breaths": Step(
        "Breathing now?",
        "breathes_after_rescue_breaths",
        "Give 5 rescue breaths, then check for breathing",
        (
            Answer(
                "Yes",
                ("breathes_after_rescue_breaths", True),
                Result("red", "Breathing only after rescue breaths"),
            ),
            dead(
                "No",
                ("breathes_after_rescue_breaths", False),
                "Not breathing after 5 rescue breaths",
                signs_of_life=SIGNS_OF_LIFE,
            ),
        ),
        prompt="Give 5 rescue breaths",
    ),
}

INJURY = Step(
    "Significant outward injury?",
    "significant_injury",
    "Check for significant outward injury",
    yes_or_no(
        "significant_injury",
        yes=Result("yellow", "Cannot normally walk; significant outward injury"),
        no=Result("green", "Cannot normally walk; no red finding or significant injury"),
    ),
)


def _rate(passed: str) -> Step:
    answers = (
        Answer("15 to 45, regular", ("respiratory_rate_band", "15_to_45"), passed),
        Answer(
            "Under 15", ("respiratory_rate_band", "under_15"), Result("red", "Breathing under 15 a minute")
        ),
        Answer("Over 45", ("respiratory_rate_band", "over_45"), Result("red", "Breathing over 45 a minute")),
        Answer("Irregular", ("irregular_breathing", True), Result("red", "Irregular breathing")),
    )
    return Step("Breaths a minute?", "respiratory_rate", "Check the breathing rate", answers, skippable=True)


def _pulse(passed: str) -> Step:
    answers = yes_or_no("pulse", yes=passed, no=Result("red", "No pulse felt"))
    return Step("Pulse?", "pulse", "Check for a pulse", answers, skippable=True)


def _response(passed: Result | str) -> Step:
    answers = (
        Answer("Alert", ("avpu", "alert"), passed),
        Answer("To voice", ("avpu", "voice"), passed),
        Answer("To pain, appropriate", ("avpu", "pain_appropriate"), passed),
        Answer(
            "To pain, inappropriate",
            ("avpu", "pain_inappropriate"),
            Result("red", "Inappropriate response to pain"),
        ),
        Answer("Unresponsive", ("avpu", "unresponsive"), Result("red", "Unresponsive")),
    )
    return Step("Best response?", "avpu", "Check how they respond", answers)


def _checks(prefix: str, passed: Result | str) -> dict[str, Step]:
    """The same checks end differently for a child who cannot normally walk, so the tree holds them twice."""
    return {
        f"{prefix}breathing": breathing_step(yes=f"{prefix}rate", no="airway"),
        f"{prefix}rate": _rate(f"{prefix}pulse"),
        f"{prefix}pulse": _pulse(f"{prefix}response"),
        f"{prefix}response": _response(passed),
    }


STEPS = {
    "walking": WALKING,
    **_checks("", Result("yellow", "Cannot walk; breathing, pulse and response pass")),
    **_checks("carried_", "injury"),
    **NOT_BREATHING,
    "injury": INJURY,
}

JUMPSTART = Tree("JumpSTART", "walking", STEPS, measurements=("respiratory_rate",))
