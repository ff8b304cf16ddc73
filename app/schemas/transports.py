"""Loads, departures and arrivals."""

from datetime import datetime
from typing import Annotated, Literal

from pydantic import Field

from app.models.transport import TransportStatus
from app.schemas.fields import Flag, Id, Input, Output, Overridable, PatientIds, Whole, Word
from app.vocabulary import ChosenBy

Aboard = Annotated[PatientIds, Field(min_length=1)]
Chooser = Annotated[
    Literal["transportation", "radio", "unreachable"] | None,
    Field(description="Who chose the hospital. It counts only under a plan where control picks."),
]


class TransportIn(Overridable):
    unit_id: Id
    patient_ids: Aboard
    hospital_id: Id | None = None
    depart: Flag = Field(False, description="Load and depart in one step.")
    chosen_by: Chooser = None


class TransportEdit(Overridable):
    unit_id: Id = 0
    hospital_id: Id | None = None
    add_patient_ids: PatientIds = Field(default_factory=list)
    remove_patient_ids: PatientIds = Field(default_factory=list)
    chosen_by: Chooser = None


class DepartIn(Input):
    hospital_id: Id | None = Field(None, description="The hospital that the crew was told to go to.")


class DepartureIn(Input):
    """A vehicle that has already gone, whether or not anyone had recorded it or its patients."""

    call_sign: Word
    kind: Word = "car"
    patient_ids: PatientIds = Field(default_factory=list)
    untriaged: Annotated[Whole, Field(ge=0, le=100)] = Field(0, description="Patients with no record yet.")
    hospital_id: Id | None = None


class ArrivalIn(Input):
    hospital_id: Id | None = Field(None, description="Where they arrived, if not where they were sent.")


class ArrivalsIn(Input):
    transport_ids: list[Id] = Field(min_length=1, max_length=500)
    hospital_ids: list[Id] = Field(
        default_factory=list, max_length=500, description="The hospital that the author was shown for each."
    )


class TransportOut(Output):
    id: int
    unit_id: int
    hospital_id: int | None
    chosen_by: ChosenBy | None
    patient_ids: list[int]
    status: TransportStatus
    warnings: list[str]
    override_reason: str | None
    area_id: int | None
    notified_at: datetime | None
    notified_by: str | None
    loaded_at: datetime
    departed_at: datetime | None
    arrived_at: datetime | None
    unit_freed_at: datetime | None
    # These have defaults because an answer kept for a retry may have been stored without them.
    handed_over_at: datetime | None = None
    broke_down: bool = False
    from_hospital_id: int | None = Field(None, description="The hospital that a transfer left.")
