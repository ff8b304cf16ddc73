"""The triage methods, and each one's tree in the form that a phone walks."""

from typing import Any

from app.rules.triage.jumpstart import JUMPSTART
from app.rules.triage.salt import SALT
from app.rules.triage.sick_not_sick import SICK_NOT_SICK
from app.rules.triage.start import START
from app.rules.triage.tree import Answer, Result, Tree
from app.vocabulary import Method

TREES: dict[Method, Tree] = {
    "start": START,
    "jumpstart": JUMPSTART,
    "sick_not_sick": SICK_NOT_SICK,
    "salt": SALT,
}
METHOD_NAMES: dict[Method, str] = {method: tree.name for method, tree in TREES.items()}


def tree_for(method: Method) -> Tree:
    if method not in TREES:
        raise ValueError(f"There is no triage method {method!r}. Use one of: {', '.join(TREES)}.")
    return TREES[method]


def guide(method: Method) -> dict[str, Any]:
    """The tree as JSON. The findings of the answers chosen along a path evaluate to that path's leaf."""
    tree = tree_for(method)
    nodes = {
        step_id: {
            "question": step.question,
            "prompt": step.prompt,
            "answers": [_button(answer) for answer in step.answers],
        }
        for step_id, step in tree.steps.items()
    }
    return {"method": method, "name": tree.name, "start": tree.start, "nodes": nodes}


def _button(answer: Answer) -> dict[str, Any]:
    button = {"label": answer.label, "findings": dict([answer.fact])}
    if isinstance(answer.then, Result):
        return {**button, "category": answer.then.category, "reason": answer.then.reason}
    return {**button, "next": answer.then}
