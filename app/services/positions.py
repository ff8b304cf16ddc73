"""Who is working each board."""

from sqlalchemy import func, select

from app.models import LogEntry
from app.services.records import Records


def holders(records: Records) -> dict[str, LogEntry]:
    """By role, the last entry made in it."""
    mine = LogEntry.incident_id == records.incident.id
    last = select(func.max(LogEntry.id)).where(mine).group_by(LogEntry.role)
    return {
        entry.role: entry for entry in records.session.scalars(select(LogEntry).where(LogEntry.id.in_(last)))
    }
