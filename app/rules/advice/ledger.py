"""One hospital's places while advice is being worked out."""

from bisect import insort
from collections.abc import Mapping
from dataclasses import replace

from app.plans.schema import TransportSettings
from app.rules.capacity import competing
from app.rules.loads import Destination, trauma_level_for
from app.vocabulary import COLOURS, Category


class Ledger:
    """Times are minutes from now."""

    def __init__(self, hospital: Destination, settings: TransportSettings) -> None:
        self.hospital = hospital
        self.travel = (
            settings.unknown_travel_minutes if hospital.travel_minutes is None else hospital.travel_minutes
        )
        self.arrival = settings.loading_minutes + self.travel
        level = trauma_level_for(hospital, child=True)
        self.trauma_centre = level is not None and level <= settings.lowest_trauma_level
        self.specialties = set(hospital.capabilities)
        if hospital.pediatric_only or hospital.pediatric_trauma_level:
            self.specialties.add("pediatric")
        self._busy = settings.place_busy_minutes
        self.offer: dict[Category, int] = {}
        self.left: dict[Category, int] = {}
        self._starts: dict[Category, list[float]] = {}
        for colour in COLOURS:
            self._open(
                colour, 0 if colour == "red" and not self.trauma_centre else settings.first_wave[colour]
            )

    def _open(self, colour: Category, first_wave: int) -> None:
        places = self.hospital.places[colour]
        offer = first_wave if places.offered is None else places.offered
        self.offer[colour], self.left[colour] = offer, offer
        # With no place on offer, the wait is reckoned as for one place that has just been taken.
        self._starts[colour] = [] if offer else [0.0]
        known = self.hospital.due.get(colour, ())
        for arrival in sorted([*known, *[0.0] * (places.sent - len(known))]):
            self._admit(colour, arrival)

    def _start(self, colour: Category, arrival: float, behind: int = 0) -> float:
        """When care begins for the next patient, or for the one `behind` places after them."""
        starts = self._starts[colour]
        places = self.offer[colour] or 1
        rounds, position = divmod(behind, places)
        holder = len(starts) + position - places
        free = starts[holder] + self._busy if holder >= 0 else arrival
        return max(arrival, free) + rounds * self._busy

    def _admit(self, colour: Category, arrival: float) -> None:
        insort(self._starts[colour], self._start(colour, arrival))
        self.left[colour] -= 1

    def minutes_to_care(self, colour: Category, count: int) -> float:
        """Summed over `count` patients who are loaded now."""
        if count <= self.left[colour]:
            return self.arrival * count
        return sum(self._start(colour, self.arrival, behind) for behind in range(count))

    def wait(self, colour: Category) -> float:
        return self._start(colour, self.arrival) - self.arrival

    def take(self, party: Mapping[Category, int]) -> None:
        for colour, count in party.items():
            for taken in COLOURS:
                for _ in range(count if colour in competing(self.hospital.places, taken) else 0):
                    self._admit(taken, self.arrival)

    def as_it_stands(self) -> Destination:
        """The hospital with the loads advised so far counted as sent."""
        places = {
            colour: replace(each, sent=self.offer[colour] - self.left[colour])
            for colour, each in self.hospital.places.items()
        }
        return replace(self.hospital, places=places)
