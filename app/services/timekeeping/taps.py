"""The time of an entry that a device timed by what it last knew of the server's clock."""

import re
from datetime import datetime, timedelta

from app import clock
from app.models import Incident
from app.rules.clocks import agree
from app.services.action import CLOCK_TOLERANCE
from app.services.errors import Invalid
from app.services.incident_clock import real_now

#: An entry that is dated this close to the present was timed by the clock as it is now set.
JUST_NOW = timedelta(seconds=20)


def _from_laptop(incident: Incident, occurred_at: datetime) -> datetime | None:
    """The incident's time for a moment that was plainly read from a clock which agrees with the laptop's.

    Once the laptop is put right, other programs' times are right too, but the incident's are not yet.
    """
    now = real_now(incident)
    ahead = timedelta(seconds=clock.laptop_ahead()) - (now - real_now())
    if agree(ahead.total_seconds()):
        return None
    age = now + ahead - occurred_at
    only_by_laptop = occurred_at > now + CLOCK_TOLERANCE and -CLOCK_TOLERANCE <= age <= timedelta(days=1)
    return min(now - age, now) if abs(age) <= JUST_NOW or only_by_laptop else None


def time_of(
    incident: Incident, occurred_at: datetime | None, *, opened: str | None, moved: str | None
) -> datetime | None:
    """Allows for corrections that the device had not heard of. A device's entry is never in the future.

    `moved` is `clock.Setting.moved` as the device knew it. A page of the first release does not send that,
    but its `opened` shows how far the incident's times have moved since it was loaded.
    """
    if occurred_at and not moved and (by_laptop := _from_laptop(incident, occurred_at)):
        return by_laptop
    if occurred_at is None or not (opened or moved):
        return occurred_at
    now, by = real_now(incident), timedelta()
    if moved:
        if not re.fullmatch(r"-?\d{1,10}", moved, re.ASCII):
            raise Invalid("MCI-Clock", "Send the whole number that GET /time gave as `moved`.")
        if incident.time_shifts or not incident.closed_at:  # A correction leaves a closed incident alone.
            by = timedelta(seconds=clock.setting().moved - int(moved))
    elif opened and abs(occurred_at - now) > JUST_NOW:
        by = incident.opened_at - datetime.fromisoformat(opened)
    return min(occurred_at + by, now)
