"""Comparing an incident's time with the phones' clocks and the laptop's, and telling Command."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import select
from sqlalchemy.orm import Session

from app import clock
from app.database import Database
from app.models import Incident, ServerClock
from app.rules.alerts import Alert, Lead
from app.rules.clocks import Consensus, agree, consensus
from app.services.incident_clock import real_now
from app.services.state.picture import Picture
from app.services.storage import clock_setting

MOST_READINGS = 25
#: In seconds: a reading is stored again if it has changed by the first or is older than the second. It
#: counts until it is as old as the third.
CHANGED, RENEWED_AFTER, COUNTS_FOR = 20, 5 * 60, 15 * 60

_KNOWN = select(ServerClock.readings, ServerClock.known_laptop_error)


@dataclass(frozen=True)
class Comparison:
    """Each figure is the seconds by which that clock is ahead of the incident's time."""

    phones: Consensus | None
    laptop: float
    #: The laptop disagrees, and not just as it did when Command last corrected the times.
    laptop_changed: bool

    @property
    def correction(self) -> int:
        """The seconds to add to the incident's times. The phones' word counts for more than the laptop's."""
        if self.phones and not agree(self.phones.ahead):
            return round(self.phones.ahead)
        by_laptop = self.laptop_changed and not self.phones and clock.is_plausible(clock.laptop())
        return round(self.laptop) if by_laptop else 0

    def in_words(self, incident: Incident) -> str | None:
        """None if all the clocks agree."""
        if seconds := self.correction:
            now = real_now(incident)
            right = clock.wall_time(now + timedelta(seconds=seconds), incident.timezone, today=now)
            wrong = f"{amount(seconds)} {'slow' if seconds > 0 else 'fast'}"
            if not self.phones:
                return f"The laptop's clock now says {right}. If that is right, the times here are {wrong}."
            who = "One device says" if self.phones.devices == 1 else f"{self.phones.devices} devices say"
            return f"{who} it is {right}. If so, the laptop's clock has made the times here {wrong}."
        if not self.laptop_changed:
            return None
        if not self.phones:
            return "The laptop's clock has lost the date. Work goes on. Set its clock when you can."
        wrong = f"{amount(self.laptop)} {'fast' if self.laptop > 0 else 'slow'}"
        return f"The laptop's clock is {wrong} by the phones. The times here are still right."


def _consensus(readings: dict[str, dict[str, float]]) -> Consensus | None:
    now = real_now().timestamp()
    return consensus([each["ahead"] for each in readings.values() if abs(now - each["at"]) < COUNTS_FOR])


def compare(session: Session, incident: Incident) -> Comparison:
    readings, known = session.connection().execute(_KNOWN).first() or ({}, 0)
    lead = round((real_now(incident) - real_now()).total_seconds())
    phones, laptop = _consensus(readings), clock.laptop_ahead() - lead
    phones = phones and Consensus(phones.ahead - lead, phones.devices)
    return Comparison(phones, laptop, not agree(laptop) and not agree(laptop, known))


def note_reading(database: Database, device: str, device_time: datetime) -> None:
    """Most readings repeat the last one, and cost no write. A device that has lost the date has no say."""
    if not clock.is_plausible(device_time):
        return
    setting, now = clock.setting(), real_now()
    reading = {"ahead": (device_time - now).total_seconds(), "at": now.timestamp()}
    with database.read() as session:
        readings = session.scalar(select(ServerClock.readings)) or {}
    if last := readings.get(device):
        if (
            abs(last["ahead"] - reading["ahead"]) < CHANGED
            and abs(reading["at"] - last["at"]) < RENEWED_AFTER
        ):
            return
    elif len(readings) >= MOST_READINGS and all(
        abs(reading["at"] - each["at"]) < RENEWED_AFTER for each in readings.values()
    ):
        return
    with database.write() as session:
        clock_setting.follow(session)
        if not clock_setting.is_followed(setting):  # It was measured against a clock that has been corrected.
            return
        row = clock_setting.for_writing(session)
        others = [(name, each) for name, each in row.readings.items() if name != device]
        row.readings = dict([*others, (device, reading)][-MOST_READINGS:])
        phones = _consensus(row.readings)
        # One device is no proof, because it may be the laptop's own browser.
        if phones and phones.devices > 1 and agree(phones.ahead) and agree(reading["ahead"]):
            row.right_until, row.doubted_at = now, None


def amount(seconds: float) -> str:
    minutes = round(abs(seconds) / 60)
    if minutes >= 48 * 60:
        return f"{round(minutes / (24 * 60)):,} days"
    hours, minutes = divmod(minutes, 60)
    parts = [f"{count} {unit}" for count, unit in ((hours, "h"), (minutes, "min")) if count]
    return " ".join(parts) or "under a minute"


def alerts(picture: Picture) -> Iterator[Alert]:
    if picture.alone or picture.incident.closed_at:
        return
    found = compare(picture.uncached_session(), picture.incident)
    if text := found.in_words(picture.incident):
        seconds, made = found.correction, len(picture.incident.time_shifts or ())
        key = f"clock-{made}-{'wrong' if seconds else 'laptop'}-{round((seconds or found.laptop) / 300)}"
        lead = Lead("Put the times right", action="clock/correct") if seconds else None
        yield Alert(key, text, ("command",), lead=lead)
