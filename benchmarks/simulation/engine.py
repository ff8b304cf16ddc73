"""Playing one incident out under a policy, and scoring it."""

import heapq
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from benchmarks.simulation.scenarios import Draw, Hospital, Patient

LOADING = 3
UNLOADING = 10
WEIGHTS = {"red": 3, "yellow": 1}


@dataclass(frozen=True)
class Order:
    ambulance: int
    patients: Sequence[Patient]
    hospital: int


@dataclass(frozen=True)
class Trip:
    order: Order
    departs: float
    #: None, as a policy sees it, until it has happened.
    arrives: float | None


@dataclass(frozen=True)
class Present:
    """All that a policy may know."""

    now: float
    hospitals: Sequence[Hospital]
    #: Each the longest waiting first.
    waiting: Sequence[Patient]
    ambulances: Sequence[int]
    trips: Sequence[Trip]


Policy = Callable[[Present], list[Order]]


def arrival(incident: Draw, trip: Trip) -> float:
    return trip.departs + incident.travel[trip.order.hospital]


def _as_known(incident: Draw, trip: Trip, now: float) -> Trip:
    arrives = arrival(incident, trip)
    return Trip(trip.order, trip.departs, arrives if arrives <= now else None)


def play(incident: Draw, policy: Policy) -> list[Trip]:
    """The policy is asked whenever a patient becomes ready or an ambulance reaches the scene."""
    left = sorted(incident.patients, key=lambda each: each.ready)
    free_at = dict(enumerate(incident.first_arrivals))
    moments = sorted([*free_at.values(), *(each.ready for each in left)])
    trips: list[Trip] = []
    while left:
        now = heapq.heappop(moments)
        waiting = [each for each in left if each.ready <= now]
        staged = sorted((each for each in free_at if free_at[each] <= now), key=free_at.__getitem__)
        if not (waiting and staged):
            continue
        known = [_as_known(incident, each, now) for each in trips]
        for order in policy(Present(now, incident.hospitals, waiting, staged, known)):
            trips.append(Trip(order, now + LOADING, None))
            left = [each for each in left if each not in order.patients]
            free_at[order.ambulance] = now + LOADING + 2 * incident.travel[order.hospital] + UNLOADING
            heapq.heappush(moments, free_at[order.ambulance])
    return trips


def care_begins(incident: Draw, trips: Sequence[Trip], busy: float) -> dict[Patient, float]:
    """Each patient holds a place of their colour for `busy` minutes, and queues in order of arrival."""
    free_at = {
        (number, patient.colour): [0.0] * hospital.places(patient.colour)
        for number, hospital in enumerate(incident.hospitals)
        for patient in incident.patients
    }
    begins = {}
    for trip in sorted(trips, key=lambda each: arrival(incident, each)):
        for patient in trip.order.patients:
            places = free_at[trip.order.hospital, patient.colour]
            begins[patient] = max(arrival(incident, trip), places[0])
            heapq.heapreplace(places, begins[patient] + busy)
    return begins


def score(begins: dict[Patient, float]) -> float:
    """The weighted mean minute at which care begins."""
    total = sum(WEIGHTS[patient.colour] * minute for patient, minute in begins.items())
    return total / sum(WEIGHTS[patient.colour] for patient in begins)
