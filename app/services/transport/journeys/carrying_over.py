"""Which baselines the columns of a load and of a patient's whereabouts come to."""

from collections.abc import Collection, Mapping, Sequence
from datetime import datetime
from typing import Any

from app.models import Patient, Statement, Transport
from app.rules.journeys.words import LoadWord, PatientWord
from app.services.action import Action
from app.services.storage.baselines import baseline, wind_back
from app.services.transport.journeys.saying import FACT

Held = list[tuple[LoadWord | PatientWord, datetime, dict[str, Any]]]

#: For each word that a row may come to, the column that says whether it does. A load is always `opened`.
_SHOWN_BY = {
    "departed": "departed_at",
    "cancelled": "cancelled_at",
    "recalled": "recalled_from_id",
    "boarded": "transport_id",
    "arrived": "arrived_at",
    "outcome": "outcome",
}


def _keep(act: Action, subject: Patient | Transport, held: Held, without: Collection[str]) -> list[Statement]:
    rows = []
    for word, at, value in held:
        if word not in without:
            row = baseline(subject, FACT, {"word": word, **value, "live": True}, at)
            row.transport_id = value.get("transport_id")
            rows.append(act.add(row))
    return rows


def carry_load(act: Action, load: Transport, *, leaving_out: Collection[str] = ()) -> list[Statement]:
    given = {"unit_id": load.unit_id, "hospital_id": load.hospital_id, "chosen_by": load.chosen_by}
    held: Held = [("opened", load.loaded_at, given)]
    if load.departed_at:
        held.append(("departed", load.departed_at, {}))
    if load.cancelled_at:
        held.append(("cancelled", max(load.cancelled_at, load.departed_at or load.cancelled_at), {}))
    return _keep(act, load, held, leaving_out)


def carry_patient(
    act: Action, patient: Patient, load: Transport | None, *, leaving_out: Collection[str] = ()
) -> list[Statement]:
    there, arrived_at = {"hospital_id": patient.hospital_id}, patient.arrived_at
    held: Held = []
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
    return _keep(act, patient, held, leaving_out)


def carry_again(
    act: Action, subject: Patient | Transport, baselines: Sequence[Statement], before: Mapping[str, Any]
) -> None:
    """An undo has put back the columns in `before`, from which these baselines were made."""
    untouched = {"opened", *(word for word, column in _SHOWN_BY.items() if column not in before)}
    for row in baselines:
        if row.value["word"] not in untouched:
            act.session.delete(row)
        elif row.value["word"] != "recalled":  # Its hospital is not the one in the patient's column.
            wind_back(row, before)
    if isinstance(subject, Transport):
        carry_load(act, subject, leaving_out=untouched)
    else:
        carry_patient(act, subject, subject.transport, leaving_out=untouched)
        subject.earlier_steps = subject.earlier_steps or []  # Or they would be carried over a second time.
