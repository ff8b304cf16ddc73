"""Making statements of columns that have none: those of the first release, an import or a walk-in."""

from collections.abc import Collection
from datetime import datetime
from typing import Any

from app.models import Patient, Statement, Transport
from app.rules.journeys.words import LoadWord, PatientWord
from app.services.action import Action
from app.services.transport.journeys.saying import keep

#: Marks such a statement with the id of the row that it was made from. Everyone is taken to have seen it.
CARRIED = "carried"


def _carry(
    act: Action, subject: Patient | Transport, word: LoadWord | PatientWord, at: datetime, **value: Any
) -> Statement:
    stamp = {"author": "", "device": "", "log_sequence": None, "seen": None}
    return keep(
        act, subject, word, value | {CARRIED: subject.id, "live": True}, occurred_at=at, placed_at=at, **stamp
    )


def carry_load(act: Action, load: Transport) -> None:
    given = {"unit_id": load.unit_id, "hospital_id": load.hospital_id, "chosen_by": load.chosen_by}
    _carry(act, load, "opened", load.loaded_at, **given)
    if load.departed_at:
        _carry(act, load, "departed", load.departed_at)
    if load.cancelled_at:
        _carry(act, load, "cancelled", max(load.cancelled_at, load.departed_at or load.cancelled_at))


def carry_patient(
    act: Action, patient: Patient, load: Transport | None, *, leaving_out: Collection[str] = ()
) -> list[Statement]:
    there, arrived_at = {"hospital_id": patient.hospital_id}, patient.arrived_at
    held: list[tuple[PatientWord, datetime, dict[str, Any]]] = []
    if patient.recalled_from_id:
        held.append(("recalled", patient.found_at, {"hospital_id": patient.recalled_from_id}))
    if load:
        held.append(
            ("boarded", load.loaded_at, {"transport_id": load.id, "color": patient.loaded_as, "first": True})
        )
    if arrived_at:
        held.append(("arrived", arrived_at, {**there, "expected_at_id": patient.expected_at_id}))
    if arrived_at and patient.outcome:
        held.append(("outcome", arrived_at, {**there, "outcome": patient.outcome}))
    return [_carry(act, patient, word, at, **value) for word, at, value in held if word not in leaving_out]
