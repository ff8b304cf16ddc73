"""Finding one incident's rows in the database."""

from collections.abc import Iterable
from datetime import datetime
from functools import cache
from typing import TypeVar

from sqlalchemy import Executable, bindparam, select
from sqlalchemy.orm import Session

from app import clock
from app.models import (
    Incident,
    IncidentRow,
    Patient,
)
from app.models.patient import Alias
from app.services.caching.query_cache import Memory, Recollection
from app.services.errors import Invalid, NotFound
from app.services.incident_clock import time_in

R = TypeVar("R", bound=IncidentRow)


@cache
def _all_of(model: type[IncidentRow]) -> Executable:
    return select(model).where(model.incident_id == bindparam("id")).order_by(model.id)


@cache
def _one_of(model: type[IncidentRow]) -> Executable:
    return select(model).where(model.id == bindparam("id"))


class Reader(Recollection):
    #: Leaves out the other incidents that share its hospitals.
    alone = False
    #: Its rows are already in memory.
    copied = False

    def __init__(self, session: Session, incident: Incident, memory: Memory | None = None) -> None:
        super().__init__(time_in(incident, clock.now()), memory)
        self._session = session
        self.incident = incident

    @property
    def session(self) -> Session:
        self.expire()  # Nothing says when an answer that was read from the database has changed.
        return self._session

    @property
    def as_of(self) -> datetime:
        return self.instant

    def expiring_now(self) -> datetime:
        return self.now

    def uncached_session(self) -> Session:
        return self.session

    def rows(self, model: type[R]) -> list[R]:
        return list(self.session.scalars(_all_of(model), {"id": self.incident.id}))

    def find(self, model: type[R], row_id: int) -> R | None:
        """The id of a merged record gives the patient it became: a phone may not have heard of the merge."""
        known = self.session.identity_key(model, row_id) in self.session.identity_map
        row = (
            self.session.get(model, row_id) if known else self.session.scalar(_one_of(model), {"id": row_id})
        )
        if row is None and model is Patient:
            survivor = self.session.scalar(select(Alias.patient_id).where(Alias.merged_id == row_id))
            row = self.session.get(model, survivor) if survivor else None
        return row if row and row.incident_id == self.incident.id else None

    def get(self, model: type[R], row_id: int, *, field: str | None = None) -> R:
        """`field` names the input that held the id, when it was not part of the address."""
        if row := self.find(model, row_id):
            return row
        message = f"This incident's {model.__tablename__} include none with id {row_id}."
        raise Invalid(field, message) if field else NotFound(message)

    def get_patients(self, ids: Iterable[int], *, field: str) -> list[Patient]:
        """Each once, though two of the ids may have been merged since the list was made."""
        return list(dict.fromkeys(self.get(Patient, each, field=field) for each in ids))
