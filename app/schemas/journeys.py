"""Transfers, handovers, and a patient's legs and stays."""

from datetime import datetime
from typing import Literal

from pydantic import Field

from app.schemas.fields import Flag, Id, Input, Output
from app.schemas.transports import Aboard
from app.vocabulary import Outcome


class TransferIn(Input):
    hospital_id: Id = Field(description="Where they are going.")
    unit_id: Id | None = None


class EvacuationIn(TransferIn):
    patient_ids: Aboard


class HandoverIn(Input):
    unit_id: Id = Field(description="The vehicle that carries the load on.")
    breakdown: Flag = Field(False, description="The first vehicle is out of service.")


class StepOut(Output):
    kind: Literal["leg", "stay"]
    unit_id: int | None = Field(description="Null for a stay, and for a leg whose vehicle nobody recorded.")
    hospital_id: int | None = Field(description="Where a stay was, or where a leg was going.")
    began_at: datetime | None = Field(description="Null for a leg whose vehicle has not left.")
    ended_at: datetime | None
    transport_id: int | None
    outcome: Outcome | None
