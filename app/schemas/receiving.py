"""What a hospital is told, and what it records."""

from datetime import datetime
from typing import Annotated, Literal

from pydantic import Field

from app.models.patient import NameSource
from app.schemas.fields import Flag, Input, Line, Maybe, Output, Overridable, Prose, Whole, Word
from app.schemas.patients import Age, PatientOut
from app.vocabulary import Category, Outcome


class WalkInsIn(Input):
    count: Annotated[Whole, Field(ge=1, le=500)] = 1
    category: Category | Literal["untriaged"] | None = Field("green", description="Null means untriaged.")
    contaminated: Flag | None = Field(None, description="Default: true in a haz-mat incident.")
    tag: Maybe[Word] = None
    name: Maybe[Line] = None
    age_years: Age | None = None
    injuries: Maybe[Prose] = None


class UnexpectedIn(Overridable):
    tag: Word = Field(description="The whole tag, or # and the number of a patient who has none.")
    ask_first: Flag = Field(False, description="Warn also if they are on the way to another hospital.")


class OutcomeIn(Input):
    outcome: Outcome | None


class NameIn(Input):
    name: Line
    name_source: NameSource | None = None
    confirmed: Flag = Field(False, description="The name was checked, as against an ID.")


class InboundOut(Output):
    transport_id: int
    call_sign: str
    hospital_id: int | None
    departed_at: datetime | None
    minutes_gone: int | None
    eta: datetime | None
    overdue: bool
    patients: list[PatientOut]
