"""Entering, finding and re-triaging patients."""

from fastapi import APIRouter

from app.models import Patient
from app.routes.api.own_patients import Examining
from app.routes.api.scope import Releasing, Triaging
from app.routes.context import PathId
from app.schemas.patients import (
    AssessmentOut,
    GreensIn,
    PatientEdit,
    PatientIn,
    PatientOut,
    ReleaseIn,
    ResolveIn,
    SplitIn,
    TriageIn,
)
from app.services.casualties import patient_entry, triage
from app.services.identity import splitting, tag_clashes
from app.services.transport import own_patients

router = APIRouter(prefix="/incidents/{incident_id}/patients", tags=["Patients"])


@router.post("", status_code=201)
def add_patient(scope: Triaging, body: PatientIn) -> PatientOut:
    """A known tag adds an assessment to its patient, and may set `conflict`."""
    return scope.act(body, lambda act: patient_entry.add_patient(act, entry=body), scope.patient)


@router.post("/greens", status_code=201)
def add_greens(scope: Triaging, body: GreensIn) -> list[PatientOut]:
    return scope.act(body, lambda act: patient_entry.add_greens(act, group=body), scope.patients)


@router.get("")
def list_patients(scope: Triaging) -> list[PatientOut]:
    with scope.read() as picture:
        return scope.patients(picture, picture.patients)


@router.get("/{patient_id}")
def get_patient(scope: Triaging, patient_id: PathId) -> PatientOut:
    with scope.read() as picture:
        return scope.patient(picture, picture.get(Patient, patient_id))


@router.patch("/{patient_id}")
def edit_patient(scope: Examining, patient_id: PathId, body: PatientEdit) -> PatientOut:
    """Changes only the fields that are sent. Null clears one."""
    own_patients.require_own_to_say(scope.caller, scope.incident_id, body.sent())
    return scope.on_patient(body, patient_id, patient_entry.edit_patient, edit=body, asked_id=patient_id)


@router.post("/{patient_id}/triage")
def retriage(scope: Examining, patient_id: PathId, body: TriageIn) -> PatientOut:
    return scope.on_patient(body, patient_id, triage.retriage, choice=body)


@router.get("/{patient_id}/assessments")
def list_assessments(scope: Triaging, patient_id: PathId) -> list[AssessmentOut]:
    """In the order they happened."""
    with scope.read() as picture:
        history = triage.assessments_of(picture.uncached_session(), picture.get(Patient, patient_id))
        return [AssessmentOut.model_validate(each) for each in history]


@router.post("/{patient_id}/resolve")
def resolve_clash(scope: Triaging, patient_id: PathId, body: ResolveIn) -> PatientOut:
    """The tag is on one person, of this colour."""
    return scope.on_patient(body, patient_id, tag_clashes.resolve_clash, category=body.category)


@router.post("/{patient_id}/split", status_code=201)
def split_record(scope: Triaging, patient_id: PathId, body: SplitIn = SplitIn()) -> PatientOut:
    """The record is two people. Answers with the second. With nothing chosen, it splits a tag clash."""
    return scope.on_patient(body, patient_id, splitting.split, order=body)


@router.post("/{patient_id}/release")
def release_patient(scope: Releasing, patient_id: PathId, body: ReleaseIn) -> PatientOut:
    """The patient left the scene without transport."""
    return scope.on_patient(
        body, patient_id, patient_entry.release_patient, reason=body.reason, disposition=body.disposition
    )
