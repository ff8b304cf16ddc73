"""Two records whose tags are nearly the same. The alert about them gives these addresses as its `choices`."""

from fastapi import APIRouter

from app.routes.api.scope import NOTHING, Triaging
from app.routes.context import PathId
from app.schemas.fields import Input, Overridable
from app.schemas.patients import PatientOut
from app.services.identity import twins

router = APIRouter(prefix="/incidents/{incident_id}/patients/{patient_id}/twins", tags=["Identity"])


@router.post("/{other_id}/same")
def merge_twins(
    scope: Triaging, patient_id: PathId, other_id: PathId, body: Overridable = Overridable()
) -> PatientOut:
    """Merges the other record into this one. It needs a reason only if more than the tags differ."""
    return scope.on_patient(
        body, patient_id, twins.merge, other_id=other_id, override_reason=body.override_reason
    )


@router.post("/{other_id}/different")
def tell_twins_apart(
    scope: Triaging, patient_id: PathId, other_id: PathId, body: Input = NOTHING
) -> PatientOut:
    """They are two people, so no board asks again."""
    return scope.on_patient(body, patient_id, twins.tell_apart, other_id=other_id)
