"""Areas, litter teams and funnel points."""

from typing import Annotated

from pydantic import Field

from app.schemas.fields import Flag, Id, Input, Line, Maybe, Output, Whole, Word
from app.schemas.incidents import Estimate
from app.vocabulary import AreaKind


class AreaFacts(Input):
    place: Maybe[Line] = None
    entry: Maybe[Line] = Field(None, description="A corridor's way in.")
    exit: Maybe[Line] = None
    direction: Maybe[Line] = None
    recon_total: Estimate | None = Field(None, description="Recon's estimate for a division.")
    recon_red: Estimate | None = None
    recon_yellow: Estimate | None = None
    recon_black: Estimate | None = None
    recon_trapped: Estimate | None = None


class AreaIn(AreaFacts):
    kind: AreaKind
    name: Maybe[Word] = Field(
        None, description="A patient whose location is a division's name is counted in it."
    )


class AreaEdit(AreaFacts):
    name: Word = ""
    closed: Flag = False


class AreaOut(Output):
    id: int
    kind: AreaKind
    name: str
    description: str
    place: str | None
    closed: bool
    entry: str | None
    exit: str | None
    direction: str | None
    recon_total: int | None
    recon_red: int | None
    recon_yellow: int | None
    recon_black: int | None
    recon_trapped: int | None
    first_number: int | None
    last_number: int | None
    present: dict[str, int] = Field(description="Patients there now, by color.")
    handled: int = Field(description="Everyone found, numbered, loaded or last held there.")


class MoveIn(Input):
    area_id: Id


class NumberIn(Input):
    funnel_id: Id


class CallUpIn(Input):
    area_id: Id | None = Field(None, description="Which loading area, if there are several.")


class TeamIn(Input):
    name: Maybe[Word] = None
    members: Annotated[Whole, Field(ge=1, le=50)] | None = Field(None, description="Default: the plan's.")


class ErrandIn(Input):
    patient_id: Id


class DeliveryIn(ErrandIn):
    area_id: Id | None = None


class RecallIn(Input):
    stand_down: Flag = False


class TeamOut(Output):
    id: int
    name: str
    members: int
    stood_down: bool
    patient_id: int | None
