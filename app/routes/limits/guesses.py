"""Limits how fast passwords and short codes can be guessed. Each process keeps its own count."""

import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from math import ceil
from time import monotonic

from app.services.errors import Invalid
from app.services.wording import plural

WINDOW_SECONDS = 60
#: Wrong passwords from one address.
MOST_FAILURES = 10
#: Wrong passwords for one account. It is more than one address may try, so that one cannot lock it.
MOST_FOR_AN_ACCOUNT = 20
#: Wrong codes from one address, which a whole crew typing in gloves may share.
MOST_WRONG_CODES = 60


class TooManyGuesses(Exception):
    def __init__(self, message: str, wait: int = WINDOW_SECONDS) -> None:
        super().__init__(message)
        self.headers = {"Retry-After": str(wait)}


class Throttle:
    def __init__(self) -> None:
        self._failures: list[tuple[float, str]] = []
        #: Each account, with the addresses from which it has signed in.
        self._familiar: set[tuple[str, str]] = set()
        self._lock = threading.Lock()
        self._turns = {"password": threading.Lock(), "code": threading.Lock()}

    def guess(self, who: str) -> AbstractContextManager[None]:
        return self._guess("password", {who: MOST_FAILURES})

    def code(self, address: str) -> AbstractContextManager[None]:
        return self._guess("code", {f"code {address}": MOST_WRONG_CODES})

    @contextmanager
    def password(self, address: str, username: str) -> Iterator[None]:
        """An unknown name is counted like a real one, so a refusal gives no names away.

        Guesses from elsewhere never keep someone out at an address where they have signed in before.
        """
        account = f"account {username.strip().casefold()[:200]}"
        limits = {f"password {address}": MOST_FAILURES}
        if (account, address) not in self._familiar:
            limits[account] = MOST_FOR_AN_ACCOUNT
        with self._guess("password", limits):
            yield
        self._familiar.add((account, address))

    @contextmanager
    def _guess(self, kind: str, limits: dict[str, int]) -> Iterator[None]:
        """One at a time, so parallel guesses gain nothing, and only one password's hash is in memory."""
        self._check(limits)
        with self._turns[kind]:
            self._check(limits)
            try:
                yield
            except Invalid:
                with self._lock:
                    self._failures += [(monotonic(), who) for who in limits]
                raise

    def _check(self, limits: dict[str, int]) -> None:
        with self._lock:
            since = monotonic() - WINDOW_SECONDS
            self._failures = [each for each in self._failures if each[0] > since]
            for who, most in limits.items():
                times = [at for at, name in self._failures if name == who]
                if len(times) >= most:
                    wait = ceil(times[-most] - since)
                    raise TooManyGuesses(
                        f"Too many wrong tries. Try again in {plural(wait, 'second')}.", wait
                    )
