"""When each incident's identities were erased. Backups and caches from before then still hold them."""

from datetime import datetime

from sqlalchemy import func, select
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
