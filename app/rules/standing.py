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

    While a tag may be on two people, no less urgent result can displace a contested one.
    """
    coloured = [each for each in assessments if each.category]
    latest_first = sorted(coloured, key=lambda each: (each.occurred_at, each.id), reverse=True)
    candidates = latest_first[:1] + [each for each in latest_first if each.contested]
    return min(candidates, key=lambda each: URGENCY.index(each.category), default=None)
