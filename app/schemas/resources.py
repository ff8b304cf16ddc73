"""Units, requests, notifications and the run card."""

from datetime import datetime
from typing import Annotated, Literal

from pydantic import Field

from app.schemas.fields import Flag, Input, Maybe, Output, Overridable, Prose, Whole, Word
from app.vocabulary import Group, Role

#: The states that someone sets. The others follow from the unit's trip.
SetStatus = Literal["responding", "staged", "assigned", "released"]
UnitStatus = Literal[SetStatus, "loaded", "en_route", "at_hospital"]
RequestStatus = Literal["proposed", "requested", "acknowledged", "filled", "unable", "cancelled"]

Attendants = Annotated[Whole, Field(ge=0, le=100)]


class Cautious(Overridable):
    warn_first: Flag = Field(
        False, description="Answer 409 if the unit is carrying a patient at another incident."
    )


class UnitIn(Cautious):
    call_sign: Word
    kind: Word
    attendants: Attendants | None = Field(None, description="Responders who ride with the patients on a bus.")
    mutual_aid: Maybe[Word] = Field(None, description="The agency, for a unit from outside.")
    status: SetStatus = "staged"
    assignment: Group | None = Field(None, description="The group it works for; this makes it `assigned`.")
    initial_alarm: Flag | None = Field(None, description="Default: true until a level is declared.")


class UnitStatusIn(Cautious):
    status: SetStatus
    assignment: Group | None = None


class UnitEdit(Input):
    call_sign: Word = ""
    kind: Word = ""
    mutual_aid: Maybe[Word] = None
    attendants: Attendants | None = None
    initial_alarm: Flag = False


class UnitOut(Output):
    id: int
    call_sign: str
    label: str | None = Field(None, description="As the boards show it: with its agency, if two share it.")
    kind: str
    attendants: int | None
    mutual_aid: str | None
    called_up_at: datetime | None
    area_id: int | None
    status: UnitStatus
    assignment: Group | None
    initial_alarm: bool
    request_id: int | None
    transport_id: int | None
    arrived_at: datetime | None


class RequestIn(Input):
    kind: Word
    quantity: Annotated[Whole, Field(ge=1, le=500)] = 1
    note: Maybe[Prose] = None


class FillIn(Cautious):
    call_signs: list[Word] = Field(min_length=1, max_length=500)
    kind: Word | None = Field(None, description="Another kind that can fill the line, such as ALS for BLS.")
    mutual_aid: Maybe[Word] = Field(None, description="Their agency, if they come from outside.")


class RequestOut(Output):
    id: int
    kind: str
    quantity: int
    status: RequestStatus
    awaiting: Role | None = Field(description="While `proposed`: the role that must pass it on.")
    outstanding: int
    unit_ids: list[int]
    level: str | None
    note: str | None
    unable_reason: str | None
    requested_by: str
    requested_at: datetime


class NotificationOut(Output):
    id: int
    text: str
    board: Role
    due_at: datetime
    done_at: datetime | None
    done_by: str | None


class CardLine(Output):
    kind: str
    label: str
    needed: int
    requested: int
    responding: int
    arrived: int
    lacking: int


class NeedLine(Output):
    key: str
    label: str
    needed: int
    assigned: int | None = Field(description="Null where the need is for people, not units.")
    pending: int = Field(description="Toward the rest: staged and not yet assigned, responding or requested.")
    short: int = Field(description="What is still to be asked for.")
    kind: str | None = Field(description="The kind of unit to request for it.")
