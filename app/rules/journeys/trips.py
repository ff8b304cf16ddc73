"""What stands of each load, once the courses of everyone who was put on it are known."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise
from typing import Any

from app.rules.journeys.courses import Course, Stage
from app.rules.journeys.rides import Ride
from app.rules.journeys.words import hospital_of, saying
from app.vocabulary import ChosenBy


@dataclass(frozen=True)
class Trip:
    """Its fields are the columns of a transport."""

    unit_id: int
    hospital_id: int | None
    chosen_by: ChosenBy | None
    loaded_at: datetime
    departed_at: datetime | None
    arrived_at: datetime | None
    handed_over_at: datetime | None
    broke_down: bool
    cancelled_at: datetime | None
    from_hospital_id: int | None
    former_ids: list[int] | None
    diversions: list[dict[str, Any]] | None


def arrived_before_boarding(stage: Stage) -> bool:
    """A load that was entered live may just have been entered late, so its time proves nothing."""
    if stage.seat is None or stage.stay is None or stage.seat.said.value.get("live"):
        return False
    gone = stage.seat.ride.departures
    return bool(gone) and stage.stay.began_at < min(stage.seat.said.occurred_at, gone[0].occurred_at)


def _cancelled_at(ride: Ride, courses: Mapping[int, Course], *, ridden: bool) -> datetime | None:
    """A load that everyone has been taken off is cancelled too."""
    if ridden:
        return None
    if ride.cancellation:
        return saying(ride.said, "cancelled")[0].occurred_at
    seats = [seat for each in courses.values() for seat in each.seats if seat.ride is ride]
    if any(seat.ended_by is None for seat in seats):
        return None
    return max(
        [ride.legs[0].opened.occurred_at, *(seat.ended_by.occurred_at for seat in seats if seat.ended_by)]
    )


def _diversions(ride: Ride) -> list[dict[str, Any]]:
    """Each stays on the list whatever is said later, because somebody may still have to be told of it."""
    return [
        {"id": each.serial, "from_id": hospital_of(before), "hospital_id": hospital_of(each)}
        for before, each in pairwise(ride.bounds)
        if each.value.get("chosen_by") == "crew" and hospital_of(before) != hospital_of(each)
    ]


def _chosen_by(ride: Ride, hospital_id: int | None) -> ChosenBy | None:
    """Control is not credited with a hospital that the load reached in place of the one that it gave."""
    choice = saying(ride.bounds, "opened", "bound")[-1]
    by: ChosenBy | None = choice.value.get("chosen_by")
    return None if by in ("control", "radio") and hospital_of(choice) != hospital_id else by


def trips(ride: Ride, courses: Mapping[int, Course]) -> Iterator[tuple[int, Trip]]:
    """Each leg, with the id of its transport. `courses` is by patient."""
    riders = {
        patient_id: stage
        for patient_id, each in courses.items()
        for stage in each.stages
        if stage.seat and stage.seat.ride is ride
    }
    signs = [each.occurred_at for each in ride.departures]
    signs += [
        each.stay.began_at for each in riders.values() if each.stay and not arrived_before_boarding(each)
    ]
    cancelled_at = _cancelled_at(ride, courses, ridden=bool(riders))
    origins = (
        before.hospital_id
        for each in courses.values()
        for before, stage in pairwise(each.stages)
        if stage.seat and stage.seat.ride is ride
    )
    origin = min(filter(None, origins), default=None)
    for leg, after in zip(ride.legs, [*ride.legs[1:], None], strict=True):
        aboard = {key: stage for key, stage in riders.items() if leg in stage.legs}
        ends = [stage.stay for stage in aboard.values() if stage.stay and stage.legs[-1] is leg]
        everyone = bool(ends) and len(ends) == len(aboard)
        reached = {each.hospital_id for each in ends} if everyone else set()
        departed_at = min(signs, default=None) if leg is ride.legs[0] else leg.opened.occurred_at
        arrived_at = max(each.began_at for each in ends) if everyone else None
        hospital_id = reached.pop() if len(reached) == 1 else ride.hospital_id
        former = [key for key in aboard if courses[key].stages[-1].legs[-1:] != [leg]]
        yield (
            leg.id,
            Trip(
                unit_id=leg.unit_id,
                hospital_id=hospital_id,
                chosen_by=_chosen_by(ride, hospital_id),
                loaded_at=min(leg.opened.occurred_at, departed_at or leg.opened.occurred_at),
                departed_at=departed_at,
                arrived_at=arrived_at,
                handed_over_at=after.opened.occurred_at if after else None,
                broke_down=bool(after and after.opened.value.get("breakdown")),
                cancelled_at=cancelled_at,
                from_hospital_id=origin,
                former_ids=sorted(former) or None,
                diversions=None if after else _diversions(ride) or None,
            ),
        )
