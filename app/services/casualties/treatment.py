"""Receiving patients in Treatment, and recording their care."""

from typing import Any

from app.models import CareNote, Patient
from app.schemas.patients import NoteIn, TriageIn
from app.services.action import Action
from app.services.casualties.areas import find_area, usual_area
from app.services.casualties.triage import assess, attach, seen_at_scene
from app.services.errors import Impossible, Invalid
from app.services.wording import name_patients


def admit(act: Action, *, patient_ids: list[int], area_id: int | None = None) -> list[Patient]:
    patients = act.get_patients(patient_ids, field="patient_ids")
    area = find_area(act, area_id, "treatment", "green_area", "field_treatment_site") if area_id else None
    new = [patient for patient in patients if patient.admitted_at is None or patient.status == "released"]
    picture = act.picture()
    for patient in new:
        patient.admitted_at = patient.admitted_at or act.at
        into = area or usual_area(picture, patient)
        patient.area_id, patient.team_id = into.id if into else None, None
        seen_at_scene(act, patient)
    act.record("treatment.admitted", f"Received in Treatment: {name_patients(new)}", patients=new)
    return patients


def recheck_greens(act: Action, *, patient_ids: list[int]) -> list[Patient]:
    """The list may come from a stale screen, which must not turn a new red back to green."""
    patients = act.get_patients(patient_ids, field="patient_ids")
    greens = [patient for patient in patients if patient.category == "green" and not patient.triage_warning]
    for patient in greens:
        assessment = assess(act, TriageIn(category="green"))
        assessment.reason = "Re-triaged in a group, still green"
        attach(act, patient, assessment)
    act.record("patient.triaged", f"Re-triaged and still green: {name_patients(greens)}", patients=greens)
    return patients


def set_ready(act: Action, *, patient: Patient, ready: bool) -> Patient:
    patient.ready_at = (patient.ready_at or act.at) if ready else None
    state = "ready" if ready else "no longer ready"
    act.record("treatment.ready", f"{patient.label} is {state} for transport", patients=[patient])
    return patient


def move_to_front(act: Action, *, patient: Patient) -> Patient:
    others = act.view().waiting_as(patient.category)
    patient.precedence = 1 + max((each.precedence for each in others if each.id != patient.id), default=0)
    act.record("treatment.ordered", f"{patient.label} goes next of their colour", patients=[patient])
    return patient


def set_tourniquet(act: Action, *, patient: Patient, on: bool) -> Patient:
    # The earliest time is kept: a second tourniquet must not make the first look recent.
    patient.tourniquet_at = min(patient.tourniquet_at or act.at, act.at) if on else None
    summary = f"{patient.label}: tourniquet {'applied' if on else 'removed'}"
    act.record("treatment.tourniquet", summary, patients=[patient])
    return patient


def describe_vitals(vitals: dict[str, Any]) -> str:
    pressure = f"{vitals.get('systolic', '?')}/{vitals.get('diastolic', 'P')}"
    parts = {
        "HR": vitals.get("pulse"),
        "BP": pressure if {"systolic", "diastolic"} & vitals.keys() else None,
        "RR": vitals.get("respiratory_rate"),
        "SpO2": vitals.get("spo2"),
        "GCS": vitals.get("gcs"),
        "AVPU": vitals.get("avpu"),
    }
    return ", ".join(f"{name} {value}" for name, value in parts.items() if value is not None)


def add_note(act: Action, *, patient: Patient, note: NoteIn) -> CareNote:
    vitals = note.vitals.model_dump(exclude_none=True)
    # Free text may name the patient, so it stays out of the summary.
    parts = [describe_vitals(vitals), ", ".join(note.treatments), "note added" if note.text else ""]
    if not any(parts):
        raise Invalid("text", "Enter a vital sign, a treatment or a note.")
    act.record("treatment.noted", f"{patient.label}: {'; '.join(filter(None, parts))}", patients=[patient])
    return act.add(
        CareNote(
            patient_id=patient.id,
            vitals=vitals,
            treatments=note.treatments,
            text=note.text,
            **act.stamp(),
        )
    )


def confirm_death(act: Action, *, patient: Patient) -> Patient:
    if patient.category != "black":
        raise Impossible(f"{patient.label} is not black. Re-triage them before confirming a death.")
    patient.death_confirmed_at = patient.death_confirmed_at or act.at
    act.record("treatment.death", f"{patient.label}: death confirmed", patients=[patient])
    return patient
