"""A picture of an incident whose rows are plain copies."""

from typing import Any, TypeVar

from sqlalchemy.orm import Session

from app.models import Incident, IncidentRow, Patient
from app.models.patient import Alias
from app.services.caching.frozen_rows import Tables
from app.services.caching.query_cache import Memory, remembered
from app.services.state.picture import Picture

R = TypeVar("R", bound=IncidentRow)


class Copy(Picture):
    """Read-only. The session is asked for any table that it lacks."""

    copied = True

    def __init__(
        self, session: Session, incident: Incident, tables: Tables, memory: Memory | None = None
    ) -> None:
        super().__init__(session, incident, memory)
        self._tables = tables

    @remembered
    def _table(self, model: type[IncidentRow]) -> dict[int, Any]:
        self.expire()
        return self._tables[model]

    def rows(self, model: type[R]) -> list[R]:
        return list(self._table(model).values()) if model in self._tables else super().rows(model)

    def find(self, model: type[R], row_id: int) -> R | None:
        if model not in self._tables:
            return super().find(model, row_id)
        if model is Patient and row_id not in self._table(model):
            row_id = next((each.patient_id for each in self.rows(Alias) if each.merged_id == row_id), row_id)
        return self._table(model).get(row_id)
