"""The chart, checklists, reports, hazards and radio channels."""

from datetime import datetime
from typing import Annotated, Any

from pydantic import Field

from app.schemas.fields import MAX_PATIENTS, Flag, Id, Input, Line, Maybe, Output, Prose, ShortLine, Word
from app.vocabulary import Role


class HolderIn(Input):
    holder: Maybe[ShortLine] = Field(
        None, description="A call sign or a name. Without one the position is emptied."
    )


class PositionOut(Output):
    key: str
    label: str
    call_sign: str | None
    reports_to: str | None
    board: Role
    holder: str | None
    since: datetime | None
    filled: bool = Field(description="Someone is named to it, or has joined the board that it leads.")
    done_by: str = Field(description="The position that does its duties: itself, or a superior.")


class TransferIn(Input):
    holder: ShortLine
    briefing: Maybe[Prose] = Field(None, description="Added to the live figures, which are always included.")


class TickIn(Input):
    done: Flag = True


class ChecklistItem(Output):
    number: int
    text: str
    done_by: str | None
    done_at: datetime | None


class ChecklistOut(Output):
    position: str
    label: str
    inherited: bool = Field(description="The position is empty, so its duties fall to this board.")
    items: list[ChecklistItem]


class ChannelIn(Input):
    name: Word


class ChannelOut(Output):
    key: str
    label: str
    positions: list[str]
    name: str | None


class ReportIn(Input):
    kind: Word
    answers: dict[Word, Line] = Field(
        default_factory=dict, max_length=50, description="By the plan's item keys."
    )


class ProgressIn(Input):
    hazard_work: Maybe[Line] = None
    resources: Maybe[Line] = None


class ProgressOut(Output):
    lines: list[str]
    due_at: datetime | None = Field(description="Null if the plan has no such report.")


class ReportOut(Output):
    id: int
    kind: str
    label: str
    answers: dict[str, Any]
    lines: list[str]
    author: str
    given_at: datetime


class HazardIn(Input):
    text: Line


class HazardOut(Output):
    id: int
    text: str
    raised_by: str
    raised_at: datetime
    cleared_at: datetime | None


class BroadcastOut(Output):
    key: str
    text: str
    unseen_by: list[str]


class BenchmarkOut(Output):
    label: str
    reached_at: datetime | None


class ExposureIn(Input):
    patient_ids: Annotated[list[Id], Field(max_length=MAX_PATIENTS)]
