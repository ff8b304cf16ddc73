"""Settling a tag that was entered twice and may be on two people."""

from app.models import Assessment, Patient
from app.schemas.patients import TriageIn
from app.services.action import Action
from app.services.casualties import patient_entry, tags, triage
from app.services.errors import Impossible
from app.services.wording import name_patients
from app.vocabulary import Category


def _contested(act: Action, patient: Patient) -> list[Assessment]:
    """The clashing entries, in the order they were entered. The record holds the first one's details."""
    contested = [each for each in triage.assessments_of(act.session, patient) if each.contested]
    if not contested:
        raise Impossible(f"{patient.label} has no tag clash to settle.")
    return sorted(contested, key=lambda each: each.id)


def resolve_clash(act: Action, *, patient: Patient, category: Category) -> Patient:
    """Settles a clash as one person, with this color."""
    for assessment in _contested(act, patient):
        assessment.contested = False
        patient_entry.fill_blanks(patient, assessment.details)
    triage.attach(act, patient, triage.assess(act, TriageIn(category=category)))
    summary = f"{patient.label} confirmed as one person, {patient.category}"
    act.record("patient.resolved", summary, patients=[patient])
    return patient


def take_back_states(act: Action, patient: Patient, leaving: Assessment) -> None:
    """The first person does not keep a tourniquet or a place in Treatment that was the second's."""
    staying = triage.assessments_of(act.session, patient)
    for state, column in (("tourniquet", "tourniquet_at"), ("in_treatment", "admitted_at")):
        if leaving.details.get(state) and getattr(patient, column) == leaving.occurred_at:
            own = (each.occurred_at for each in staying if each.details.get(state))
            setattr(patient, column, min(own, default=None))
    if leaving.details.get("in_treatment") and patient.admitted_at is None:
        patient.area_id = None


def split_record(act: Action, *, patient: Patient, tag: str | None) -> Patient:
    """Settles a clash as two people. The latest clashing entry becomes a new patient."""
    *others, latest = _contested(act, patient)
    second = patient_entry.patient_from(act, latest)
    second.contaminated |= patient.contaminated
    take_back_states(act, patient, latest)
    tags.forget(act, patient, tag)
    tags.set_tag(act, second, tag)
    for assessment in [latest, *others] if len(others) == 1 else [latest]:
        assessment.contested = False
    triage.settle(act.session, patient)
    triage.settle(act.session, second)
    summary = f"{patient.label} was two people: {name_patients([patient, second])}"
    act.record("patient.split", summary, patients=[patient, second])
    return second
