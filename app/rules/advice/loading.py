"""Deciding who rides in what: reds, then yellows, then greens."""

from collections import Counter
from collections.abc import Callable, Sequence

from app.plans.schema import Vehicle
from app.rules.advice import explaining
from app.rules.advice.choosing import Choice, Chooser, Party, colour_of
from app.rules.advice.ledger import Ledger
from app.rules.advice.values import Advice, Carrier, Proposal, Situation
from app.rules.loads import Rider, hold_reason, is_child
from app.vocabulary import URGENCY, Category

#: Who may share a vehicle with its most urgent patient, in the order they are taken.
COMPANY: dict[Category, tuple[Category, ...]] = {
    "red": ("red", "yellow"),
    "yellow": ("yellow",),
    "gray": ("gray",),
    "green": ("green",),
}


def advise(situation: Situation) -> Advice:
    return _Loader(situation).advice()


def room_for(vehicle: Vehicle, category: Category) -> int:
    if category == "green":
        return 0 if vehicle.needs_helipad else vehicle.walking
    return min(vehicle.max_red, vehicle.stretchers) if category == "red" else vehicle.stretchers


class _Loader:
    def __init__(self, situation: Situation) -> None:
        self.situation, self.plan = situation, situation.plan
        self.chooser = Chooser(situation)
        self.urgent_waiting = any(each.category in ("red", "yellow") for each in situation.waiting)
        self.held: dict[int, str] = {}
        self.queues: dict[Category, list[Rider]] = {category: [] for category in COMPANY}
        for rider in situation.waiting:
            if reason := hold_reason(rider, urgent_waiting=self.urgent_waiting):
                self.held[rider.id] = f"The patient {reason}."
            elif rider.category:
                self.queues[rider.category].append(rider)
        self.vehicles = {kind: each.vehicle for kind, each in self.plan.unit_kinds.items() if each.vehicle}
        #: By kind, the units not yet given a load.
        self.free: dict[str, list[Carrier]] = {
            kind: [] for kind, each in self.vehicles.items() if each.advised
        }
        for unit in situation.units:
            if unit.kind in self.free:
                self.free[unit.kind].append(unit)

    def advice(self) -> Advice:
        destinations = self._destinations()
        loads = []
        left: list[Rider] = []
        for queue in self.queues.values():
            while queue:
                lead = queue.pop(0)
                if proposal := self._load(lead):
                    loads.append(proposal)
                else:
                    left.append(lead)
        return Advice(
            loads=loads,
            destinations=destinations,
            waiting=self.held | explaining.why_waiting(self.situation, self.chooser, left),
            idle=explaining.why_idle(self.situation, loads),
            missing=explaining.what_is_missing(self.situation),
        )

    def _destinations(self) -> list[Proposal]:
        """Loaded units take their places first, since their patients are already aboard."""
        aboard = [
            (load.unit, sorted(load.riders, key=lambda each: URGENCY.index(each.category)))
            for load in self.situation.loaded
            if load.riders and load.unit.kind in self.vehicles
        ]
        proposals = []
        for unit, riders in sorted(aboard, key=lambda load: URGENCY.index(load[1][0].category)):
            if choice := self.chooser.choose(riders, self.vehicles[unit.kind], _always(_party(riders))):
                proposals.append(self._commit(unit, riders, choice))
        return proposals

    def _kinds_for(self, category: Category) -> list[str]:
        """The best kind free on the ground, and the best in the air."""

        def preference(kind: str) -> tuple[int, int]:
            vehicle, als = self.vehicles[kind], self.plan.unit_kinds[kind].als
            if category == "green":
                return -vehicle.walking, als
            return (not als, vehicle.stretchers) if category == "red" else (vehicle.stretchers, als)

        able = [
            kind for kind, units in self.free.items() if units and room_for(self.vehicles[kind], category)
        ]
        best = {self.vehicles[kind].needs_helipad: kind for kind in sorted(able, key=preference)[::-1]}
        return list(best.values())

    def _load(self, lead: Rider) -> Proposal | None:
        category, colour = lead.category or "yellow", colour_of(lead)
        options = []
        for kind in self._kinds_for(category):
            vehicle = self.vehicles[kind]
            if choice := self.chooser.choose([lead], vehicle, self._possible_party(lead, vehicle)):
                unplaced = choice.ledger.left[colour] <= 0 and not self.situation.soonest_first
                lacks_als = category == "red" and not self.plan.unit_kinds[kind].als
                options.append(((choice.drawbacks, unplaced, lacks_als, vehicle.needs_helipad), kind, choice))
        if not options:
            return None
        _, kind, choice = min(options, key=lambda option: option[0])
        unit = self.free[kind].pop(0)
        return self._commit(unit, self._board(lead, self.vehicles[kind], choice.ledger), choice)

    def _room(self, vehicle: Vehicle, category: Category, aboard: Sequence[Rider]) -> int:
        floor = vehicle.walking if category == "green" else vehicle.stretchers
        alike = sum(each.category == category for each in aboard)
        return min(floor - len(aboard), room_for(vehicle, category) - alike)

    def _possible_party(self, lead: Rider, vehicle: Vehicle) -> Callable[[Ledger], Party]:
        """The fullest load that could go with this patient: to most hospitals, and to one for children."""

        def fullest(children_only: bool) -> Party:
            aboard = [lead]
            for category in COMPANY[lead.category or "yellow"]:
                queue = self.queues[category]
                able = [each for each in queue if is_child(self.plan, each)] if children_only else queue
                aboard += able[: self._room(vehicle, category, aboard)]
            return _party(aboard)

        general = fullest(False)
        children = fullest(True) if is_child(self.plan, lead) else general
        return lambda ledger: children if ledger.hospital.pediatric_only else general

    def _board(self, lead: Rider, vehicle: Vehicle, ledger: Ledger) -> list[Rider]:
        aboard = [lead]
        for category in COMPANY[lead.category or "yellow"]:
            queue = self.queues[category]
            # Those whom no other unit could take must ride now, even where the hospital is second best.
            must = len(queue) - self._spare(category)
            room, passed = self._room(vehicle, category, aboard), 0
            while room > 0 and passed < len(queue):
                rider = queue[passed]
                if self.chooser.admits(rider, ledger) and (
                    must > 0 or self._as_good(rider, vehicle, ledger, aboard)
                ):
                    aboard.append(queue.pop(passed))
                    room, must = room - 1, must - 1
                else:
                    passed += 1
        return aboard

    def _spare(self, category: Category) -> int:
        """How many of this colour the other units on the ground can still take."""
        ground = [(self.vehicles[kind], len(units)) for kind, units in self.free.items()]
        room = sum(
            room_for(vehicle, category) * count for vehicle, count in ground if not vehicle.needs_helipad
        )
        return max(0, room - len(self.queues["red"])) if category == "yellow" else room

    def _as_good(self, rider: Rider, vehicle: Vehicle, ledger: Ledger, aboard: Sequence[Rider]) -> bool:
        """Whether this patient loses nothing by riding along instead of going in another unit."""
        colour = colour_of(rider)
        if ledger not in self.chooser.candidates([rider])[1]:
            return False
        lacking = self.chooser.wants(rider) - ledger.specialties if vehicle.stretchers else frozenset()
        if lacking and self.chooser.has_place(rider, lacking, besides=ledger):
            return False
        placed = ledger.left[colour] > sum(colour_of(each) == colour for each in aboard)
        return (
            placed
            or self.situation.soonest_first
            or not self.chooser.has_place(rider, frozenset(), besides=ledger)
        )

    def _commit(self, unit: Carrier, riders: Sequence[Rider], choice: Choice) -> Proposal:
        proposal = explaining.propose(
            self.situation, unit, riders, choice, urgent_waiting=self.urgent_waiting
        )
        choice.ledger.take(_party(riders))
        return proposal


def _party(riders: Sequence[Rider]) -> Party:
    return Counter(colour_of(each) for each in riders)


def _always(party: Party) -> Callable[[Ledger], Party]:
    return lambda _ledger: party
