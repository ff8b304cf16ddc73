"""Working out the advice, one load at a time: reds, then yellows, then greens."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from app.rules.advice import explaining, leftovers
from app.rules.advice.boarding import Boarding
from app.rules.advice.choosing import Choice, choose
from app.rules.advice.fleet import FreeUnits
from app.rules.advice.region import Region
from app.rules.advice.values import Advice, Carrier, Proposal, Situation
from app.rules.loads import Rider, hold_reason
from app.vocabulary import COLOURS, URGENCY, Category


def advise(situation: Situation, *, most: int | None = None) -> Advice:
    """With `most`, it stops at that many loads and does not say why the rest wait."""
    loader = _Loader(situation)
    return loader.advice() if most is None else loader.first(most)


class _Option(NamedTuple):
    kind: str
    choice: Choice
    company: list[Rider]


class _Loader:
    def __init__(self, situation: Situation) -> None:
        self.situation, self.kinds = situation, situation.plan.unit_kinds
        self.region, self.free = Region(situation), FreeUnits(situation)
        self.urgent_waiting = any(each.category in ("red", "yellow") for each in situation.waiting)
        self.held = {
            each.id: f"The patient {reason}."
            for each in situation.waiting
            if each.contaminated or each.trapped or each.category not in COLOURS
            if (reason := hold_reason(each, urgent_waiting=self.urgent_waiting))
        }
        held = self.held
        fit = [each for each in situation.waiting if each.id not in held] if held else situation.waiting
        self.boarding = Boarding(fit, self.region, self.free)

    def advice(self) -> Advice:
        destinations = self._destinations()
        loads = [load for category in self.boarding.queues for load in self._loads(category)]
        accounted = {*self.held, *(rider.id for load in loads for rider in load.riders)}
        left = [each for each in self.situation.waiting if each.id not in accounted]
        return Advice(
            loads=loads,
            destinations=destinations,
            waiting=self.held | leftovers.why_waiting(self.situation, self.region, left),
            idle=leftovers.why_idle(self.situation, loads, destinations),
            missing=leftovers.what_is_missing(self.situation),
        )

    def first(self, most: int) -> Advice:
        destinations = self._destinations()
        found = (load for category in self.boarding.queues for load in self._loads(category))
        loads = list(islice(found, most + 1))
        return Advice(
            loads[:most], destinations, {}, {}, leftovers.what_is_missing(self.situation), len(loads) <= most
        )

    def _destinations(self) -> list[Proposal]:
        """Loaded units take their places first, since their patients are already aboard."""
        aboard = [
            (load.unit, sorted(load.riders, key=lambda each: URGENCY.index(each.category)))
            for load in self.situation.loaded
            if load.riders
        ]
        proposals = []
        for unit, riders in sorted(aboard, key=lambda load: URGENCY.index(load[1][0].category)):
            if choice := choose(self.situation, self.region, self.kinds[unit.kind].vehicle, riders):
                proposals.append(self._commit(unit, riders, choice))
        return proposals

    def _loads(self, category: Category) -> Iterator[Proposal]:
        queue = self.boarding.queues[category]
        kinds = self.free.kinds_for(category)
        while queue and kinds:
            lead = queue.pop(0)
            if option := self._best_option(lead, kinds):
                yield self._load(lead, option)
                kinds = self.free.kinds_for(category)

    def _best_option(self, lead: Rider, kinds: Sequence[str]) -> _Option | None:
        """A helicopter is weighed only when the ground has no unit or, for a red, no ALS."""
        options = []
        for kind in kinds:
            vehicle = self.free.vehicles[kind]
            company = self.boarding.company(lead, vehicle)
            if choice := choose(self.situation, self.region, vehicle, [lead], company):
                options.append(_Option(kind, choice, company))
                if lead.category != "red" or self.kinds[kind].als:
                    break
        if len(options) > 1:
            options.sort(key=lambda each: self._rank(lead, each))
        return options[0] if options else None

    def _rank(self, red: Rider, option: _Option) -> tuple[int, ...]:
        """The better hospital, and then ALS."""
        ledger, who = option.choice.ledger, self.region.profile(red)
        return (
            option.choice.drawbacks,
            ledger.left["red"] <= 0 and not self.situation.soonest_first,
            self.situation.trauma and ledger not in who.major,
            len(who.wants - ledger.specialties),
            not self.kinds[option.kind].als,
        )

    def _load(self, lead: Rider, option: _Option) -> Proposal:
        unit, vehicle = self.free.take(option.kind), self.free.vehicles[option.kind]
        aboard, expected, choice = [lead], [lead, *option.company], option.choice
        self.boarding.fill(aboard, vehicle, choice.ledger)
        # Who rides depends on the hospital, and the hospital on who rides. A load only grows, so this ends.
        while aboard != expected:
            expected, bound_for = list(aboard), choice.ledger
            choice = choose(self.situation, self.region, vehicle, aboard) or choice
            if choice.ledger is not bound_for:
                self.boarding.fill(aboard, vehicle, choice.ledger)
        return self._commit(unit, aboard, choice)

    def _commit(self, unit: Carrier, riders: Sequence[Rider], choice: Choice) -> Proposal:
        proposal = explaining.propose(
            self.situation, self.region, unit, riders, choice, urgent_waiting=self.urgent_waiting
        )
        self.region.send(riders, choice.ledger)
        return proposal
