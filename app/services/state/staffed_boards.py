"""Who is working each board."""

from collections.abc import Mapping

from sqlalchemy import bindparam, func, select

from app.models import Admission, Invitation, LogEntry
from app.services.caching.log_digest import BriefEntry
from app.services.caching.query_cache import cached_query
from app.services.state.records import Records

_JOINED = (
    select(Invitation.role)
    .join(Admission)
    .where(Invitation.incident_id == bindparam("id"), Invitation.revoked_at.is_(None))
    .distinct()
)


@cached_query
def holders(records: Records) -> Mapping[str, LogEntry | BriefEntry]:
    """By role, the last entry made in it."""
    if records.digest:
        return records.digest.last_by_role
    mine = LogEntry.incident_id == records.incident.id
    last = select(func.max(LogEntry.id)).where(mine).group_by(LogEntry.role)
    return {
        entry.role: entry
        for entry in records.uncached_session().scalars(select(LogEntry).where(LogEntry.id.in_(last)))
    }


@cached_query
def joined(records: Records) -> set[str]:
    """The roles whose invitation a browser has used."""
    return set(records.uncached_session().connection().scalars(_JOINED, {"id": records.incident.id}))


@cached_query
def at_work(records: Records) -> set[str]:
    """The roles that have joined or have made an entry."""
    return {*holders(records), *joined(records)}
