"""Checks across a plan's tables. Each problem starts with its key; list entries count from 1."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from app.plans.contents import Level, PlanContents, Prompt
from app.plans.fields import suggestion


def band_problems(levels: Sequence[Level]) -> Iterator[str]:
    """From the smallest band up, every count must suggest exactly one level."""
    bands = []
    for number, level in enumerate(levels, 1):
        low, high = level.min_patients, level.max_patients
        if any(earlier.id == level.id for earlier in levels[: number - 1]):
            yield f"levels[{number}].id: {level.id!r} is used by an earlier level."
        if low is None and high is not None:
            yield f"levels[{number}].min_patients: A level with max_patients needs this too."
        if low and high and high < low:
            yield f"levels[{number}].max_patients: {high} is below min_patients ({low})."
        if low:
            bands.append((f"levels[{number}].min_patients", low, level))
    for (_, _, smaller), (key, low, _) in pairwise(bands):
        if problem := _joint_problem(smaller, low):
            yield f"{key}: {problem}"


def _joint_problem(smaller: Level, low: int) -> str | None:
    end = smaller.max_patients
    if end is None:
        return f"{low} overlaps {smaller.label}, which has no max_patients. List levels smallest first."
    if low == end + 1:
        return None
    fault = "overlaps" if low <= end else "leaves a gap after"
    return f"{low} {fault} {smaller.label}, which ends at {end}. Did you mean {end + 1}?"


def unknown_names(plan: PlanContents) -> Iterator[str]:
    for key, kinds in _kinds_named(plan):
        for kind in kinds:
            if kind not in plan.unit_kinds:
                yield f"{key}: Unknown unit kind {kind!r}. {suggestion(kind, plan.unit_kinds)}"
    for number, level in enumerate(plan.levels, 1):
        for name in level.task_forces:
            if name not in plan.task_forces:
                hint = suggestion(name, plan.task_forces)
                yield f"levels[{number}].task_forces: Unknown task force {name!r}. {hint}"


def _kinds_named(plan: PlanContents) -> Iterator[tuple[str, Iterable[str]]]:
    yield "advisories", _prompted(plan.advisories)
    yield "held_as_supplies", plan.held_as_supplies
    for name, kind in plan.unit_kinds.items():
        yield f"unit_kinds.{name}.fills", kind.fills
    for name, task_force in plan.task_forces.items():
        yield f"task_forces.{name}.units", task_force.units
    for name, ratio in plan.ratios.items():
        yield f"ratios.{name}.kinds", ratio.kinds
    for number, level in enumerate(plan.levels, 1):
        yield f"levels[{number}].resources", level.resources
        yield f"levels[{number}].per_patients", [rule.kind for rule in level.per_patients]
        yield f"levels[{number}].prompts", _prompted(level.prompts)


def _prompted(prompts: Iterable[Prompt]) -> list[str]:
    return [prompt.kind for prompt in prompts if prompt.kind]
