"""The hospitals that are not closed, and which of them suit whom."""

from collections.abc import Sequence
from dataclasses import dataclass

from app.rules.advice.ledger import Ledger, colour_of
from app.rules.advice.values import Situation
from app.rules.loads import Rider, is_child, trauma_level_for, unsuitable_reason


@dataclass(frozen=True)
class Shortlist:
    #: Nearest first.
    ledgers: list[Ledger]
    #: How many of these hold for each of them: diverting, unsuitable.
    drawbacks: int


class Region:
    def __init__(self, situation: Situation) -> None:
        self._plan, self._trauma = situation.plan, situation.trauma
        settings = situation.plan.transport
        usable = (Ledger(each, settings) for each in situation.hospitals if each.status != "closed")
        self.ledgers = sorted(usable, key=lambda each: (each.travel, each.hospital.id))
        self._shortlists: dict[tuple[object, ...], Shortlist] = {}
        self._fit: dict[tuple[object, ...], frozenset[Ledger]] = {}
        self._on_offer: dict[tuple[object, ...], frozenset[str] | None] = {}
        self._major = {child: self._major_centres(child=child) for child in (False, True)}

    def _major_centres(self, *, child: bool) -> frozenset[Ledger]:
        best = self._plan.transport.best_trauma_level
        levels = ((each, trauma_level_for(each.hospital, child=child)) for each in self.ledgers)
        return frozenset(each for each, level in levels if level and level <= best)

    def major_centres(self, rider: Rider) -> frozenset[Ledger]:
        """The trauma centres of the levels that a red should go to first."""
        return self._major[is_child(self._plan, rider)]

    def wants(self, rider: Rider) -> frozenset[str]:
        return frozenset((*rider.needs, "pediatric") if is_child(self._plan, rider) else rider.needs)

    def fit_for(self, rider: Rider, *, helipad: bool = False) -> frozenset[Ledger]:
        """The open hospitals that suit this patient or, failing any, the last resorts."""
        key = rider.category == "red", is_child(self._plan, rider), helipad
        fit = self._fit.get(key)
        if fit is None:
            fit = self._fit[key] = frozenset(self._fewest_drawbacks([rider], helipad=helipad).ledgers)
        return fit

    def shortlist(self, riders: Sequence[Rider], *, helipad: bool = False) -> Shortlist:
        """The hospitals fit for each of these patients or, if they share none, the least bad for all."""
        samples = {(each.category == "red", is_child(self._plan, each)): each for each in riders}
        key = (frozenset(samples), helipad)
        if key not in self._shortlists:
            found = self._fewest_drawbacks(list(samples.values()), helipad=helipad)
            fit = [self.fit_for(each, helipad=helipad) for each in samples.values()]
            shared = [each for each in found.ledgers if all(each in ledgers for ledgers in fit)]
            self._shortlists[key] = Shortlist(shared or found.ledgers, found.drawbacks)
        return self._shortlists[key]

    def _fewest_drawbacks(self, riders: list[Rider], *, helipad: bool) -> Shortlist:
        # Even as a last resort, an adult never goes to a children's hospital.
        children = all(is_child(self._plan, each) for each in riders)
        scores = {
            each: (each.hospital.status != "open") + self._unsuitable(each, riders)
            for each in self.ledgers
            if (each.hospital.helipad or not helipad) and (children or not each.hospital.pediatric_only)
        }
        fewest = min(scores.values(), default=0)
        return Shortlist([each for each, score in scores.items() if score == fewest], fewest)

    def _unsuitable(self, ledger: Ledger, riders: list[Rider]) -> bool:
        return any(
            unsuitable_reason(self._plan, each, ledger.hospital, trauma=self._trauma) for each in riders
        )

    def on_offer(self, rider: Rider) -> frozenset[str] | None:
        """The specialties at the hospitals fit for this patient that have a place. None if all are full."""
        key = rider.category, is_child(self._plan, rider)
        if key not in self._on_offer:
            colour = colour_of(rider)
            placed = [each.specialties for each in self.fit_for(rider) if each.left[colour] > 0]
            self._on_offer[key] = frozenset().union(*placed) if placed else None
        return self._on_offer[key]

    def send(self, riders: Sequence[Rider], ledger: Ledger) -> None:
        ledger.take(riders)
        self._on_offer.clear()
