"""A picture of an incident as it is now, with frozen rows from a snapshot in place of its tables."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime

from sqlalchemy import bindparam, select
from sqlalchemy.orm import Session

from app.models import Hospital, HospitalReport, Incident, LogEntry, Patient
from app.services.caching import frozen_rows, snapshot_store, snapshots
from app.services.caching.frozen_rows import Values
from app.services.caching.incident_cache import IncidentCache
from app.services.caching.snapshots import Snapshot
from app.services.errors import NotFound
from app.services.state.picture import Picture
from app.services.state.row_source import RowSource, on_board
from app.services.storage.tables import columns

#: The plan is large and never changes, so it comes from the snapshot.
_INCIDENT_COLUMNS = {name: column for name, column in columns(Incident).items() if name != "plan_copy"}
_INCIDENT = (
    select(*_INCIDENT_COLUMNS.values(), LogEntry.recorded_at)
    .join(LogEntry, (LogEntry.incident_id == Incident.id) & (LogEntry.sequence == Incident.sequence))
    .where(Incident.id == bindparam("id"))
)
_HOSPITALS = (
    frozen_rows.query(Hospital).where(on_board(bindparam("ids", expanding=True))).order_by(Hospital.id)
)


class SnapshotSource(RowSource):
    """Gives frozen rows for the hospitals and for other incidents too.

    A writing session reads other incidents from their tables. It has not locked them, so their rows may
    change between two of its queries, and a snapshot made from those would match no log entry.
    """

    def __init__(self, snapshot: Snapshot, cache: IncidentCache) -> None:
        super().__init__(snapshot.tables, snapshot.digest)
        self._cache = cache

    def hospitals(self, session: Session, ids: Iterable[int]) -> list[Hospital]:
        rows = frozen_rows.run(session, Hospital, _HOSPITALS, ids=list(ids))
        return [self._cache.hospital_row(each) for each in rows]

    def patients_sent_by(self, session: Session, incident_id: int) -> list[Patient]:
        if "writing" in session.info:
            return super().patients_sent_by(session, incident_id)
        patients = _present_snapshot(session, incident_id).tables[Patient]
        return [each for each in patients.values() if each.hospital_id]

    def reports_of(self, session: Session, incident_id: int) -> list[HospitalReport]:
        if "writing" in session.info:
            return super().reports_of(session, incident_id)
        return list(_present_snapshot(session, incident_id).tables[HospitalReport].values())


def cached_picture_of(session: Session, incident_id: int, cache: IncidentCache | None = None) -> Picture:
    """For a session that only reads. With `cache`, answers from earlier pictures are used again."""
    values, recorded_at = _read_incident(session, incident_id)
    snapshot = snapshot_store.snapshot_after(session, incident_id, values["sequence"], recorded_at)
    return _picture(session, values, snapshot, cache)


def cached_picture_in_action(
    session: Session, incident_id: int, changed: Iterable[tuple[str, int]]
) -> Picture | None:
    """For the session that has the incident locked, and has changed these rows since its last log entry.

    None if there is nothing committed to start from. The action may yet fail, so nothing that it has
    changed goes into the store.
    """
    values, recorded_at = _read_incident(session, incident_id)
    base = snapshot_store.find_snapshot(session, incident_id, values["sequence"], recorded_at)
    base = base or _committed_snapshot(session, incident_id)
    if base and base.sequence < values["sequence"]:  # This transaction has made log entries of its own.
        base = snapshots.advance(session, incident_id, base)
    if base is None:
        return None
    tables = snapshots.reread(session, base.tables, snapshots.touched_by(changed))
    return _picture(session, values, replace(base, tables=tables), None)


def _picture(session: Session, values: Values, snapshot: Snapshot, cache: IncidentCache | None) -> Picture:
    rows = cache or IncidentCache()
    incident = rows.begin_read(values, snapshot)
    return Picture(session, incident, cache.answers if cache else None, source=SnapshotSource(snapshot, rows))


def _read_incident(session: Session, incident_id: int) -> tuple[Values, datetime]:
    """Its columns, and when its last log entry was recorded."""
    row = session.connection().execute(_INCIDENT, {"id": incident_id}).first()
    if row is None:
        raise NotFound("There is no such incident.")
    *values, recorded_at = row
    return dict(zip(_INCIDENT_COLUMNS, values, strict=True)), recorded_at


def _present_snapshot(session: Session, incident_id: int) -> Snapshot:
    values, recorded_at = _read_incident(session, incident_id)
    return snapshot_store.snapshot_after(session, incident_id, values["sequence"], recorded_at)


def _committed_snapshot(writing_session: Session, incident_id: int) -> Snapshot | None:
    """Made in a second session, which sees none of this action's changes. None for a new incident."""
    with writing_session.info["read"]() as session:
        try:
            return _present_snapshot(session, incident_id)
        except NotFound:
            return None
