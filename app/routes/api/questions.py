"""Answering a question that the record asks about a patient."""

from collections.abc import Callable
from typing import Annotated

from fastapi import APIRouter, Path

from app.models import Patient
from app.routes.api.scope import NOTHING, Triaging
from app.routes.context import PathId
from app.schemas.fields import Input
from app.schemas.patients import PatientOut
from app.services.action import Action
from app.services.casualties import answers, questions
from app.services.history import late_answers
from app.services.permissions import Can
from app.services.transport.journeys.answers import answer_release, answer_whereabouts

router = APIRouter(prefix="/incidents/{incident_id}/patients", tags=["Patients"])

PathWord = Annotated[str, Path(max_length=60)]
#: By topic, who may answer and the service that records it. It is given the patient, topic and answer.
ANSWERS: dict[str, tuple[Can, Callable[[Action, Patient, str, str], None]]] = {
    "check": (Can.TRIAGE, answers.checked),
    "color": (Can.TRIAGE, answers.color),
    "contaminated": (Can.TRIAGE, answers.flag),
    "death": (Can.TRIAGE, answers.death),
    "leaving": (Can.RELEASE, answers.leaving),
    "name": (Can.SEE_NAMES, answers.name),
    "place": (Can.TRANSPORT, answer_release),
    "tourniquet": (Can.TRIAGE, answers.tourniquet),
    "trapped": (Can.TRIAGE, answers.flag),
    "whereabouts": (Can.TRANSPORT, answer_whereabouts),
    "whose": (Can.TRIAGE, answers.checked),
}


@router.post("/{patient_id}/questions/{topic}/{answer}")
def answer_question(
    scope: Triaging, patient_id: PathId, topic: PathWord, answer: PathWord, body: Input = NOTHING
) -> PatientOut:
    """Settles one of the patient's `questions` with one of its `choices`."""

    def settle(act: Action, *, patient: Patient) -> Patient:
        finding = topic in answers.FINDINGS
        settled = None if finding else late_answers.settled_meanwhile(act, patient, topic, answer)
        if not (settled or answers.is_late(act, patient, topic, answer)):
            questions.require_open(patient, topic, answer)
        permission, record = ANSWERS[topic]
        act.caller.require(permission, act.incident.id)
        if settled:
            late_answers.keep(act, patient, settled)
        else:
            record(act, patient, topic, answer)
        if not finding:
            late_answers.note(act, patient, topic, answer)
        return patient

    return scope.on_patient(body, patient_id, settle)
