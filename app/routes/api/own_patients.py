"""Opening a patient's color and name to the hospital that has them."""

from dataclasses import dataclass
from typing import Annotated

from fastapi import APIRouter, Depends
from fastapi.concurrency import run_in_threadpool

from app.routes.api.scope import Following, IncidentScope
from app.routes.context import PathId
from app.schemas.patients import PatientOut
from app.schemas.receiving import NameIn
from app.services.history import undone_patients
from app.services.permissions import Can
from app.services.transport import own_patients

router = APIRouter(prefix="/incidents/{incident_id}/patients", tags=["At a hospital"])


@dataclass(frozen=True)
class AllowOrOwnHospital:
    """Opens a route about a patient to the roles that have this permission, and to the patient's hospital."""

    permission: Can

    async def __call__(self, scope: Following, patient_id: PathId) -> IncidentScope:
        if scope.can(self.permission) or scope.caller.own_hospital(scope.incident_id) is None:
            scope.caller.require(self.permission, scope.incident_id)
        else:
            await run_in_threadpool(_require_own, scope, patient_id)
        return scope


def _require_own(scope: IncidentScope, patient_id: int) -> None:
    with scope.read() as picture:
        if (
            scope.incident_id,
            undone_patients.would_return_to(picture, patient_id),
        ) not in scope.caller.hospitals:
            own_patients.require_own(picture, scope.caller, patient_id)


Examining = Annotated[IncidentScope, Depends(AllowOrOwnHospital(Can.TRIAGE))]
Naming = Annotated[IncidentScope, Depends(AllowOrOwnHospital(Can.SEE_NAMES))]


@router.post("/{patient_id}/name")
def give_name(scope: Naming, patient_id: PathId, body: NameIn) -> PatientOut:
    """Gives a name, and may confirm it. A hospital may do so for a patient who has reached it."""
    return scope.on_patient(body, patient_id, own_patients.give_name, given=body)
