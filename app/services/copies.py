"""A picture of an incident whose rows are plain copies."""

from typing import TypeVar

from sqlalchemy.orm import Session

from app.models import Incident, IncidentRow, Patient
from app.models.patient import Alias
from app.services.picture import Picture
from app.services.plain_rows import Tables

R = TypeVar("R", bound=IncidentRow)


class Copy(Picture):
    """Read-only. The session is still asked for the log, the hospital directory and other incidents."""

    #: Leaves out the other incidents that share its hospitals.
    alone = False

    def __init__(self, session: Session, incident: Incident, tables: Tables) -> None:
        super().__init__(session, incident)
        self.tables = tables

    def rows(self, model: type[R]) -> list[R]:
        return list(self.tables[model].values())

    def find(self, model: type[R], row_id: int) -> R | None:
        if model is Patient and row_id not in self.tables[model]:
            row_id = next((each.patient_id for each in self.rows(Alias) if each.merged_id == row_id), row_id)
        return self.tables[model].get(row_id)
