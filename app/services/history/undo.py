"""Taking back a log entry by restoring the rows it changed. The undo is a new entry, itself undoable."""

from collections.abc import Iterator
from enum import IntEnum, auto
from itertools import groupby
from typing import Any

from sqlalchemy import select
from sqlalchemy.exc import IntegrityError

from app.models import Base, LogEntry, Patient, Row
from app.models.patient import STANDING_COLUMNS, Alias
from app.services.action import Action
from app.services.casualties import triage
from app.services.errors import Forbidden, Impossible, NotFound
from app.services.history import deriving, undo_checks, undo_epochs, undo_facts, undo_journeys, undo_merges
from app.services.history.undo_entries import take_back_tapped_details
from app.services.permissions import Can
from app.services.storage.change_recorder import Change, revive, snapshot
from app.services.storage.tables import MODELS

#: Parents before their children.
TABLE_ORDER = [table.name for table in Base.metadata.sorted_tables]
OVERTAKEN = (
    "This cannot be undone, because later entries build on it. Undo those first, or correct it directly."
)
UNDONE, RESTORED = "Undone: ", "Restored: "
#: The most rows in one query or flush. The time to log a flush grows with the square of its rows.
BATCH = 100
_NOT_COMPARED = frozenset({"placed_at", "log_sequence", "seen", "questions", "tourniquets", "partings"})


class _Step(IntEnum):
    """The order in which an undo restores rows.

    A unit can be on only one trip at a time. So trips free their units first, and take units back last.
    """

    FREE_UNITS = auto()
    PUT_BACK_DELETED_ROWS = auto()
    REVERSE_EDITS = auto()
    DELETE_ADDED_ROWS = auto()
    TAKE_UNITS_BACK = auto()


def undo(act: Action, *, sequence: int) -> LogEntry:
    sequence = undo_epochs.entry_meant(act, sequence)
    entry = _undoable_entry(act, sequence)
    if reason := undo_checks.identity_obstacle(act.picture(), entry):
        raise Impossible(reason)
    mentioned = [mention.patient_id for mention in entry.mentions]
    # Read before the rows change, so that the undo is also logged against any patient whom it deletes.
    concerned = _patients(act, mentioned)
    take_back_tapped_details(act, entry, concerned)
    later = undo_merges.said_since(act, entry)
    changes = undo_facts.to_restore(act, entry, built_on=bool(later))
    to_derive = undo_facts.before_undo(act, entry, concerned)
    held = _changed_rows(act, changes)
    was = _outcome(changes, held)
    try:
        _restore(act, changes, held)
    except IntegrityError as error:
        raise Impossible(OVERTAKEN) from error
    remaining = _patients(act, mentioned)
    for patient in remaining:
        triage.settle(act.session, patient)
    _restore_places_in_line(entry.changes, remaining)
    act.session.flush()
    act.session.expire_all()  # Ids were restored, so rows reached through them must be read again.
    wound_back = undo_journeys.wind_back_baselines(act, entry)
    deriving.after_undo(act, entry.changes)
    act.session.flush()
    now = _outcome(changes, _changed_rows(act, changes))
    if (now == was and not wound_back) or undo_checks.breaks_anything(act.picture(), entry, remaining):
        raise Impossible(OVERTAKEN)
    undo_facts.after_undo(act, remaining, to_derive)
    undo_merges.share_out(act, entry, later)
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
    return act.can(Can.UNDO_ANY) and entry.role in (*act.caller.roles(act.incident.id), "crew")


def _patients(act: Action, ids: list[int]) -> list[Patient]:
    return list(act.session.scalars(select(Patient).where(Patient.id.in_(ids)).order_by(Patient.id)))


def _changed_rows(act: Action, changes: list[Change]) -> list[Row | None]:
    """The row that each change was made to, or None if that row no longer exists."""
    found: dict[tuple[str, int], Row] = {}
    for start in range(0, len(changes), BATCH):
        for table, some in groupby(changes[start : start + BATCH], key=lambda change: change["table"]):
            model = MODELS[table]
            query = select(model).where(model.id.in_([change["id"] for change in some]))
            found |= {(table, row.id): row for row in act.session.scalars(query)}
    return [found.get((change["table"], change["id"])) for change in changes]


def _outcome(changes: list[Change], rows: list[Row | None]) -> list[dict[str, Any] | None]:
    """What an undo must alter to be worth making. A statement about a patient counts only if it is alone."""
    shown = [row for each, row in zip(changes, rows, strict=True) if not undo_facts.is_patient_fact(each)]
    return [snapshot(row) if row else None for row in shown or rows]


def _restore_places_in_line(changes: list[Change], patients: list[Patient]) -> None:
    """A change of color resets a patient's place in line. If the old color is back, so is the old place."""
    earlier = {each["id"]: each["before"] for each in changes if each["table"] == Patient.__tablename__}
    for patient in patients:
        before = earlier.get(patient.id) or {}
        if {"category", "precedence"} <= before.keys():
            patient.precedence = before["precedence"] if patient.category == before["category"] else 0


def _without_triage_result(change: Change, values: dict[str, Any]) -> dict[str, Any]:
    """Leaves out the columns that `triage.settle` works out again from a patient's assessments."""
    derived = STANDING_COLUMNS if change["table"] == Patient.__tablename__ else ()
    return {name: value for name, value in values.items() if name not in derived}


def _compared(change: Change) -> dict[str, Any]:
    """The columns that must still be as the entry left them. A row's stamp never changes by itself."""
    after = _without_triage_result(change, change["after"])
    return {name: value for name, value in after.items() if name not in _NOT_COMPARED}


def _require_unchanged(change: Change, row: Row | None) -> Row | None:
    """Returns the row, or refuses the undo if someone has since changed the same columns."""
    if change["after"] is not None:
        now = snapshot(row) if row else None
        if now is None or any(now[name] != value for name, value in _compared(change).items()):
            raise Impossible(OVERTAKEN)
        # An entry that is older than a column has no value for it. Deleting the patient would lose
        # whatever has been saved in that column since.
        unknown = now.keys() - change["after"].keys() - {"adult_age"}
        if change["before"] is None and isinstance(row, Patient) and any(now[name] for name in unknown):
            raise Impossible(OVERTAKEN)
    elif isinstance(row, Patient):  # A late entry has brought them back already.
        raise Impossible(OVERTAKEN)
    return row


def _restore(act: Action, changes: list[Change], held: list[Row | None]) -> None:
    """Restores the rows in an order that never breaks a constraint of the database."""
    rows = [(change, _require_unchanged(change, row)) for change, row in zip(changes, held, strict=True)]
    # No two rows may hold the same tag. Clear the tags first, in case one is moving between these rows.
    for change, row in rows:
        if isinstance(row, Patient | Alias) and "tag_key" in change["after"]:
            row.tag_key = None
            if len(act.session.dirty) >= BATCH:
                act.session.flush()
    act.session.flush()
    for batch in _batches(rows):
        for change, row in batch:
            _restore_row(act, change, row)
        act.session.flush()


def _batches(rows: list[tuple[Change, Row | None]]) -> Iterator[list[tuple[Change, Row | None]]]:
    """The changes in order, grouped by flush.

    Each edit is flushed alone. Rows of one table can be deleted, or put back, together.
    """
    ordered = sorted(rows, key=lambda pair: _order(pair[0]))
    for _, group in groupby(ordered, key=lambda pair: _order(pair[0])):
        alike = list(group)
        first, _row = alike[0]
        size = BATCH if first["before"] is None or first["after"] is None else 1
        yield from (alike[start : start + size] for start in range(0, len(alike), size))


def _restore_row(act: Action, change: Change, row: Row | None) -> None:
    model = MODELS[change["table"]]
    if change["before"] is None:
        act.session.delete(row)
    elif row is None:
        act.session.add(model(id=change["id"], **revive(model, change["before"])))
    else:
        for name, value in revive(model, _without_triage_result(change, change["before"])).items():
            in_part = undo_facts.RESTORED_IN_PART.get(name)
            setattr(row, name, in_part(change, getattr(row, name)) if in_part else value)


def _order(change: Change) -> tuple[_Step, int]:
    """Sorts changes by step, then by table. Parents are put back first, and deleted last."""
    table = TABLE_ORDER.index(change["table"])
    before = change["before"]
    if before is None:
        return _Step.DELETE_ADDED_ROWS, -table
    if change["after"] is None:
        return _Step.PUT_BACK_DELETED_ROWS, table
    if "unit_freed_at" in before:
        return (_Step.FREE_UNITS if before["unit_freed_at"] else _Step.TAKE_UNITS_BACK), table
    return _Step.REVERSE_EDITS, table
