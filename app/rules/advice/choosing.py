"""Choosing a load's hospital: suitable first, then within what was offered, then soonest care."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import inf

from app.plans.contents import Vehicle
from app.rules.advice.ledger import Ledger, party_of
from app.rules.advice.region import Profile, Region
from app.rules.advice.values import Situation
from app.rules.loads import Rider

#: A load of more than a patient and a second stretcher is a crowd.
PAIR = 2

#: The hospitals that a rule prefers, and what it holds against the others.
Preference = tuple[list[Ledger], str]


@dataclass(frozen=True)
class Choice:
    ledger: Ledger
    #: How many of these hold for those certain to ride: diverting, unsuitable.
    drawbacks: int
    #: The nearest hospital that was as fit, and what ruled it out. None if the nearest was chosen.
    passed_over: tuple[Ledger, str] | None


def choose(
    situation: Situation,
    region: Region,
    vehicle: Vehicle | None,
    riders: Sequence[Rider],
    company: Sequence[Rider] = (),
) -> Choice | None:
    """`riders` are certain to ride, the most urgent first. `company` will join them if the hospital suits."""
    shortlist = region.shortlist(riders, helipad=bool(vehicle and vehicle.needs_helipad))
    if not shortlist.ledgers:
        return None
    nearest, objection = shortlist.ledgers[0], None
    contest = _Contest(situation, region, vehicle, [*riders, *company], shortlist.ledgers)
    for preferred, against in contest.preferences():
        contest.ledgers = preferred or contest.ledgers
        if contest.ledgers[0] is not nearest:
            objection = objection or against
        if len(contest.ledgers) == 1:
            break
    return Choice(contest.ledgers[0], shortlist.drawbacks, (nearest, objection) if objection else None)


class _Contest:
    """Each rule narrows `ledgers`, which stay nearest first. A rule that no hospital meets is skipped."""

    def __init__(
        self,
        situation: Situation,
        region: Region,
        vehicle: Vehicle | None,
        load: list[Rider],
        ledgers: list[Ledger],
    ) -> None:
        self.situation, self.ledgers = situation, ledgers
        self.load = [region.profile(each) for each in load]
        self.settings = situation.plan.transport
        self.first, self.red = self.load[0], load[0].category == "red"
        self.colour, self.party = self.first.colour, party_of(load)
        self.peers = [region.profile(each) for each in load if each.category == load[0].category]
        self.crowd = len(load) > PAIR
        self.bus = bool(vehicle and not vehicle.stretchers and self.colour == "green")
        self.far = bool(vehicle and vehicle.needs_helipad and self.settings.helicopters_go_far)

    def preferences(self) -> Iterator[Preference]:
        within_offers = not self.situation.soonest_first
        if len(self.peers) > 1 and (self.red or self.crowd):
            yield self._fit_for(self.peers)
        if self.red and self.situation.trauma:
            yield self._best_trauma_care()
        if within_offers:
            yield self._with_places(1), f"it has no {self.colour} bed left"
        if self.crowd:
            yield self._fit_for(self.load)
        if not self.bus:
            yield from self._specialties()
        if len(self.load) == PAIR and self.first.child:
            yield self._fit_for(self.load)
        if within_offers and len(self.load) > 1:
            yield self._most_room()
        if self.colour == "green":
            others = [each for each in self.ledgers if not each.trauma_centre and each.holds(self.party)]
            yield others, self._against_greens()
        yield self._furthest() if self.far else self._soonest()

    def _fit_for(self, profiles: Sequence[Profile]) -> Preference:
        fit = frozenset.intersection(*{each.fit for each in profiles})
        return [each for each in self.ledgers if each in fit], "it does not suit everyone in the load"

    def _with_places(self, count: int) -> list[Ledger]:
        colour = self.colour
        return [each for each in self.ledgers if each.left[colour] >= count]

    def _best_trauma_care(self) -> Preference:
        """A lesser centre stays in the running only if the best have no place, or are much further."""
        major = self.first.major
        placed = (each.travel for each in self.ledgers if each in major and each.left["red"] > 0)
        limit = next(placed, inf) - self.settings.further_minutes
        return (
            [each for each in self.ledgers if each in major or each.travel < limit],
            f"it is not a trauma center of level {self.settings.best_trauma_level} or better",
        )

    def _specialties(self) -> Iterator[Preference]:
        """The first patient's come first. Others of that colour are heeded where all of them have places."""
        for wanted in dict.fromkeys(each.wants for each in self.peers if each.wants):
            own = wanted == self.first.wants and not self.crowd
            yield self._with_specialty(wanted, 1 if own else len(self.peers))

    def _with_specialty(self, wanted: frozenset[str], places: int) -> Preference:
        matches = {each: len(wanted & each.specialties) for each in self._with_places(places)}
        most, nearest = max(matches.values(), default=0), self.ledgers[0].specialties
        best = [each for each, count in matches.items() if count == most] if most else []
        if len(wanted & nearest) < most:
            return best, f"it has no {' or '.join(sorted(wanted - nearest))} care"
        return best, f"it has too few {self.colour} beds left"

    def _most_room(self) -> Preference:
        """Those with places for all aboard, or else those that can place most of the most urgent."""
        roomy = [each for each in self.ledgers if each.holds(self.party)]
        if not roomy:
            most = min(len(self.peers), max(each.left[self.colour] for each in self.ledgers))
            roomy = self._with_places(most) if most > 0 else []
        return roomy, "it has too few beds for everyone in the load"

    def _against_greens(self) -> str:
        if self.ledgers[0].trauma_centre:
            return "greens spare the trauma centers"
        return "it has too few beds for everyone in the load"

    def _soonest(self) -> Preference:
        best, least = self.ledgers[0], inf
        for each in self.ledgers:
            if each.travel >= least:
                break
            if (minutes := each.travel + each.mean_wait(self.party)) < least:
                best, least = each, minutes
        return [best], "care would begin later there, after the wait for a bed"

    def _furthest(self) -> Preference:
        """Distance counts in a hospital's favour, if it is known, and only the wait against it."""
        best = max(
            self.ledgers, key=lambda each: (each.hospital.travel_minutes or 0) - each.mean_wait(self.party)
        )
        nearest = self.ledgers[0].hospital.travel_minutes
        if nearest is None and best.hospital.travel_minutes:
            return [best], "helicopters go far, and its travel time is unknown"
        if (best.hospital.travel_minutes or 0) > (nearest or 0):
            return [best], "helicopters go far, which leaves the near hospitals to ambulances"
        return [best], "the wait for a bed would be longer there"
