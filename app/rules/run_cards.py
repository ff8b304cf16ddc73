"""What a level calls for, and how much of it the units at hand cover."""

from collections import Counter
from collections.abc import Mapping

from app.plans.schema import Plan
from app.rules.levels import known_level


def card(plan: Plan, level_id: str, patients: int) -> dict[str, int]:
    """Totals by kind at this level, with task forces expanded, in display order."""
    if patients < 0:
        raise ValueError(f"The number of patients cannot be negative: {patients}.")
    level = known_level(plan, level_id)
    totals = Counter(level.resources)
    for name, count in level.task_forces.items():
        totals.update({kind: count * each for kind, each in plan.task_forces[name].units.items()})
    for rule in level.per_patients:
        totals[rule.kind] += max(patients - rule.over, 0) // rule.every
    return {kind: totals[kind] for kind in plan.unit_kinds if totals[kind]}


def allocate(plan: Plan, card: Mapping[str, int], supply: Mapping[str, int]) -> dict[str, int]:
    """How many units count on each line. Each unit counts once, and lines with none are left out.

    A unit fills its own line first. A spare one stands in on a short line that its kind can fill, and
    otherwise stays under its own kind.
    """
    if negative := [kind for kind, count in supply.items() if count < 0]:
        raise ValueError(f"The number of units cannot be negative: {', '.join(negative)}.")
    short = Counter(card) - Counter(supply)
    spare = Counter(supply) - Counter(card)
    stand_ins: dict[str, list[str]] = {line: [] for line in short}
    counted = Counter(supply)
    for kind in plan.unit_kinds:
        while spare[kind] and _stand_in(plan, kind, short, stand_ins, set()):
            spare[kind] -= 1
            counted[kind] -= 1
    counted.update({line: len(kinds) for line, kinds in stand_ins.items()})
    return dict(+counted)


def lacking(plan: Plan, card: Mapping[str, int], supply: Mapping[str, int]) -> dict[str, int]:
    """What must still be requested to fill the card."""
    return dict(Counter(card) - Counter(allocate(plan, card, supply)))


def _stand_in(
    plan: Plan, kind: str, short: Mapping[str, int], stand_ins: dict[str, list[str]], tried: set[str]
) -> bool:
    """Put one spare unit on a short line, moving an earlier stand-in to another line if that makes room."""
    lines = [line for line in plan.unit_kinds[kind].fills if line in short and line not in tried]
    tried.update(lines)
    for line in lines:
        if len(stand_ins[line]) < short[line]:
            stand_ins[line].append(kind)
            return True
    for line in lines:
        for earlier in dict.fromkeys(stand_ins[line]):
            if _stand_in(plan, earlier, short, stand_ins, tried):
                stand_ins[line].remove(earlier)
                stand_ins[line].append(kind)
                return True
    return False
