"""Which of a patient's assessments decides their colour."""

from collections.abc import Sequence
from datetime import datetime
from typing import Protocol, TypeVar

from app.vocabulary import URGENCY, Category


class Assessed(Protocol):
    @property
    def id(self) -> int: ...
    @property
    def category(self) -> Category | None: ...
    @property
    def occurred_at(self) -> datetime: ...
    @property
    def contested(self) -> bool: ...


A = TypeVar("A", bound=Assessed)


def standing(assessments: Sequence[A]) -> A | None:
    """The one that happened last, whatever order they arrived in.

    While a tag may be on two people, the most urgent stands among the clashing entries and the
    latest re-triage since the first of them.
    """
    latest_first = sorted((each for each in assessments if each.category), key=_when, reverse=True)
    candidates = [each for each in latest_first if each.contested]
    first = min((each for each in assessments if each.contested), key=lambda each: each.id, default=None)
    latest = next((each for each in latest_first if not each.contested), None)
    if latest and (first is None or first.category is None or _when(latest) > _when(first)):
        candidates = sorted([latest, *candidates], key=_when, reverse=True)
    return min(candidates, key=lambda each: URGENCY.index(each.category), default=None)


def _when(assessment: Assessed) -> tuple[datetime, int]:
    return assessment.occurred_at, assessment.id
