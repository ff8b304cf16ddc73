"""Reading one incident's rows and its clock, in ways that a cached query can keep track of."""

from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import Any, TypeVar
from zoneinfo import ZoneInfo

from sqlalchemy.orm import Session

from app.models import (
    Hospital,
    HospitalReport,
    Incident,
    IncidentRow,
    Patient,
)
from app.models.patient import Alias
from app.plans import Plan
from app.services.caching.log_digest import LogDigest
from app.services.caching.query_cache import QueryCache, QueryRunner, cached_query, cached_query_property
from app.services.errors import Invalid, NotFound
from app.services.incident_clock import real_now, time_in
from app.services.state.row_source import RowSource, read_row, read_table
from app.services.storage import epochs

R = TypeVar("R", bound=IncidentRow)


class RowReader:
    """`source` says where the rows come from, and `queries` keeps the answers that are made from them.

    A cached query notices changes to the rows by itself. It cannot notice the time passing, or a change in
    what it reads with its own SQL. So the only ways to get the time or the session are calls that limit how
    long its answer is kept.
    """

    def __init__(
        self,
        session: Session,
        incident: Incident,
        memory: QueryCache | None = None,
        *,
        source: RowSource | None = None,
        now: datetime | None = None,
        alone: bool = False,
    ) -> None:
        self._session, self.incident, self.source = session, incident, source or RowSource()
        self.queries = QueryRunner(now or time_in(incident, real_now(incident)), memory)
        #: Leaves out the other incidents that share its hospitals.
        self.alone = alone

    def uncached_session(self) -> Session:
        """The answer that is being computed will be computed again at every read."""
        self.queries.do_not_keep()
        return self._session

    def expiring_now(self) -> datetime:
        """The time by the incident's clock. The answer that is being computed expires in a few seconds."""
        return self.queries.expiring_now()

    def minutes_since(self, moment: datetime) -> int:
        """The answer that is being computed expires when this number changes."""
        return self.queries.minutes_since(moment)

    def minutes_until(self, moment: datetime) -> int:
        """Rounded up. The answer that is being computed expires when this number changes."""
        return self.queries.minutes_until(moment)

    @property
    def as_of(self) -> datetime:
        """The time of this read, for an export or a page. A panel that used it would stop moving."""
        return self.queries.now

    @property
    def plan(self) -> Plan:
        return self.incident.plan

    @cached_query_property
    def today(self) -> datetime:
        """Noon of the present day where the incident is."""
        local = self.expiring_now().astimezone(ZoneInfo(self.incident.timezone))
        return local.replace(hour=12, minute=0, second=0, microsecond=0, fold=0)

    @cached_query_property
    def digest(self) -> LogDigest | None:
        """None if the source has none, and the log must be read from the database."""
        self.queries.do_not_keep()
        return self.source.digest

    @cached_query
    def _frozen_table(self, model: type[IncidentRow]) -> Mapping[int, Any]:
        """Every read asks this again, and that is how a changed row reaches the queries that used it."""
        self.queries.do_not_keep()
        return self.source.tables[model]

    def rows(self, model: type[R]) -> list[R]:
        """In order of id."""
        if model in self.source.tables:
            return list(self._frozen_table(model).values())
        return read_table(self.uncached_session(), model, self.incident.id)

    def find(self, model: type[R], row_id: int) -> R | None:
        """The id of a merged record gives the patient it became: a phone may not have heard of the merge."""
        if model not in self.source.tables:
            row = read_row(self.uncached_session(), model, row_id)
            return row if row and row.incident_id == self.incident.id else None
        table: Mapping[int, R] = self._frozen_table(model)
        if model is Patient and row_id not in table:
            row_id = next((each.patient_id for each in self.rows(Alias) if each.merged_id == row_id), row_id)
        return table.get(row_id)

    def find_as_once_known(self, model: type[R], row_id: int) -> R | None:
        """Like `find`, but also by the id of a row that a restore lost, and that someone entered afresh."""
        if row := self.find(model, row_id):
            return row
        now = epochs.present_id(self.uncached_session(), model.__tablename__, row_id)
        return self.find(model, now) if now else None

    def get(self, model: type[R], row_id: int, *, field: str | None = None) -> R:
        """`field` names the input that held the id, when it was not part of the address."""
        if row := self.find_as_once_known(model, row_id):
            return row
        message = f"This incident's {model.__tablename__} include none with id {row_id}."
        error = Invalid(field, message) if field else NotFound(message)
        error.missing = model.__tablename__, row_id
        raise error

    def get_patients(self, ids: Iterable[int], *, field: str) -> list[Patient]:
        """Each once, though two of the ids may have been merged since the list was made."""
        return list(dict.fromkeys(self.get(Patient, each, field=field) for each in ids))

    def read_hospitals(self, ids: Iterable[int]) -> list[Hospital]:
        """These, and those that are on every board."""
        return self.source.hospitals(self.uncached_session(), ids)

    def read_sent_by(self, incident_id: int) -> list[Patient]:
        """Another incident's patients who are at a hospital or bound for one."""
        return self.source.patients_sent_by(self.uncached_session(), incident_id)

    def read_reports_of(self, incident_id: int) -> list[HospitalReport]:
        """What hospitals have told another incident."""
        return self.source.reports_of(self.uncached_session(), incident_id)
