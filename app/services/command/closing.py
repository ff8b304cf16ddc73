"""Whether an incident is closed, and keeping its figures as they were when it closed."""

from datetime import datetime

from app import clock
from app.models import Closing, Drill, Incident
from app.models.drill import DrillState
from app.services.action import Action
from app.services.command.last_word import LastWord, Standing
from app.services.incident_clock import set_speed
from app.services.state import shared_hospitals


def author_knew(act: Action) -> bool:
    """Whether the author had seen every closing and reopening."""
    return act.had_seen_each(CLOSED.history(act, act.incident))


def _write(act: Action, incident: Incident, _key: str, stands: Standing) -> None:
    moment = stands.first.occurred_at
    if stands.value and incident.closed_at:
        incident.closed_at = moment
        for closing in act.picture().rows(Closing):
            closing.closed_at = closing.closed_at if closing.reopened_at else moment
    elif stands.value:
        _close(act, moment)
    elif incident.closed_at:
        _reopen(act, incident.closed_at, moment)


def _close(act: Action, moment: datetime) -> None:
    act.incident.closed_at = moment
    _keep_figures(act, moment)
    if act.incident.clock_segments:
        act.incident.really_closed_at = clock.now()
        _halt_drill(act, "ended")


def _keep_figures(act: Action, closed_at: datetime) -> Closing:
    """An incident that was reopened only to be tidied up keeps the figures of its last closing."""
    picture = act.picture()
    earlier = picture.rows(Closing)
    if (
        earlier
        and earlier[-1].shared
        and not shared_hospitals.sent_anyone_since(picture, earlier[-1].reopened_at or closed_at)
    ):
        shared = earlier[-1].shared
    else:
        shared = shared_hospitals.to_keep(picture)
    return act.add(Closing(closed_at=closed_at, shared=shared))


def _reopen(act: Action, closed_at: datetime, moment: datetime) -> None:
    # The first release kept nothing when it closed an incident.
    last = next(reversed(act.picture().rows(Closing)), None)
    if last is None or last.reopened_at:
        last = _keep_figures(act, closed_at)
    last.reopened_at = max(moment, closed_at)
    if act.incident.really_closed_at:
        _halt_drill(act, "paused")
    act.incident.closed_at = act.incident.really_closed_at = None


def _halt_drill(act: Action, state: DrillState) -> None:
    """The clock stops too, so a drill that is reopened goes on from the minute it had reached."""
    if drill := act.session.get(Drill, act.incident.id):
        drill.state, drill.next_step_at = state, None
        set_speed(act.incident, 0, clock.now())


CLOSED = LastWord("closed", lambda _act, row, _key: (row.closed_at is not None, row.closed_at), _write)
