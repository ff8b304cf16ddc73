"""Fitting a trip in among its unit's other trips. A unit is on one at a time."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import select

from app.models import Transport
from app.services.action import Action
from app.services.transport.journeys.timing import is_live


@dataclass(frozen=True)
class Slot:
    #: When the unit had finished with this trip. None if it is the trip that the unit is on.
    freed_at: datetime | None
    #: The trips that this one has shown to be over.
    ended: list[Transport]
    #: The trips that began so near this one that one vehicle cannot have made both.
    crossed: list[Transport]


def make_room(act: Action, unit_id: int, start: datetime, *, besides: Transport | None = None) -> Slot:
    """Ends the trips that were still under way at `start`."""
    standing = Transport.incident_id == act.incident.id, Transport.cancelled_at.is_(None)
    found = act.session.scalars(select(Transport).where(Transport.unit_id == unit_id, *standing))
    others, live = [each for each in found if each is not besides], is_live(act) and start == act.at
    later = [each for each in others if each.loaded_at > start and not live]
    ended = [
        each
        for each in others
        if each not in later and (each.unit_freed_at is None or (each.unit_freed_at > start and not live))
    ]
    limits = [each.loaded_at for each in later] + [each.unit_freed_at for each in ended if each.unit_freed_at]
    turnaround = timedelta(minutes=act.plan.transport.loading_minutes)
    crossed = [each for each in (*ended, *later) if abs(each.loaded_at - start) < turnaround and not live]
    for each in ended:
        each.unit_freed_at = start
    act.session.flush()
    return Slot(min(limits, default=None), ended, crossed)
