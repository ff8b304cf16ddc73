"""Reading the log."""

from dataclasses import dataclass

from sqlalchemy import ColumnElement, Select, func, select

from app.models import Assessment, CareNote, LogEntry, Mention, Patient
from app.services.caching import log_digest
from app.services.caching.log_digest import OWN_ENTRIES, TRIAGE_ACTIONS, BriefEntry
from app.services.caching.query_cache import cached_query
from app.services.state.records import Records
from app.services.storage.erasures import ERASED

PAGE = log_digest.PAGE
#: The actions that make two records of one.
PARTINGS = ("patient.split", "patient.separated")


@dataclass(frozen=True)
class Line:
    entry: LogEntry | BriefEntry
    undone: bool

    @property
    def can_undo(self) -> bool:
        return self.entry.undoable and not self.undone

    @property
    def colour(self) -> str | None:
        """The triage result that this entry recorded, if it recorded one."""
        for change in self.entry.changes:
            if change["table"] == Assessment.__tablename__ and change["before"] is None:
                return str(change["after"]["category"] or "untriaged")
        return None


def _entries(records: Records) -> Select[LogEntry]:
    return select(LogEntry).where(LogEntry.incident_id == records.incident.id)


def entries_after(records: Records, sequence: int) -> list[LogEntry]:
    query = _entries(records).where(LogEntry.sequence > sequence).order_by(LogEntry.sequence)
    return list(records.uncached_session().scalars(query))


def late_entries(records: Records) -> list[int]:
    """The sequence numbers of entries recorded since the incident was last closed."""
    if records.incident.closed_at is None:
        return []
    in_time = _entries(records).where(~LogEntry.late).with_only_columns(func.max(LogEntry.sequence))
    query = _entries(records).where(LogEntry.sequence > in_time.correlate(None).scalar_subquery())
    housekeeping = ("alert.", "invitation.", "reunification.", "export.", "drill.", ERASED)
    return [
        each.sequence
        for each in records.uncached_session().scalars(query)
        if not each.action.startswith(housekeeping)
    ]


def _mentioning(ids: set[int]) -> ColumnElement[bool]:
    return LogEntry.mentions.any(Mention.patient_id.in_(ids))


def _history_of(records: Records, patient_id: int) -> ColumnElement[bool]:
    """Entries about this patient or a record merged into theirs, and those whose rows a split gave them."""
    patient = records.find(Patient, patient_id)
    if patient is None:
        return _mentioning({patient_id})
    ids = {patient.id, *(each.merged_id for each in records.aliases[patient.id] if each.merged_id)}
    partings = _entries(records).where(LogEntry.action.in_(PARTINGS), _mentioning(ids))
    others = {
        each.patient_id for entry in records.uncached_session().scalars(partings) for each in entry.mentions
    } - ids
    if not others:
        return _mentioning(ids)
    rows = (*records.rows(Assessment), *records.rows(CareNote))
    own = {(row.__tablename__, row.id) for row in rows if row.patient_id == patient.id}
    inherited = [
        entry.id
        for entry in records.uncached_session().scalars(_entries(records).where(_mentioning(others)))
        if any(each["before"] is None and (each["table"], each["id"]) in own for each in entry.changes)
    ]
    return _mentioning(ids) | LogEntry.id.in_(inherited)


def latest(
    records: Records,
    *,
    limit: int | None,
    before: int | None = None,
    device: str | None = None,
    patient_id: int | None = None,
    actions: tuple[str, ...] = (),
) -> list[Line]:
    """Newest first."""
    query = _entries(records).order_by(LogEntry.sequence.desc()).limit(limit)
    if before:
        query = query.where(LogEntry.sequence < before)
    if device:
        query = query.where(LogEntry.device == device)
    if patient_id:
        query = query.where(_history_of(records, patient_id))
    if actions:
        query = query.where(LogEntry.action.in_(actions))
    undoes = select(LogEntry.undoes).where(
        LogEntry.incident_id == records.incident.id, LogEntry.undoes.is_not(None)
    )
    undone = set(records.uncached_session().scalars(undoes))
    return [Line(entry, entry.sequence in undone) for entry in records.uncached_session().scalars(query)]


@cached_query
def recent(records: Records, limit: int) -> list[Line]:
    """Like `latest`, from memory where it can be. `limit` is at most a page."""
    if (digest := records.digest) is None:
        return latest(records, limit=limit)
    return [Line(each, each.sequence in digest.undone) for each in reversed(digest.latest[-limit:])]


@cached_query
def own_triage(records: Records, device: str) -> list[Line]:
    if (digest := records.digest) is None:
        return latest(records, limit=OWN_ENTRIES, device=device, actions=TRIAGE_ACTIONS)
    entries = reversed(digest.triage_by_device.get(device, ()))
    return [Line(each, each.sequence in digest.undone) for each in entries]
