"""The kinds of value in a plan, and the base of its tables."""

import difflib
import re
from collections.abc import Collection
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, StringConstraints, model_validator

from app.plans.errors import UnknownKeys


def _closest(word: str, choices: Collection[str]) -> str | None:
    by_lower_case = {choice.lower(): choice for choice in choices}
    close = difflib.get_close_matches(word.lower(), by_lower_case, n=1)
    return by_lower_case[close[0]] if close else None


def suggestion(word: str, choices: Collection[str]) -> str:
    """A sentence offering the closest choice, or all of them when none is close."""
    if close := _closest(word, choices):
        return f"Did you mean {close!r}?"
    return f"Use one of: {', '.join(choices)}." if choices else "The plan defines none."


def _key(text: str) -> str:
    if not re.fullmatch(r"[A-Za-z0-9_-]{1,40}", text):
        raise ValueError(f"{text!r} must be 1 to 40 letters, digits, underscores or hyphens.")
    return text


def _printable(text: str) -> str:
    if re.search(r"[\x00-\x08\x0b-\x1f\x7f]", text):
        raise ValueError("Remove the control characters from this text.")
    return text


Key = Annotated[str, AfterValidator(_key)]
Label = Annotated[
    str, StringConstraints(strip_whitespace=True, min_length=1, max_length=80), AfterValidator(_printable)
]
Text = Annotated[
    str, StringConstraints(strip_whitespace=True, min_length=1, max_length=500), AfterValidator(_printable)
]
Flag = Annotated[bool, Field(strict=True)]
Count = Annotated[int, Field(strict=True, ge=0, le=100_000)]
Positive = Annotated[int, Field(strict=True, ge=1, le=100_000)]
Share = Annotated[float, Field(strict=True, gt=0, le=1, allow_inf_nan=False)]
TraumaLevel = Annotated[int, Field(strict=True, ge=1, le=5)]


class Table(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    @model_validator(mode="before")
    @classmethod
    def _name_unknown_keys(cls, data: Any) -> Any:
        """Only here are the table's own keys at hand to suggest from."""
        unknown = [key for key in data if key not in cls.model_fields] if isinstance(data, dict) else []
        if unknown:
            raise UnknownKeys(
                " ".join(f"Unknown key {key!r}. {suggestion(str(key), cls.model_fields)}" for key in unknown),
                {key: _closest(str(key), cls.model_fields) for key in unknown},
            )
        return data
