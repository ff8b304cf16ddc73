"""A laptop whose clock can be changed, and which can be restarted, inside this process."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from unittest.mock import patch

from app import clock
from app.database import Database
from app.services.timekeeping import server_clock


class FakeLaptop:
    """With `ticking` false, time passes only in `wait`, and by a microsecond at each look."""

    def __init__(self, *, start: datetime | None = None, ticking: bool = True) -> None:
        self._real_stopwatch, self._ticking = clock.stopwatch, ticking
        self._began, self._true_start = clock.stopwatch(), start or clock.laptop()
        self._waited, self._booted = timedelta(), -timedelta(hours=1)
        self._boots = 1
        #: How far its clock is ahead of the true time.
        self.error = timedelta()

    def _elapsed(self) -> timedelta:
        if self._ticking:
            return self._waited + self._real_stopwatch() - self._began
        self._waited += timedelta(microseconds=1)
        return self._waited

    def true_time(self) -> datetime:
        return self._true_start + self._elapsed()

    def wait(self, **span: float) -> None:
        """Time really passes, as in `wait(minutes=5)`."""
        self._waited += timedelta(**span)

    def step(self, **span: float) -> None:
        """Someone changes its clock, as in `step(hours=-1)`."""
        self.error += timedelta(**span)

    def set_clock(self, shown: datetime) -> None:
        self.error = shown - self.true_time()

    def reboot(self, database: Database | None = None) -> None:
        """Its stopwatch starts again. With a database, it then does what a starting server does."""
        self._boots += 1
        # Each time it has been on for less long when the server starts, as is nearly always so.
        self._booted = self._elapsed() - timedelta(hours=1) / self._boots
        clock.set_to(clock.by_laptop())
        if database:
            server_clock.start(database)

    @contextmanager
    def installed(self) -> Iterator["FakeLaptop"]:
        """Install it before a server starts or an incident opens."""
        try:
            with patch.multiple(
                clock,
                laptop=lambda: self.true_time() + self.error,
                stopwatch=lambda: self._elapsed() - self._booted,
            ):
                clock.set_to(clock.by_laptop())
                yield self
        finally:
            clock.set_to(clock.by_laptop())
