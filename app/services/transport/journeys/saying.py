"""Storing one statement about a load or a patient's whereabouts. `standing.settle` must follow."""

from datetime import datetime
from typing import Any

from app.models import Patient, Statement, Transport
from app.rules.journeys.words import LoadWord, PatientWord
from app.rules.statements import TICK
from app.services.action import Action
from app.services.transport.journeys.timing import is_live

#: The fact of both a patient and a load.
FACT = "journey"


def keep(
    act: Action,
    subject: Patient | Transport,
    word: LoadWord | PatientWord,
    value: dict[str, Any],
    **stamp: Any,
) -> Statement:
    """`stamp` replaces any of the action's own."""
    row = Statement(
        incident_id=act.incident.id,
        subject_table=subject.__tablename__,
        subject_id=subject.id,
        fact=FACT,
        value={"word": word, **value},
        transport_id=value.get("transport_id") or value.get("after"),
        **act.stamp() | stamp,
    )
    act.session.add(row)
    return row


def say(act: Action, subject: Patient | Transport, word: LoadWord | PatientWord, **value: Any) -> Statement:
    return keep(act, subject, word, value | {"live": is_live(act)})


def say_moved(
    act: Action, patient: Patient, left_id: int | None, came_id: int | None, by: datetime
) -> Statement:
    """A transfer that nobody saw, which must have come before the arrival that is placed at `by`."""
    value = {"from_id": left_id, "hospital_id": came_id}
    return keep(act, patient, "transferred", value, occurred_at=by, placed_at=by - TICK)
