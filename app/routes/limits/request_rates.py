"""How fast one caller may ask, and how many sockets it may hold. Each process keeps its own count."""

from collections import Counter, OrderedDict
from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic
from typing import NamedTuple

from app.routes.limits.limiter import Limit, Limiter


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


class Rates:
    """Used on the event loop only. A `key` stands for the token or cookie that came with a request.

    A key gets an allowance of its own only after a request has shown it to be valid. So made-up tokens give
    a stranger no more requests, and a stranger cannot use up those of responders at the same address.
    """

    def __init__(self) -> None:
        self._devices: OrderedDict[int, str] = OrderedDict()
        #: The requests that each device, and each address of strangers, has left.
        self._left = Limiter(most_callers=MOST_REMEMBERED)
        self._sockets: Counter[int] = Counter()

    def recognise(self, key: int, device: str) -> None:
        self._devices[key] = device
        self._devices.move_to_end(key)
        if len(self._devices) > MOST_REMEMBERED:
            self._devices.popitem(last=False)

    def wait(self, key: int, address: str) -> int:
        """Counts the request and returns 0, or returns the seconds to wait if the caller has none left."""
        device, now = self._devices.get(key), monotonic()
        who, allowance = (device, CALLER) if device else (address, STRANGERS)
        limit = Limit(allowance.at_once, 1 / allowance.each_second, one_at_a_time=True)
        if seconds := self._left.wait(who, limit, now):
            return seconds
        self._left.use_turn(who, limit, now)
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
