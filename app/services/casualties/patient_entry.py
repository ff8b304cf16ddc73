"""Entering patients and keeping their details."""

from collections.abc import Iterable
from datetime import datetime
from itertools import zip_longest
from typing import Any

from app.models import Area, Assessment, Patient
from app.rules import ribbons
from app.rules.ages import USUAL_ADULT_AGE
from app.rules.facts import FACTS, Entry
from app.rules.statements import Said
from app.schemas.patients import GreensIn, PatientEdit, PatientIn, TriageIn
from app.services.action import Action
from app.services.casualties import areas, facts, ribbon_numbers, triage
from app.services.casualties.dossier import merged_into
from app.services.casualties.tags import add_alias, find_by_tag, refuse_a_number, retag
from app.services.errors import Impossible, Invalid
from app.services.wording import plural
from app.vocabulary import DISPOSITION_WORDS, HOLDING_AREAS, UNTRIAGED, Disposition

DETAILS = {
    "name",
    "name_source",
    "description",
    "age_years",
    "age_band",
    "sex",
    "location",
    "injuries",
    "needs",
}
STATES = {"contaminated", "trapped", "tourniquet", "in_treatment", "hot_zone"}
_DETAIL_FACTS = ("name", "description", "age_years", "age_band", "sex", "location", "injuries", "needs")
_STATE_FACTS = ("contaminated", "trapped", "tourniquet", "place")


def _adult_age(act: Action) -> int | None:
    age = act.plan.transport.adult_age
    return None if age == USUAL_ADULT_AGE else age


def _unsaved_patient(act: Action, assessment: Assessment, **details: Any) -> Patient:
    """A new patient whose color is already set, so that saving them takes only one statement."""
    patient = Patient(
        incident_id=act.incident.id,
        found_at=act.at,
        adult_age=_adult_age(act),
        late=act.incident.closed_at is not None,
        **{"contaminated": act.incident.hazmat, "trapped": False, "needs": [], **details},
    )
    assessment.contested = bool(assessment.contested)
    triage.settle(act.session, patient, [assessment])
    return patient


def _save(act: Action, patient: Patient, assessment: Assessment) -> Patient:
    patient.number = patient.number or ribbon_numbers.next_number(act.session, act.incident)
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
    if entry.in_treatment and not entry.area_id:
        usual = areas.usual_area(act.view(), Patient(category=assessment.category))
        assessment.details = details | ({"usual_area_id": usual.id} if usual else {})
    result = f"{assessment.category}. {assessment.reason}" if assessment.category else UNTRIAGED
    if patient := (find_by_tag(act, entry.tag) if entry.tag else None):
        patient = act.meant(patient)
        _enter_again(act, patient, assessment)
        if entry.funnel_id:
            areas.give_number(act, patient, entry.funnel_id)
        clash = f". It may be two people: {patient.category or UNTRIAGED} stands" if patient.conflict else ""
        former = "" if patient.tag_key == details["tag_key"] else f", under former tag {entry.tag},"
        summary = f"{patient.label} entered again{former} as {result}{clash}"
    else:
        refuse_a_number(act, entry.tag)
        [number] = ribbon_numbers.claim(act, [entry.ribbon_number]) if entry.ribbon_number else [None]
        patient = patient_from(act, assessment, number=number, tag=entry.tag, tag_key=details.get("tag_key"))
        ribbon_numbers.check_written(act, patient, entry.ribbon_number)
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
    if patient.area_id and act.session.get(Area, patient.area_id) is None:
        patient.area_id = None
    return _save(act, patient, entry)


def draft_patient(
    act: Action, entry: dict[str, Any], tag: str | None, number: int | None = None
) -> dict[str, Any]:
    """The columns that `patient_from` would store for this assessment, so that many can be stored at once.

    The caller has checked that the tag is free. With only one assessment, `triage.settle` is not needed.
    """
    incident, details, triaged = act.incident, entry["details"], entry["category"] is not None
    return {name: value for name, value in details.items() if name in DETAILS} | {
        "number": number or ribbon_numbers.next_number(act.session, incident),
        "adult_age": _adult_age(act),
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


def _apply(patient: Patient, entry: Entry, at: datetime, named: Iterable[str]) -> None:
    for fact in (FACTS[each] for each in named):
        if value := fact.entered(entry):
            columns = {column: getattr(patient, column) for column in fact.blank}
            applied = fact.apply(columns, Said(value, at, at))
            facts.write(patient, {column: applied[column] for column in fact.blank})


def apply_states(patient: Patient, entry: Assessment) -> None:
    """Applies the entry's flags, such as a tourniquet, even in a tag clash. Hiding one could do harm."""
    _apply(patient, Entry(entry.details, entry.category, founding=True), entry.occurred_at, _STATE_FACTS)


def fill_blanks(patient: Patient, details: dict[str, Any]) -> None:
    _apply(patient, Entry(details), patient.found_at, _DETAIL_FACTS)


def _had_left(act: Action, patient: Patient) -> bool:
    """Whether this entry finds at the scene someone whom a vehicle or a hospital already had."""
    return patient.status in ("en_route", "arrived") and act.at >= (patient.left_at or act.at)


def _enter_again(act: Action, patient: Patient, assessment: Assessment) -> None:
    history = triage.assessments_of(act.session, patient)
    place, key = assessment.details.get("location"), assessment.details["tag_key"]
    if (
        all(earlier.device != assessment.device for earlier in history)
        or (assessment.category and patient.category and assessment.category != patient.category)
        or (place and patient.location and place.casefold() != patient.location.casefold())
        or _had_left(act, patient)
    ):
        triage.contest(history, assessment)
    wearers = (each for each in merged_into(act.session, patient) if each.merge["second"]["tag_key"] == key)
    assessment.about_id = next((each.merged_id for each in wearers), None)
    area_id = patient.area_id
    triage.attach(act, patient, assessment)
    patient.found_at = min(patient.found_at, act.at)
    if patient.area_id != area_id:
        patient.team_id = None


def add_greens(act: Action, *, group: GreensIn) -> list[Patient]:
    written = group.ribbon_numbers
    if len(written) > group.count:
        raise Invalid("ribbon_numbers", "There are more numbers than patients.")
    patients = []
    for _, number, worn in zip_longest(range(group.count), ribbon_numbers.claim(act, written), written):
        details = group.model_dump(include={"location", "contaminated"}, exclude_none=True)
        assessment = triage.assess(act, TriageIn(category="green"), details=details)
        assessment.reason = "Walking, counted in a group"
        patients.append(patient_from(act, assessment, number=number))
        ribbon_numbers.check_written(act, patients[-1], worn)
        if group.funnel_id:
            areas.give_number(act, patients[-1], group.funnel_id)
    if act.incident.ribbon_numbers and not act.view().areas_of("funnel"):  # The pad says to write these too.
        ribbon_numbers.note_written(act.incident, (each.number for each in patients))
    runs = ribbons.joined((each.number, each.number) for each in patients)
    numbers = patients[0].label + (f" to {patients[-1].label}" if group.count > 1 else "")
    if len(runs) > 1 and not group.funnel_id:
        numbers = ", ".join(f"#{first}" + (f" to #{last}" if last > first else "") for first, last in runs)
    act.record("patient.added", f"{plural(group.count, 'green')} entered: {numbers}", patients=patients)
    return patients


def edit_patient(act: Action, *, patient: Patient, edit: PatientEdit, asked_id: int | None = None) -> Patient:
    """Changes a patient's details. `asked_id` is the id that the request named.

    If that record has since been merged into this one, a new tag does not mean that this one's tag was wrong.
    So the old tag still finds the patient.
    """
    label, worn, sent = patient.label, patient.tag, edit.sent()
    if sent.get("tag", worn) == worn:
        sent.pop("tag", None)
    else:
        retag(act, patient, edit.tag)
    if worn and asked_id not in (None, patient.id) and patient.tag_key != worn.casefold():
        add_alias(act, patient, worn)
    nameless = not patient.name and not edit.name and ("name" in sent or act.knows_all_of(patient))
    if edit.name_source and nameless:
        raise Invalid("name", "Enter the name that came from this source.")
    changed = {name for name, value in sent.items() if getattr(patient, name) != value}
    if named := {name: sent[name] for name in ("name", "name_source") if name in sent}:
        facts.say(act, patient, "name", **named)
    for name in sorted(sent.keys() & FACTS.keys() - {"name"}):
        facts.say(act, patient, name, **{name: sent[name]})
    said = ", ".join(_describe(name, sent[name]) for name in sorted(changed or sent))
    if any(getattr(patient, name) != sent[name] for name in changed - {"name_source"}):
        said += facts.OVERRULED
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


def release_patient(
    act: Action, *, patient: Patient, reason: str | None, disposition: Disposition | None = None
) -> Patient:
    if not (reason or disposition):
        raise Invalid("reason", "Say why the patient is leaving without transport.")
    if (patient.transport_id or patient.arrived_at) and act.knows_all_of(patient):
        raise Impossible(f"{patient.label} is on a load. Take them off it first.")
    facts.say(act, patient, "place", did="release", disposition=disposition)
    summary = f"{patient.label} ({patient.category or UNTRIAGED}) left the scene without transport"
    if disposition:
        summary += f": {DISPOSITION_WORDS[disposition].lower()}"
    if not patient.released_at:
        summary += facts.OVERRULED
    act.record("patient.released", summary, patients=[patient], reason=reason)
    return patient
