"""Saying who was exposed, when haz-mat is recognized after patients were found."""

from collections.abc import Sequence

from fastapi import APIRouter

from app.routes.api.scope import NOTHING, Commanding, IncidentScope
from app.schemas.command import ExposureIn
from app.schemas.fields import Input
from app.schemas.patients import PatientOut
from app.services.command import exposure
from app.services.state.exposure import in_doubt

router = APIRouter(prefix="/incidents/{incident_id}/exposure", tags=["Command"])


def _answer(scope: IncidentScope, body: Input, patient_ids: Sequence[int] | None) -> list[PatientOut]:
    return scope.act(body, lambda act: exposure.answer(act, patient_ids=patient_ids), scope.patients)


@router.get("")
def list_in_doubt(scope: Commanding) -> list[PatientOut]:
    """Those who were taken for clean. It is empty once Command has answered."""
    with scope.read() as picture:
        return scope.patients(picture, in_doubt(picture))


@router.post("")
def name_the_exposed(scope: Commanding, body: ExposureIn) -> list[PatientOut]:
    """Marks these patients as contaminated, and leaves the rest as they are."""
    return _answer(scope, body, body.patient_ids)


@router.post("/everyone")
def everyone_was_exposed(scope: Commanding, body: Input = NOTHING) -> list[PatientOut]:
    return _answer(scope, body, None)


@router.post("/nobody")
def nobody_was_exposed(scope: Commanding, body: Input = NOTHING) -> list[PatientOut]:
    return _answer(scope, body, [])
