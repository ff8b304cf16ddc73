"""Times as they are written on paper, in the incident's zone."""

import re
import unicodedata
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta
from functools import cache, lru_cache
from zoneinfo import ZoneInfo

from app.services.action import CLOCK_TOLERANCE
from app.services.importing.cells import Unclear

DAY = timedelta(days=1)
#: Paper is begun before anyone opens the incident, but not by more than this, unless it gives its date.
HEAD_START = timedelta(hours=12)
DATE_FORMATS = (
    *("%Y %m %d", "%m %d %Y", "%d %m %Y", "%m %d %y", "%d %m %y"),
    *("%d %b %Y", "%d %b %y", "%b %d %Y", "%d %B %Y", "%B %d %Y"),
)
_TIME = re.compile(
    r"(?:(?P<date>.{6,20}?)[ T,]+)?(?P<hour>\d{1,2})[:.h]?(?P<minute>\d\d)(?::(?P<second>\d\d)(?:\.\d+)?)?"
    r" ?(?:(?P<half>[ap])\.?m\.?|h|hrs)? ?(?P<offset>z|utc|[-+]\d\d:?\d\d)?",
    re.IGNORECASE,
)
#: A spreadsheet's date and time with its format lost: days since this one.
_SERIAL, SERIAL_START = re.compile(r"[4-9]\d{4}[.,]\d+"), datetime(1899, 12, 30, tzinfo=UTC)
NO_TIME = "is not a time such as 14:05 or 2026-03-14 14:05"


@lru_cache(maxsize=256)
def _readings(text: str) -> frozenset[date]:
    words, found = " ".join(re.findall(r"\w+", text.removesuffix(" 00:00:00"))), set()
    for form in DATE_FORMATS:
        with suppress(ValueError):
            found.add(datetime.strptime(words, form).replace(tzinfo=UTC).date())
    return frozenset(day for day in found if 2000 <= day.year < 2200)


class PaperClock:
    def __init__(self, zone: str, opened_at: datetime, now: datetime) -> None:
        self.zone, self.opened_at, self.now = ZoneInfo(zone), opened_at, now
        # A register repeats the same few hundred minutes.
        self.read, self.show = cache(self._read), cache(self._show)

    def day(self, text: str) -> date:
        """Of the two readings of 03/04, only one can be near the incident."""
        days = _readings(text)
        if len(days) > 1:
            first, last = self.opened_at.date() - 7 * DAY, self.now.date() + DAY
            days = frozenset(day for day in days if first <= day <= last)
            if len(days) != 1:
                raise Unclear("could be day first or month first: write it like 2026-03-14")
        if not days:
            raise Unclear("is not a date such as 2026-03-14")
        return next(iter(days))

    def _read(self, text: str, *, day: date | None = None, after: datetime | None = None) -> datetime:
        """`after` is the row's previous time, which carries a bare time over midnight."""
        if _SERIAL.fullmatch(text):
            seconds = round(float(text.replace(",", ".")) * DAY.total_seconds())
            text = f"{SERIAL_START + timedelta(seconds=seconds):%Y-%m-%d %H:%M:%S}"
        parts = _TIME.fullmatch(unicodedata.normalize("NFKC", text))
        if parts is None:
            raise Unclear(NO_TIME)
        clock = self._clock(parts)
        if parts["date"]:
            moment = datetime.combine(self.day(parts["date"]), clock)
        elif after:
            moment = self._first(clock, after - HEAD_START)
        else:
            moment = datetime.combine(day, clock) if day else self._near_opening(clock)
        if moment.utcoffset() != moment.replace(fold=1).utcoffset():
            raise Unclear("is in the hour when the clocks changed: add its UTC offset, as in 01:30-07:00")
        if moment > self.now + CLOCK_TOLERANCE:
            raise Unclear("is in the future: check it, or give its date")
        if after and moment < after.replace(second=0):
            raise Unclear("is before the time that it should follow")
        return max(min(moment.astimezone(UTC), self.now), after or datetime.min.replace(tzinfo=UTC))

    def _clock(self, parts: re.Match[str]) -> time:
        hour, offset = int(parts["hour"]), (parts["offset"] or "").upper().replace("UTC", "Z")
        if parts["half"] and hour <= 12:
            hour = hour % 12 + 12 * (parts["half"].lower() == "p")
        try:
            clock = time.fromisoformat(f"{hour:02}:{parts['minute']}:{parts['second'] or '00'}{offset}")
        except ValueError as error:
            raise Unclear(NO_TIME) from error
        return clock if offset else clock.replace(tzinfo=self.zone)

    def _first(self, clock: time, start: datetime) -> datetime:
        moment = datetime.combine(start.astimezone(clock.tzinfo).date(), clock)
        return moment if moment >= start else moment + DAY

    def _near_opening(self, clock: time) -> datetime:
        moment = self._first(clock, self.opened_at - HEAD_START)
        long_before = moment < self.opened_at - HEAD_START / 4
        return moment + DAY if long_before and moment + DAY <= self.now else moment

    def _show(self, moment: datetime) -> str:
        local = moment.astimezone(self.zone)
        same_day = local.date() == self.opened_at.astimezone(self.zone).date()
        return f"{local.hour:02}:{local.minute:02}" + ("" if same_day else f" on {local.date()}")
