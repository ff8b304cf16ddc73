"""Making two records of one, by saying which entries are the second person's."""

from collections.abc import Sequence
from typing import TypeVar

from app.models import Assessment, Patient
from app.models.patient import PatientRow
from app.rules.facts import FACTS
from app.rules.standing import standing
from app.rules.statements import is_baseline
from app.schemas.patients import SplitIn, TriageIn
from app.services.action import Action
from app.services.casualties import facts, patient_entry, tags, triage
from app.services.casualties.dossier import Dossier
from app.services.casualties.dossier import challengers as challengers
from app.services.casualties.questions import set_question
from app.services.errors import Invalid
from app.services.identity import moving_entries, tag_clashes, whereabouts
from app.services.identity.merging import copy_columns
from app.services.wording import name_patients

R = TypeVar("R", bound=PatientRow)

PLACE = ("area_id", "admitted_at", "ready_at", "released_at")
#: The facts that go to the second person with each choice, and with no other.
CHOSEN_FACTS = {
    "name": ("name",),
    "description": ("description",),
    "tourniquet": ("tourniquet",),
    "whereabouts": ("place", "ready"),
}


def chosen(rows: Sequence[R], ids: list[int], field: str, patient: Patient) -> list[R]:
    if strangers := set(ids) - {row.id for row in rows}:
        raise Invalid(field, f"{patient.label} has no such entry to move: {min(strangers)}.")
    return [row for row in rows if row.id in ids]


def move_columns(source: Patient, target: Patient, *columns: str) -> None:
    copy_columns(source, target, *columns)
    for column in columns:
        setattr(source, column, None)


def settle_side(act: Action, patient: Patient, clashing: Sequence[Assessment]) -> None:
    """Works out the color of one of the two records that a split or a separation leaves.

    An entry that raised a tag clash still clashes with any other entries on its record.
    """
    history = triage.assessments_of(act.session, patient)
    if not history:
        blank = triage.assess(act, TriageIn())
        blank.patient_id = patient.id
        act.add(blank)
    looked_at = any(each.category and each.kind != "renewal" for each in history)
    for each in history:
        each.kind = each.kind if looked_at else None  # With nothing to renew, it gives the color itself.
        each.contested = each in clashing and len(history) > 1
    first = min((each.arrival for each in history if each.contested), default=(0, 0))
    if sum(each.contested for each in history) == 1 or any(each.arrival < first for each in history):
        rest = [each for each in history if not each.contested]
        rest = [each for each in rest if each.arrival < first] or rest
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
    dossier = facts.reconcile(act, patient)
    was, theirs = dossier.stored("contaminated"), moving_entries.own_devices(leaving, history)
    second = patient_entry.patient_from(act, leaving[0]) if leaving else patient_entry.new_patient(act)
    second.found_at = min([second.found_at, *(each.occurred_at for each in (*leaving, *notes))])
    asked = {fact for each in CHOSEN_FACTS.values() for fact in each}
    said = moving_entries.said_by(dossier.statements, theirs)
    moving_entries.hand_to(second, (*leaving, *notes, *(each for each in said if each.fact not in asked)))
    for each in (patient, second):
        settle_side(act, each, clashing)
    moving_entries.settle_both(act, (patient, second), was)
    second.location = second.location or patient.location  # Somewhere to start looking for them.
    for move in order.moves:
        if not (move == "whereabouts" and patient.walk_in):
            _hand_over(act, patient, second, CHOSEN_FACTS[move])
    whereabouts.split(act, patient, second, order.moves)
    tags.forget(act, patient, order.tag)
    tags.set_tag(act, second, order.tag)
    staying = {each.device for each in history if each not in leaving}
    moving_entries.note_parting(act, patient, second, staying, theirs)
    summary = f"{label} was two people: {name_patients([patient, second])}"
    act.record("patient.split", summary, patients=[patient, second])
    return second


def _hand_over(act: Action, patient: Patient, second: Patient, named: Sequence[str]) -> None:
    """Gives the second person what stands of these facts, and all that was said of them."""
    first, other = Dossier(act.session, patient), Dossier(act.session, second)
    for fact in named:
        rule, held = FACTS[fact], first.stored(fact)
        said = [each for each in first.statements if each.fact == fact and not is_baseline(each.value)]
        moving_entries.hand_to(second, said)
        if held != rule.blank or fact == "place":
            facts.write(second, rule.join(held, other.stored(fact)) if fact == "tourniquet" else held)
            facts.write(patient, rule.blank)
            set_question(second, fact, next((e for e in patient.open_questions if e.topic == fact), None))
            set_question(patient, fact, None)
    for person in (patient, second):
        facts.leave_morgue(act.session, person)
