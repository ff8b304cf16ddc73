"""From the bytes of a plan file to a checked plan."""

import codecs
import re
import tomllib
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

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


class PlanError(ValueError):
    """A plan file that cannot be used. The message has one problem a line, each naming its key."""


@cache
def builtin_plans() -> dict[str, Plan]:
    plans = [read_plan(path.read_bytes()) for path in sorted(BUILTIN.glob("*.toml"))]
    return {plan.id: plan for plan in plans}


def read_plan(data: bytes) -> Plan:
    """Check a plan file, and fill in what it leaves out from the shared defaults."""
    own = _parse(_decode(data))
    defaults = _parse(_decode(DEFAULTS.read_bytes()))
    if "ratios" in own:
        # Merging would pass off the default ratios as the plan's own.
        defaults |= {"ratios": {}, "ratios_are_defaults": False}
    # A plan's own chart, chain or list is whole in itself: a default left in would be a stray.
    defaults |= {key: {} for key in WHOLE_TABLES if key in own}
    try:
        return Plan.model_validate(_merge(defaults, own))
    except ValidationError as error:
        raise PlanError("\n".join(_describe(problem) for problem in error.errors())) from error


def _decode(data: bytes) -> str:
    for encoding in _likely_encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text
    raise PlanError("This is not a text file. Save the plan as plain text, in UTF-8.")


def _likely_encodings(data: bytes) -> tuple[str, ...]:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return ("utf-16",)
    # TOML starts with an ASCII character, so UTF-16 with no mark shows its byte order by the zero.
    if data[1:2] == b"\0":
        return ("utf-16-le",)
    if data[:1] == b"\0":
        return ("utf-16-be",)
    return ("utf-8-sig", "cp1252")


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
        choices = re.findall(r"'(\w+)'", problem["ctx"]["expected"])
        return f"{problem['input']!r} is not allowed. {suggestion(str(problem['input']), choices)}"
    return WORDS.get(problem["type"], f"{problem['msg']}.")
