"""The hospitals that are not closed, and which of them suit whom."""

from collections.abc import Sequence
from dataclasses import dataclass

from app.rules.advice.ledger import Ledger, colour_of
from app.rules.advice.values import Situation
from app.rules.loads import Rider, is_child, trauma_level_for, unsuitable_reason
from app.vocabulary import Category


@dataclass(frozen=True)
class Shortlist:
    #: Nearest first.
    ledgers: list[Ledger]
    #: How many of these hold for each of them: diverting, unsuitable.
    drawbacks: int


@dataclass(frozen=True, eq=False)
class Profile:
    """What decides a patient's hospital. Patients who are alike in it share one object."""

    colour: Category
    child: bool
    wants: frozenset[str]
    #: The open hospitals that suit them or, failing any, the last resorts.
    fit: frozenset[Ledger]
    #: The trauma centres of the levels that a red should go to first.
    major: frozenset[Ledger]


def _grade(rider: Rider) -> Category:
    """Only reds need a trauma center, and only greens may go to a shelter. All others are alike in this."""
    return rider.category if rider.category in ("red", "green") else "yellow"


class Region:
    def __init__(self, situation: Situation) -> None:
        self._plan, self._trauma = situation.plan, situation.trauma
        settings = situation.plan.transport
        usable = (Ledger(each, settings) for each in situation.hospitals if each.status != "closed")
        self.ledgers = sorted(usable, key=lambda each: (each.travel, each.hospital.id))
        self._shortlists: dict[tuple[object, ...], Shortlist] = {}
        self._alike: dict[tuple[object, ...], Profile] = {}
        self._profiles: dict[int, Profile] = {}
        self._on_offer: dict[tuple[object, ...], frozenset[str] | None] = {}
        self._major = {child: self._major_centres(child=child) for child in (False, True)}

    def _major_centres(self, *, child: bool) -> frozenset[Ledger]:
        best = self._plan.transport.best_trauma_level
        levels = ((each, trauma_level_for(each.hospital, child=child)) for each in self.ledgers)
        return frozenset(each for each, level in levels if level and level <= best)

    def profile(self, rider: Rider) -> Profile:
        profile = self._profiles.get(rider.id)
        if profile is None:
            child = is_child(self._plan, rider)
            key = rider.category, child, rider.needs
            if key not in self._alike:
                wants = frozenset((*rider.needs, "pediatric") if child else rider.needs)
                fit = frozenset(self.shortlist([rider]).ledgers)
                self._alike[key] = Profile(colour_of(rider), child, wants, fit, self._major[child])
            profile = self._profiles[rider.id] = self._alike[key]
        return profile

    def shortlist(self, riders: Sequence[Rider], *, helipad: bool = False) -> Shortlist:
        """The hospitals fit for each of these patients or, if they share none, the least bad for all."""
        samples = {(_grade(each), is_child(self._plan, each)): each for each in riders}
        key = frozenset(samples), helipad
        if key not in self._shortlists:
            found = self._fewest_drawbacks(list(samples.values()), helipad=helipad)
            shared = found.ledgers
            for rider in samples.values() if len(samples) > 1 else ():
                own = self.shortlist([rider], helipad=helipad).ledgers
                shared = [each for each in shared if each in own]
            self._shortlists[key] = Shortlist(shared or found.ledgers, found.drawbacks)
        return self._shortlists[key]

    def _fewest_drawbacks(self, riders: list[Rider], *, helipad: bool) -> Shortlist:
        # Even as a last resort, an adult never goes to a children's hospital, and only greens to a shelter.
        greens = all(each.category == "green" for each in riders)
        children = all(is_child(self._plan, each) for each in riders)
        scores = {
            each: (each.hospital.status != "open") + self._unsuitable(each, riders)
            for each in self.ledgers
            if (each.hospital.helipad or not helipad) and (children or not each.hospital.pediatric_only)
            if greens or not each.hospital.shelter
        }
        fewest = min(scores.values(), default=0)
        return Shortlist([each for each, score in scores.items() if score == fewest], fewest)

    def _unsuitable(self, ledger: Ledger, riders: list[Rider]) -> bool:
        return any(
            unsuitable_reason(self._plan, each, ledger.hospital, trauma=self._trauma) for each in riders
        )

    def on_offer(self, profile: Profile) -> frozenset[str] | None:
        """The specialties at the hospitals fit for a patient that have a place. None if all are full."""
        key = profile.colour, profile.fit
        if key not in self._on_offer:
            placed = [each.specialties for each in profile.fit if each.left[profile.colour] > 0]
            self._on_offer[key] = frozenset().union(*placed) if placed else None
        return self._on_offer[key]

    def send(self, riders: Sequence[Rider], ledger: Ledger) -> None:
        ledger.take(riders)
        self._on_offer.clear()
