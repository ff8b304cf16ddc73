"""From the bytes of a plan file to a checked plan."""

import re
import tomllib
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from app.plans.decoding import Decoded, decode
from app.plans.errors import PlanError, UnknownKeys
from app.plans.fields import suggestion
from app.plans.schema import Plan

DEFAULTS = Path(__file__).with_name("defaults.toml")
BUILTIN = Path(__file__).with_name("builtin")

WHOLE_TABLES = ("positions", "asks", "reports", "channels", "injury_types")

#: Pydantic's errors, in the words of a TOML file.
WORDS = {
    "missing": "This key is required.",
    "string_type": "Must be text in quotes.",
    "int_type": "Must be a whole number, without quotes.",
    "float_type": "Must be a number, without quotes.",
    "bool_type": "Must be true or false, without quotes.",
    "list_type": "Must be a list.",
    "dict_type": "Must be a table.",
    "model_type": "Must be a table.",
    "too_short": "Cannot be empty.",
    "string_too_short": "Cannot be empty.",
}


@cache
def builtin_files() -> dict[str, tuple[Plan, str]]:
    """By id, each plan with the text of its file."""
    texts = [decode(path.read_bytes()).text for path in sorted(BUILTIN.glob("*.toml"))]
    return {plan.id: (plan, text) for plan, text in zip(map(parse_plan, texts), texts, strict=True)}


def builtin_plans() -> dict[str, Plan]:
    return {plan_id: plan for plan_id, (plan, _) in builtin_files().items()}


def id_problem(plan: Plan) -> str | None:
    if plan.id.lower() in builtin_files():
        return f"id: {plan.id!r} belongs to a built-in plan. Change the id to upload this as your own."
    return None


def read_plan(data: bytes) -> Plan:
    return read_decoded(decode(data))


def read_decoded(decoded: Decoded) -> Plan:
    """A wrongly assumed encoding may be what broke the file, so a refusal mentions it."""
    try:
        return parse_plan(decoded.text)
    except PlanError as error:
        if decoded.caution:
            raise PlanError(f"{error}\n{decoded.caution}") from error
        raise


def parse_plan(text: str) -> Plan:
    """Check a plan, and fill in what it leaves out from the shared defaults."""
    own = _parse(text)
    defaults = _parse(DEFAULTS.read_text(encoding="utf-8"))
    if "ratios" in own:
        # Merging would pass off the default ratios as the plan's own.
        defaults |= {"ratios": {}, "ratios_are_defaults": False}
    # A plan's own chart, chain or list is whole in itself: a default left in would be a stray.
    defaults |= {key: {} for key in WHOLE_TABLES if key in own}
    return _validate(_merge(defaults, own))


def _validate(tables: dict[str, Any]) -> Plan:
    """An unknown key hides the other problems of its table, so it is noted, mended and checked again."""
    problems: list[ErrorDetails] = []
    while True:
        try:
            plan = Plan.model_validate(tables)
        except ValidationError as error:
            mended = [problem for problem in error.errors() if _mend(problem)]
            problems += mended or error.errors()
            if mended:
                continue
        if problems:
            raise PlanError("\n".join(map(_describe, problems)))
        return plan


def _mend(problem: ErrorDetails) -> bool:
    error, table = problem.get("ctx", {}).get("error"), problem["input"]
    if not isinstance(error, UnknownKeys):
        return False
    for key, meant in error.meant.items():
        value = table.pop(key)
        if meant:
            table.setdefault(meant, value)
    return True


def _parse(text: str) -> dict[str, Any]:
    try:
        tables = tomllib.loads(text)
    except ValueError as error:
        raise PlanError(f"This is not valid TOML: {error}.") from error
    except RecursionError as error:
        raise PlanError("The file's brackets are nested too deeply to be a plan.") from error
    if not tables:
        raise PlanError("The file is empty. A plan needs at least an id, a name and one level.")
    return tables


def _merge(defaults: dict[str, Any], own: dict[str, Any]) -> dict[str, Any]:
    """Tables merge key by key. Any other value replaces its default."""
    merged = dict(defaults)
    for key, value in own.items():
        both_tables = isinstance(value, dict) and isinstance(defaults.get(key), dict)
        merged[key] = _merge(defaults[key], value) if both_tables else value
    return merged


def _describe(problem: ErrorDetails) -> str:
    parts = [f"[{p + 1}]" if isinstance(p, int) else f".{p}" for p in problem["loc"] if p != "[key]"]
    key = "".join(parts).removeprefix(".")
    return f"{key}: {_cause(problem)}" if key else _cause(problem)


def _cause(problem: ErrorDetails) -> str:
    if problem["type"] == "value_error":
        return str(problem["ctx"]["error"])
    if problem["type"] == "literal_error":
        if not isinstance(problem["input"], str):
            return WORDS["string_type"]
        choices = re.findall(r"'(\w+)'", problem["ctx"]["expected"])
        return f"{problem['input']!r} is not allowed. {suggestion(problem['input'], choices)}"
    return WORDS.get(problem["type"], f"{problem['msg']}.")
