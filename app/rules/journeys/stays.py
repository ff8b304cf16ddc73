"""Which hospital a patient reached, when several people have spoken of one arrival."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from app.rules.journeys.words import hospital_of, knew, saying
from app.rules.statements import Said
from app.vocabulary import Outcome


@dataclass(frozen=True)
class Sighting:
    """An arrival or an outcome. Either puts the patient at a hospital."""

    said: Said
    #: Where their load was going at the time.
    bound_for: int | None

    @property
    def hospital_id(self) -> int | None:
        return hospital_of(self.said) or self.bound_for


@dataclass(eq=False)
class Stay:
    hospital_id: int | None
    #: Where they were expected, if that was somewhere else.
    expected_at_id: int | None
    said: list[Said] = field(default_factory=list)

    @property
    def began_at(self) -> datetime:
        return min(each.occurred_at for each in self.said)

    @property
    def last_outcome(self) -> Said | None:
        return next(reversed(saying(self.said, "outcome")), None)

    @property
    def outcome(self) -> Outcome | None:
        return self.last_outcome.value["outcome"] if self.last_outcome else None


def _corrects(said: Said, stays: Sequence[Stay]) -> bool:
    """Only someone who speaks for every hospital, and had seen the arrival, can say that it was wrong."""
    seen = said.seen is not None and all(knew(said, stay.said[0]) for stay in stays)
    return bool(said.value.get("corrects")) and (seen or bool(said.value.get("live")))


def _yields(said: Said, stay: Stay) -> bool:
    """A word that names no hospital overrules none. Nor does one about the rest of a load."""
    first = stay.said[0]
    about_the_rest = said.value.get("live") or (not first.value.get("everyone") and knew(said, first))
    return hospital_of(said) is None or bool(said.value.get("everyone") and about_the_rest)


def stays(sightings: Iterable[Sighting]) -> list[Stay]:
    """One for each hospital that still claims the patient. The one that stands comes last."""
    found: list[Stay] = []
    for each in sightings:
        there = each.hospital_id
        stay = next((stay for stay in found if stay.hospital_id == there), None)
        if not found:
            planned = each.said.value.get("expected_at_id") or each.bound_for
            found = [Stay(there, planned if planned != there else None)]
        elif found[-1].hospital_id is None:
            found[-1].hospital_id = there
        elif _yields(each.said, found[-1]):
            if stay:
                stay.said.append(each.said)
            continue
        elif _corrects(each.said, found):
            found = [stay or Stay(there, found[-1].hospital_id, found[-1].said)]
        else:
            found = [
                *(other for other in found if other is not stay),
                stay or Stay(there, found[-1].hospital_id),
            ]
        found[-1].said.append(each.said)
    return found
