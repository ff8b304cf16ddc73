"""Numbering patients. A device holds a block of numbers, so that it can give one with no signal.

A block comes off the same counter as the server's own numbers. So it is never given twice, and a restore,
which moves that counter far ahead, leaves the blocks that devices hold good.
"""

from collections.abc import Collection, Iterable

from sqlalchemy import bindparam, select, union_all
from sqlalchemy.orm import Session

from app.models import Area, Incident, LogEntry, Patient
from app.models.patient import Alias
from app.rules import disputes, ribbons
from app.rules.funnels import OVERFLOW_BLOCK
from app.schemas.roster import NumbersOut
from app.services.action import Action
from app.services.casualties.questions import set_question

_WORN = union_all(
    *(
        select(column).where(
            model.incident_id == bindparam("id"), column.between(bindparam("first"), bindparam("last"))
        )
        for model, column in ((Patient, Patient.number), (Alias, Alias.merged_number))
    )
)
_UNDOS = select(LogEntry.changes).where(LogEntry.incident_id == bindparam("id"), LogEntry.undoes > 0)


def next_number(session: Session, incident: Incident) -> int:
    incident.last_patient_number = _first_free(session, incident, incident.last_patient_number, 1)
    return incident.last_patient_number


def _first_free(session: Session, incident: Incident, after: int, count: int) -> int:
    """A patient who comes back after a restore keeps their number, which may be ahead of the counter."""
    first = ribbons.following(after, count)
    while incident.past_epochs and (given := _ever_given(session, incident, first, first + count - 1)):
        first = ribbons.following(max(given), count)
    return first


def is_for_ribbons(incident: Incident, number: int) -> bool:
    return ribbons.is_written(incident.ribbon_numbers or (), number)


def lend(session: Session, incident: Incident, unused: Iterable[ribbons.Run] = ()) -> NumbersOut:
    """Once a funnel point is open, blocks come from above its numbers, and it may give the `unused` ones."""
    held = incident.ribbon_numbers or []
    for first, last in unused:
        given = _ever_given(session, incident, first, last)
        written = [[each, each] for each in given if ribbons.holds(held, each)]
        held = [*ribbons.without(held, (first, last)), *written]
    short_ones_end = _funnels_end(session, incident)
    first = _first_free(session, incident, max(incident.last_patient_number, short_ones_end), ribbons.BLOCK)
    incident.last_patient_number = last = first + ribbons.BLOCK - 1
    incident.ribbon_numbers = ribbons.joined([*held, (first, last)])
    return NumbersOut(block=(first, last), spares=ribbons.spares_for(first), past_funnels=short_ones_end > 0)


def _funnels_end(session: Session, incident: Incident) -> int:
    block = incident.plan.marking.funnel_block
    query = select(Area.first_number, Area.last_number).filter_by(incident_id=incident.id, kind="funnel")
    begun = [each for row in session.execute(query) for each in row if each] if block else []
    return max(OVERFLOW_BLOCK * block, *begun) if block and begun else 0


def _ever_given(session: Session, incident: Incident, first: int, last: int) -> set[int]:
    """An undone patient keeps their number, because an undo can be undone."""
    connection, ours = session.connection(), {"id": incident.id}
    undone = (
        change["before"]["number"]
        for changes in connection.scalars(_UNDOS, ours)
        for change in changes
        if change["table"] == Patient.__tablename__ and change["after"] is None
    )
    worn = connection.scalars(_WORN, ours | {"first": first, "last": last})
    return {*worn, *(each for each in undone if first <= each <= last)}


def claim(act: Action, numbers: Collection[int]) -> list[int | None]:
    """For each number that a device wrote on a ribbon, that number, or None if it is someone else's."""
    incident = act.incident
    taken = _ever_given(act.session, incident, min(numbers), max(numbers)) if numbers else set()
    claimed: list[int | None] = []
    for number in numbers:
        claimed.append(None if number in taken else number)
        taken.add(number)
    note_written(incident, filter(None, claimed))
    return claimed


def note_written(incident: Incident, numbers: Iterable[int]) -> None:
    """For numbers that are on ribbons but in no block, as after a restore or an import."""
    if new := [each for each in numbers if not is_for_ribbons(incident, each)]:
        incident.ribbon_numbers = ribbons.joined(
            [*(incident.ribbon_numbers or ()), *zip(new, new, strict=True)]
        )
        incident.last_patient_number = max(incident.last_patient_number, *new)


def check_written(act: Action, patient: Patient, written: int | None) -> None:
    """The patient is counted all the same, and the scene is asked to correct the ribbon."""
    if written not in (None, patient.number):
        news = f"Number {written} was already taken. Write {patient.number} on this patient's ribbon instead"
        set_question(patient, "whose", disputes.to_check("whose", news, act.incident.sequence + 1))
        act.remarks.append(news)
