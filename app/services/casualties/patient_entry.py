"""Entering patients and keeping their details."""

from typing import Any

from app.models import Area, Assessment, Patient
from app.schemas.patients import GreensIn, PatientEdit, PatientIn, TriageIn
from app.services.action import Action
from app.services.casualties import areas, triage
from app.services.casualties.names import set_name
from app.services.casualties.tags import add_alias, find_by_tag, refuse_a_number, set_tag
from app.services.errors import Impossible, Invalid
from app.services.wording import plural
from app.vocabulary import HOLDING_AREAS, UNTRIAGED

DETAILS = {"name", "name_source", "description", "age_years", "location", "injuries", "needs"}
STATES = {"contaminated", "trapped", "tourniquet", "in_treatment", "hot_zone"}


def _unsaved_patient(act: Action, assessment: Assessment, **details: Any) -> Patient:
    """A new patient whose color is already set, so that saving them takes only one statement."""
    patient = Patient(
        incident_id=act.incident.id,
        found_at=act.at,
        late=act.incident.closed_at is not None,
        **{"contaminated": act.incident.hazmat, "trapped": False, "needs": [], **details},
    )
    assessment.contested = bool(assessment.contested)
    triage.settle(act.session, patient, [assessment])
    return patient


def _save(act: Action, patient: Patient, assessment: Assessment) -> Patient:
    patient.number = act.incident.last_patient_number = act.incident.last_patient_number + 1
    act.add(patient)
    assessment.patient_id = patient.id
    act.add(assessment)
    return patient


def new_patient(act: Action, assessment: Assessment | None = None, **details: Any) -> Patient:
    assessment = assessment or triage.assess(act, TriageIn())
    return _save(act, _unsaved_patient(act, assessment, **details), assessment)


def add_patient(act: Action, *, entry: PatientIn) -> Patient:
    details = entry.model_dump(include=DETAILS | STATES, exclude_defaults=True)
    if entry.area_id:
        area = areas.find_area(act, entry.area_id, *HOLDING_AREAS)
        details |= {"area_id": area.id, "in_treatment": area.kind != "morgue"}
    if entry.tag:  # If a merge is separated later, the tag shows whose entry this was.
        details["tag_key"] = entry.tag.casefold()
    assessment = triage.assess(act, entry, details=details)
    result = f"{assessment.category}. {assessment.reason}" if assessment.category else UNTRIAGED
    if patient := (find_by_tag(act, entry.tag) if entry.tag else None):
        _enter_again(act, patient, assessment)
        apply_states(patient, assessment)
        _put_in_area(act, patient, assessment)
        if entry.funnel_id:
            areas.give_number(act, patient, entry.funnel_id)
        clash = f". It may be two people: {patient.category or UNTRIAGED} stands" if patient.conflict else ""
        former = "" if patient.tag_key == details["tag_key"] else f", under former tag {entry.tag},"
        summary = f"{patient.label} entered again{former} as {result}{clash}"
    else:
        refuse_a_number(act, entry.tag)
        patient = patient_from(act, assessment, tag=entry.tag, tag_key=details.get("tag_key"))
        if entry.funnel_id:
            areas.give_number(act, patient, entry.funnel_id)
        summary = f"{patient.label} entered as {result}"
    if entry.hot_zone:
        summary += f", {entry.hot_zone} in the hot zone"
    act.record("patient.added", summary, patients=[patient])
    return patient


def patient_from(act: Action, entry: Assessment, **more: Any) -> Patient:
    """A new patient, with everything that was entered alongside this assessment."""
    patient = _unsaved_patient(
        act, entry, contaminated=entry.details.get("contaminated", act.incident.hazmat), **more
    )
    patient.found_at = entry.occurred_at
    fill_blanks(patient, entry.details)
    apply_states(patient, entry)
    _put_in_area(act, patient, entry)
    return _save(act, patient, entry)


def draft_patient(act: Action, entry: dict[str, Any], tag: str | None) -> dict[str, Any]:
    """The columns that `patient_from` would store for this assessment, so that many can be stored at once.

    The caller has checked that the tag is free. With only one assessment, `triage.settle` is not needed.
    """
    incident, details, triaged = act.incident, entry["details"], entry["category"] is not None
    incident.last_patient_number += 1
    return {name: value for name, value in details.items() if name in DETAILS} | {
        "number": incident.last_patient_number,
        "tag": tag,
        "tag_key": tag.casefold() if tag else None,
        "found_at": entry["occurred_at"],
        "late": incident.closed_at is not None,
        "contaminated": details.get("contaminated", incident.hazmat),
        "trapped": details.get("trapped", False),
        "category": entry["category"],
        "triaged_at": entry["occurred_at"] if triaged else None,
        "triage_reason": entry["reason"] if triaged else None,
    }


def _put_in_area(act: Action, patient: Patient, entry: Assessment) -> None:
    """Puts the patient in the area that the entry gives.

    During a tag clash the entry may be someone else's. It then moves nobody out of an area or into the
    morgue.
    """
    if not patient.waiting or (patient.area_id and (patient.conflict or "area_id" not in entry.details)):
        return
    picture = act.picture()
    area = picture.find(Area, entry.details["area_id"]) if "area_id" in entry.details else None
    if area is None and entry.details.get("in_treatment"):
        area = areas.usual_area(picture, patient)
    if area and (area.kind != "morgue" or (patient.category == "black" and not patient.conflict)):
        patient.area_id, patient.team_id = area.id, None


def apply_states(patient: Patient, entry: Assessment) -> None:
    """Applies the entry's flags, such as a tourniquet, even in a tag clash. Hiding one could do harm."""
    patient.contaminated |= entry.details.get("contaminated", False)
    if ribbon := entry.details.get("hot_zone"):
        patient.hot_zone, patient.contaminated = ribbon, True
    if patient.contaminated:
        patient.decontaminated_at = None
    patient.trapped |= entry.details.get("trapped", False)
    if entry.details.get("tourniquet"):
        patient.tourniquet_at = min(patient.tourniquet_at or entry.occurred_at, entry.occurred_at)
    if entry.details.get("in_treatment"):
        patient.admitted_at = patient.admitted_at or entry.occurred_at


def _enter_again(act: Action, patient: Patient, assessment: Assessment) -> None:
    history = triage.assessments_of(act.session, patient)
    place = assessment.details.get("location")
    if (
        all(earlier.device != assessment.device for earlier in history)
        or (assessment.category and patient.category and assessment.category != patient.category)
        or (place and patient.location and place.casefold() != patient.location.casefold())
    ):
        triage.contest(history, assessment)
    else:
        fill_blanks(patient, assessment.details)
    patient.found_at = min(patient.found_at, act.at)
    triage.attach(act, patient, assessment)


def fill_blanks(patient: Patient, details: dict[str, Any]) -> None:
    for name, value in details.items():
        if name == "needs":
            patient.needs = list(dict.fromkeys([*patient.needs, *value]))
        elif name == "name_source":
            if details.get("name") and patient.name in (None, details["name"]):
                patient.name_source = patient.name_source or value
        elif name in DETAILS and getattr(patient, name) is None:
            setattr(patient, name, value)


def add_greens(act: Action, *, group: GreensIn) -> list[Patient]:
    patients = []
    for _ in range(group.count):
        assessment = triage.assess(act, TriageIn(category="green"))
        assessment.reason = "Walking, counted in a group"
        dirty = act.incident.hazmat if group.contaminated is None else group.contaminated
        patients.append(new_patient(act, assessment, location=group.location, contaminated=dirty))
        if group.funnel_id:
            areas.give_number(act, patients[-1], group.funnel_id)
    numbers = patients[0].label + (f" to {patients[-1].label}" if group.count > 1 else "")
    act.record("patient.added", f"{plural(group.count, 'green')} entered: {numbers}", patients=patients)
    return patients


def edit_patient(act: Action, *, patient: Patient, edit: PatientEdit, asked_id: int | None = None) -> Patient:
    """Changes a patient's details. `asked_id` is the id that the request named.

    If that record has since been merged into this one, a new tag does not mean that this one's tag was wrong.
    So the old tag still finds the patient.
    """
    label, worn = patient.label, patient.tag
    changed = {name: value for name, value in edit.sent().items() if getattr(patient, name) != value}
    for name, value in changed.items():
        if name == "tag":
            set_tag(act, patient, value)
        else:
            setattr(patient, name, value)
    if worn and asked_id not in (None, patient.id) and patient.tag_key != worn.casefold():
        add_alias(act, patient, worn)
    if "name" in changed:
        set_name(patient, edit.name, edit.name_source)
    elif patient.name_source and not patient.name:
        raise Invalid("name", "Enter the name that came from this source.")
    if "contaminated" in changed:
        patient.decontaminated_at = None if patient.contaminated else act.at
    said = ", ".join(_describe(name, value) for name, value in sorted(changed.items()))
    act.record("patient.edited", f"{label}: {said}", patients=[patient])
    return patient


def _describe(name: str, value: Any) -> str:
    match name:
        case "tag":
            return f"tagged {value}" if value else "tag removed"
        case "contaminated":
            return "awaiting decontamination" if value else "decontaminated"
        case "trapped":
            return "trapped" if value else "freed"
        case _:
            return f"{name.removesuffix('_years').replace('_', ' ')} updated"


def release_patient(act: Action, *, patient: Patient, reason: str | None) -> Patient:
    if not reason:
        raise Invalid("reason", "Say why the patient is leaving without transport.")
    if patient.transport_id or patient.arrived_at:
        raise Impossible(f"{patient.label} is on a load. Take them off it first.")
    patient.released_at = patient.released_at or act.at
    summary = f"{patient.label} ({patient.category or UNTRIAGED}) left the scene without transport"
    act.record("patient.released", summary, patients=[patient], reason=reason)
    return patient
