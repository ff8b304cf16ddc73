"""What a merge, a split and a separation do to a patient's rides and arrivals."""

from collections.abc import Sequence
from typing import Any

from app.models import Patient, Transport
from app.services.action import Action
from app.services.storage.change_recorder import revive, snapshot
from app.services.transport import loads

Values = dict[str, Any]

ARRIVAL = ("hospital_id", "arrived_at", "expected_at_id", "outcome")
RIDE = ("transport", "loaded_as", "recalled_from_id")
#: If one of these has changed since a merge, someone must say which of the two people made that journey.
JOURNEY = ("transport_id", "arrived_at")


def _copy(source: Patient, target: Patient, *columns: str) -> None:
    for column in columns:
        setattr(target, column, getattr(source, column))


def _set_columns(row: Patient | Transport, values: Values, *columns: str) -> None:
    for column, value in revive(type(row), {each: values.get(each) for each in columns}).items():
        setattr(row, column, value)


def _same(one: Values, other: Values, *columns: str) -> bool:
    return all(one[column] == other[column] for column in columns)


def join(act: Action, patient: Patient, other: Patient) -> Values:
    """Call it before `other` is deleted. Returns what the merge must keep, to be taken apart later.

    One record may have the ride and the other the arrival, as when a hospital enters a walk-in.
    """
    rider = next((each for each in (patient, other) if each.transport), None)
    kept = {"load_before": rider and rider.transport and snapshot(rider.transport)}
    arrived = [each for each in (patient, other) if each.arrived_at]
    bound_for, outcomes = rider and rider.hospital_id, [patient.outcome, other.outcome]
    if rider:
        _copy(rider, patient, *RIDE)
    if source := max(arrived, key=lambda each: each.delivered, default=rider):
        _copy(source, patient, "hospital_id", "arrived_at", "expected_at_id")
    if bound_for and bound_for != patient.hospital_id:
        patient.expected_at_id = bound_for
    patient.outcome = "died" if "died" in outcomes else outcomes[0] or outcomes[1]
    patient.walk_in &= other.walk_in
    return kept


def after_join(act: Action, patient: Patient) -> Values:
    """Call it once the other record has gone. Returns more for the merge to keep."""
    if load := patient.transport:
        if patient.arrived_at and load.departed_at is None:
            load.departed_at = max(load.loaded_at, patient.arrived_at)
        loads.note_arrival(load, act.picture().riders(load.id))
    return {"load_after": load and snapshot(load)}


def split(act: Action, patient: Patient, second: Patient, moves: Sequence[str]) -> None:
    if patient.walk_in:  # Neither of them was ever at the scene.
        _copy(patient, second, "walk_in", "hospital_id", "arrived_at")
    elif "whereabouts" in moves:
        _copy(patient, second, *RIDE, *ARRIVAL)
        for column in (*RIDE, *ARRIVAL):
            setattr(patient, column, None)


def separate(act: Action, pair: tuple[Patient, Patient], kept: Values, now: Values, moved: Patient) -> None:
    """Gives each person back the load or the arrival that they had before the merge.

    A load or an arrival that was recorded after the merge goes only to `moved`. Call it once each
    person has their place at the scene back.
    """
    load, befores = pair[0].transport, (kept["first"], kept["second"])
    riders = [
        each for each, was in zip(pair, befores, strict=True) if load and was["transport_id"] == load.id
    ]
    arrivals = sum(bool(was["arrived_at"]) for was in befores) if now["arrived_at"] else 0
    departed_at = load.departed_at if load else None
    if load and riders:
        _take_back_arrival(load, kept)
    for person, was in zip(pair, befores, strict=True):
        travelled = person in (riders or [moved])
        person.transport = load if travelled else None
        _set_columns(
            person, was if person in riders else now if travelled else {}, "loaded_as", "recalled_from_id"
        )
        if arrivals and was["arrived_at"]:
            unchanged = arrivals > 1 or _same(now, kept["joined"], *ARRIVAL)
            _set_columns(
                person, was if unchanged else now | {"expected_at_id": was["expected_at_id"]}, *ARRIVAL
            )
        else:
            _set_columns(person, now if travelled and not arrivals else {}, *ARRIVAL)
        person.walk_in = bool(was["walk_in"] and person.arrived_at)
        if person.transport and not person.arrived_at:
            person.hospital_id, person.released_at = person.transport.hospital_id, None
    if load:
        aboard = act.picture().riders(load.id)
        loads.note_arrival(load, aboard)
        if any(each.arrived_at for each in aboard) or load.unit_freed_at:
            load.departed_at = departed_at


def _take_back_arrival(load: Transport, kept: Values) -> None:
    """Restores the load's departure and hospital, if the merge took them from a walk-in's arrival."""
    before, after = kept["load_before"], kept["load_after"]
    for column in ("departed_at", "hospital_id"):
        if _same(snapshot(load), after, column):
            _set_columns(load, before, column)
