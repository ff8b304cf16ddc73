"""Patients between the scene and a hospital's door."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime, timedelta

from app.models import Patient, Transport
from app.services.caching.query_cache import cached_query
from app.services.state import former_stays
from app.services.state.picture import Picture
from app.services.state.status_board import sent_to

#: A load this long past its expected arrival is flagged.
OVERDUE = timedelta(minutes=15)


@dataclass(frozen=True)
class Inbound:
    load: Transport
    #: Those aboard who are not yet confirmed at a hospital.
    patients: list[Patient]
    #: None until it has departed, or if the travel time is unknown.
    eta: datetime | None
    overdue: bool


@cached_query
def _inbound(picture: Picture, load: Transport) -> Inbound:
    patients = [each for each in picture.riders(load.id) if not each.delivered]
    if load.departed_at is None:
        return Inbound(load, patients, None, False)
    # Travel times are from the scene, so they say nothing of a transfer.
    minutes = None if load.from_hospital_id else _travel_minutes(picture).get(load.hospital_id or 0)
    trip = picture.plan.transport.unknown_travel_minutes if minutes is None else minutes
    due = load.departed_at + timedelta(minutes=trip)
    return Inbound(load, patients, None if minutes is None else due, not picture.minutes_until(due + OVERDUE))


@cached_query
def _travel_minutes(picture: Picture) -> dict[int, float | None]:
    return {key: line.destination.travel_minutes for key, line in picture.hospitals.items()}


@cached_query
def _all(picture: Picture) -> list[Inbound]:
    found = (_inbound(picture, load) for load in picture.open_loads)
    return [each for each in found if each.patients]


@cached_query
def _by_hospital(picture: Picture) -> dict[int | None, list[Inbound]]:
    found = defaultdict(list)
    for each in _all(picture):
        found[each.load.hospital_id].append(each)
    return found


@cached_query
def bound_for(picture: Picture, hospital_id: int) -> list[Inbound]:
    """Soonest first, with loads that have not left at the end."""
    loads = _by_hospital(picture).get(hospital_id, [])
    return sorted(loads, key=lambda each: (not each.load.departed_at, each.eta or each.load.loaded_at))


@cached_query
def unconfirmed(picture: Picture) -> list[Inbound]:
    """The loads with patients whom no hospital has confirmed, starting with the one that left first."""
    return [each for each in _all(picture) if each.load.departed_at]


@cached_query
def arrived_at(picture: Picture, hospital_id: int) -> list[Patient]:
    """The latest first."""
    here = [each for each in sent_to(picture, hospital_id) if each.arrived_at]
    return sorted(here, key=lambda each: (each.arrived_at, each.id), reverse=True)


def came_unrecorded(picture: Picture) -> list[Patient]:
    """Those from the scene whom a hospital has confirmed, though nobody has recorded how they got there."""
    return [each for each in picture.moved if not (each.transport_id or each.walk_in or each.earlier_steps)]


def sent_on(picture: Picture, hospital_id: int) -> list[Patient]:
    """Those who were here and have gone on to another hospital."""
    return [each.patient for each in former_stays.sent_on_by(picture, hospital_id)]


@cached_query
def _redirected(picture: Picture) -> list[Patient]:
    return sorted(
        {*picture.anyone_with("expected_at_id"), *picture.anyone_with("recalled_from_id")},
        key=lambda each: each.id,
    )


@cached_query
def went_elsewhere(picture: Picture, hospital_id: int) -> list[Patient]:
    """Those whom the hospital was told to expect, and who are no longer coming."""
    others = (each for each in _redirected(picture) if each.hospital_id != hospital_id)
    return [each for each in others if hospital_id in (each.expected_at_id, each.recalled_from_id)]
