"""The units that have no load yet, and which of them to use first."""

from collections import deque

from app.plans.contents import Vehicle
from app.rules.advice.values import Carrier, Situation
from app.vocabulary import Category


def room_for(vehicle: Vehicle, category: Category) -> int:
    """How many of this category an empty vehicle is advised to take. No one who can walk is flown."""
    if category == "green":
        return 0 if vehicle.needs_helipad else vehicle.walking
    return vehicle.max_red if category == "red" else vehicle.stretchers


class FreeUnits:
    def __init__(self, situation: Situation) -> None:
        self._kinds = situation.plan.unit_kinds
        self.vehicles = {
            kind: each.vehicle for kind, each in self._kinds.items() if each.vehicle and each.vehicle.advised
        }
        #: By kind, each unit with its turn in staging.
        self._free: dict[str, deque[tuple[int, Carrier]]] = {kind: deque() for kind in self.vehicles}
        for turn, unit in enumerate(situation.units):
            if unit.kind in self._free and not unit.unavailable:
                self._free[unit.kind].append((turn, unit))

    def kinds_for(self, category: Category) -> list[str]:
        """The best kind free on the ground, then the best in the air."""
        able = [
            kind for kind, units in self._free.items() if units and room_for(self.vehicles[kind], category)
        ]
        best: dict[bool, str] = {}
        for kind in sorted(able, key=lambda each: self._rank(each, category)):
            best.setdefault(self.vehicles[kind].needs_helipad, kind)
        return [kind for _, kind in sorted(best.items())]

    def _rank(self, kind: str, category: Category) -> tuple[int, int, int]:
        """Reds take ALS and the others spare it. Stretchers take the smallest vehicle, greens the largest."""
        vehicle, als, turn = self.vehicles[kind], self._kinds[kind].als, self._free[kind][0][0]
        if category == "green":
            return -vehicle.walking, als, turn
        return (not als, vehicle.stretchers, turn) if category == "red" else (vehicle.stretchers, als, turn)

    def take(self, kind: str) -> Carrier:
        return self._free[kind].popleft()[1]

    def ground_room(self, category: Category) -> int:
        ground = ((each, kind) for kind, each in self.vehicles.items() if not each.needs_helipad)
        return sum(room_for(vehicle, category) * len(self._free[kind]) for vehicle, kind in ground)
