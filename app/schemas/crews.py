"""What a crew says, and all that it is shown."""

from datetime import datetime
from typing import Annotated, Literal

from pydantic import Field

from app.models.transport import TransportStatus
from app.schemas.fields import Id, Input, Output, Printable
from app.schemas.resources import UnitStatus
from app.vocabulary import AgeBand, Category, Sex


class WorseIn(Input):
    patient_id: Id
    category: Literal["red", "yellow", "green", "gray"] = Field(
        description="Their color now. It may be the one that they had."
    )


class DiversionIn(Input):
    hospital_id: Id = Field(description="Any hospital in the directory.")


class SeenIn(Input):
    key: Annotated[str, Field(max_length=200), Printable]


class RiderOut(Output):
    id: int
    label: str
    category: Category | None
    age_years: float | None
    age_band: AgeBand | None
    sex: Sex | None
    child: bool
    injuries: str | None
    tourniquet_at: datetime | None
    contaminated: bool
    arrived_at: datetime | None


class DestinationOut(Output):
    id: int
    name: str
    phone: str | None


class CrewLoadOut(Output):
    id: int
    status: TransportStatus
    hospital: DestinationOut | None
    eta: datetime | None
    patients: list[RiderOut]


class NoticeOut(Output):
    key: str
    text: str


class UnitState(Output):
    id: int
    label: str
    status: UnitStatus
    broken_at: datetime | None


class CrewOut(UnitState):
    load: CrewLoadOut | None
    alerts: list[NoticeOut]
