"""The patients who are fit to load, and which of them join a load."""

from collections.abc import Sequence
from itertools import groupby
from operator import attrgetter

from app.plans.contents import Vehicle
from app.rules.advice.choosing import PAIR
from app.rules.advice.fleet import FreeUnits, room_for
from app.rules.advice.ledger import Ledger
from app.rules.advice.region import Profile, Region
from app.rules.capacity import place_colour
from app.rules.loads import Rider
from app.vocabulary import Category

#: Who may share a vehicle with its most urgent patient, in the order they are taken.
COMPANY: dict[Category | None, tuple[Category, ...]] = {
    "red": ("red", "yellow"),
    "yellow": ("yellow",),
    "gray": ("gray",),
    "green": ("green",),
}


def _floor(vehicle: Vehicle, category: Category | None) -> int:
    return vehicle.walking if category == "green" else vehicle.stretchers


def _room(vehicle: Vehicle, category: Category, aboard: Sequence[Rider]) -> int:
    alike = sum(each.category == category for each in aboard)
    return min(_floor(vehicle, category) - len(aboard), room_for(vehicle, category) - alike)


def _places(aboard: Sequence[Rider], category: Category, ledger: Ledger) -> int:
    """What the hospital has left for this category, after those aboard."""
    return ledger.left[place_colour(category) or category] - sum(each.category == category for each in aboard)


class Boarding:
    def __init__(self, riders: Sequence[Rider], region: Region, free: FreeUnits) -> None:
        self._region, self._free = region, free
        self.queues: dict[Category, list[Rider]] = {category: [] for category in COMPANY if category}
        for category, alike in groupby(riders, attrgetter("category")):
            self.queues.get(category, []).extend(alike)

    def company(self, lead: Rider, vehicle: Vehicle) -> list[Rider]:
        """Those next in line to fill the vehicle, before its hospital is known."""
        load = [lead]
        for category in COMPANY[lead.category]:
            load += self.queues[category][: _room(vehicle, category, load)]
        return load[1:]

    def fill(self, aboard: list[Rider], vehicle: Vehicle, ledger: Ledger) -> None:
        """Moves patients from the queues into a vehicle that is bound for this hospital."""
        for category in COMPANY[aboard[0].category]:
            if room := _room(vehicle, category, aboard):
                aboard += self._take(category, room, _places(aboard, category, ledger), vehicle, ledger)

    def _take(
        self, category: Category, room: int, places: int, vehicle: Vehicle, ledger: Ledger
    ) -> list[Rider]:
        queue, taken, passed = self.queues[category], list[Rider](), 0
        # Those whom no other unit could take must ride now, even where the hospital is second best.
        must = len(queue) - self._room_elsewhere(category)
        # A second stretcher is filled whatever was offered, and so is any vehicle once all are full.
        capped = _floor(vehicle, category) > PAIR
        staying: set[Profile] = set()
        while len(taken) < room and passed < len(queue):
            who, optional = self._region.profile(queue[passed]), len(taken) >= must
            if optional and capped and len(taken) >= places and self._region.on_offer(who) is not None:
                break
            if (
                who in staying
                or ledger not in who.fit
                or (optional and self._better_elsewhere(who, vehicle, ledger))
            ):
                staying.add(who)
                passed += 1
            else:
                taken.append(queue.pop(passed))
        return taken

    def _room_elsewhere(self, category: Category) -> int:
        reds_first = len(self.queues["red"]) if category == "yellow" else 0
        return max(0, self._free.ground_room(category) - reds_first)

    def _better_elsewhere(self, who: Profile, vehicle: Vehicle, ledger: Ledger) -> bool:
        """Whether a specialty that this hospital lacks has a place for them. No one leaves a bus for that."""
        lacking = who.wants - ledger.specialties
        return bool(vehicle.stretchers and lacking) and not lacking.isdisjoint(
            self._region.on_offer(who) or ()
        )
