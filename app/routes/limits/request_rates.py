"""How fast one caller may ask, and how many sockets it may hold. Each process keeps its own count."""

from collections import Counter, OrderedDict
from collections.abc import Iterator
from contextlib import contextmanager
from math import ceil
from time import monotonic
from typing import NamedTuple, TypeVar

K = TypeVar("K")
V = TypeVar("V")


class Allowance(NamedTuple):
    at_once: int
    each_second: int


#: For each token and each browser.
CALLER = Allowance(at_once=3000, each_second=200)
#: Shared by all at one address who have not yet shown a valid token or cookie.
STRANGERS = Allowance(at_once=1000, each_second=50)
MOST_SOCKETS = 500
#: Beyond this many callers, the one heard from longest ago is forgotten.
MOST_REMEMBERED = 10_000


def _keep(table: OrderedDict[K, V], key: K, value: V) -> None:
    table[key] = value
    table.move_to_end(key)
    if len(table) > MOST_REMEMBERED:
        table.popitem(last=False)


class Rates:
    """Used on the event loop only. A `key` stands for the token or cookie that came with a request.

    A key earns its own allowance by being valid once. So inventing tokens gains a stranger nothing,
    and a stranger cannot use up the allowance of responders behind the same address.
    """

    def __init__(self) -> None:
        self._devices: OrderedDict[int, str] = OrderedDict()
        self._left: OrderedDict[str, tuple[float, float]] = OrderedDict()
        self._sockets: Counter[int] = Counter()

    def recognise(self, key: int, device: str) -> None:
        _keep(self._devices, key, device)

    def wait(self, key: int, address: str) -> int:
        """Counts a request, and gives 0. If there is no room for it, gives the seconds until there is."""
        device, now = self._devices.get(key), monotonic()
        who, allowance = (device, CALLER) if device else (address, STRANGERS)
        left, then = self._left.get(who, (allowance.at_once, now))
        left = min(allowance.at_once, left + (now - then) * allowance.each_second)
        if left < 1:
            return ceil((1 - left) / allowance.each_second)
        _keep(self._left, who, (left - 1, now))
        return 0

    def has_most_sockets(self, key: int) -> bool:
        return self._sockets[key] >= MOST_SOCKETS

    @contextmanager
    def socket(self, key: int) -> Iterator[None]:
        self._sockets[key] += 1
        try:
            yield
        finally:
            self._sockets[key] -= 1
            if not self._sockets[key]:
                del self._sockets[key]
