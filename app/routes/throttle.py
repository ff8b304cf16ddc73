"""Limits how fast one address can guess passwords or short codes."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

MOST_FAILURES = 10
WINDOW_SECONDS = 60


class TooManyGuesses(Exception):
    pass


class Throttle:
    def __init__(self) -> None:
        self._attempts: list[tuple[float, str]] = []
        self._lock = threading.Lock()

    @contextmanager
    def guess(self, who: str) -> Iterator[None]:
        """The attempt counts from its start, so parallel guesses gain nothing, and is forgiven on success."""
        attempt = (time.monotonic(), who)
        with self._lock:
            self._attempts = [each for each in self._attempts if each[0] > attempt[0] - WINDOW_SECONDS]
            if sum(name == who for _, name in self._attempts) >= MOST_FAILURES:
                raise TooManyGuesses("Too many wrong tries from this device. Wait a minute and try again.")
            self._attempts.append(attempt)
        yield
        with self._lock:
            self._attempts = [each for each in self._attempts if each is not attempt]
