"""The crews and vehicles that a count of patients calls for."""

import math
from collections.abc import Mapping

from app.plans.contents import Ratio
from app.plans.schema import Plan


def needs(plan: Plan, *, red: int, yellow: int, green: int) -> dict[str, int]:
    """Every need in the plan, by its key. A ratio's minimum holds even with no patients."""
    counts = {"red": red, "yellow": yellow, "green": green}
    if negative := [colour for colour, count in counts.items() if count < 0]:
        raise ValueError(f"The number of patients cannot be negative: {', '.join(negative)}.")
    return {key: _need(ratio, counts) for key, ratio in plan.ratios.items()}


def _need(ratio: Ratio, counts: Mapping[str, int]) -> int:
    total = sum(math.ceil(sum(counts[colour] for colour in term.colours) / term.per) for term in ratio.terms)
    return max(total, ratio.minimum)
