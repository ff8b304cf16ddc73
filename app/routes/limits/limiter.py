"""The one rate limiter, which counts both requests and wrong guesses.

A caller has a number of turns. A turn that has been used comes back later, and a caller who has none left
must wait for the next one to come back.
"""

from collections import OrderedDict, deque
from math import ceil
from typing import NamedTuple


class Limit(NamedTuple):
    turns: int
    #: How long a used turn takes to come back.
    seconds: float
    #: If true, a turn starts to come back only when the one before it is back. That allows one burst and
    #: then a steady rate. If false, the limit is simply so many turns in any period of `seconds`.
    one_at_a_time: bool = False


class Limiter:
    """It has no lock and no clock of its own. `now` is in seconds, and must never go backward."""

    def __init__(self, most_callers: int | None = None) -> None:
        self._most_callers = most_callers
        #: When each used turn comes back, soonest first. The caller who used a turn last is at the end.
        self._returns: OrderedDict[tuple[str, Limit], deque[float]] = OrderedDict()

    def __len__(self) -> int:
        """The number of callers who are being counted."""
        return len(self._returns)

    def wait(self, who: str, limit: Limit, now: float) -> int:
        """The whole seconds until this caller has a turn, or 0 if they have one now."""
        returns = self._returns.get((who, limit), ())
        return max(0, ceil(returns[-limit.turns] - now)) if len(returns) >= limit.turns else 0

    def use_turn(self, who: str, limit: Limit, now: float) -> None:
        returns = self._returns.pop((who, limit), None) or deque()
        while returns and returns[0] <= now:
            returns.popleft()
        start = returns[-1] if returns and limit.one_at_a_time else now
        returns.append(start + limit.seconds)
        self._returns[who, limit] = returns
        self._forget_old_callers(now)

    def _forget_old_callers(self, now: float) -> None:
        """Starting with the caller heard from longest ago, drops any who have all their turns back.

        If there are more than `most_callers`, the oldest is dropped even with turns still to come back.
        """
        while self._returns:
            oldest = next(iter(self._returns.values()))
            too_many = self._most_callers is not None and len(self._returns) > self._most_callers
            if oldest[-1] > now and not too_many:
                return
            self._returns.popitem(last=False)
