"""Storing thousands of new rows in one action. A flush, with the log's recorder on it, is too slow."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from sqlalchemy import func, insert, inspect, select, update

from app.models import IncidentRow, LogEntry, Mention
from app.schemas.imports import Imported
from app.services.action import Action
from app.services.storage.change_recorder import UNLOGGED, Change

Values = dict[str, Any]


def _defaults(model: type[IncidentRow]) -> Values:
    defaults: dict[str, Any] = {name: column.default for name, column in inspect(model).columns.items()}
    return {
        name: default and (default.arg(None) if default.is_callable else default.arg)
        for name, default in defaults.items()
        if name not in UNLOGGED
    }


def values_of(row: IncidentRow) -> Values:
    """What has been set on a row that is not stored."""
    return {name: value for name, value in vars(row).items() if not name.startswith("_")}


class Batch:
    """The rows that an import inserts. `finish` must follow the action, to put them in its log entry."""

    def __init__(self, act: Action) -> None:
        self.act = act
        self.changes: list[Change] = []
        self.patient_ids: list[int] = []

    def insert(self, model: type[IncidentRow], rows: Sequence[Values]) -> list[int]:
        """Gives their ids. The incident is locked, so its newest rows are these, in this order."""
        if not rows:
            return []
        session, incident_id = self.act.session, self.act.incident.id
        blank = _defaults(model) | {"incident_id": incident_id}
        whole = [blank | row for row in rows]
        newest = session.scalar(select(func.max(model.id))) or 0
        session.execute(insert(model.metadata.tables[model.__tablename__]), whole)
        added = select(model.id).where(model.incident_id == incident_id, model.id > newest)
        ids = list(session.scalars(added.order_by(model.id)))
        for row_id, row in zip(ids, whole, strict=True):
            after = row | {name: value.isoformat() for name, value in row.items() if type(value) is datetime}
            self.changes.append({"table": model.__tablename__, "id": row_id, "before": None, "after": after})
        self.act.witnessed = True  # The recorder saw none of this.
        return ids

    def finish(self, result: Imported) -> Imported:
        if (entry := self.act.entry) and self.changes:
            # A row that was inserted and then edited is logged once, as it ended up.
            edits = {(each["table"], each["id"]): each for each in entry.changes}
            for change in self.changes:
                if edit := edits.pop((change["table"], change["id"]), None):
                    change["after"] |= edit["after"]
            entry.changes = [*self.changes, *edits.values()]
            # The entry is already stored, and belongs to no session that would see it change.
            connection = self.act.session.connection()
            connection.execute(update(LogEntry).where(LogEntry.id == entry.id).values(changes=entry.changes))
            if unmentioned := set(self.patient_ids) - {each.id for each in self.act.mentioned}:
                mentions = [{"entry_id": entry.id, "patient_id": each} for each in unmentioned]
                connection.execute(insert(Mention), mentions)
        result.undoable = bool(entry and entry.undoable)
        return result
