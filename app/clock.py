"""The present moment, and how times are written for people."""

from datetime import UTC, datetime
from zoneinfo import ZoneInfo


def now() -> datetime:
    return datetime.now(UTC)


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
