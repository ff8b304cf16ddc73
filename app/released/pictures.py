"""The released ways to make a picture from frozen rows, written in terms of the present ones."""

from sqlalchemy.orm import Session

from app.models import Hospital, Incident
from app.services.caching.frozen_rows import Tables, Values
from app.services.caching.incident_cache import IncidentCache
from app.services.caching.query_cache import QueryCache
from app.services.caching.snapshots import Snapshot
from app.services.state.cached_picture import SnapshotSource, cached_picture_of
from app.services.state.picture import Picture
from app.services.state.row_source import RowSource


class Notebook(IncidentCache):
    def __init__(
        self,
        memory: QueryCache | None = None,
        incident: Incident | None = None,
        facts: Values | None = None,
        hospitals: dict[int, tuple[Values, Hospital]] | None = None,
    ) -> None:
        super().__init__()
        self.answers, self._plan = memory or self.answers, incident.plan if incident else None
        self._facts, self._hospitals = facts or {}, hospitals or {}

    @property
    def memory(self) -> QueryCache:
        return self.answers

    same_incident = IncidentCache.begin_read
    same_hospital = IncidentCache.hospital_row


class Copy(Picture):
    def __init__(
        self, session: Session, incident: Incident, tables: Tables, memory: QueryCache | None = None
    ) -> None:
        super().__init__(session, incident, memory, source=RowSource(tables))


class Mirror(Copy):
    def __init__(
        self, session: Session, values: Values, snapshot: Snapshot, notebook: IncidentCache | None
    ) -> None:
        cache = notebook or IncidentCache()
        incident = cache.begin_read(values, snapshot)
        super().__init__(session, incident, snapshot.tables, notebook.answers if notebook else None)
        self.source = SnapshotSource(snapshot, cache)


def mirror_of(session: Session, incident_id: int, notebook: IncidentCache | None = None) -> Picture:
    return cached_picture_of(session, incident_id, notebook)
