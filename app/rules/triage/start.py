"""START, for adults."""

from app.rules.triage.tree import (
    CONTROL_BLEEDING,
    Answer,
    Result,
    Step,
    Tree,
    breathing_step,
    dead,
    walks,
    yes_or_no,
)

STEPS = {
    "walking": Step(
        "Can they walk?",
        "walking",
        "Check whether they can walk",
        (walks(), Answer("No", ("walking", False), "breathing")),
        prompt=CONTROL_BLEEDING,
    ),
    "breathing": breathing_step(yes="rate", no="airway"),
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
            dead(
                "No",
                ("breathes_after_airway", False),
                "Not breathing with the airway open",
                signs_of_life=(("follows_commands", True),),
            ),
        ),
        prompt="Open the airway",
    ),
    "rate": Step(
        "Breaths a minute?",
        "respiratory_rate",
        "Check the breathing rate",
        (
            Answer("30 or fewer", ("respiratory_rate_over_30", False), "perfusion"),
            Answer(
                "Over 30", ("respiratory_rate_over_30", True), Result("red", "Breathing over 30 a minute")
            ),
        ),
        skippable=True,
    ),
    "perfusion": Step(
        "Radial pulse or cap refill?",
        "pulse",
        "Check the radial pulse or capillary refill",
        (
            Answer("Pulse present", ("pulse", True), "commands"),
            Answer("No pulse", ("pulse", False), Result("red", "No radial pulse")),
            Answer("Refill 2 s or less", ("cap_refill_over_2_seconds", False), "commands"),
            Answer(
                "Refill over 2 s",
                ("cap_refill_over_2_seconds", True),
                Result("red", "Capillary refill over 2 seconds"),
            ),
        ),
        skippable=True,
    ),
    "commands": Step(
        "Follows simple commands?",
        "follows_commands",
        "Check whether they follow simple commands",
        yes_or_no(
            "follows_commands",
            yes=Result("yellow", "Cannot walk; breathing, circulation and commands pass"),
            no=Result("red", "Does not follow commands"),
        ),
    ),
}

START = Tree("START", "walking", STEPS, measurements=("respiratory_rate", "cap_refill_seconds"))
