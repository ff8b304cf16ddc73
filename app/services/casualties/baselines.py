"""Which baseline a patient's columns come to, and which change it stands in for."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from sqlalchemy import select

from app.models import LogEntry, Mention, Patient
from app.rules.facts import FACTS, State
from app.rules.statements import TICK
from app.services.action import Action
from app.services.casualties.dossier import Dossier
from app.services.storage.baselines import baseline
from app.services.storage.change_recorder import snapshot
from app.services.storage.statements import as_said

#: What a patient was given with no one saying it, such as contamination in a haz-mat incident, is placed
#: this long before they were found. Then anything that is said outranks it.
LONG_BEFORE = timedelta(days=365)


def last_change(act: Action, patient: Patient, columns: State) -> tuple[LogEntry | None, bool]:
    """The entry that last set one of these columns, and whether it did so by adding the patient.

    A separation or an undo adds a record back as it was, so the entries before it are searched too.
    """
    adding = None
    mentioning = select(LogEntry).join(Mention).where(Mention.patient_id == patient.id)
    for entry in act.session.scalars(mentioning.order_by(LogEntry.sequence.desc())).all():
        for change in entry.changes:
            own = (change["table"], change["id"]) == (Patient.__tablename__, patient.id)
            if own and columns.keys() & (change["after"] or {}).keys():
                if change["before"] is not None:
                    return entry, False
                adding = entry
    return adding, adding is not None


def _places(dossier: Dossier, fact: str, entry: LogEntry | None, added: bool) -> Iterator[datetime]:
    """Where the baseline may go, best first. The last is after everything, so it is sure to stand."""
    found_at = dossier.patient.found_at
    times = [each for each in dossier.stored(fact).values() if isinstance(each, datetime)]
    if added:
        yield max(times, default=found_at - LONG_BEFORE)
    elif entry:
        times.append(entry.occurred_at if entry.seen is None else entry.horizon or entry.occurred_at)
        yield times[-1]
    said = [*dossier.said(fact), *(each.said for each in dossier.merges)]
    yield max([found_at, *times, *(each.placed_at + TICK for each in said)])


def add_baseline(act: Action, dossier: Dossier, fact: str) -> None:
    patient, stored = dossier.patient, dossier.stored(fact)
    entry, added = last_change(act, patient, stored)
    merged = max((each.said.sequence for each in dossier.merges), default=0)
    value = {name: each for name, each in snapshot(patient).items() if name in stored}
    for attempt, place in enumerate(_places(dossier, fact, entry, added)):
        row = baseline(patient, fact, value, place, written_by=entry)
        row.log_sequence = max(row.log_sequence or 0, merged if attempt else 0)
        if FACTS[fact].stands([*dossier.said(fact), as_said(row, row.value)], dossier.merges) == stored:
            break
    else:
        row.log_sequence = max(row.log_sequence or 0, merged)
    dossier.statements.append(act.add(row))
