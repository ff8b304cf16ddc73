"""A hospital's places: what it offered, and what has been taken since."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from app.vocabulary import Category


@dataclass(frozen=True)
class Places:
    """The places of one colour at one hospital."""

    #: None until the hospital reports: unknown is not zero.
    offered: int | None = None
    sent: int = 0
    reported_at: datetime | None = None

    @property
    def left(self) -> int | None:
        return None if self.offered is None else self.offered - self.sent


def place_colour(category: Category | None) -> Category | None:
    """The colour of place that a patient takes. An expectant patient needs a red one."""
    if category == "gray":
        return "red"
    return None if category == "black" else category


def count_places(
    offered: int | None, reported_at: datetime | None, arrivals: Iterable[datetime | None]
) -> Places:
    """`arrivals` has one item for each patient sent: when they arrived, or None if they have not yet.

    A report means places free at that moment, so it already allows for whoever had arrived by then.
    """
    sent = sum(arrived is None or reported_at is None or arrived > reported_at for arrived in arrivals)
    return Places(offered, sent, reported_at)
