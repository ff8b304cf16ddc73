"""The present picture of an incident, read from a snapshot in memory instead of from its tables."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import TypeVar

from sqlalchemy import bindparam, select
from sqlalchemy.orm import Session

from app.models import Hospital, HospitalReport, Incident, IncidentRow, LogEntry, Patient
from app.services.caching import frozen_rows, snapshots
from app.services.caching.frozen_rows import Values
from app.services.caching.log_summary import Digest
from app.services.caching.query_cache import Memory, derived
from app.services.caching.snapshots import Snapshot
from app.services.errors import NotFound
from app.services.state.copied_picture import Copy
from app.services.state.records import on_board

R = TypeVar("R", bound=IncidentRow)

#: Columns of an incident that every write moves, and that only queries of the log go by.
COUNTERS = ("sequence", "last_patient_number")

_COLUMNS = {name: column for name, column in frozen_rows.columns(Incident).items() if name != "plan_copy"}
_HOSPITALS = (
    frozen_rows.query(Hospital).where(on_board(bindparam("ids", expanding=True))).order_by(Hospital.id)
)
_HEAD = (
    select(*_COLUMNS.values(), LogEntry.recorded_at)
    .join(LogEntry, (LogEntry.incident_id == Incident.id) & (LogEntry.sequence == Incident.sequence))
    .where(Incident.id == bindparam("id"))
)


@dataclass
class Notebook:
    """What one thread has worked out about one incident, which it hands to each of its looks in turn."""

    memory: Memory = field(default_factory=Memory)
    incident: Incident | None = None
    facts: Values = field(default_factory=dict)
    hospitals: dict[int, tuple[Values, Hospital]] = field(default_factory=dict)

    def same_incident(self, values: Values, snapshot: Snapshot) -> Incident:
        """Answers may use any fact about the incident without noting it, so a new fact drops them all."""
        facts = {name: value for name, value in values.items() if name not in COUNTERS}
        if self.incident is None or facts != self.facts or self.incident.plan is not snapshot.plan:
            self.incident = frozen_rows.make(Incident, values, {}, plan=snapshot.plan)
            self.memory, self.facts = Memory(), facts
        for name in COUNTERS:
            setattr(self.incident, name, values[name])
        self.memory.sweep()
        return self.incident

    def same_hospital(self, values: Values) -> Hospital:
        known = self.hospitals.get(values["id"])
        if known is None or known[0] != values:
            known = self.hospitals[values["id"]] = values, frozen_rows.make(Hospital, values, {})
        return known[1]


class Mirror(Copy):
    def __init__(
        self, session: Session, values: Values, snapshot: Snapshot, notebook: Notebook | None
    ) -> None:
        self._notebook, self._snapshot = notebook or Notebook(), snapshot
        incident = self._notebook.same_incident(values, snapshot)
        super().__init__(session, incident, snapshot.tables, notebook.memory if notebook else None)

    @derived
    def digest(self) -> Digest | None:
        self.expire()
        return self._snapshot.digest

    def read_hospitals(self, ids: Iterable[int]) -> list[Hospital]:
        rows = frozen_rows.run(self.session, Hospital, _HOSPITALS, ids=list(ids))
        return [self._notebook.same_hospital(each) for each in rows]

    def read_sent_by(self, incident_id: int) -> list[Patient]:
        if "writing" in self.session.info:  # Only this incident is locked, so the other has no fixed state.
            return super().read_sent_by(incident_id)
        return [
            each for each in _look(self.session, incident_id)[1].tables[Patient].values() if each.hospital_id
        ]

    def read_reports_of(self, incident_id: int) -> list[HospitalReport]:
        if "writing" in self.session.info:
            return super().read_reports_of(incident_id)
        return list(_look(self.session, incident_id)[1].tables[HospitalReport].values())


def _head(session: Session, incident_id: int) -> tuple[Values, datetime]:
    row = session.connection().execute(_HEAD, {"id": incident_id}).first()
    if row is None:
        raise NotFound("There is no such incident.")
    return dict(zip(_COLUMNS, row, strict=False)), row[-1]


def _look(session: Session, incident_id: int) -> tuple[Values, Snapshot]:
    values, recorded_at = _head(session, incident_id)
    return values, snapshots.snapshot(session, incident_id, values["sequence"], recorded_at)


def mirror_of(session: Session, incident_id: int, notebook: Notebook | None = None) -> Mirror:
    """For a session that only reads."""
    return Mirror(session, *_look(session, incident_id), notebook)


def mirror_within(session: Session, incident_id: int, changed: Iterable[tuple[str, int]]) -> Mirror | None:
    """For the session that has the incident locked, and has changed these rows since its last log entry.

    None if there is nothing committed to start from. What is not yet committed is never kept.
    """
    values, recorded_at = _head(session, incident_id)
    base = snapshots.kept(session, incident_id, values["sequence"], recorded_at)
    if base is None:
        with session.info["read"]() as committed:
            try:
                base = _look(committed, incident_id)[1]
            except NotFound:
                return None
    if base and base.sequence < values["sequence"]:
        base = snapshots.advance(session, incident_id, base)
    if base is None:
        return None
    tables = snapshots.updated(session, base.tables, snapshots.touched_by(changed))
    return Mirror(session, values, replace(base, tables=tables), None)
