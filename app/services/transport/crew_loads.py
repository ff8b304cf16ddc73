"""All that a crew is shown: its unit, and the load that the unit has."""

from dataclasses import dataclass, field
from datetime import datetime

from app.models import Hospital, Patient, Transport, Unit
from app.services.caching.query_cache import cached_query
from app.services.state.picture import Picture
from app.services.transport import inbound
from app.vocabulary import URGENCY, HospitalStatus


@dataclass(frozen=True)
class Run:
    #: None if its check-in was undone.
    unit: Unit | None
    load: Transport | None = None
    #: The most urgent first.
    patients: list[Patient] = field(default_factory=list)
    hospital: Hospital | None = None
    hospital_status: HospitalStatus = "open"
    eta: datetime | None = None
    #: With no load, the last one if it was canceled or handed over, and the unit has not been back since.
    lost: Transport | None = None


@cached_query
def _latest(picture: Picture) -> dict[int, Transport]:
    """By unit, the trip that it is on, or else the last that it began."""
    in_order = sorted(picture.transports, key=lambda each: (each.holds_unit, each.loaded_at, each.id))
    return {each.unit_id: each for each in in_order}


@cached_query
def _destinations(picture: Picture) -> dict[int, tuple[Hospital, HospitalStatus]]:
    return {key: (line.hospital, line.destination.status) for key, line in picture.hospitals.items()}


@cached_query
def _etas(picture: Picture) -> dict[int, datetime | None]:
    return {each.load.id: each.eta for each in inbound.unconfirmed(picture)}


@cached_query
def run_of(picture: Picture, unit_id: int) -> Run:
    """A load that nobody has confirmed stays even if the unit is marked back, so that the crew still can."""
    unit, load = picture.find(Unit, unit_id), _latest(picture).get(unit_id)
    if unit is None or load is None:
        return Run(unit)
    if load.cancelled_at or load.handed_over_at:
        back = unit.staged_at and unit.staged_at > (
            load.cancelled_at or load.handed_over_at or load.loaded_at
        )
        return Run(unit, lost=None if back else load)
    if load.arrived_at and not load.holds_unit:
        return Run(unit)
    patients = sorted(picture.riders(load.id), key=lambda each: (URGENCY.index(each.category), each.id))
    if (there := _destinations(picture).get(load.hospital_id or 0)) is None:
        return Run(unit, load, patients)
    return Run(unit, load, patients, *there, _etas(picture).get(load.id))
