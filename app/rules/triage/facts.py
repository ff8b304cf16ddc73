"""What a set of findings establishes. Findings can disagree, so a fact and its opposite may both hold."""

import math
from collections.abc import Iterator, Mapping

from app.rules.triage.tree import APNOEIC, Fact, Tree

SHOWS_BREATHING: frozenset[Fact] = frozenset(
    {
        ("respiratory_rate_over_30", True),
        ("respiratory_rate_band", "15_to_45"),
        ("respiratory_rate_band", "over_45"),
        ("irregular_breathing", True),
    }
)
REVIVED: frozenset[Fact] = frozenset(
    {("breathes_after_airway", True), ("breathes_after_rescue_breaths", True)}
)
NOT_REVIVED: frozenset[Fact] = frozenset((name, False) for name, _ in REVIVED)


def establish(tree: Tree, findings: Mapping[str, object]) -> set[Fact]:
    """Findings that the tree does not use are left out before anything is inferred from them."""
    facts = set(_stated(tree, findings))
    if facts & SHOWS_BREATHING:
        facts.add(("breathing", True))
    if facts & REVIVED:
        # Breathing that a rescuer restored is not breathing as found, whatever was counted afterwards.
        facts.discard(("breathing", True))
        facts.add(("breathing", False))
    elif ("breathing", False) in facts:
        facts.add(APNOEIC)
    if ("cannot_normally_walk", True) in facts:
        facts -= {("walking", True), ("walking", False)}
    return facts


def _stated(tree: Tree, findings: Mapping[str, object]) -> Iterator[Fact]:
    for name, value in findings.items():
        if value is None:
            continue
        if name in tree.choices:
            yield name, _choice(name, value, tree.choices[name])
        elif name in tree.measurements:
            yield from BANDS[name](_measurement(name, value))


def _rate_bands(rate: float) -> Iterator[Fact]:
    yield "breathing", rate > 0
    if rate > 0:
        yield "respiratory_rate_over_30", rate > 30
        yield "respiratory_rate_band", "under_15" if rate < 15 else "over_45" if rate > 45 else "15_to_45"


def _refill_bands(seconds: float) -> Iterator[Fact]:
    yield "cap_refill_over_2_seconds", seconds > 2


BANDS = {"respiratory_rate": _rate_bands, "cap_refill_seconds": _refill_bands}


def _choice(name: str, value: object, allowed: set[bool | str]) -> bool | str:
    if isinstance(value, bool | str) and value in allowed:
        return value
    words = ", ".join(sorted(str(choice).lower() for choice in allowed))
    raise ValueError(f"The finding {name} must be one of {words}, not {value!r}.")


def _measurement(name: str, value: object) -> float:
    if isinstance(value, int | float) and not isinstance(value, bool) and 0 <= value < math.inf:
        return value
    raise ValueError(f"The finding {name} must be a number, 0 or more, not {value!r}.")
