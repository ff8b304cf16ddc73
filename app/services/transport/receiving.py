"""What a hospital records at its door."""

import re

from app.models import Hospital, Patient
from app.schemas.patients import TriageIn
from app.schemas.receiving import UnexpectedIn, WalkInsIn
from app.services.action import Action
from app.services.casualties import patient_entry, tags, triage
from app.services.errors import Impossible, Invalid, NotFound, Unwise
from app.services.permissions import Can
from app.services.transport import loads
from app.services.transport.journeys.saying import say
from app.services.transport.journeys.standing import settle
from app.services.transport.journeys.timing import is_live, made_within
from app.services.wording import name_patients, plural
from app.vocabulary import OUTCOME_WORDS, RECORDED_LATE, Outcome


def _hospital(act: Action, hospital_id: int) -> Hospital:
    return loads.destination(act, hospital_id, field=None)


def was_told_of(act: Action, hospital_id: int, patient: Patient) -> bool:
    """An entry that is late may be about someone who has since been sent elsewhere."""
    told = {
        patient.expected_at_id,
        patient.recalled_from_id,
        *(each.hospital_id for each in patient.journey()),
    }
    return not made_within(act) and (hospital_id in told or act.can(Can.PLACE))


def own_patient(act: Action, hospital_id: int, patient_id: int, field: str | None = None) -> Patient:
    """The refusal is the same whether or not the patient exists, so it tells a hospital nothing."""
    patient = act.picture().find(Patient, patient_id) or act.undone_patient(patient_id)
    if patient is None or not (patient.hospital_id == hospital_id or was_told_of(act, hospital_id, patient)):
        message = "That patient is not bound for this hospital. They may have been redirected."
        raise Invalid(field, message) if field else NotFound(message)
    return patient


def confirm_arrivals(act: Action, *, hospital_id: int, patient_ids: list[int]) -> list[Patient]:
    hospital = _hospital(act, hospital_id)
    expected = list(dict.fromkeys(own_patient(act, hospital_id, each, "patient_ids") for each in patient_ids))
    new = [each for each in expected if not each.arrived_at] or expected
    for patient in expected:
        say(act, patient, "arrived", hospital_id=hospital_id)
    settle(act, expected)
    act.record(
        "transport.arrived", f"Arrival confirmed at {hospital.name}: {name_patients(new)}", patients=new
    )
    return expected


def _find(act: Action, tag: str) -> Patient | None:
    """By whole tag, or by the # number of a patient who has none."""
    number = re.fullmatch(r"#\s*([0-9]{1,9})", tag)
    return tags.find_by_tag(act, tag) or (tags.find_by_number(act, f"#{int(number[1])}") if number else None)


def _tag_warning(patient: Patient, hospital_id: int, *, ask_first: bool) -> str | None:
    """A warning, if the tag may be mistyped. A wrong tag could take someone off the scene's waiting lists."""
    if patient.hospital_id == hospital_id or patient.outcome == "transferred":
        return None
    if patient.delivered:
        return f"Another hospital has already confirmed {patient.label}. The tag may be on two people."
    if patient.waiting or patient.status == "loaded":
        return (
            f"{patient.label} is listed as still at the scene. Check the tag: this takes them off its lists."
        )
    if ask_first and patient.hospital_id:
        return (
            f"{patient.label} is on the way to another hospital. Check the tag: that one will stop waiting."
        )
    return None


def receive_unexpected(act: Action, *, hospital_id: int, arrival: UnexpectedIn) -> Patient:
    """A patient from the scene who was sent elsewhere, or was never recorded as leaving."""
    hospital = _hospital(act, hospital_id)
    patient = _find(act, arrival.tag) or _find(act, f"#{arrival.tag}")  # A ribbon has no # on it.
    if patient is None:
        raise Invalid("tag", "No patient has this tag. Check it, or add them as a walk-in.")
    doubt = _tag_warning(patient, hospital_id, ask_first=arrival.ask_first)
    unchecked = not (arrival.override_reason or made_within(act))
    if doubt and not (arrival.override_reason or unchecked):
        raise Unwise([doubt])
    say(act, patient, "arrived", hospital_id=hospital_id, unchecked=unchecked)
    settle(act, [patient])
    reason = f"{arrival.override_reason or RECORDED_LATE} (warned: {doubt})" if doubt else None
    summary = f"Arrival confirmed at {hospital.name}: {name_patients([patient])}"
    act.record("transport.arrived", summary, patients=[patient], reason=reason)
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
    added, category = [], None if group.category == "untriaged" else group.category
    for _ in range(group.count):
        assessment = triage.assess(act, TriageIn(category=category), details=details)
        assessment.reason = "Walk-in, sorted at the hospital" if category else "Walk-in, not yet triaged"
        patient = patient_entry.patient_from(act, assessment)
        tags.set_tag(act, patient, group.tag)
        patient.walk_in, patient.hospital_id, patient.arrived_at = True, hospital.id, act.at
        added.append(patient)
    summary = f"{plural(group.count, 'walk-in')} at {hospital.name}: {name_patients(added)}"
    act.record("hospital.walk_ins", summary, patients=added)
    return added


def note_outcome(act: Action, *, hospital_id: int, patient_id: int, outcome: Outcome | None) -> Patient:
    """An outcome does not free a place at the hospital. Only a new report of its places does."""
    patient = own_patient(act, hospital_id, patient_id)
    _hospital(act, hospital_id)
    if not patient.arrived_at and is_live(act):
        raise Impossible(f"Confirm {patient.label}'s arrival before noting an outcome.")
    say(act, patient, "outcome", hospital_id=hospital_id, outcome=outcome)
    settle(act, [patient])
    said = OUTCOME_WORDS[outcome].lower() if outcome else "outcome cleared"
    act.record("hospital.outcome", f"{patient.label}: {said}", patients=[patient])
    return patient
