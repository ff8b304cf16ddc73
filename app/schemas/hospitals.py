"""The directory and the status board."""

from datetime import datetime
from typing import Annotated

from pydantic import Field

from app.schemas.fields import (
    Flag,
    Input,
    Keywords,
    Latitude,
    Line,
    Longitude,
    Maybe,
    Number,
    Output,
    Whole,
    Word,
)
from app.vocabulary import HospitalKind, HospitalStatus

MAX_PLACES = 1000

TraumaLevel = Annotated[Whole, Field(ge=1, le=5)]
PlaceCount = Annotated[Whole, Field(ge=0, le=MAX_PLACES)]
TravelMinutes = Annotated[Number, Field(ge=0, le=600)]


class HospitalFacts(Input):
    name: Line
    kind: HospitalKind = Field("hospital", description="A shelter is advised for greens only.")
    trauma_level: TraumaLevel | None = None
    pediatric_trauma_level: TraumaLevel | None = None
    pediatric_only: Flag = False
    helipad: Flag = False
    capabilities: Keywords = Field(default_factory=list)
    phone: Maybe[Word] = None
    latitude: Latitude | None = None
    longitude: Longitude | None = None
    address: Maybe[Line] = None
    city: Maybe[Word] = None
    state: Maybe[Word] = None
    postal_code: Maybe[Word] = None


class HospitalIn(HospitalFacts):
    default: Flag = Field(False, description="Put it on every open incident's board.")
    drill_only: Flag = Field(False, description="Made up: never offered to a real incident.")


class HospitalEdit(HospitalIn):
    name: Line = ""
    retired: Flag = False


class NewBoardHospital(HospitalFacts):
    travel_minutes: TravelMinutes | None = None


class HospitalOut(Output):
    id: int
    name: str
    trauma_level: int | None
    pediatric_trauma_level: int | None
    pediatric_only: bool
    helipad: bool
    capabilities: list[str]
    phone: str | None
    latitude: float | None
    longitude: float | None
    default: bool
    drill_only: bool
    retired: bool
    # These have defaults because an answer kept for a retry may have been stored without them.
    kind: HospitalKind = "hospital"
    address: str | None = None
    city: str | None = None
    state: str | None = None
    postal_code: str | None = None


class ReportIn(Input):
    red: PlaceCount | None = None
    yellow: PlaceCount | None = None
    green: PlaceCount | None = None
    critical: PlaceCount | None = Field(None, description="Another word for `red`.")
    non_critical: PlaceCount | None = Field(None, description="Beds that yellows and greens share.")
    status: HospitalStatus | None = Field(
        None, description="Default: open, when beds are reported. Null leaves it as it is."
    )
    disaster_plan: Flag | None = Field(None, description="The hospital's own alert. It closes nothing.")
    note: Maybe[Line] = None
    reported_by: Maybe[Line] = Field(None, description="Who at the hospital said so. Default: the caller.")
    travel_minutes: TravelMinutes | None = None


class BoardHospitalOut(Output):
    id: int
    name: str
    status: HospitalStatus
    offered: dict[str, int | None]
    sent: dict[str, int] = Field(description="Counted against the offer.")
    remaining: dict[str, int | None]
    shared: bool = Field(description="Yellow and green are one pool, so each shows the same beds.")
    total_sent: int = Field(description="Everyone from this incident, whatever their color.")
    disaster_plan: bool
    note: str | None
    reported_by: str | None
    reported_at: datetime | None
    stale: bool
    travel_minutes: float | None
    travel_estimated: bool
    kind: HospitalKind = "hospital"


class AllCallIn(Input):
    message: Maybe[Line] = None


class AllCallOut(Output):
    id: int
    message: str | None
    sent_by: str
    sent_at: datetime
    unanswered: list[int] = Field(description="The hospitals on the board that have not reported since.")


class ReachIn(Input):
    reachable: Flag
