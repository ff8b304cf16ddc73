"""Mass casualty plans, as checked data."""

from app.plans.reading import PlanError, builtin_plans, read_plan
from app.plans.schema import Plan

__all__ = ["Plan", "PlanError", "builtin_plans", "read_plan"]
