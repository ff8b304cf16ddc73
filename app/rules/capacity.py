"""A hospital's places: what it offered, and what has been taken since."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime

from app.vocabulary import Category

NON_CRITICAL: tuple[Category, ...] = ("yellow", "green")


@dataclass(frozen=True)
class Places:
    """The places of one colour at one hospital."""

    #: None until the hospital reports: unknown is not zero.
    offered: int | None = None
    sent: int = 0
    reported_at: datetime | None = None
    #: One figure covers yellows and greens together, and `sent` counts both.
    shared: bool = False

    @property
    def left(self) -> int | None:
        return None if self.offered is None else self.offered - self.sent


def place_colour(category: Category | None) -> Category | None:
    """The colour of place that a patient takes. An expectant patient needs a red one."""
    if category == "gray":
        return "red"
    return None if category == "black" else category


def competing(places: Mapping[Category, Places], colour: Category) -> tuple[Category, ...]:
    """The colours of patient that take this colour's places."""
    return NON_CRITICAL if places[colour].shared else (colour,)


def counts_against(reported_at: datetime | None, arrived_at: datetime | None) -> bool:
    """A report means places free at that moment, so it already allows for whoever had arrived by then."""
    return arrived_at is None or reported_at is None or arrived_at > reported_at


def count_places(
    offered: int | None,
    reported_at: datetime | None,
    arrivals: Iterable[datetime | None],
    *,
    shared: bool = False,
) -> Places:
    """`arrivals` has one item for each patient sent: when they arrived, or None if they have not yet."""
    return Places(offered, sum(counts_against(reported_at, each) for each in arrivals), reported_at, shared)


@dataclass(frozen=True)
class Use:
    """How much of its whole offer a hospital has been sent."""

    share: float
    #: Summed colour by colour, since spare green places do nothing for a red.
    over: int


def use_of(places: Mapping[Category, Places]) -> Use:
    pooled = all(places[colour].shared for colour in NON_CRITICAL)
    known = [
        (each.offered, each.sent)
        for colour, each in places.items()
        if each.offered is not None and not (pooled and colour == "green")
    ]
    offered, sent = sum(pair[0] for pair in known), sum(pair[1] for pair in known)
    return Use(min(1.0, sent / offered) if offered else float(sent > 0), sum(max(0, b - a) for a, b in known))
