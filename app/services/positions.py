"""Who is working each board."""

from sqlalchemy import func, select

from app.models import Admission, Invitation, LogEntry
from app.services.records import Records, remembered


@remembered
def holders(records: Records) -> dict[str, LogEntry]:
    """By role, the last entry made in it."""
    mine = LogEntry.incident_id == records.incident.id
    last = select(func.max(LogEntry.id)).where(mine).group_by(LogEntry.role)
    return {
        entry.role: entry for entry in records.session.scalars(select(LogEntry).where(LogEntry.id.in_(last)))
    }


@remembered
def joined(records: Records) -> set[str]:
    """The roles whose invitation a browser has used."""
    used = select(Invitation.role).join(Admission)
    return set(
        records.session.scalars(
            used.where(Invitation.incident_id == records.incident.id, Invitation.revoked_at.is_(None))
        )
    )
