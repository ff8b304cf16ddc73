"""When the scene will be clear, if every vehicle shuttles to hospital and back."""

import heapq
from collections.abc import Sequence
from dataclasses import dataclass

from app.plans.schema import TransportSettings, Vehicle
from app.rules.advice.loading import room_for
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
    trips: list[float] = []
    known = [(each.travel_minutes, each) for each in hospitals if each.travel_minutes is not None]
    for minutes, hospital in sorted(known, key=lambda pair: pair[0]):
        if hospital.status == "open":
            lefts = [
                (hospital.places[colour].left, settings.first_wave[colour]) for colour in ("red", "yellow")
            ]
            trips += [minutes] * max(
                1, sum(assumed if left is None else max(0, left) for left, assumed in lefts)
            )
    used = trips[: max(1, patients)]
    return sum(used) / len(used) if used else settings.unknown_travel_minutes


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
