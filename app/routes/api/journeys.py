"""Transfers, handovers, and a patient's legs and stays."""

from dataclasses import asdict

from fastapi import APIRouter

from app.models import Patient, Transport, Unit
from app.routes.api import serializers
from app.routes.api.scope import AtHospital, Following, Receiving, Transporting
from app.routes.context import PathId
from app.schemas.journeys import EvacuationIn, HandoverIn, StepOut, TransferIn
from app.schemas.patients import PatientOut
from app.schemas.transports import TransportOut
from app.services.permissions import Can
from app.services.transport import handovers, transfers
from app.vocabulary import NO_UNIT

router = APIRouter(prefix="/incidents/{incident_id}", tags=["Transport"])


@router.post("/patients/{patient_id}/transfer")
def transfer(scope: Receiving, patient_id: PathId, body: TransferIn) -> PatientOut:
    """The patient leaves their hospital for another, and is unconfirmed until that one has them."""
    return scope.on_patient(body, patient_id, transfers.transfer, order=body)


@router.post("/hospitals/{hospital_id}/transfers")
def evacuate(scope: AtHospital, hospital_id: PathId, body: EvacuationIn) -> list[PatientOut]:
    """Several of this hospital's patients leave together."""
    return scope.act(
        body,
        lambda act: transfers.evacuate(
            act, hospital_id=hospital_id, patient_ids=body.patient_ids, order=body
        ),
        scope.patients,
    )


@router.post("/transports/{transport_id}/handover")
def hand_over(scope: Transporting, transport_id: PathId, body: HandoverIn) -> TransportOut:
    """Another vehicle carries the load on. The answer is that vehicle's transport, which has its own id."""
    return scope.act(
        body,
        lambda act: handovers.hand_over(act, transport=act.get(Transport, transport_id), order=body),
        serializers.transport,
    )


@router.get("/patients/{patient_id}/journey")
def journey(scope: Following, patient_id: PathId) -> list[StepOut]:
    """In order. A hospital may read the journey of a patient who is there or on the way there."""
    with scope.read() as picture:
        if not scope.can(Can.TRIAGE):
            known = picture.find(Patient, patient_id)
            scope.caller.require_hospital(known.hospital_id if known else None, scope.incident_id)
        steps = [StepOut(**asdict(each)) for each in picture.get(Patient, patient_id).journey()]
        for step in steps:
            if step.unit_id and picture.get(Unit, step.unit_id).call_sign == NO_UNIT:
                step.unit_id = None
        return steps
