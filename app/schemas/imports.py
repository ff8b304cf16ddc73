"""Importing lists: what the user decided, and what became of each row."""

from datetime import date
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

from app.schemas.fields import Input, Latitude, Line, Longitude, Maybe, Number, Output, Whole, Word
from app.vocabulary import Category

Fate = Literal["add", "update", "unchanged", "ask", "skip", "filtered"]


class ImportOptions(BaseModel):
    model_config = ConfigDict(extra="forbid")

    columns: dict[int, Word | None] = Field({}, description="By column from 0, its field. Null ignores it.")
    leave_out: set[Whole] = Field(set(), description="Rows, numbered as in the spreadsheet.")
    decisions: dict[int, Word] = Field({}, description="By row, one of the choices that the preview gave.")


class HospitalOptions(ImportOptions):
    state: Maybe[Line] = Field(None, description="One, or several with commas between.")
    county: Maybe[Line] = Field(None, description="Likewise.")
    latitude: Latitude | None = None
    longitude: Longitude | None = None
    within_miles: Annotated[Number, Field(gt=0)] | None = None


class RosterOptions(ImportOptions):
    status: Literal["staged", "responding"] = Field("staged", description="For a new unit with none given.")


class RegisterOptions(ImportOptions):
    day: Annotated[date, Field(ge=date(2000, 1, 1), le=date(2199, 1, 1))] | None = Field(
        None, description="The date of found times that have none. Default: the incident's."
    )


class Upload(Input):
    """What makes a retried import the same request."""

    digest: str
    options: str


class Skipped(Output):
    row: int
    reason: str


class Imported(Output):
    added: int
    updated: int
    unchanged: int
    skipped: list[Skipped]
    notes: list[str] = Field(description="What was assumed or ignored in reading the file.")
    undoable: bool = Field(False, description="Whether it made a log entry that can be undone.")


class ColumnOut(Output):
    title: str
    field: str | None
    sample: str


class RowOut(Output):
    row: int
    label: str
    detail: str
    category: Category | None
    fate: Fate
    reason: str
    choices: dict[str, str] = Field(description="What can be decided for it, each with its wording.")


class Preview(Output):
    columns: list[ColumnOut]
    fields: dict[str, str] = Field(description="What a column can hold, each with its wording.")
    problem: str | None = Field(description="Why nothing can be imported until the columns are mapped.")
    rows: list[RowOut]
    notes: list[str]
