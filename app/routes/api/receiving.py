"""One hospital's own patients. A hospital's invitation opens these for that hospital alone."""

from fastapi import APIRouter

from app.routes.api import serializers
from app.routes.api.scope import AtHospital
from app.routes.context import PathId
from app.schemas.patients import AdmitIn, PatientOut
from app.schemas.receiving import InboundOut, OutcomeIn, UnexpectedIn, WalkInsIn
from app.services.permissions import Can
from app.services.transport import inbound, receiving

router = APIRouter(prefix="/incidents/{incident_id}/hospitals/{hospital_id}", tags=["At a hospital"])


@router.get("/inbound")
def list_inbound(scope: AtHospital, hospital_id: PathId) -> list[InboundOut]:
    """By load, soonest first."""
    with scope.read() as picture:
        loads = inbound.bound_for(picture, hospital_id)
        return [serializers.inbound(picture, each, names=scope.can(Can.SEE_NAMES)) for each in loads]


@router.get("/arrivals")
def list_arrivals(scope: AtHospital, hospital_id: PathId) -> list[PatientOut]:
    with scope.read() as picture:
        return scope.patients(picture, inbound.arrived_at(picture, hospital_id))


@router.post("/arrivals")
def confirm_arrivals(scope: AtHospital, hospital_id: PathId, body: AdmitIn) -> list[PatientOut]:
    return scope.act(
        body,
        lambda act: receiving.confirm_arrivals(act, hospital_id=hospital_id, patient_ids=body.patient_ids),
        scope.patients,
    )


@router.post("/unexpected")
def receive_unexpected(scope: AtHospital, hospital_id: PathId, body: UnexpectedIn) -> PatientOut:
    """A patient from the scene who came here instead of the planned hospital."""
    return scope.act(
        body,
        lambda act: receiving.receive_unexpected(act, hospital_id=hospital_id, arrival=body),
        scope.patient,
    )


@router.post("/walk-ins", status_code=201)
def add_walk_ins(scope: AtHospital, hospital_id: PathId, body: WalkInsIn = WalkInsIn()) -> list[PatientOut]:
    return scope.act(
        body, lambda act: receiving.add_walk_ins(act, hospital_id=hospital_id, group=body), scope.patients
    )


@router.put("/patients/{patient_id}/outcome")
def note_outcome(scope: AtHospital, hospital_id: PathId, patient_id: PathId, body: OutcomeIn) -> PatientOut:
    return scope.act(
        body,
        lambda act: receiving.note_outcome(
            act, hospital_id=hospital_id, patient_id=patient_id, outcome=body.outcome
        ),
        scope.patient,
    )
