"""Runs of printed tags."""

from datetime import datetime
from typing import Annotated

from pydantic import Field

from app.schemas.fields import Maybe, Output, Overridable, Whole, Word

PER_SHEET = 10
MOST_SHEETS = 50


class TagRunIn(Overridable):
    sheets: Annotated[Whole, Field(ge=1, le=MOST_SHEETS, description=f"Of {PER_SHEET} tags each.")] = 1
    first: Maybe[Word] = Field(None, description="Such as K or K200. Default: the next unused number.")


class TagRunOut(Output):
    id: int = Field(description="Its sheets are at /tags/{id}.")
    tags: list[str]
    made_by: str
    made_at: datetime
    override_reason: str | None = None
