"""When each incident's identities were erased. Backups and caches from before then still hold them."""

from datetime import datetime

from sqlalchemy import Connection, func, select
from sqlalchemy.orm import Session

from app.models import Incident, LogEntry

#: The action of an erasure's log entry.
ERASED = "incident.erased"


def last_erasures(session: Session) -> dict[tuple[int, datetime], datetime]:
    """When each incident was last erased, by its id and opening, as another database may reuse the id."""
    query = (
        select(Incident.id, Incident.opened_at, func.max(LogEntry.recorded_at))
        .join(LogEntry, LogEntry.incident_id == Incident.id)
        .where(LogEntry.action == ERASED)
        .group_by(Incident.id, Incident.opened_at)
    )
    return {(incident_id, opened_at): at for incident_id, opened_at, at in session.execute(query)}


def mark_of(entry_id: int, recorded_at: datetime) -> str:
    """Tells one erasure from any other, even across restores. A correction moves only whole seconds."""
    return f"{entry_id}.{recorded_at.microsecond}"


def marks(connection: Connection) -> list[str]:
    """Of every erasure that this database has been through. It may be a copy in an older format."""
    query = select(LogEntry.id, LogEntry.recorded_at).where(LogEntry.action == ERASED)
    return [mark_of(*each) for each in connection.execute(query)]


def last_entries(session: Session) -> dict[Incident, LogEntry]:
    """The entry of each incident's last erasure."""
    query = select(Incident, LogEntry).join(LogEntry).where(LogEntry.action == ERASED)
    return {row.Incident: row.LogEntry for row in session.execute(query.order_by(LogEntry.sequence))}
