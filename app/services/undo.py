"""Taking back a log entry by restoring the rows it changed. The undo is a new entry, itself undoable."""

from typing import Any

from sqlalchemy import select
from sqlalchemy.exc import IntegrityError

from app.models import Base, LogEntry, Patient, Row
from app.models.patient import STANDING_COLUMNS, Alias
from app.services import triage, undo_checks
from app.services.action import Action
from app.services.changes import Change, revive, snapshot
from app.services.errors import Forbidden, Impossible, NotFound
from app.services.permissions import Can
from app.services.plain_rows import MODELS

#: Parents before their children.
TABLE_ORDER = [table.name for table in Base.metadata.sorted_tables]
OVERTAKEN = (
    "This cannot be undone, because later entries build on it. Undo those first, or correct it directly."
)
UNDONE, RESTORED = "Undone: ", "Restored: "


def undo(act: Action, *, sequence: int) -> LogEntry:
    entry = _undoable_entry(act, sequence)
    if reason := undo_checks.identity_obstacle(act.picture(), entry):
        raise Impossible(reason)
    mentioned = [mention.patient_id for mention in entry.mentions]
    # Read before the rows change: a patient whose entry is undone keeps this in their history too.
    concerned = _patients(act, mentioned)
    was = _snapshots(act, entry.changes)
    try:
        _restore(act, entry.changes)
    except IntegrityError as error:
        raise Impossible(OVERTAKEN) from error
    remaining = _patients(act, mentioned)
    for patient in remaining:
        triage.settle(act.session, patient)
    _restore_places_in_line(entry.changes, remaining)
    act.session.flush()
    act.session.expire_all()  # Ids were restored, so rows reached through them must be read again.
    if _snapshots(act, entry.changes) == was or undo_checks.breaks_anything(act.picture(), entry, remaining):
        raise Impossible(OVERTAKEN)
    prefix = RESTORED if entry.summary.startswith(UNDONE) and entry.undoes else UNDONE
    original = entry.summary.partition(": ")[2] if entry.undoes else entry.summary
    undone = act.record("log.undone", prefix + original, patients=[*concerned, *remaining])
    undone.undoes = sequence
    return undone


def _undoable_entry(act: Action, sequence: int) -> LogEntry:
    entries = select(LogEntry).where(LogEntry.incident_id == act.incident.id)
    entry = act.session.scalar(entries.where(LogEntry.sequence == sequence))
    if entry is None:
        raise NotFound(f"The log has no entry {sequence}.")
    if entry.device != act.caller.device and not _may_undo_others(act, entry):
        raise Forbidden("Only whoever made this entry, or their superior, can undo it.")
    if not entry.undoable:
        raise Impossible("This kind of entry cannot be undone.")
    if act.session.scalar(entries.where(LogEntry.undoes == sequence)):
        raise Impossible("This entry has already been undone.")
    return entry


def _may_undo_others(act: Action, entry: LogEntry) -> bool:
    return act.can(Can.UNDO_ANY) and entry.role in act.caller.roles(act.incident.id)


def _patients(act: Action, ids: list[int]) -> list[Patient]:
    return list(act.session.scalars(select(Patient).where(Patient.id.in_(ids))))


def _snapshots(act: Action, changes: list[Change]) -> list[dict[str, Any] | None]:
    rows = (act.session.get(MODELS[change["table"]], change["id"]) for change in changes)
    return [snapshot(row) if row else None for row in rows]


def _restore_places_in_line(changes: list[Change], patients: list[Patient]) -> None:
    """Any change of colour costs a patient their place, so one whose old colour is back needs it again."""
    earlier = {each["id"]: each["before"] for each in changes if each["table"] == Patient.__tablename__}
    for patient in patients:
        before = earlier.get(patient.id) or {}
        if {"category", "precedence"} <= before.keys():
            patient.precedence = before["precedence"] if patient.category == before["category"] else 0


def _own(change: Change, values: dict[str, Any]) -> dict[str, Any]:
    derived = STANDING_COLUMNS if change["table"] == Patient.__tablename__ else ()
    return {name: value for name, value in values.items() if name not in derived}


def _current(act: Action, change: Change) -> Row | None:
    """The row, provided that nobody has since changed what the entry changed."""
    row = act.session.get(MODELS[change["table"]], change["id"])
    if change["after"] is not None:
        now = snapshot(row) if row else None
        if now is None or any(now[name] != value for name, value in _own(change, change["after"]).items()):
            raise Impossible(OVERTAKEN)
        # An entry from before a column existed says nothing of it, and must not delete what it now holds.
        unknown = now.keys() - change["after"].keys()
        if change["before"] is None and isinstance(row, Patient) and any(now[name] for name in unknown):
            raise Impossible(OVERTAKEN)
    return row


def _restore(act: Action, changes: list[Change]) -> None:
    """One row at a time, in an order that keeps every constraint true at every step."""
    rows = [(change, _current(act, change)) for change in changes]
    for change, row in rows:  # A tag is on one row at a time, and may be passing between two of these.
        if isinstance(row, Patient | Alias) and "tag_key" in change["after"]:
            row.tag_key = None
    act.session.flush()
    for change, row in sorted(rows, key=lambda pair: _step(pair[0])):
        model = MODELS[change["table"]]
        if change["before"] is None:
            act.session.delete(row)
        elif row is None:
            act.session.add(model(id=change["id"], **revive(model, change["before"])))
        else:
            for name, value in revive(model, _own(change, change["before"])).items():
                setattr(row, name, value)
        act.session.flush()


def _step(change: Change) -> tuple[int, int]:
    table = TABLE_ORDER.index(change["table"])
    if change["before"] is None:
        return 3, -table
    if change["after"] is None:
        return 1, table
    # A unit is on one trip at a time, so a trip lets go of its unit first and takes it back last.
    if "unit_freed_at" in change["before"]:
        return (0 if change["before"]["unit_freed_at"] else 4), table
    return 2, table
