"""Incidents, plans, alerts and the log."""

from datetime import datetime
from functools import cache
from typing import Annotated, Any, Literal
from zoneinfo import available_timezones

from pydantic import AfterValidator, Field

from app.schemas.fields import (
    MAX_PATIENTS,
    Flag,
    Id,
    Input,
    Latitude,
    Line,
    Longitude,
    Maybe,
    Output,
    Whole,
    Word,
)
from app.vocabulary import IncidentKind, Role

known_zones = cache(available_timezones)


def _known_zone(name: str) -> str:
    if name not in known_zones():
        raise ValueError(f"There is no time zone called {name}. Use a name like America/Chicago")
    return name


Zone = Annotated[Word, AfterValidator(_known_zone)]
Estimate = Annotated[Whole, Field(ge=0, le=MAX_PATIENTS)]


class IncidentFacts(Input):
    estimated_patients: Estimate | None = None
    kind: IncidentKind = "trauma"
    hazmat: Flag = False
    location: Maybe[Line] = None
    latitude: Latitude | None = None
    longitude: Longitude | None = None


class IncidentIn(IncidentFacts):
    name: Line
    plan: Word
    timezone: Maybe[Zone] = Field(None, description="Default: the server's zone.")
    drill: Flag = False
    usual_hospitals: Flag = Field(False, description="Put the usual hospitals on its board.")


class IncidentEdit(IncidentFacts):
    name: Line = ""
    timezone: Zone = "UTC"
    soonest_care_first: Flag = Field(False, description="Advice puts soonest care above hospitals' offers.")


class LevelIn(Input):
    level: Word


class CountsOut(Output):
    total: int
    by_category: dict[str, int]
    by_status: dict[str, int]


class IncidentOut(Output):
    id: int
    name: str
    plan: str
    timezone: str
    kind: IncidentKind
    drill: bool
    hazmat: bool
    estimated_patients: int | None
    location: str | None
    latitude: float | None
    longitude: float | None
    level: str | None
    suggested_level: str | None
    soonest_care_first: bool
    control_unreachable: bool
    protocols_open: bool
    demobilizing_at: datetime | None
    stood_down_at: datetime | None
    opened_at: datetime
    closed_at: datetime | None
    sequence: int
    epoch: int = Field(1, description="A restore changes it. The log may then have lost entries.")
    counts: CountsOut | None = Field(description="Null for Reunification, since colors show the dead.")


class PlanName(Output):
    id: str
    name: str


class PlanResponse(Output):
    level: str | None
    resources: dict[str, int]
    notifications: list[str]


class LeadOut(Output):
    label: str
    dialog: str | None
    page: str | None
    action: str | None = Field(description="A route under the incident. A POST to it clears the alert.")


class AlertOut(Output):
    key: str
    text: str
    urgent: bool
    patient_id: int | None
    lead: LeadOut | None
    choices: list[LeadOut] = Field(default_factory=list, description="The answers, if it asks a question.")


class AcknowledgementIn(Input):
    board: Role | Literal["solo"]
    key: Word
    hospital_id: Id | None = Field(None, description="For the hospital board. Default: the caller's own.")


class AcknowledgementOut(Output):
    id: int
    board: str
    alert: str


class LogEntryOut(Output):
    id: int
    sequence: int
    action: str
    summary: str
    reason: str | None
    actor: str
    role: str
    occurred_at: datetime
    recorded_at: datetime
    changes: list[dict[str, Any]]
    late: bool
    undoable: bool
    undoes: int | None
    epoch: int = Field(1, description="The incident's `epoch` when this entry was recorded.")
    sent_again: bool = Field(False, description="A restore lost it, and a device sent it again.")
