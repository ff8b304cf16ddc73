"""One hospital's places while advice is being worked out."""

from collections.abc import Iterable
from dataclasses import replace
from heapq import heapreplace
from math import inf

from app.plans.contents import TransportSettings
from app.rules.capacity import Places, competing, place_colour
from app.rules.loads import Destination, Rider, trauma_level_for
from app.vocabulary import COLOURS, Category

#: How many patients need a place of each colour. Hashable, so that answers about it can be kept.
Party = tuple[tuple[Category, int], ...]


def colour_of(rider: Rider) -> Category:
    """A patient with no colour of place, loaded against advice, is sent where a yellow would be."""
    return place_colour(rider.category) or "yellow"


def party_of(riders: Iterable[Rider]) -> Party:
    colours = [colour_of(each) for each in riders]
    return tuple((colour, colours.count(colour)) for colour in COLOURS if colour in colours)


def _is_trauma_centre(hospital: Destination, settings: TransportSettings) -> bool:
    level = trauma_level_for(hospital, child=True)
    return level is not None and level <= settings.lowest_trauma_level


def offer_of(hospital: Destination, settings: TransportSettings, colour: Category) -> int:
    """One that has not reported is taken to offer the plan's first wave."""
    if (offered := hospital.places[colour].offered) is not None:
        return offered
    return 0 if colour == "red" and not _is_trauma_centre(hospital, settings) else settings.first_wave[colour]


class Ledger:
    """Times are minutes from now."""

    def __init__(self, hospital: Destination, settings: TransportSettings) -> None:
        self.hospital = hospital
        self.travel = (
            settings.unknown_travel_minutes if hospital.travel_minutes is None else hospital.travel_minutes
        )
        self.arrival = settings.loading_minutes + self.travel
        self.trauma_centre = _is_trauma_centre(hospital, settings)
        self.specialties = set(hospital.capabilities)
        if hospital.pediatric_only or hospital.pediatric_trauma_level:
            self.specialties.add("pediatric")
        self._busy, self._red_weight = settings.place_busy_minutes, settings.red_weight
        self._rivals = {colour: competing(hospital.places, colour) for colour in COLOURS}
        self.offer: dict[Category, int] = {}
        self.left: dict[Category, int] = {}
        #: When each place is next free, as a heap.
        self._free_at: dict[Category, list[float]] = {}
        self._mean_waits: dict[Party, float] = {}
        for colour in COLOURS:
            self._open(colour, offer_of(hospital, settings, colour))

    def _open(self, colour: Category, offer: int) -> None:
        places = self.hospital.places[colour]
        self.offer[colour], self.left[colour] = offer, offer - places.sent
        # With no place on offer, the wait is reckoned as for one place that has just been taken.
        self._free_at[colour] = [-inf] * offer or [self._busy]
        known = self.hospital.due.get(colour, ())
        self._queue(self._free_at[colour], sorted([*known, *[0.0] * (places.sent - len(known))]))

    def _queue(self, free_at: list[float], arrivals: Iterable[float]) -> float:
        """Gives each patient in turn the place that is free first, and sums their waits."""
        waited, busy = 0.0, self._busy
        for arrival in arrivals:
            start = free_at[0] if free_at[0] > arrival else arrival
            heapreplace(free_at, start + busy)
            waited += start - arrival
        return waited

    def holds(self, party: Party) -> bool:
        """Whether there is a place for each of them."""
        for colour, count in party:
            left, rivals = self.left[colour], self._rivals[colour]
            if left < count or (len(rivals) > 1 and left < sum(n for each, n in party if each in rivals)):
                return False
        return True

    def wait(self, colour: Category, count: int = 1) -> float:
        """The minutes between arriving and care, summed over `count` patients who are loaded now."""
        if count <= self.left[colour]:
            return 0
        return self._queue(self._free_at[colour].copy(), [self.arrival] * count)

    def mean_wait(self, party: Party) -> float:
        """With a red's minute worth several of anyone else's."""
        mean = self._mean_waits.get(party)
        if mean is None:
            total = weight = 0.0
            for colour, count in party:
                worth = self._red_weight if colour == "red" else 1
                total += worth * self.wait(colour, count)
                weight += worth * count
            mean = self._mean_waits[party] = total / weight
        return mean

    def take(self, riders: Iterable[Rider]) -> None:
        needed = [place_colour(each.category) for each in riders]
        for colour, rivals in self._rivals.items():
            if count := sum(map(needed.count, rivals)):
                self._queue(self._free_at[colour], [self.arrival] * count)
                self.left[colour] -= count
        self._mean_waits.clear()

    def as_it_stands(self) -> Destination:
        """The hospital with the loads advised so far counted as sent."""
        places = {
            colour: Places(
                each.offered, self.offer[colour] - self.left[colour], each.reported_at, each.shared
            )
            for colour, each in self.hospital.places.items()
        }
        return replace(self.hospital, places=places)
