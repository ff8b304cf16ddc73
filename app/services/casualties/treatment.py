"""Receiving patients in Treatment, and recording their care."""

from typing import Any, Literal

from app.models import CareNote, Patient
from app.rules.facts import FACTS, NO_LIMB, tourniquets_on
from app.schemas.patients import NoteIn, TriageIn
from app.services.action import Action
from app.services.casualties import facts
from app.services.casualties.areas import find_area, usual_area
from app.services.casualties.triage import assess, attach
from app.services.errors import Impossible, Invalid
from app.services.wording import name_patients
from app.vocabulary import LIMB_WORDS, Limb


def admit(act: Action, *, patient_ids: list[int], area_id: int | None = None) -> list[Patient]:
    patients = act.get_patients(patient_ids, field="patient_ids")
    area = find_area(act, area_id, "treatment", "green_area", "field_treatment_site") if area_id else None
    picture = act.picture()
    for patient in patients:
        arriving = patient.admitted_at is None or patient.status == "released"
        into = area or usual_area(picture, patient)
        facts.say(act, patient, "place", did="admit", received=True, area_id=into.id if into else None)
        if arriving:
            patient.team_id = None
    act.record("treatment.admitted", f"Received in Treatment: {name_patients(patients)}", patients=patients)
    return patients


def recheck_greens(act: Action, *, patient_ids: list[int]) -> list[Patient]:
    """The list may come from a stale screen, so this renews a green and changes no other color.

    A late one is kept for everyone on it, because they may have been green at its time.
    """
    patients = act.get_patients(patient_ids, field="patient_ids")
    greens = [patient for patient in patients if patient.category == "green" and not patient.triage_warning]
    checked = [each for each in patients if each in greens or not act.knows_all_of(each)]
    for patient in checked:
        assessment = assess(act, TriageIn(category="green"))
        assessment.kind, assessment.reason = "renewal", "Re-triaged in a group, still green"
        attach(act, patient, assessment)
    parts = [f"Re-triaged and still green: {name_patients(greens)}"] if greens else []
    if others := [each for each in checked if each not in greens]:
        parts.append(f"On a list of greens, but keeping their own result: {name_patients(others)}")
    act.record("patient.triaged", ". ".join(parts), patients=checked)
    return patients


def set_ready(act: Action, *, patient: Patient, ready: bool) -> Patient:
    facts.say(act, patient, "ready", ready=ready)
    state = "ready" if ready else "no longer ready"
    overruled = "" if bool(patient.ready_at) == ready else facts.OVERRULED
    act.record("treatment.ready", f"{patient.label} is {state} for transport{overruled}", patients=[patient])
    return patient


def move_to_front(act: Action, *, patient: Patient) -> Patient:
    others = act.view().waiting_as(patient.category)
    patient.precedence = 1 + max((each.precedence for each in others if each.id != patient.id), default=0)
    act.record("treatment.ordered", f"{patient.label} goes next of their color", patients=[patient])
    return patient


def set_tourniquet(
    act: Action, *, patient: Patient, on: bool, limb: Limb | Literal["unknown"] | None = None
) -> Patient:
    """Taking one off with no limb takes them all off. `unknown` is the one whose limb was not given."""
    key = NO_LIMB if limb == "unknown" else limb
    facts.say(act, patient, "tourniquet", on=on, limb=key)
    worn = [each.limb or NO_LIMB for each in patient.worn_tourniquets]
    summary = f"{patient.label}: tourniquet {'applied' if on else 'removed'}"
    if limb and limb != "unknown":
        summary += f", {LIMB_WORDS[limb].lower()}"
    if on != (bool(worn) if key is None else key in worn):
        summary += facts.OVERRULED
    act.record("treatment.tourniquet", summary, patients=[patient])
    return patient


def locate_tourniquet(
    act: Action, *, patient: Patient, on: bool, limb: Limb | Literal["unknown"] | None
) -> Patient:
    """Says which limb the tourniquet that has none is on. It keeps its time, as its author knew it."""
    if not on:
        raise Invalid("same", "This gives the limb of a tourniquet that is on. Leave it out to take one off.")
    if limb is None or limb == "unknown":
        raise Invalid("limb", "Choose the limb that the tourniquet is on.")
    dossier = facts.reconcile(act, patient, ["tourniquet"])
    known = (
        each
        for each in dossier.said("tourniquet")
        if each.placed_at <= act.placed_at
        and (act.seen is None or each.sequence <= act.seen or each.device == act.caller.device)
    )
    since = tourniquets_on(FACTS["tourniquet"].stands(known, dossier.merges)).get(NO_LIMB)
    if since is None and act.knows_all_of(patient):
        raise Impossible(f"{patient.label} has no tourniquet without a limb. Use Put on to add one.")
    facts.say(act, patient, "tourniquet", on=True, limb=limb, same=True, since=(since or act.at).isoformat())
    summary = f"{patient.label}: the tourniquet is on the {LIMB_WORDS[limb].lower()}"
    if all(each.limb != limb for each in patient.worn_tourniquets):
        summary += facts.OVERRULED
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
    if patient.category != "black" and act.knows_all_of(patient):
        raise Impossible(f"{patient.label} is not black. Re-triage them before confirming a death.")
    facts.say(act, patient, "death", dead=True)
    overruled = "" if patient.death_confirmed_at else facts.OVERRULED
    act.record("treatment.death", f"{patient.label}: death confirmed{overruled}", patients=[patient])
    return patient
