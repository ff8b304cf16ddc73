"""Treatment's routes."""

from fastapi import APIRouter

from app.models import Patient
from app.routes.api.scope import NOTHING, SeeingLog, Treating, Triaging
from app.routes.context import PathId
from app.schemas.fields import Input
from app.schemas.patients import AdmitIn, NoteIn, NoteOut, PatientOut, ReadyIn, ReceiveIn, TourniquetIn
from app.services.casualties import treatment

router = APIRouter(prefix="/incidents/{incident_id}", tags=["Treatment"])


@router.post("/treatment/admit")
def admit(scope: Treating, body: ReceiveIn) -> list[PatientOut]:
    return scope.act(
        body,
        lambda act: treatment.admit(act, patient_ids=body.patient_ids, area_id=body.area_id),
        scope.patients,
    )


@router.post("/treatment/recheck")
def recheck_greens(scope: Treating, body: AdmitIn) -> list[PatientOut]:
    """Records a re-triage of these greens as still green. Any who has another colour is left alone."""
    return scope.act(
        body, lambda act: treatment.recheck_greens(act, patient_ids=body.patient_ids), scope.patients
    )


@router.get("/waiting")
def list_waiting(scope: Triaging) -> list[PatientOut]:
    """Everyone at the scene and in no vehicle, in transport order."""
    with scope.read() as picture:
        return scope.patients(picture, picture.waiting)


@router.post("/patients/{patient_id}/ready")
def set_ready(scope: Treating, patient_id: PathId, body: ReadyIn = ReadyIn()) -> PatientOut:
    return scope.on_patient(body, patient_id, treatment.set_ready, ready=body.ready)


@router.post("/patients/{patient_id}/next")
def move_to_front(scope: Treating, patient_id: PathId, body: Input = NOTHING) -> PatientOut:
    """Puts the patient first in their colour's transport order."""
    return scope.on_patient(body, patient_id, treatment.move_to_front)


@router.post("/patients/{patient_id}/tourniquet")
def set_tourniquet(scope: Triaging, patient_id: PathId, body: TourniquetIn = TourniquetIn()) -> PatientOut:
    """`occurred_at` is the time it was applied."""
    if body.same:
        return scope.on_patient(body, patient_id, treatment.locate_tourniquet, on=body.on, limb=body.limb)
    return scope.on_patient(body, patient_id, treatment.set_tourniquet, on=body.on, limb=body.limb)


@router.post("/patients/{patient_id}/notes", status_code=201)
def add_note(scope: Treating, patient_id: PathId, body: NoteIn) -> NoteOut:
    return scope.act(
        body,
        lambda act: treatment.add_note(act, patient=act.get(Patient, patient_id), note=body),
        lambda _, note: NoteOut.model_validate(note),
    )


@router.get("/patients/{patient_id}/notes")
def list_notes(scope: SeeingLog, patient_id: PathId) -> list[NoteOut]:
    with scope.read() as picture:
        return [NoteOut.model_validate(each) for each in picture.notes[picture.get(Patient, patient_id).id]]


@router.post("/patients/{patient_id}/confirm-death")
def confirm_death(scope: Treating, patient_id: PathId, body: Input = NOTHING) -> PatientOut:
    """For a black patient. A re-triage to another colour reverses it."""
    return scope.on_patient(body, patient_id, treatment.confirm_death)
