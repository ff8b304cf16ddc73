"""Limits how fast passwords and short codes can be guessed. Each process keeps its own count."""

import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from time import monotonic

from app.routes.limits.limiter import Limit, Limiter
from app.services.errors import Invalid
from app.services.wording import plural

WINDOW_SECONDS = 60
#: Wrong passwords from one address.
MOST_FAILURES = 10
#: Wrong passwords for one account. This is above `MOST_FAILURES`, so one address cannot lock an account.
MOST_FOR_AN_ACCOUNT = 20
#: Wrong codes from one address, which a whole crew typing in gloves may share.
MOST_WRONG_CODES = 60


class TooManyGuesses(Exception):
    def __init__(self, message: str, wait: int = WINDOW_SECONDS) -> None:
        super().__init__(message)
        self.headers = {"Retry-After": str(wait)}


class Throttle:
    def __init__(self) -> None:
        # No `most_callers` here, or a flood of other guesses could wipe out an account's count.
        self._failures = Limiter()
        #: Each account, with the addresses from which it has signed in.
        self._familiar: set[tuple[str, str]] = set()
        self._lock = threading.Lock()
        self._checking = {"password": threading.Lock(), "code": threading.Lock()}

    def guess(self, who: str) -> AbstractContextManager[None]:
        return self._guess("password", {who: MOST_FAILURES})

    def code(self, address: str) -> AbstractContextManager[None]:
        return self._guess("code", {f"code {address}": MOST_WRONG_CODES})

    @contextmanager
    def password(self, address: str, username: str) -> Iterator[None]:
        """An unknown name is counted like a real one, so a refusal does not reveal which names exist.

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
    def _guess(self, kind: str, most_wrong: dict[str, int]) -> Iterator[None]:
        """Counts the guess against each name in `most_wrong` if the block raises `Invalid`.

        Guesses of one kind are checked one at a time. So sending many at once cannot get past the limit,
        and the memory for hashing a password is needed only once.
        """
        limits = {who: Limit(most, WINDOW_SECONDS) for who, most in most_wrong.items()}
        self._refuse_if_used_up(limits)
        with self._checking[kind]:
            self._refuse_if_used_up(limits)
            try:
                yield
            except Invalid:
                with self._lock:
                    for who, limit in limits.items():
                        self._failures.use_turn(who, limit, monotonic())
                raise

    def _refuse_if_used_up(self, limits: dict[str, Limit]) -> None:
        with self._lock:
            for who, limit in limits.items():
                if wait := self._failures.wait(who, limit, monotonic()):
                    raise TooManyGuesses(
                        f"Too many wrong tries. Try again in {plural(wait, 'second')}.", wait
                    )
