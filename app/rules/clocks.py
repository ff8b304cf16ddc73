"""What several clocks say the time is, and which of an incident's times a correction should move."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import pairwise
from statistics import median

#: Clocks that differ by no more than this many seconds agree.
AGREEMENT = 120
#: A jump may be measured as this much longer than the gap that it left in the log.
MEASURING_ERROR = timedelta(seconds=30)
SECOND = timedelta(seconds=1)


@dataclass(frozen=True)
class Consensus:
    #: The seconds by which these devices are ahead of the server.
    ahead: float
    devices: int


def agree(one: float, other: float = 0) -> bool:
    return abs(one - other) <= AGREEMENT


def consensus(readings: Sequence[float]) -> Consensus | None:
    """What more than half of the devices say. Each reading is the seconds by which one is ahead."""
    groups = ([other for other in readings if agree(one, other)] for one in readings)
    largest = max(groups, key=len, default=[])
    return Consensus(median(largest), len(largest)) if 2 * len(largest) > len(readings) else None


@dataclass(frozen=True)
class Shift:
    """It is whole seconds, so that a time's fraction still tells one entry from another."""

    seconds: int
    #: Only later times move, because the clock was right until then. None moves them all.
    after: datetime | None = None


def shift_for(
    seconds: int, recorded: Sequence[datetime], *, right_until: datetime | None, doubted_at: datetime | None
) -> Shift:
    """`recorded` is when each log entry was recorded, and then the present moment.

    A clock that was once right during the incident has since either stopped or jumped. It stopped at
    `doubted_at`. A jump left a gap in the log that is at least as long.
    """
    if right_until is None or right_until < recorded[0]:
        return Shift(seconds)
    if seconds > 0:
        return Shift(seconds, doubted_at)
    for before, after in pairwise(recorded):
        if after > right_until and after - before + MEASURING_ERROR >= -seconds * SECOND > MEASURING_ERROR:
            room = (after - before) // SECOND - 1
            return Shift(max(seconds, -room), after - SECOND)
    return Shift(seconds)


class Mover:
    """Gives each of an incident's times its new value. Two times never change places."""

    def __init__(self, shift: Shift, times: Iterable[datetime] = ()) -> None:
        """When only the later times move back, `times` must be all of the incident's.

        Those in the stretch that is cut out are then lined up at the cut, in their order.
        """
        self._after, self._by = shift.after, shift.seconds * SECOND
        self._cut_out: dict[datetime, datetime] = {}
        if shift.after:
            cut = shift.after + self._by
            inside = sorted({each for each in times if cut < each <= shift.after})
            self._cut_out = {each: cut + timedelta(microseconds=n) for n, each in enumerate(inside, 1)}

    def __call__(self, moment: datetime) -> datetime:
        if self._after is None or moment > self._after:
            return moment + self._by
        return self._cut_out.get(moment, moment)
