"""What a device keeps for when it has no signal."""

from datetime import datetime

from pydantic import Field

from app.schemas.fields import Output
from app.vocabulary import Category, PatientStatus


class RosterLine(Output):
    id: int
    label: str
    tags: list[str] = Field(description="The present tag, then any that it replaced.")
    category: Category | None
    status: PatientStatus
    conflict: bool


class RosterOut(Output):
    after: int = Field(description="The changes since this log entry. 0 means that the list is whole.")
    sequence: int
    patients: list[RosterLine]
    gone: list[int] = Field(description="Records that were undone or merged.")


class TimeOut(Output):
    now: datetime
    moved: int = Field(0, description="The seconds by which Command has moved the times, all told.")
