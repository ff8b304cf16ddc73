"""The kinds of value that inputs are made of, each with its limits."""

import unicodedata
from collections.abc import Callable
from datetime import UTC, datetime
from typing import Annotated, Any, TypeVar

from pydantic import (
    AfterValidator,
    AwareDatetime,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    StringConstraints,
)

from app.rules.legible import legible, visible

MAX_ID = 2**31 - 1
MAX_PATIENTS = 100_000
EARLIEST = datetime(2000, 1, 1, tzinfo=UTC)
LATEST = datetime(2200, 1, 1, tzinfo=UTC)

T = TypeVar("T")


def _printable(text: str) -> str:
    if any(unicodedata.category(letter) == "Cc" and letter not in "\n\r\t" for letter in text):
        raise ValueError("Remove the control characters from this text")
    return text


def _one_line(text: str) -> str:
    if any(letter in text for letter in "\n\r\t"):
        raise ValueError("Keep this to one line, with no tabs")
    return text


def _blank_is_none(value: Any) -> Any:
    return None if isinstance(value, str) and not visible(value) else value


def _tidied(tidy: Callable[[str], str]) -> BeforeValidator:
    return BeforeValidator(lambda value: tidy(value) if isinstance(value, str) else value)


def _not_a_number(value: Any) -> Any:
    """Pydantic would take a number for seconds since 1970, which no one who sends 1430 means."""
    if not isinstance(value, datetime) and not (isinstance(value, str) and ":" in value):
        raise ValueError("Write the time like 2026-03-14T09:30:00-05:00")
    return value


def _plausible(moment: datetime) -> datetime:
    if not EARLIEST <= moment <= LATEST:
        raise ValueError("Check the year of this time")
    return moment.astimezone(UTC)


def _each_once(items: list[T]) -> list[T]:
    return list(dict.fromkeys(items))


def _none_twice(ids: list[int]) -> list[int]:
    if len(set(ids)) < len(ids):
        raise ValueError("The same patient is listed twice")
    return ids


def _text(longest: int) -> StringConstraints:
    return StringConstraints(strip_whitespace=True, min_length=1, max_length=longest)


Printable = AfterValidator(_printable)
#: A tag, a call sign or anything else that is matched, so it keeps no invisible character at all.
Word = Annotated[str, _text(64), _tidied(visible), Printable, AfterValidator(_one_line)]
#: As short as a `Word`, for what may be a person's name.
ShortLine = Annotated[str, _text(64), _tidied(legible), Printable, AfterValidator(_one_line)]
Line = Annotated[str, _text(200), _tidied(legible), Printable, AfterValidator(_one_line)]
Prose = Annotated[str, _text(2000), _tidied(legible), Printable]
#: Optional text, where a blank means none.
Maybe = Annotated[T | None, BeforeValidator(_blank_is_none)]
Keywords = Annotated[
    list[Annotated[Word, AfterValidator(str.lower)]], Field(max_length=20), AfterValidator(_each_once)
]

Flag = Annotated[bool, Field(strict=True)]
Whole = Annotated[int, Field(strict=True)]
Number = Annotated[float, Field(strict=True, allow_inf_nan=False)]
Id = Annotated[Whole, Field(ge=1, le=MAX_ID)]
PatientIds = Annotated[list[Id], Field(max_length=1000), AfterValidator(_none_twice)]
Latitude = Annotated[Number, Field(ge=-90, le=90)]
Longitude = Annotated[Number, Field(ge=-180, le=180)]
Moment = Annotated[AwareDatetime, BeforeValidator(_not_a_number), AfterValidator(_plausible)]


class Input(BaseModel):
    """The body of any action."""

    model_config = ConfigDict(extra="forbid")

    occurred_at: Moment | None = Field(None, description="When it happened, with a UTC offset. Default: now.")
    # These two say how the action reached the server, so they are left out when the body is dumped.
    seen: Annotated[Whole, Field(ge=0, le=MAX_ID)] | None = Field(
        None, exclude=True, description="The incident's `sequence` that the author had in front of them."
    )
    epoch: Id | None = Field(None, exclude=True, description="The incident's `epoch` that went with `seen`.")

    def sent(self) -> dict[str, Any]:
        """Only the fields that the caller named, so that an edit leaves the others alone."""
        return {name: getattr(self, name) for name in self.model_fields_set - Input.model_fields.keys()}


class Explained(Input):
    reason: Maybe[Prose] = None


class Overridable(Input):
    override_reason: Maybe[Prose] = Field(None, description="Why to go ahead despite the warnings of a 409.")


class Output(BaseModel):
    model_config = ConfigDict(from_attributes=True)
