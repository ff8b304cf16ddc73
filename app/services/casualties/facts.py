"""Saying something of a patient, and setting their columns to what then stands."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any

from sqlalchemy.orm import Session

from app.models import Area, Patient
from app.rules import disputes
from app.rules.facts import FACTS, State
from app.rules.questions import Question
from app.services.action import Action
from app.services.casualties.baselines import add_baseline
from app.services.casualties.dossier import Dossier
from app.services.casualties.questions import DANGEROUS_IF_MISPLACED, ask_if_either, set_question

#: Ends the summary of an entry that was kept, but does not stand.
OVERRULED = ". Another entry outranks this one, so the boards are unchanged"


def say(act: Action, patient: Patient, fact: str, **value: Any) -> None:
    """The statement is kept even if it changes nothing now, because a late one may be placed before it."""
    dossier = reconcile(act, patient, [fact])
    dossier.statements.append(act.say(patient, fact, value))
    derive(dossier, [fact])
    if fact in DANGEROUS_IF_MISPLACED:
        ask_if_either(act, patient)


@contextmanager
def changing(act: Action, patient: Patient, facts: Collection[str] = FACTS) -> Iterator[None]:
    """For a block that adds, moves or removes the patient's assessments or statements."""
    reconcile(act, patient, facts)
    yield
    derive(Dossier(act.session, patient), facts)


def reconcile(act: Action, patient: Patient, facts: Collection[str] = FACTS) -> Dossier:
    """Makes sure that the statements account for all that the columns hold."""
    dossier = Dossier(act.session, patient)
    for fact in facts:
        if not accounts_for(dossier, fact):
            add_baseline(act, dossier, fact)
    return dossier


def accounts_for(dossier: Dossier, fact: str) -> bool:
    return _possible(dossier, fact, dossier.derived(fact)) == dossier.stored(fact)


def derive(dossier: Dossier, facts: Collection[str] = FACTS) -> None:
    for fact in facts:
        write(dossier.patient, _possible(dossier, fact, dossier.derived(fact)))
    if "place" in facts:
        leave_morgue(dossier.session, dossier.patient)
    ask(dossier, facts)


def ask(dossier: Dossier, facts: Collection[str] = FACTS) -> None:
    """Opens or closes the question on each of these facts."""
    patient = dossier.patient
    for fact in facts:
        if question := disputes.ASKED.get(fact):
            set_question(
                patient, fact, question(fact, dossier.said(fact), dossier.merges, dossier.stored(fact))
            )
        elif fact == "place":
            set_question(patient, fact, _release_from_a_load(dossier))
            said = () if patient.transport or patient.arrived_at else dossier.said(fact)
            set_question(
                patient, "leaving", disputes.about_leaving(said, dossier.merges, dossier.stored(fact))
            )
        elif fact == "death":
            settled = patient.category == "black" or patient.conflict
            doubted = None if settled else dossier.derived(fact)["death_confirmed_at"]
            set_question(patient, fact, doubted and disputes.about_death(patient.category, doubted))


def _release_from_a_load(dossier: Dossier) -> Question | None:
    """A hospital that has the patient settles it, whatever was said at the scene."""
    load = None if dossier.patient.arrived_at else dossier.patient.transport
    released_at = dossier.derived("place")["released_at"] if load else None
    if load and released_at and released_at > load.loaded_at:
        return disputes.about_release(load.unit.call_sign, released_at)
    return None


def write(patient: Patient, columns: State) -> None:
    for column, value in columns.items():
        if getattr(patient, column) != value:
            setattr(patient, column, value)


def _possible(dossier: Dossier, fact: str, derived: State) -> State:
    """What was said of one fact, less whatever the rest of the record rules out."""
    patient = dossier.patient
    if fact == "death" and patient.category != "black":
        return FACTS[fact].blank
    if fact == "place":
        area_id = derived["area_id"]
        if area_id not in (None, patient.area_id) and dossier.session.get(Area, area_id) is None:
            derived = derived | {"area_id": None}  # Its opening was undone.
        if patient.transport_id or patient.arrived_at:
            return derived | {"released_at": None, "disposition": None}
    return derived


def leave_morgue(session: Session, patient: Patient) -> None:
    """A patient found alive in the morgue must be listed as waiting to be fetched from there."""
    area = session.get(Area, patient.area_id) if patient.area_id and patient.category != "black" else None
    if area and area.kind == "morgue":
        patient.area_id = None
        if patient.waiting:
            patient.location, patient.admitted_at, patient.ready_at = area.name, None, None
