"""When the scene will be clear, if every vehicle shuttles to hospital and back."""

import heapq
from collections.abc import Sequence
from dataclasses import dataclass

from app.plans.schema import TransportSettings, Vehicle
from app.rules.advice.fleet import room_for
from app.rules.advice.ledger import Ledger
from app.rules.loads import Destination
from app.vocabulary import Category

#: A vehicle, and the minutes until it can first be loaded.
Fleet = Sequence[tuple[Vehicle, float]]


@dataclass(frozen=True)
class Clearance:
    """Minutes from now until the last one leaves. None if no vehicle in the fleet can take them."""

    last_red: float | None
    last_patient: float | None


def typical_travel(settings: TransportSettings, hospitals: Sequence[Destination], patients: int) -> float:
    """The mean trip, if the nearest open hospitals take these red and yellow patients up to their offers."""
    known = [each for each in hospitals if each.status == "open" and each.travel_minutes is not None]
    ledgers = sorted((Ledger(each, settings) for each in known), key=lambda each: each.travel)
    places = [
        each.travel for each in ledgers for colour in ("red", "yellow") for _ in range(each.left[colour])
    ]
    # Once all are full, the overflow is shared among them.
    trips = places[: max(1, patients)] or [each.travel for each in ledgers]
    return sum(trips) / len(trips) if trips else settings.unknown_travel_minutes


def clearance(
    settings: TransportSettings, fleet: Fleet, *, red: int, yellow: int, green: int, travel: float
) -> Clearance:
    round_trip = settings.loading_minutes + 2 * travel + settings.unloading_minutes
    left: dict[Category, int] = {"red": red, "yellow": yellow, "green": green}
    # Of vehicles free at the same moment, a bus goes first, so that ambulances are not spent on its greens.
    queue = [(minutes, bool(vehicle.stretchers), index) for index, (vehicle, minutes) in enumerate(fleet)]
    heapq.heapify(queue)
    last_red = last = 0.0
    while queue and any(left.values()):
        minutes, rank, index = heapq.heappop(queue)
        reds = left["red"]
        if _fill(fleet[index][0], left):
            last = minutes + settings.loading_minutes
            last_red = last if left["red"] < reds else last_red
            heapq.heappush(queue, (minutes + round_trip, rank, index))
    return Clearance(None if left["red"] else last_red, None if any(left.values()) else last)


def _fill(vehicle: Vehicle, left: dict[Category, int]) -> int:
    reds = min(left["red"], room_for(vehicle, "red"))
    yellows = min(left["yellow"], vehicle.stretchers - reds)
    greens = 0 if reds or yellows else min(left["green"], room_for(vehicle, "green"))
    left["red"] -= reds
    left["yellow"] -= yellows
    left["green"] -= greens
    return reds + yellows + greens
