"""Which level a count of patients suggests. Only Command declares one."""

from app.plans.contents import Level
from app.plans.schema import Plan


def suggest_level(plan: Plan, patients: int) -> Level | None:
    """The largest level whose band the count has reached."""
    if patients < 0:
        raise ValueError(f"The number of patients cannot be negative: {patients}.")
    reached = [level for level in plan.levels if level.min_patients and patients >= level.min_patients]
    return reached[-1] if reached else None


def is_upgrade(plan: Plan, declared_id: str | None, suggested_id: str | None) -> bool:
    """By the plan's order, never by name: a plan may call its largest level I."""
    return _rank(plan, suggested_id) > _rank(plan, declared_id)


def known_level(plan: Plan, level_id: str) -> Level:
    level = plan.level(level_id)
    if level is None:
        ids = ", ".join(other.id for other in plan.levels)
        raise ValueError(f"{plan.name} has no level {level_id!r}. Its levels are: {ids}.")
    return level


def _rank(plan: Plan, level_id: str | None) -> int:
    return -1 if level_id is None else plan.levels.index(known_level(plan, level_id))
