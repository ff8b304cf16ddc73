"""Mass casualty plans, as checked data."""

from app.plans.decoding import MAX_BYTES, decode
from app.plans.errors import PlanError
from app.plans.reading import builtin_files, builtin_plans, id_problem, parse_plan, read_decoded, read_plan
from app.plans.schema import Plan

__all__ = [
    "MAX_BYTES",
    "Plan",
    "PlanError",
    "builtin_files",
    "builtin_plans",
    "decode",
    "id_problem",
    "parse_plan",
    "read_decoded",
    "read_plan",
]
