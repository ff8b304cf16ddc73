"""Transport advice and the forecast."""

from datetime import datetime

from pydantic import Field

from app.schemas.fields import Flag, Id, Output, Overridable, Prose
from app.schemas.transports import Chooser, TransportIn


class Shown(Overridable):
    warnings: list[Prose] = Field(
        default_factory=list,
        max_length=200,
        description="The advice's warnings as shown. They are logged as the reason.",
    )


class AcceptIn(TransportIn, Shown):
    pass


class DestinationIn(Shown):
    hospital_id: Id
    replace: Flag = Field(False, description="Without it, a load that already has a destination keeps it.")
    chosen_by: Chooser = None


class LoadAdvice(Output):
    unit_id: int
    hospital_id: int
    patient_ids: list[int]
    reasons: list[str]
    warnings: list[str]


class DestinationAdvice(LoadAdvice):
    transport_id: int


class WaitingPatient(Output):
    patient_id: int
    reason: str


class IdleUnit(Output):
    unit_id: int
    reason: str


class AdviceOut(Output):
    loads: list[LoadAdvice]
    destinations: list[DestinationAdvice] = Field(description="For loads that have none yet.")
    waiting: list[WaitingPatient]
    idle: list[IdleUnit]
    missing: list[str]


class Outlook(Output):
    """A time is null if no one is waiting for it, or if no vehicle in the fleet can take them."""

    extra_ambulances: int
    last_red_minutes: int | None
    last_red_at: datetime | None
    last_patient_minutes: int | None
    last_patient_at: datetime | None


class ForecastOut(Output):
    waiting: int
    waiting_red: int
    vehicles: int
    present: Outlook
    with_more: list[Outlook] = Field(description="Only the additions that would help.")
    kind: str | None = Field(description="The kind of unit to request.")
    assumptions: list[str]
