"""Walks a method's tree with whatever findings are known."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from app.rules.triage.facts import NOT_REVIVED, establish
from app.rules.triage.methods import tree_for
from app.rules.triage.tree import Answer, Fact, Result, Step, Tree
from app.vocabulary import Category, Method

#: When findings fit several answers, the earliest here stands. An open question could still end in red.
PRECEDENCE: tuple[Category | None, ...] = ("red", None, "yellow", "gray", "green", "black")

FINDINGS_DISAGREE = "The findings contradict each other. Re-triage now."


@dataclass(frozen=True)
class Outcome:
    """A colour and why, or else the finding that is needed next."""

    category: Category | None
    reason: str
    next_question: str | None = None
    warning: str | None = None


def evaluate(method: Method, findings: Mapping[str, object]) -> Outcome:
    """Raises ValueError for an unknown method, or a value that a finding it uses cannot have."""
    tree = tree_for(method)
    facts = establish(tree, findings)
    outcome = _walk(tree, tree.steps[tree.start], facts)
    if outcome.category in ("red", "black", None):
        return outcome
    return replace(outcome, warning=_warning(tree, facts, outcome))


def _walk(tree: Tree, step: Step, facts: set[Fact]) -> Outcome:
    answers = [answer for answer in step.answers if answer.fact in facts]
    if not answers and step.skippable:
        answers = list(_alarms(tree, step, facts))
    if not answers:
        return Outcome(None, step.need, next_question=step.finding)
    outcomes = [_follow(tree, answer, facts) for answer in answers]
    return min(outcomes, key=lambda outcome: PRECEDENCE.index(outcome.category))


def _follow(tree: Tree, answer: Answer, facts: set[Fact]) -> Outcome:
    if facts.intersection(answer.contradicted_by):
        return Outcome("red", f"Recorded as {answer.contradiction}", warning=FINDINGS_DISAGREE)
    if isinstance(answer.then, Result):
        return Outcome(answer.then.category, answer.then.reason)
    return _walk(tree, tree.steps[answer.then], facts)


def _alarms(tree: Tree, step: Step, facts: set[Fact]) -> Iterator[Answer]:
    """The alarming answers that the facts give, at this step or any after it."""
    for answer in step.answers:
        if answer.alarming:
            if answer.fact in facts:
                yield answer
        elif isinstance(answer.then, str):
            yield from _alarms(tree, tree.steps[answer.then], facts)


def _warning(tree: Tree, facts: set[Fact], outcome: Outcome) -> str | None:
    """What speaks against a yellow, gray or green, among the findings that its path did not look at."""
    if outcome.category == "green":
        for answer in _alarms(tree, tree.steps[tree.start], facts):
            if isinstance(answer.then, Result):
                return f"Walking, but with a red finding. {answer.then.reason}. Re-triage now."
    return FINDINGS_DISAGREE if facts & NOT_REVIVED else None
