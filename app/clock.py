"""The present moment, and how times are written for people.

The server's clock is a stopwatch that was set once, so it takes no notice when the laptop's clock is changed.
`services/timekeeping` decides how it is set.
"""

import sys
import time
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from secrets import token_hex
from zoneinfo import ZoneInfo

#: A laptop that gives an earlier time than this has lost its clock, as with a dead battery.
EARLIEST = datetime(2020, 1, 1, tzinfo=UTC)
LATEST = datetime(2100, 1, 1, tzinfo=UTC)


def is_plausible(moment: datetime) -> bool:
    return EARLIEST <= moment < LATEST


def laptop() -> datetime:
    """The machine's own clock, which can jump at any moment."""
    return datetime.now(UTC)


def stopwatch() -> timedelta:
    """The time since the machine started, counting the time that it has slept."""
    if sys.platform == "linux":
        seconds = time.clock_gettime(time.CLOCK_BOOTTIME)
    elif sys.platform == "darwin":
        seconds = time.clock_gettime(time.CLOCK_MONOTONIC)
    else:
        seconds = time.monotonic()
    return timedelta(seconds=seconds)


@dataclass(frozen=True)
class Setting:
    #: The time at which the stopwatch read zero.
    zero: datetime
    #: The seconds by which Command's corrections have moved incidents' times, all told.
    moved: int = 0
    #: Names this run of the stopwatch, which ends when the machine is switched off. Its workers share it.
    run: str = field(default_factory=lambda: token_hex(8))

    def read(self) -> datetime:
        return self.zero + stopwatch()


def by_laptop() -> Setting:
    return Setting((laptop() if is_plausible(laptop()) else EARLIEST) - stopwatch())


_setting = by_laptop()


def setting() -> Setting:
    return _setting


def set_to(new: Setting) -> None:
    global _setting
    _setting = new


def now() -> datetime:
    return _setting.read()


def laptop_ahead() -> float:
    """The seconds by which the laptop's clock is ahead of the server's."""
    return (laptop() - _setting.read()).total_seconds()


def minutes_between(start: datetime, end: datetime) -> int:
    return max(0, int((end - start).total_seconds() // 60))


def duration(minutes: int) -> str:
    if minutes < 60:
        return f"{minutes} min"
    if minutes < 48 * 60:
        return f"{minutes // 60} h {minutes % 60:02d}"
    return f"{minutes // (24 * 60)} days"


def wall_time(moment: datetime, zone: str, *, today: datetime) -> str:
    """24-hour local time, with the date if it is not today's and the zone if the hour comes twice."""
    local = moment.astimezone(ZoneInfo(zone))
    text = f"{local:%H:%M}"
    if local.replace(fold=0).utcoffset() != local.replace(fold=1).utcoffset():
        text += f" {local:%Z}"
    if local.date() != today.astimezone(local.tzinfo).date():
        text = f"{local:%b} {local.day} {text}"
    return text
