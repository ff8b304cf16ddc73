"""Pydantic's validation errors in plain words, for the API, the pages and the `mci` command."""

from collections.abc import Mapping
from typing import Any

PLAIN_MESSAGES = {
    "missing": "This is required",
    "string_too_short": "This cannot be blank",
    "extra_forbidden": "There is no such field",
    "int_type": "Enter a whole number",
    "float_type": "Enter a number",
}


def plain_message(error: Mapping[str, Any]) -> str:
    if error["type"] == "string_too_short" and error["ctx"]["min_length"] > 1:
        return f"Use at least {error['ctx']['min_length']} characters"
    if error["type"] == "greater_than_equal":
        return f"Enter {error['ctx']['ge']:g} or more"
    if error["type"] == "less_than_equal":
        return f"Enter {error['ctx']['le']:.10g} or less"
    if error["type"] == "too_short":
        return "Give at least one"
    message: str = PLAIN_MESSAGES.get(error["type"], error["msg"])
    return message.removeprefix("Value error, ").replace("Input should", "This should")
