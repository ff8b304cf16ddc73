"""Giving the rows of an entry that comes back after a restore the ids and numbers that they first had.

This listens to the session, so no service needs to know that it is repeating itself.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import event, text
from sqlalchemy.orm import Session

from app.models import Incident, Patient, Row
from app.models.statement import Stamped

#: A restore skips at least this many ids.
ID_GAP = 100_000

_SKIP_PAST = text("UPDATE sqlite_sequence SET seq = :id + :gap WHERE name = :table AND seq < :id")


@dataclass
class Pins:
    #: The log entry that is being made.
    sequence: int
    #: The `former` column of each statement that it adds.
    former: Sequence[Any]
    #: By table, the columns to set on each new row in turn. Those that are used are taken off.
    rows: dict[str, list[dict[str, Any]]] = field(default_factory=dict)
    #: By a patient's id, the number that a funnel point wrote on them.
    funnel_tags: dict[int, str] = field(default_factory=dict)
    #: How many patients were added that had no columns waiting for them.
    unexpected_patients: int = 0


@contextmanager
def pinned(session: Session, pins: Pins) -> Iterator[Pins]:
    if not pins.former:
        yield pins
        return
    session.info["pins"] = pins
    try:
        yield pins
        session.flush()
    finally:
        del session.info["pins"]


def funnel_tag(session: Session, patient: Patient) -> str | None:
    pins: Pins | None = session.info.get("pins")
    return pins.funnel_tags.get(patient.id) if pins else None


@event.listens_for(Session, "before_flush")
def _before_flush(session: Session, _context: object, _instances: object) -> None:
    pins: Pins | None = session.info.get("pins")
    for row in session.new if pins else ():
        if pins and isinstance(row, Stamped) and row.log_sequence == pins.sequence:
            row.former = [list(each) for each in pins.former]
        if pins and isinstance(row, Row) and row.id is None:
            _pin(session, pins, row)
        elif pins and isinstance(row, Row):  # It has its own id again, so no other row may take that.
            waiting = pins.rows.get(row.__tablename__, [])
            waiting[:] = [each for each in waiting if each.get("id") != row.id]


def _pin(session: Session, pins: Pins, row: Row) -> None:
    waiting = pins.rows.get(row.__tablename__)
    if not waiting:
        pins.unexpected_patients += isinstance(row, Patient)
        return
    columns = waiting.pop(0)
    if isinstance(row, Patient) and columns.get("number", row.number) != row.number:
        incident = session.get_one(Incident, row.incident_id)
        if incident.last_patient_number == row.number:  # Nobody has seen the new number, so it is given back.
            incident.last_patient_number -= 1
    for name, value in columns.items():
        setattr(row, name, value)
    if "id" in columns and session.get_bind().dialect.name == "sqlite":
        # SQLite numbers new rows from its highest id. If the same backup was restored on another machine
        # before, this id may be the highest, and the ids just after it have yet to come back.
        session.connection().execute(_SKIP_PAST, {"table": row.__tablename__, "id": row.id, "gap": ID_GAP})
