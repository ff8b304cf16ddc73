"""What a hospital records at its door."""

import re

from app.models import Hospital, Patient
from app.schemas.patients import TriageIn
from app.schemas.receiving import UnexpectedIn, WalkInsIn
from app.services.action import Action
from app.services.casualties import patient_entry, tags, triage
from app.services.errors import Impossible, Invalid, NotFound, Unwise
from app.services.transport import departures_and_arrivals, loads
from app.services.wording import name_patients, plural
from app.vocabulary import OUTCOME_WORDS, Outcome


def _hospital(act: Action, hospital_id: int) -> Hospital:
    return loads.destination(act, hospital_id, field=None)


def _own_patient(act: Action, hospital_id: int, patient_id: int, field: str | None = None) -> Patient:
    """The refusal is the same whether or not the patient exists, so it tells a hospital nothing."""
    patient = act.picture().find(Patient, patient_id)
    if patient is None or patient.hospital_id != hospital_id:
        message = "That patient is not bound for this hospital. They may have been redirected."
        raise Invalid(field, message) if field else NotFound(message)
    return patient


def confirm_arrivals(act: Action, *, hospital_id: int, patient_ids: list[int]) -> list[Patient]:
    hospital = _hospital(act, hospital_id)
    expected = list(
        dict.fromkeys(_own_patient(act, hospital_id, each, "patient_ids") for each in patient_ids)
    )
    new = [each for each in expected if not each.arrived_at]
    for patient in new:
        departures_and_arrivals.mark_arrived(act, patient, None)
    act.record("transport.arrived", f"Arrival confirmed at {hospital.name}: {name_patients(new)}")
    return expected


def _find(act: Action, tag: str) -> Patient | None:
    """By whole tag, or by the # number of a patient who has none."""
    number = re.fullmatch(r"#\s*([0-9]{1,9})", tag)
    return tags.find_by_tag(act, tag) or (tags.find_by_number(act, f"#{int(number[1])}") if number else None)


def _tag_warning(patient: Patient, hospital_id: int) -> str | None:
    """A warning, if the tag may be mistyped. A wrong tag could take someone off the scene's waiting lists."""
    if patient.hospital_id == hospital_id:
        return None
    if patient.delivered:
        return f"Another hospital has already confirmed {patient.label}. The tag may be on two people."
    if patient.waiting or patient.status == "loaded":
        return (
            f"{patient.label} is listed as still at the scene. Check the tag: this takes them off its lists."
        )
    return None


def receive_unexpected(act: Action, *, hospital_id: int, arrival: UnexpectedIn) -> Patient:
    """A patient from the scene who was sent elsewhere, or was never recorded as leaving."""
    _hospital(act, hospital_id)
    patient = _find(act, arrival.tag)
    if patient is None:
        raise Invalid("tag", "No patient has this tag. Check it, or add them as a walk-in.")
    doubt = _tag_warning(patient, hospital_id)
    if doubt and not arrival.override_reason:
        raise Unwise([doubt])
    if doubt:
        patient.arrived_at = patient.outcome = None
    departures_and_arrivals.mark_arrived(act, patient, hospital_id)
    if act.entry and doubt:
        act.entry.reason = f"{arrival.override_reason} (warned: {doubt})"
    return patient


def add_walk_ins(act: Action, *, hospital_id: int, group: WalkInsIn) -> list[Patient]:
    """They are all accepted, however full the hospital is."""
    hospital = _hospital(act, hospital_id)
    details = group.model_dump(include={"name", "age_years", "injuries"}, exclude_none=True)
    if group.count > 1 and (named := next(iter(["tag"] if group.tag else details), None)):
        raise Invalid(named, "This describes one person. Clear it, or add them one at a time.")
    if group.tag and _find(act, group.tag):
        raise Invalid(
            "tag", "This tag is taken. If it is a triage tag, use Came here instead. If not, leave it blank."
        )
    if group.contaminated is not None:
        details["contaminated"] = group.contaminated
    added = []
    for _ in range(group.count):
        assessment = triage.assess(act, TriageIn(category=group.category), details=details)
        assessment.reason = "Walk-in, sorted at the hospital"
        patient = patient_entry.patient_from(act, assessment)
        tags.set_tag(act, patient, group.tag)
        patient.walk_in, patient.hospital_id, patient.arrived_at = True, hospital.id, act.at
        added.append(patient)
    summary = f"{plural(group.count, 'walk-in')} at {hospital.name}: {name_patients(added)}"
    act.record("hospital.walk_ins", summary, patients=added)
    return added


def note_outcome(act: Action, *, hospital_id: int, patient_id: int, outcome: Outcome | None) -> Patient:
    """An outcome does not free a place at the hospital. Only a new report of its places does."""
    patient = _own_patient(act, hospital_id, patient_id)
    if not patient.arrived_at:
        raise Impossible(f"Confirm {patient.label}'s arrival before noting an outcome.")
    patient.outcome = outcome
    said = OUTCOME_WORDS[outcome].lower() if outcome else "outcome cleared"
    act.record("hospital.outcome", f"{patient.label}: {said}", patients=[patient])
    return patient
