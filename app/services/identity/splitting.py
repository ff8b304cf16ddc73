"""Making two records of one, by saying which entries are the second person's."""

from collections.abc import Sequence
from typing import TypeVar

from app.models import Assessment, CareNote, Patient
from app.models.patient import PatientRow
from app.rules.standing import standing
from app.schemas.patients import SplitIn, TriageIn
from app.services.action import Action
from app.services.casualties import names, patient_entry, tags, triage
from app.services.errors import Invalid
from app.services.identity import tag_clashes, whereabouts
from app.services.identity.merging import copy_columns
from app.services.wording import name_patients

R = TypeVar("R", bound=PatientRow)

PLACE = ("area_id", "admitted_at", "ready_at", "released_at")


def chosen(rows: Sequence[R], ids: list[int], field: str, patient: Patient) -> list[R]:
    if strangers := set(ids) - {row.id for row in rows}:
        raise Invalid(field, f"{patient.label} has no such entry to move: {min(strangers)}.")
    return [row for row in rows if row.id in ids]


def move_columns(source: Patient, target: Patient, *columns: str) -> None:
    copy_columns(source, target, *columns)
    for column in columns:
        setattr(source, column, None)


def challengers(history: Sequence[Assessment]) -> list[Assessment]:
    """The entries that raised a clash, without the one that they clashed with."""
    return sorted((each for each in history if each.contested), key=lambda each: each.id)[1:]


def settle_side(act: Action, patient: Patient, clashing: Sequence[Assessment]) -> None:
    """Works out the color of one of the two records that a split or a separation leaves.

    An entry that raised a tag clash still clashes with any other entries on its record.
    """
    history = triage.assessments_of(act.session, patient)
    if not history:
        triage.attach(act, patient, triage.assess(act, TriageIn()))
    for each in history:
        each.contested = each in clashing and len(history) > 1
    first = min((each.id for each in history if each.contested), default=0)
    if sum(each.contested for each in history) == 1 or any(each.id < first for each in history):
        rest = [each for each in history if not each.contested]
        rest = [each for each in rest if each.id < first] or rest
        (standing(rest) or rest[-1]).contested = True
    triage.settle(act.session, patient)


def split(act: Action, *, patient: Patient, order: SplitIn) -> Patient:
    """Moves the chosen entries to a new patient. If none are chosen, a tag clash's latest entry moves."""
    if not (order.assessment_ids or order.note_ids or order.moves):
        if "assessment_ids" in order.sent() and not patient.conflict:
            raise Invalid("assessment_ids", "Choose at least one thing that belongs to the second person.")
        return tag_clashes.split_record(act, patient=patient, tag=order.tag)
    history = triage.assessments_of(act.session, patient)
    leaving = chosen(history, order.assessment_ids, "assessment_ids", patient)
    notes = chosen(act.picture().notes[patient.id], order.note_ids, "note_ids", patient)
    if len(leaving) == len(history):
        raise Invalid("assessment_ids", f"Leave at least one triage entry with {patient.label}.")
    label, clashing = patient.label, challengers(history)
    second = _second_person(act, patient, leaving, notes)
    _take_back_details(patient, leaving, [each for each in history if each not in leaving])
    _hand_over(patient, second, order.moves)
    whereabouts.split(act, patient, second, order.moves)
    tags.forget(act, patient, order.tag)
    tags.set_tag(act, second, order.tag)
    for each in (patient, second):
        settle_side(act, each, clashing)
    summary = f"{label} was two people: {name_patients([patient, second])}"
    act.record("patient.split", summary, patients=[patient, second])
    return second


def _second_person(
    act: Action, patient: Patient, leaving: list[Assessment], notes: list[CareNote]
) -> Patient:
    second = patient_entry.patient_from(act, leaving[0]) if leaving else patient_entry.new_patient(act)
    for row in (*leaving, *notes):
        row.patient_id = second.id
        second.found_at = min(second.found_at, row.occurred_at)
    for entry in leaving:
        patient_entry.fill_blanks(second, entry.details)
        patient_entry.apply_states(second, entry)
        tag_clashes.take_back_states(act, patient, entry)
    second.contaminated |= patient.contaminated
    second.location = second.location or patient.location  # Somewhere to start looking for them.
    return second


def _take_back_details(patient: Patient, leaving: list[Assessment], staying: list[Assessment]) -> None:
    """The first person does not keep a name or an age that was only ever entered for the second."""
    for column in ("name", "description", "age_years", "injuries"):
        value = getattr(patient, column)
        theirs, own = ([each.details.get(column) for each in side] for side in (leaving, staying))
        if value is None or value not in theirs or value in own:
            continue
        entry = next((each.details for each in staying if column in each.details), {})
        if column == "name":
            names.set_name(patient, entry.get("name"), entry.get("name_source"))
        else:
            setattr(patient, column, entry.get(column))


def _hand_over(patient: Patient, second: Patient, moves: Sequence[str]) -> None:
    if "name" in moves and patient.name:
        move_columns(patient, second, *names.NAME_COLUMNS)
    if "description" in moves and patient.description:
        move_columns(patient, second, "description")
    if "tourniquet" in moves and patient.tourniquet_at:
        second.tourniquet_at = min(patient.tourniquet_at, second.tourniquet_at or patient.tourniquet_at)
        patient.tourniquet_at = None
    if "whereabouts" in moves and not patient.walk_in:
        move_columns(patient, second, *PLACE)
