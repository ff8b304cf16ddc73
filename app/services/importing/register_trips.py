"""The journeys on a paper register. They have already happened, so no warning stands in their way."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime

from app.models import Patient, Transport, Unit
from app.services.action import Action
from app.services.importing.bulk import Batch, Values
from app.services.importing.register_review import PatientLine
from app.services.importing.unit_roster import Kinds
from app.services.resources import units
from app.services.state.picture import Picture
from app.services.transport import loads
from app.services.transport.journeys.saying import say
from app.services.transport.journeys.standing import settle
from app.vocabulary import NO_UNIT as NO_UNIT
from app.vocabulary import Category


@dataclass
class _Trip:
    call_sign: str
    left: datetime
    hospital_id: int | None
    riders: list[PatientLine] = field(default_factory=list)


def _trips(act: Action, lines: Sequence[PatientLine]) -> dict[str, list[_Trip]]:
    """By unit, in order. Those who left together for one hospital are one load."""
    trips: dict[tuple[str, datetime, int | None], _Trip] = {}
    for line in lines:
        it, hospital_id = line.casualty, line.hospital.id if line.hospital else None
        if it.unit or it.left or not (it.arrived and hospital_id):  # Otherwise they made their own way.
            call_sign, left = it.unit or NO_UNIT, it.left or it.arrived or act.at
            key = (units.call_sign_key(call_sign), left, hospital_id)
            trips.setdefault(key, _Trip(call_sign, left, hospital_id)).riders.append(line)
    by_unit = defaultdict(list)
    for key in sorted(trips, key=lambda key: key[1]):
        by_unit[key[0]].append(trips[key])
    return by_unit


def _unit_ids(batch: Batch, known: dict[str, Unit], by_unit: dict[str, list[_Trip]]) -> dict[str, int]:
    kinds = Kinds(batch.act.plan)
    new = {
        key: {
            "call_sign": first.call_sign,
            "call_sign_key": key,
            "kind": kinds.of_call_sign(first.call_sign) or "bls_ambulance",
            "initial_alarm": False,
            "arrived_at": first.left,
            "released_at": batch.act.at if first.call_sign == NO_UNIT else None,
        }
        for key, (first, *_) in by_unit.items()
        if key not in known
    }
    ids = batch.insert(Unit, list(new.values()))
    return {key: unit.id for key, unit in known.items()} | dict(zip(new, ids, strict=True))


def _still_away(picture: Picture, unit: Unit, left: datetime) -> bool:
    """Nothing on the boards shows that the unit has been back since."""
    busy = unit.id in picture.trips or unit.released_at or unit.assignment
    return not busy and all(moment <= left for moment in (unit.staged_at, unit.called_up_at) if moment)


def _transport(trip: _Trip, unit_id: int, *, away: bool) -> Values:
    times = [line.casualty.arrived for line in trip.riders if line.casualty.arrived]
    arrived = max(times) if len(times) == len(trip.riders) else None
    return {
        "unit_id": unit_id,
        "hospital_id": trip.hospital_id,
        "loaded_at": trip.left,
        "departed_at": trip.left,
        "arrived_at": arrived,
        "unit_freed_at": None if away else arrived or trip.left,
    }


def record_trips(batch: Batch, picture: Picture, lines: Sequence[PatientLine]) -> dict[PatientLine, int]:
    """Makes the loads, and any unit that the incident lacks. Gives each rider's load."""
    by_unit, known = _trips(batch.act, lines), {unit.call_sign_key: unit for unit in picture.units}
    unit_ids, made = _unit_ids(batch, known, by_unit), []
    for key, trips in by_unit.items():
        last, unit = trips[-1], known.get(key)
        away = _still_away(picture, unit, last.left) if unit else last.call_sign != NO_UNIT
        if unit and away:
            unit.arrived_at = unit.arrived_at or last.left
            units.leave_loading_zone(unit)
        made += [(trip, _transport(trip, unit_ids[key], away=away and trip is last)) for trip in trips]
    ids = batch.insert(Transport, [values for _, values in made])
    return {line: load_id for (trip, _), load_id in zip(made, ids, strict=True) for line in trip.riders}


def journey(line: PatientLine, transport_id: int | None, category: Category | None) -> Values:
    """The columns of a patient who has left."""
    return {
        "transport_id": transport_id,
        "hospital_id": line.hospital.id if line.hospital else None,
        "arrived_at": line.casualty.arrived,
        "team_id": None,
        "earlier_steps": None,
        "loaded_as": category if transport_id else None,
    }


def say_completion(act: Action, patient: Patient, line: PatientLine, *, arrived: datetime | None) -> None:
    """Like `complete`, for a load whose columns are derived from statements."""
    load, left = patient.transport, line.casualty.left
    if load is None:
        return
    if line.hospital and not patient.hospital_id:
        say(act, load, "bound", hospital_id=line.hospital.id)
    if arrived:
        if left and not load.departed_at:
            say(_dated(act, left), load, "departed")
        arrived = max(arrived, load.departed_at or left or arrived)
        say(_dated(act, arrived), patient, "arrived", hospital_id=line.hospital.id if line.hospital else None)
    settle(act, [patient])


def _dated(act: Action, moment: datetime) -> Action:
    return replace(act, at=moment, seen=None, horizon=None)


def complete(picture: Picture, patient: Patient, line: PatientLine, *, arrived: datetime | None) -> None:
    """Adds the hospital or the arrival that a load on the boards lacks."""
    load = patient.transport
    if load is None:
        return
    aboard = picture.aboard[load.id]
    if line.hospital and not patient.hospital_id:
        load.hospital_id = patient.hospital_id = line.hospital.id
        for other in aboard:
            other.hospital_id = other.hospital_id or line.hospital.id
    if arrived:
        load.departed_at = load.departed_at or line.casualty.left or arrived
        load.loaded_at = min(load.loaded_at, load.departed_at)
        patient.arrived_at = max(arrived, load.departed_at)
    loads.note_arrival(load, aboard)
