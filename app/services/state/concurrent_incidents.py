"""The other real incidents that ran at the same time as this one. A drill shares with none."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import bindparam, or_, select

from app.models import Closing, Incident
from app.rules.spans import first_overlap, spans
from app.services.caching.query_cache import cached_query
from app.services.state.records import Records

_CANDIDATES = (
    select(Incident.id, Incident.opened_at, Incident.closed_at, Closing.closed_at, Closing.reopened_at)
    .outerjoin(Closing, Closing.incident_id == Incident.id)
    .where(
        Incident.id != bindparam("id"),
        ~Incident.drill,
        Incident.opened_at <= bindparam("until"),
        or_(Incident.closed_at.is_(None), Incident.closed_at >= bindparam("since")),
        # One that closed under a fast clock keeps its times, which may lie within this one's.
        or_(Incident.really_closed_at.is_(None), Incident.really_closed_at >= bindparam("really_since")),
    )
    .order_by(Incident.id, Closing.id)
)


@dataclass(frozen=True)
class Concurrent:
    id: int
    #: When it was reopened, if only that brought the two together. What it did before then is not shared.
    since: datetime | None
    closed_at: datetime | None

    def shares(self, moment: datetime) -> bool:
        return self.since is None or moment >= self.since


def _really_opened_at(incident: Incident) -> datetime:
    """Its opening, moved as far as the server's clock has been moved since. So is `really_closed_at`."""
    moved = timedelta(seconds=sum(each["seconds"] for each in incident.time_shifts or ()))
    if incident.closed_at and incident.really_closed_at:
        moved += incident.really_closed_at - incident.closed_at
    return incident.openings[0] + moved


@cached_query
def concurrent(records: Records) -> list[Concurrent]:
    incident = records.incident
    if incident.drill or records.alone:
        return []
    until = incident.closed_at or records.expiring_now()
    span = {
        "id": incident.id,
        "since": incident.opened_at,
        "until": until,
        "really_since": _really_opened_at(incident),
    }
    breaks = defaultdict(list)
    rows = records.uncached_session().connection().execute(_CANDIDATES, span)
    for other_id, opened_at, closed_at, closed, reopened in rows:
        breaks[other_id, opened_at, closed_at].append((closed, reopened))
    if not breaks:
        return []
    own_breaks = ((each.closed_at, each.reopened_at) for each in records.rows(Closing))
    ours = spans(incident.opened_at, own_breaks, incident.closed_at)
    return [
        Concurrent(other_id, None if shared[0] == opened_at else shared[0], closed_at)
        for (other_id, opened_at, closed_at), theirs in breaks.items()
        if (shared := first_overlap(spans(opened_at, theirs, closed_at), ours))
    ]
