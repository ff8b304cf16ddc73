"""The journeys on a paper register. They have already happened, so no warning stands in their way."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime

from app.models import Patient, Transport, Unit
from app.services import loads, units
from app.services.action import Action
from app.services.importing.lines import batches
from app.services.importing.register_review import PatientLine
from app.services.importing.unit_roster import Kinds
from app.services.picture import Picture

NO_UNIT = "Unit not recorded"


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


def _units(act: Action, picture: Picture, by_unit: dict[str, list[_Trip]]) -> dict[str, Unit]:
    known, kinds = {unit.call_sign_key: unit for unit in picture.units}, Kinds(act.plan)
    for batch in batches([key for key in by_unit if key not in known]):
        for key in batch:
            first = by_unit[key][0]
            known[key] = Unit(
                incident_id=act.incident.id,
                call_sign=first.call_sign,
                call_sign_key=key,
                kind=kinds.of_call_sign(first.call_sign) or "bls_ambulance",
                initial_alarm=False,
                arrived_at=first.left,
                released_at=act.at if first.call_sign == NO_UNIT else None,
            )
            act.session.add(known[key])
        act.session.flush()
    return known


def _still_away(picture: Picture, unit: Unit, left: datetime) -> bool:
    """Nothing on the boards shows that the unit has been back since."""
    busy = unit.id in picture.trips or unit.released_at or unit.assignment
    return not busy and all(moment <= left for moment in (unit.staged_at, unit.called_up_at) if moment)


def _transport(act: Action, picture: Picture, unit: Unit, trip: _Trip, *, last: bool) -> Transport:
    times = [line.casualty.arrived for line in trip.riders if line.casualty.arrived]
    arrived = max(times) if len(times) == len(trip.riders) else None
    away = last and _still_away(picture, unit, trip.left)
    if away:
        unit.arrived_at = unit.arrived_at or trip.left
        units.leave_loading_zone(unit)
    return Transport(
        incident_id=act.incident.id,
        unit_id=unit.id,
        hospital_id=trip.hospital_id,
        loaded_at=trip.left,
        departed_at=trip.left,
        arrived_at=arrived,
        unit_freed_at=None if away else arrived or trip.left,
    )


def record_trips(act: Action, picture: Picture, lines: Sequence[PatientLine]) -> dict[PatientLine, int]:
    """Makes the loads, and any unit that the incident lacks. Gives each rider's load."""
    by_unit = _trips(act, lines)
    known = _units(act, picture, by_unit)
    riding: dict[PatientLine, int] = {}
    for batch in batches([(key, trip) for key, trips in by_unit.items() for trip in trips]):
        made = [
            _transport(act, picture, known[key], trip, last=trip is by_unit[key][-1]) for key, trip in batch
        ]
        act.session.add_all(made)
        act.session.flush()
        for (_, trip), transport in zip(batch, made, strict=True):
            riding |= dict.fromkeys(trip.riders, transport.id)
    return riding


def send(patient: Patient, line: PatientLine, transport_id: int | None) -> None:
    patient.transport_id, patient.hospital_id = transport_id, line.hospital.id if line.hospital else None
    patient.arrived_at, patient.team_id = line.casualty.arrived, None
    patient.loaded_as = patient.category if transport_id else None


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
