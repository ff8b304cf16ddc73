"""Sick/Not Sick, which rests on the responder's own impression."""

from app.rules.triage.tree import CONTROL_BLEEDING, Answer, Result, Step, Tree, yes_or_no

STEPS = {
    "sick": Step(
        "Sick or not sick?",
        "sick",
        "Judge whether they are sick or not sick",
        (
            Answer("Sick", ("sick", True), Result("red", "Sick")),
            Answer("Not sick", ("sick", False), "walking"),
        ),
        prompt=CONTROL_BLEEDING,
    ),
    "walking": Step(
        "Can they walk?",
        "walking",
        "Check whether they can walk",
        yes_or_no(
            "walking",
            yes=Result("green", "Not sick, and walking"),
            no=Result("yellow", "Not sick, but cannot walk"),
        ),
    ),
}

SICK_NOT_SICK = Tree("Sick/Not Sick", "sick", STEPS)
