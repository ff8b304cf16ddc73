"""When an incident was running. One that has been reopened was not running in between."""

from collections.abc import Iterable, Sequence
from datetime import datetime

#: It has no end while it lasts.
Span = tuple[datetime, datetime | None]


def spans(
    opened_at: datetime, breaks: Iterable[tuple[datetime, datetime | None]], closed_at: datetime | None
) -> list[Span]:
    """`breaks` are the times of each closing and of any reopening after it, oldest first."""
    found: list[Span] = []
    start = opened_at
    for closed, reopened in breaks:
        if reopened:
            found.append((start, closed))
            start = reopened
    return [*found, (start, closed_at)]


def first_overlap(theirs: Sequence[Span], ours: Sequence[Span]) -> Span | None:
    """The first of their spans in which ours was running too."""

    def overlap(one: Span, other: Span) -> bool:
        return (one[1] is None or other[0] <= one[1]) and (other[1] is None or one[0] <= other[1])

    return next((each for each in theirs if any(overlap(each, own) for own in ours)), None)
