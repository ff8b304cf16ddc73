"""One action: lock the incident, change its rows, append one log entry."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any, TypeVar, cast

from sqlalchemy import bindparam, insert, select, update
from sqlalchemy.orm import Session
from sqlalchemy.orm.attributes import set_committed_value

from app.models import Incident, IncidentRow, LogEntry, Mention, Patient, Statement
from app.plans import Plan
from app.rules.partings import whose
from app.rules.statements import Said, place
from app.services.errors import Impossible, Invalid, NotFound
from app.services.incident_clock import real_now, time_in
from app.services.permissions import Caller, Can
from app.services.state.cached_picture import cached_picture_in_action
from app.services.state.picture import Picture
from app.services.storage import clock_setting, epochs
from app.services.storage.change_recorder import ChangeRecorder

#: A clock this far ahead is taken as now. Further than that is refused, since a result dated in
#: the future would outrank every real re-triage.
CLOCK_TOLERANCE = timedelta(minutes=5)

_LOCK = select(Incident).where(Incident.id == bindparam("id")).with_for_update()

_HORIZON = select(LogEntry.horizon).where(
    LogEntry.incident_id == bindparam("id"), LogEntry.sequence == bindparam("sequence")
)
_UNSEEN = (
    select(LogEntry.id)
    .join(Mention)
    .where(Mention.patient_id == bindparam("patient"), LogEntry.sequence > bindparam("seen"))
    .where(LogEntry.device != bindparam("device"))
    .limit(1)
)
#: Actions that say nothing of the scene, so having seen one puts no statement later in the order.
PAPERWORK = ("alert.", "clock.", "export.", "incident.opened", "invitation.")
_MISSED = (
    select(LogEntry.id)
    .where(LogEntry.incident_id == bindparam("id"), LogEntry.sequence > bindparam("seen"))
    .where(*(~LogEntry.action.startswith(each) for each in PAPERWORK))
    .limit(1)
)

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
    #: Run once the service has finished, for whatever depends on rows that it has yet to add.
    afterward: list[Callable[[], None]] = field(default_factory=list)
    #: The last log entry that the author had seen. None if the action was dated on purpose.
    seen: int | None = None
    #: The latest place of anything that the author had seen. None if the action was dated on purpose.
    horizon: datetime | None = None
    #: The epoch and the `seen` that the request gave, and the same for each log that it has been in since.
    #: If it gave no `seen`, this is empty, and the `seen` above is only assumed.
    told: list[tuple[int | None, int]] = field(default_factory=list)
    #: A restore lost it, and its device is sending it again.
    sent_again: bool = False
    #: By a patient's id, the id that the request gave for them, if that record has been merged into theirs.
    addressed: dict[int, int] = field(default_factory=dict)
    #: By a patient's id, the person on the other side of a split, if the request could mean either.
    or_else: dict[int, Patient] = field(default_factory=dict)
    #: The epoch that the author named, if any. It says which log the numbers in the request belong to.
    epoch: int | None = None
    #: Given the id of a patient who has no record, it may find or restore one for a late entry.
    if_undone: Callable[["Action", int], Patient | None] | None = None
    #: Sentences that end the log's summary, whichever service writes the rest.
    remarks: list[str] = field(default_factory=list)

    @property
    def placed_at(self) -> datetime:
        """Its place in the order of statements. Compare these, and not times, to learn which one stands."""
        return place(self.at, self.horizon)

    def stamp(self) -> dict[str, Any]:
        """The columns of a `Stamped` row that this action adds."""
        return {
            "author": self.caller.name,
            "device": self.caller.device,
            "occurred_at": self.at,
            "placed_at": self.placed_at,
            "log_sequence": self.incident.sequence + 1,
            "seen": self.seen,
        }

    def say(self, subject: Incident | IncidentRow, fact: str, value: dict[str, Any]) -> Statement:
        """Keeps a statement. The caller then derives what stands from all that was said of this fact."""
        about: dict[str, Any] = {"subject_table": subject.__tablename__, "subject_id": subject.id}
        if isinstance(subject, Patient):
            about["about_id"] = self.addressed.get(subject.id)
        return self.add(Statement(**about, fact=fact, value=value, **self.stamp()))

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
        try:
            row = Picture(self.session, self.incident).get(model, row_id, field=field)
        except (Invalid, NotFound):
            if model is Patient and (patient := self.undone_patient(row_id)):
                return cast(R, patient)
            raise
        return cast(R, self.meant(row, row_id)) if isinstance(row, Patient) else row

    def undone_patient(self, patient_id: int) -> Patient | None:
        """For an id that finds nobody. A refusal after this takes back whatever it restored."""
        return self.if_undone(self, patient_id) if self.if_undone else None

    def get_patients(self, ids: Iterable[int], *, field: str) -> list[Patient]:
        """Each once, though two of the ids may have been merged since the list was made."""
        return list(dict.fromkeys(self.get(Patient, each, field=field) for each in ids))

    def meant(self, patient: Patient, asked_id: int | None = None) -> Patient:
        """The person whom the author means by this record. They may not have heard of a merge or a split."""
        if asked_id and asked_id != patient.id:
            self.addressed[patient.id] = asked_id
        dated = self.at if self.seen is None else None
        for split in patient.partings or ():
            answer = whose(
                split, device=self.caller.device, heard=self.had_heard(split["sequence"]), dated=dated
            )
            second = Picture(self.session, self.incident).find(Patient, split["id"]) if any(answer) else None
            if second and answer.doubtful and second is not patient:
                self.or_else |= {patient.id: second, second.id: patient}
            if second and answer.second:
                return second if second is patient else self.meant(second, split["id"])
        return patient

    def had_heard(self, sequence: int) -> bool | None:
        """Whether the author says that they had seen this entry, even in a log that a restore has lost."""
        for epoch, seen in self.told:
            then = epochs.former_number(self.session, self.incident, epoch or self.incident.epoch, sequence)
            if then is not None and then <= seen:
                return True
        return False if self.told else None

    def made_before(self, entry: LogEntry) -> bool:
        """Whether the author could not have known of this entry, by their `seen` or else by their time."""
        if self.seen is None:
            return self.at < time_in(self.incident, entry.recorded_at)
        return self.had_heard(entry.sequence) is False

    def knows_all_of(self, subject: Patient | Incident) -> bool:
        """Whether the author had seen every entry about this patient, or about the whole incident.

        Only then may the record refuse them. An entry that is dated on purpose does not say what they saw.
        """
        if self.seen is None or self.seen == self.incident.sequence:
            return self.seen is not None
        if isinstance(subject, Incident):
            missed = self.session.scalar(_MISSED, {"id": subject.id, "seen": self.seen})
            return missed is None and self.horizon == subject.horizon
        unseen = {"patient": subject.id, "seen": self.seen, "device": self.caller.device}
        return self.session.scalar(_UNSEEN, unseen) is None

    def had_seen_each(self, statements: Iterable[Said]) -> bool:
        """Like `knows_all_of`, for what was said of one fact."""
        seen = self.seen
        return seen is not None and all(each.sequence <= seen for each in statements)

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
    clock_setting.follow(session)  # Another worker may just have corrected this incident's times.
    return incident


def require_same_incident(incident: Incident, opened_at: str | None) -> None:
    """A new database at the same address numbers its incidents from 1 again."""
    if opened_at and opened_at.replace("Z", "+00:00") not in map(datetime.isoformat, incident.openings):
        raise Impossible("This entry was made in another incident, which this server no longer holds.")


def when(occurred_at: datetime | None, incident: Incident | None = None) -> datetime:
    now = real_now(incident)
    if occurred_at and occurred_at > now + CLOCK_TOLERANCE:
        raise Invalid("occurred_at", "This time is in the future. Check the device's clock.")
    return min(occurred_at or now, now)


def _not_ahead(occurred_at: datetime | None, incident: Incident) -> datetime | None:
    """A tap is never refused for its device's clock."""
    return occurred_at and min(occurred_at, real_now(incident))


def _seen_in_this_log(incident: Incident, seen: int | None, epoch: int | None) -> int:
    """After a restore, an author from before it has seen at most the entries that the backup held."""
    last = incident.sequence or 0
    if epoch not in (None, incident.epoch):
        kept = {each["epoch"]: each["sequence"] for each in incident.past_epochs or ()}
        last = kept.get(epoch, min(kept.values(), default=0))
    return last if seen is None else min(seen, last)


def _horizon(session: Session, incident: Incident, sequence: int) -> datetime | None:
    if sequence == incident.sequence:
        return incident.horizon
    found: datetime | None = session.connection().scalar(_HORIZON, {"id": incident.id, "sequence": sequence})
    return found


@contextmanager
def acting(
    session: Session,
    incident: Incident,
    caller: Caller,
    *,
    board: str | None = None,
    occurred_at: datetime | None = None,
    seen: int | None = None,
    epoch: int | None = None,
) -> Iterator[Action]:
    """Runs one action. If it changed nothing, nothing is logged and `entry` ends as None.

    `occurred_at` is real time, as a device knows no other. With it and no `seen`, the action is dated on
    purpose, and is placed at that time alone. Without it, the action is placed after everything so far.
    """
    roles = caller.boards(incident.id)
    at = time_in(incident, when(occurred_at if seen is None else _not_ahead(occurred_at, incident), incident))
    act = Action(session, incident, caller, board if board in roles else roles[0], at, epoch=epoch)
    if occurred_at is None or seen is not None:
        act.told = [] if seen is None else [(epoch, seen)]
        act.seen = _seen_in_this_log(incident, seen, epoch)
        act.horizon = _horizon(session, incident, act.seen) if occurred_at else incident.horizon
    was_closed = incident.closed_at is not None
    recorder = act.recorder = ChangeRecorder(session)
    yield act
    for finish in act.afterward:
        finish()
    changes, act.recorder = recorder.finish(), None
    if not changes and not act.witnessed:
        act.entry = None
        return
    if act.remarks:
        said = [act.entry.summary.rstrip(".: ")] if act.entry else []
        act.entry = act.entry or act.record("patient.edited", "")
        act.entry.summary = ". ".join([*said, *dict.fromkeys(act.remarks)])
    entry = act.entry
    if entry is None:
        raise RuntimeError("A service changed rows without describing the change for the log.")
    entry.sequence, entry.changes = incident.sequence + 1, changes
    entry.actor, entry.role, entry.device = caller.name, act.role, caller.device
    entry.occurred_at, entry.recorded_at = act.at, real_now(incident)
    entry.late = was_closed and incident.closed_at is not None
    entry.seen, entry.epoch, entry.horizon = act.seen, incident.epoch, incident.horizon
    if not entry.action.startswith(PAPERWORK):
        entry.horizon = max(incident.horizon or act.placed_at, act.placed_at)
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
    counters = {"sequence": entry.sequence, "horizon": entry.horizon, "last_recorded_at": entry.recorded_at}
    connection.execute(_COUNT_ENTRY, counters | {"incident": incident.id})
    for name, value in counters.items():
        set_committed_value(incident, name, value)
