"""When the scene will be clear, if every vehicle shuttles to hospital and back."""

import heapq
from collections.abc import Sequence
from dataclasses import dataclass

from app.plans.contents import TransportSettings, Vehicle
from app.rules.advice.fleet import room_for
from app.rules.advice.ledger import offer_of
from app.rules.loads import Destination
from app.vocabulary import Category

#: A vehicle, and the minutes until it can first be loaded.
Fleet = Sequence[tuple[Vehicle, float]]


@dataclass(frozen=True)
class Clearance:
    """Minutes from now until the last one leaves. None if no vehicle in the fleet can take them."""

    last_red: float | None
    last_patient: float | None


def _free(settings: TransportSettings, hospital: Destination) -> int:
    colours: tuple[Category, ...] = ("red", "yellow")
    return sum(max(0, offer_of(hospital, settings, each) - hospital.places[each].sent) for each in colours)


def typical_travel(settings: TransportSettings, hospitals: Sequence[Destination], patients: int) -> float:
    """The mean trip, if the nearest open hospitals take these red and yellow patients up to their offers."""
    usable = (each for each in hospitals if each.status == "open" and not each.shelter)
    known = [each for each in usable if each.travel_minutes is not None]
    offers = sorted((each.travel_minutes or 0, _free(settings, each)) for each in known)
    places = [travel for travel, free in offers for _ in range(min(free, max(1, patients)))]
    # Once all are full, the overflow is shared among them.
    trips = places[: max(1, patients)] or [travel for travel, _ in offers]
    return sum(trips) / len(trips) if trips else settings.unknown_travel_minutes


def clearance(
    settings: TransportSettings, fleet: Fleet, *, red: int, yellow: int, green: int, travel: float
) -> Clearance:
    round_trip = settings.loading_minutes + 2 * travel + settings.unloading_minutes
    # Of vehicles free at the same moment, a bus goes first, so that ambulances are not spent on its greens.
    queue = [
        (
            minutes,
            bool(each.stretchers),
            index,
            room_for(each, "red"),
            each.stretchers,
            room_for(each, "green"),
        )
        for index, (each, minutes) in enumerate(fleet)
    ]
    heapq.heapify(queue)
    last_red = last = 0.0
    while queue and (red or yellow or green):
        minutes, rank, index, most_red, stretchers, seats = queue[0]
        reds = most_red if most_red < red else red
        yellows = stretchers - reds if stretchers - reds < yellow else yellow
        greens = 0 if reds or yellows else seats if seats < green else green
        if reds or yellows or greens:
            red, yellow, green = red - reds, yellow - yellows, green - greens
            last = minutes + settings.loading_minutes
            last_red = last if reds else last_red
            heapq.heapreplace(queue, (minutes + round_trip, rank, index, most_red, stretchers, seats))
        else:
            heapq.heappop(queue)
    return Clearance(None if red else last_red, None if red or yellow or green else last)
