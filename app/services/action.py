"""One action: lock the incident, change its rows, append one log entry."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import TypeVar

from sqlalchemy import bindparam, insert, select, update
from sqlalchemy.orm import Session
from sqlalchemy.orm.attributes import set_committed_value

from app import clock
from app.models import Incident, IncidentRow, LogEntry, Mention, Patient
from app.plans import Plan
from app.services.errors import Impossible, Invalid, NotFound
from app.services.incident_clock import time_in
from app.services.permissions import Caller, Can
from app.services.state.cached_picture import cached_picture_in_action
from app.services.state.picture import Picture
from app.services.storage.change_recorder import ChangeRecorder

#: A clock this far ahead is taken as now. Further than that is refused, since a result dated in
#: the future would outrank every real re-triage.
CLOCK_TOLERANCE = timedelta(minutes=5)

_LOCK = select(Incident).where(Incident.id == bindparam("id")).with_for_update()

R = TypeVar("R", bound=IncidentRow)


@dataclass
class Action:
    session: Session
    incident: Incident
    caller: Caller
    role: str
    #: When it happened by the incident's clock, which may be long before it is recorded.
    at: datetime
    entry: LogEntry | None = None
    mentioned: list[Patient] = field(default_factory=list)
    #: Logged although it changes nothing.
    witnessed: bool = False
    recorder: ChangeRecorder | None = None

    @property
    def plan(self) -> Plan:
        return self.incident.plan

    def can(self, permission: Can) -> bool:
        return self.caller.can(permission, self.incident.id)

    def picture(self) -> Picture:
        """The incident as it stands now, with this action's changes so far."""
        self.session.flush()
        return Picture(self.session, self.incident)

    def view(self) -> Picture:
        """Like `picture`, and far quicker in a large incident, but its rows are frozen."""
        changed = self.recorder.keys() if self.recorder else []
        self.session.flush()
        return cached_picture_in_action(self.session, self.incident.id, changed) or self.picture()

    def get(self, model: type[R], row_id: int, *, field: str | None = None) -> R:
        return Picture(self.session, self.incident).get(model, row_id, field=field)

    def get_patients(self, ids: Iterable[int], *, field: str) -> list[Patient]:
        return Picture(self.session, self.incident).get_patients(ids, field=field)

    def add(self, row: R) -> R:
        row.incident_id = self.incident.id
        self.session.add(row)
        self.session.flush()
        return row

    def record(
        self,
        action: str,
        summary: str,
        *,
        patients: Iterable[Patient] = (),
        reason: str | None = None,
        undoable: bool = True,
    ) -> LogEntry:
        """Describes this action for the log.

        A later call replaces the description. It keeps the patients, and any bar on undoing.
        """
        self.mentioned += patients
        undoable = undoable and (self.entry is None or self.entry.undoable)
        self.entry = LogEntry(action=action, summary=summary, reason=reason, undoable=undoable)
        return self.entry

    def witness(self, action: str, summary: str) -> LogEntry:
        """Logs something that changes no row, such as an export."""
        self.witnessed = True
        return self.record(action, summary, undoable=False)


def lock_incident(session: Session, incident_id: int) -> Incident:
    incident = session.scalar(_LOCK, {"id": incident_id})
    if incident is None:
        raise NotFound("There is no such incident.")
    return incident


def require_same_incident(incident: Incident, opened_at: str | None) -> None:
    """A new database at the same address numbers its incidents from 1 again."""
    if opened_at and opened_at.replace("Z", "+00:00") != incident.opened_at.isoformat():
        raise Impossible("This entry was made in another incident, which this server no longer holds.")


def when(occurred_at: datetime | None) -> datetime:
    now = clock.now()
    if occurred_at and occurred_at > now + CLOCK_TOLERANCE:
        raise Invalid("occurred_at", "This time is in the future. Check the device's clock.")
    return min(occurred_at or now, now)


@contextmanager
def acting(
    session: Session,
    incident: Incident,
    caller: Caller,
    *,
    board: str | None = None,
    occurred_at: datetime | None = None,
) -> Iterator[Action]:
    """Runs one action. If it changed nothing, nothing is logged and `entry` ends as None.

    `occurred_at` is real time, as a device knows no other.
    """
    roles = caller.roles(incident.id)
    at = time_in(incident, when(occurred_at))
    act = Action(session, incident, caller, board if board in roles else roles[0], at)
    was_closed = incident.closed_at is not None
    recorder = act.recorder = ChangeRecorder(session)
    yield act
    changes, act.recorder = recorder.finish(), None
    if not changes and not act.witnessed:
        act.entry = None
        return
    entry = act.entry
    if entry is None:
        raise RuntimeError("A service changed rows without describing the change for the log.")
    entry.sequence, entry.changes = incident.sequence + 1, changes
    entry.actor, entry.role, entry.device = caller.name, act.role, caller.device
    entry.occurred_at, entry.recorded_at = act.at, clock.now()
    entry.late = was_closed and incident.closed_at is not None
    _append(session, incident, entry, {patient.id for patient in act.mentioned})


_ENTRY_COLUMNS = [each.key for each in LogEntry.__table__.columns if each.key != "id"]
_ADD_ENTRY, _ADD_MENTIONS = insert(LogEntry).returning(LogEntry.id), insert(Mention)
_COUNT_ENTRY = update(Incident).where(Incident.id == bindparam("incident"))


def _append(session: Session, incident: Incident, entry: LogEntry, patient_ids: set[int]) -> None:
    """Every write ends here, so these statements are made once and go around the session's bookkeeping."""
    connection, entry.incident_id = session.connection(), incident.id
    values = {name: getattr(entry, name) for name in _ENTRY_COLUMNS}
    entry.id = connection.execute(_ADD_ENTRY, values).scalar_one()
    if patient_ids:
        connection.execute(
            _ADD_MENTIONS, [{"entry_id": entry.id, "patient_id": each} for each in patient_ids]
        )
    connection.execute(_COUNT_ENTRY, {"incident": incident.id, "sequence": entry.sequence})
    set_committed_value(incident, "sequence", entry.sequence)
