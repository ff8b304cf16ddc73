"""What a device keeps for when it has no signal."""

from datetime import datetime

from pydantic import Field

from app.schemas.fields import Output
from app.schemas.patients import TourniquetOut
from app.vocabulary import Category, PatientStatus


class RosterLine(Output):
    id: int
    label: str
    tags: list[str] = Field(description="The present tag, then any that it replaced.")
    category: Category | None
    status: PatientStatus
    conflict: bool
    tourniquets: list[TourniquetOut] = Field(
        default_factory=list, exclude_if=lambda worn: not worn, description="Those still on. Left out if none."
    )


class RosterOut(Output):
    after: int = Field(description="The changes since this log entry. 0 means that the list is whole.")
    sequence: int
    patients: list[RosterLine]
    gone: list[int] = Field(description="Records that were undone or merged.")


class TimeOut(Output):
    now: datetime
    moved: int = Field(0, description="The seconds by which Command has moved the times, all told.")


class PastEpochOut(Output):
    epoch: int
    sequence: int = Field(description="The last of its entries that the backup held. Later ones were lost.")


class EpochsOut(Output):
    opened_at: datetime
    epoch: int
    sequence: int
    past: list[PastEpochOut] = Field(description="The epochs that restores have ended, oldest first.")
    closed: bool
    erased: bool = Field(description="If so, a device must send none of an entry's private fields again.")
