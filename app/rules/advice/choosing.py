"""Choosing a load's hospital: suitable first, then within what was offered, then soonest care."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from app.plans.schema import Vehicle
from app.rules.advice.ledger import Ledger
from app.rules.advice.values import Situation
from app.rules.capacity import place_colour
from app.rules.loads import Rider, is_child, trauma_level_for, unsuitable_reason
from app.vocabulary import Category

#: How many patients need a place of each colour.
Party = Mapping[Category, int]


def colour_of(rider: Rider) -> Category:
    """A patient with no colour of place, loaded against advice, is sent where a yellow would be."""
    return place_colour(rider.category) or "yellow"


@dataclass(frozen=True)
class Choice:
    ledger: Ledger
    #: How many of these hold for it: diverting, unsuitable.
    drawbacks: int
    #: The specialties that led to it.
    specialties: frozenset[str]


class Chooser:
    def __init__(self, situation: Situation) -> None:
        self._situation = situation
        self._settings = situation.plan.transport
        self.ledgers = [
            Ledger(each, self._settings) for each in situation.hospitals if each.status != "closed"
        ]
        self._known: dict[tuple[object, ...], tuple[int, list[Ledger]]] = {}

    def wants(self, rider: Rider) -> frozenset[str]:
        child = is_child(self._situation.plan, rider)
        return frozenset((*rider.needs, "pediatric") if child else rider.needs)

    def suits(self, rider: Rider, ledger: Ledger) -> bool:
        plan, trauma = self._situation.plan, self._situation.trauma
        return unsuitable_reason(plan, rider, ledger.hospital, trauma=trauma) is None

    def admits(self, rider: Rider, ledger: Ledger) -> bool:
        """Even as a last resort, an adult never goes to a children's hospital."""
        return not ledger.hospital.pediatric_only or is_child(self._situation.plan, rider)

    def candidates(self, riders: Sequence[Rider], *, helipad: bool = False) -> tuple[int, list[Ledger]]:
        """The hospitals with the fewest drawbacks for these riders, and how many that is."""
        kinds = {(each.category, is_child(self._situation.plan, each)): each for each in riders}
        key = (frozenset(kinds), helipad)
        if key not in self._known:
            scored = [
                (
                    (each.hospital.status != "open")
                    + any(not self.suits(one, each) for one in kinds.values()),
                    each,
                )
                for each in self.ledgers
                if (each.hospital.helipad or not helipad)
                and all(self.admits(one, each) for one in kinds.values())
            ]
            fewest = min((drawbacks for drawbacks, _ in scored), default=0)
            self._known[key] = fewest, [each for drawbacks, each in scored if drawbacks == fewest]
        return self._known[key]

    def has_place(self, rider: Rider, specialties: frozenset[str], *, besides: Ledger) -> bool:
        """Whether another hospital fit for this patient has a place, and any specialty that is named."""
        colour = colour_of(rider)
        return any(
            each.left[colour] > 0
            and each is not besides
            and (not specialties or specialties & each.specialties)
            for each in self.candidates([rider])[1]
        )

    def choose(
        self, riders: Sequence[Rider], vehicle: Vehicle, party: Callable[[Ledger], Party]
    ) -> Choice | None:
        """`riders` are certain to ride, the most urgent first. `party` gives who would go to a hospital."""
        lead, colour = riders[0], colour_of(riders[0])
        drawbacks, ledgers = self.candidates(riders, helipad=vehicle.needs_helipad)
        if not ledgers:
            return None
        if colour == "red" and self._situation.trauma:
            ledgers = self._best_trauma_care(lead, ledgers)
        # A bus is not turned aside for one walker's specialty.
        wanted = self.wants(lead) if vehicle.stretchers else frozenset()
        ledgers = _with_specialty(wanted, colour, ledgers)
        if not self._situation.soonest_first:
            ledgers = [each for each in ledgers if each.left[colour] > 0] or ledgers
            ledgers = _with_most_room(colour, party, ledgers)
        if colour == "green":
            ledgers = [
                each for each in ledgers if not each.trauma_centre and _holds(each, party(each))
            ] or ledgers
        far = vehicle.needs_helipad and self._settings.helicopters_go_far
        best = min(ledgers, key=lambda each: (self._cost(each, party(each), far=far), each.hospital.id))
        return Choice(best, drawbacks, wanted & best.specialties)

    def _best_trauma_care(self, rider: Rider, ledgers: list[Ledger]) -> list[Ledger]:
        """A lesser centre stays in the running only if the best have no place, or are much further."""
        child = is_child(self._situation.plan, rider)
        best = self._settings.best_trauma_level
        major = {
            each for each in ledgers if (trauma_level_for(each.hospital, child=child) or best + 1) <= best
        }
        nearest = min((each.travel for each in major if each.left["red"] > 0), default=None)
        if nearest is None:
            return ledgers
        return [
            each
            for each in ledgers
            if each in major or nearest > each.travel + self._settings.further_minutes
        ]

    def _cost(self, ledger: Ledger, party: Party, *, far: bool) -> float:
        """Mean minutes to care, with a red's minute worth several of anyone else's."""
        total = weight = 0.0
        for colour, count in party.items():
            worth = self._settings.red_weight if colour == "red" else 1
            total += worth * ledger.minutes_to_care(colour, count)
            weight += worth * count
        # For a helicopter sent far, distance counts in a hospital's favour and only the wait against it.
        known = ledger.hospital.travel_minutes is not None
        return total / weight - (2 * ledger.travel if far and known else 0)


def _with_specialty(wanted: frozenset[str], colour: Category, ledgers: list[Ledger]) -> list[Ledger]:
    if not wanted:
        return ledgers
    matches = [len(wanted & each.specialties) if each.left[colour] > 0 else 0 for each in ledgers]
    most = max(matches)
    return [each for each, count in zip(ledgers, matches, strict=True) if count == most]


def _holds(ledger: Ledger, party: Party) -> bool:
    return all(ledger.left[colour] >= count for colour, count in party.items())


def _with_most_room(
    colour: Category, party: Callable[[Ledger], Party], ledgers: list[Ledger]
) -> list[Ledger]:
    """Those with places for all aboard, or else those that can place most of the most urgent."""
    if roomy := [each for each in ledgers if _holds(each, party(each))]:
        return roomy
    placed = [max(0, min(each.left[colour], party(each)[colour])) for each in ledgers]
    most = max(placed)
    return [each for each, count in zip(ledgers, placed, strict=True) if count == most]
