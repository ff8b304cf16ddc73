"""An incident's own time. A drill's can be paused and sped up; any other incident's is the real time.

The clock is a list of segments, each of which says: from this real moment, which was that moment of the
drill, time runs at this speed. Segments are only ever added, so a past moment always converts the same way.
"""

from datetime import datetime, timedelta
from typing import Any

from app import clock
from app.models import Incident

#: A paused clock creeps, by 9 seconds a day, so that what is done during a pause keeps its order.
CREEP = 1e-4
#: The clocks of servers that share a database may differ by this much.
SLACK = timedelta(seconds=5)

#: A clock for each incident whose log was found to be ahead of the server's clock.
_carried_on: dict[tuple[object, ...], clock.Setting] = {}


def real_now(incident: Incident | None = None) -> datetime:
    """The server's time. If that is behind the incident's log, time carries on from the last entry."""
    now = max(clock.now(), clock.EARLIEST)
    if incident is None or (last := incident.last_recorded_at) is None:
        return now
    key = incident.id, incident.opened_at, incident.epoch, len(incident.time_shifts or ())
    if own := _carried_on.get(key):
        now = max(now, own.read())
    if now < last - SLACK:
        _carried_on[key] = clock.Setting(last - clock.stopwatch())
    return max(now, last)


def time_in(incident: Incident, real_moment: datetime) -> datetime:
    """What the incident's clock showed at a real moment. A later moment never gives an earlier time."""
    segments = incident.clock_segments
    if not segments:
        return real_moment
    begun = (each for each in reversed(segments) if datetime.fromisoformat(each["real"]) <= real_moment)
    segment: dict[str, Any] = next(begun, {**segments[0], "speed": 1})
    elapsed = real_moment - datetime.fromisoformat(segment["real"])
    speed: float = segment["speed"] or CREEP
    return datetime.fromisoformat(segment["drill"]) + elapsed * speed


def speed_of(incident: Incident) -> int:
    """0 while paused."""
    return int(incident.clock_segments[-1]["speed"]) if incident.clock_segments else 1


def set_speed(incident: Incident, speed: int, real_moment: datetime) -> None:
    segments = incident.clock_segments or []
    if segments:  # Another server's clock may be a little ahead of this one's.
        real_moment = max(real_moment, datetime.fromisoformat(segments[-1]["real"]))
    shown = time_in(incident, real_moment)
    incident.clock_segments = [
        *segments,
        {"real": real_moment.isoformat(), "drill": shown.isoformat(), "speed": speed},
    ]
