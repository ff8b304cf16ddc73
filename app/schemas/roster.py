"""What a device keeps for when it has no signal."""

from datetime import datetime

from pydantic import Field

from app.schemas.fields import Input, Output
from app.schemas.patients import RibbonNumber, TourniquetOut
from app.vocabulary import Category, PatientStatus


class RosterLine(Output):
    id: int
    label: str
    tags: list[str] = Field(description="The present tag, then any that it replaced.")
    category: Category | None
    status: PatientStatus
    conflict: bool
    number: int | None = None
    transport_id: int | None = None
    child: bool = False
    tourniquets: list[TourniquetOut] = Field(
        default_factory=list,
        exclude_if=lambda worn: not worn,
        description="Those still on. Left out if none.",
    )


class RosterOut(Output):
    after: int = Field(description="The changes since this log entry. 0 means that the list is whole.")
    sequence: int
    patients: list[RosterLine]
    gone: list[int] = Field(description="Records that were undone or merged.")


class NumbersIn(Input):
    unused: list[tuple[RibbonNumber, RibbonNumber]] = Field(
        default_factory=list,
        max_length=20,
        description="Runs that this device held and will never write, so that a funnel point may give them.",
    )


class NumbersOut(Output):
    block: tuple[int, int] = Field(
        description="The first and last of the numbers that are now this device's."
    )
    spares: tuple[int, int] | None = Field(description="Longer ones, in case those run out with no signal.")
    past_funnels: bool = Field(description="A funnel point has opened, and the block is above its numbers.")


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
