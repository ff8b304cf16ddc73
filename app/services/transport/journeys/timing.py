"""Telling an order that is being given now from a report of something that has already happened."""

from datetime import timedelta

from app.services.action import Action
from app.services.incident_clock import speed_of
from app.services.state.records import Records

#: An entry no older than this came straight from someone who is still looking at their screen.
JUST_NOW = timedelta(seconds=10)
#: A load that was ordered no longer ago than this can still be thought better of.
STILL_LOADING = timedelta(minutes=2)


def made_within(act: Action, span: timedelta = JUST_NOW) -> bool:
    now = Records(act.session, act.incident).as_of
    return now - act.at <= span * max(1, speed_of(act.incident))


def is_live(act: Action) -> bool:
    """Whether it is an order that can still be refused. A vehicle does not wait, so it must be new too."""
    return (act.seen is None or act.knows_all_of(act.incident)) and made_within(act)
