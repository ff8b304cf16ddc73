"""Records every row that an action touches, before and after, for its log entry."""

from collections.abc import Mapping
from datetime import datetime
from functools import cache
from typing import Any

from sqlalchemy import event, inspect
from sqlalchemy.orm import Session

from app.models import Row
from app.models.base import UtcTime

Change = dict[str, Any]

#: Bookkeeping that would swamp the log, and secrets that do not belong in it.
UNLOGGED = frozenset(
    {"id", "sequence", "last_patient_number", "last_number", "plan_copy", "seed", "token_hash", "code_hash"}
    | {"clock_segments", "really_closed_at", "horizon", "epoch", "past_epochs"}
    | {"erased_in", "last_recorded_at", "time_shifts", "ribbon_numbers"}
)


def _plain(value: Any) -> Any:
    return value.isoformat() if isinstance(value, datetime) else value


@cache
def _logged(model: type[Row]) -> tuple[str, ...]:
    return tuple(column.key for column in inspect(model).column_attrs if column.key not in UNLOGGED)


def snapshot(row: Row) -> dict[str, Any]:
    return {name: _plain(getattr(row, name)) for name in _logged(type(row))}


def revive(model: type[Row], values: Mapping[str, Any]) -> dict[str, Any]:
    """The reverse of `snapshot`."""
    columns = inspect(model).columns
    return {
        name: datetime.fromisoformat(value) if value and isinstance(columns[name].type, UtcTime) else value
        for name, value in values.items()
    }


class ChangeRecorder:
    """Listens to a session's flushes, so that no service can change a row and forget to log it."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._rows: dict[tuple[str, int], Change] = {}
        self._added: list[Row] = []
        session.info["recorders"] = [*session.info.get("recorders", ()), self]

    def keys(self) -> list[tuple[str, int]]:
        """The table and id of each row touched so far."""
        self._session.flush()
        return list(self._rows)

    def added(self) -> list[Row]:
        """The rows added so far, in the order that they were added."""
        self._session.flush()
        return self._added

    def finish(self) -> list[Change]:
        self._session.flush()
        self._session.info["recorders"].remove(self)
        for change in self._rows.values():
            before, after = change["before"], change["after"]
            if before is not None and after is not None:
                for name in [name for name in before if before[name] == after[name]]:
                    del before[name], after[name]
        return [change for change in self._rows.values() if change["before"] or change["after"]]

    def _collect(self, session: Session, _context: object) -> None:
        self._added += [row for row in session.new if isinstance(row, Row)]
        for row in (*session.new, *session.dirty, *session.deleted):
            if not isinstance(row, Row):
                continue
            start: Change = {"table": row.__tablename__, "id": row.id, "before": {}, "after": {}}
            change = self._rows.setdefault((row.__tablename__, row.id), start)
            if row in session.deleted and change["before"] is None:  # This action also added it.
                change["after"] = None
            elif row in session.deleted:
                change.update(before=snapshot(row) | (change["before"] or {}), after=None)
            elif row in session.new or change["before"] is None:
                change.update(before=None, after=snapshot(row))
            else:
                _note_edits(row, change)


@event.listens_for(Session, "after_flush")
def _after_flush(session: Session, context: object) -> None:
    for recorder in session.info.get("recorders", ()):
        recorder._collect(session, context)


def _note_edits(row: Row, change: Change) -> None:
    state = inspect(row)
    for name in filter(state.committed_state.__contains__, _logged(type(row))):
        history = state.attrs[name].history
        if history.has_changes():
            change["before"].setdefault(name, _plain(history.deleted[0]) if history.deleted else None)
            change["after"][name] = _plain(getattr(row, name))
