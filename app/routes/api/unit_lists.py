"""Several units, typed in one box."""

from typing import Annotated

from fastapi import APIRouter, Query

from app.routes.api import serializers
from app.routes.api.scope import ManagingUnits
from app.schemas.resources import UnitOut
from app.schemas.unit_lists import UnitListIn, UnitReading
from app.services.resources import unit_lists

router = APIRouter(prefix="/incidents/{incident_id}", tags=["Units and requests"])


@router.get("/units/check-in")
def read_call_signs(
    scope: ManagingUnits, call_signs: Annotated[str, Query(max_length=2000)] = ""
) -> list[UnitReading]:
    """How `POST` would read this text. It stores nothing."""
    with scope.view() as picture:
        return unit_lists.preview(picture, call_signs)


@router.post("/units/check-in", status_code=201)
def check_in_units(scope: ManagingUnits, body: UnitListIn) -> list[UnitOut]:
    """Stages every unit named, in one entry. 422 if a prefix does not say the kind, and `kinds` does not."""
    return scope.act(
        body,
        lambda act: unit_lists.check_in(act, typed=body),
        lambda picture, units: [serializers.unit(picture, each) for each in units],
    )
