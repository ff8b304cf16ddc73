"""The parts that a triage decision tree is made of."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from app.vocabulary import Category

#: A finding's name and value.
Fact = tuple[str, bool | str]

#: Not breathing, and not brought back by any step. Worked out from the findings, never sent.
APNOEIC: Fact = ("apnoeic", True)

CONTROL_BLEEDING = "Control severe bleeding first"


@dataclass(frozen=True)
class Result:
    category: Category
    reason: str


@dataclass(frozen=True)
class Answer:
    """One button. It records a finding, then leads to a result or to the step with that id."""

    label: str
    fact: Fact
    then: Result | str
    #: Findings that cannot be true together with this answer, and the words for that clash.
    contradicted_by: tuple[Fact, ...] = ()
    contradiction: str = ""
    #: A failed check that leads to one more question rather than straight to red.
    fails: bool = False

    @property
    def alarming(self) -> bool:
        return self.fails or (isinstance(self.then, Result) and self.then.category == "red")


@dataclass(frozen=True)
class Step:
    """One screen. `finding` and `need` are what the API reports while it is unanswered."""

    question: str
    finding: str
    need: str
    answers: tuple[Answer, ...]
    prompt: str | None = None
    #: Left unanswered, it gives way to an alarming answer further down.
    skippable: bool = False


@dataclass(frozen=True)
class Tree:
    name: str
    start: str
    steps: Mapping[str, Step]
    #: The counted findings that stand in for its buttons' bands.
    measurements: tuple[str, ...] = ()

    @cached_property
    def answers(self) -> tuple[Answer, ...]:
        return tuple(answer for step in self.steps.values() for answer in step.answers)

    @cached_property
    def choices(self) -> dict[str, set[bool | str]]:
        """Each finding that a button records, with the values it may take."""
        choices: dict[str, set[bool | str]] = {}
        for name, value in (answer.fact for answer in self.answers):
            choices.setdefault(name, set()).update((True, False) if isinstance(value, bool) else (value,))
        return choices


def yes_or_no(finding: str, *, yes: Result | str, no: Result | str) -> tuple[Answer, ...]:
    return Answer("Yes", (finding, True), yes), Answer("No", (finding, False), no)


def walks() -> Answer:
    return Answer(
        "Yes", ("walking", True), Result("green", "Walking"), (APNOEIC,), "walking, yet not breathing"
    )


def breathing_step(*, yes: str, no: str, prompt: str | None = None) -> Step:
    answers = (
        Answer("Yes", ("breathing", True), yes, (APNOEIC,), "both breathing and not breathing"),
        Answer("No", ("breathing", False), no),
    )
    return Step("Breathing?", "breathing", "Check for breathing", answers, prompt)


def dead(label: str, fact: Fact, reason: str, *, signs_of_life: tuple[Fact, ...]) -> Answer:
    return Answer(label, fact, Result("black", reason), signs_of_life, "not breathing, yet a sign of life")
