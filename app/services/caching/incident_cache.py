"""What the hub keeps for one incident from one drawing of the boards to the next."""

from app.models import Hospital, Incident
from app.plans import Plan
from app.services.caching.frozen_rows import Values, frozen_row
from app.services.caching.query_cache import QueryCache
from app.services.caching.snapshots import Snapshot

#: Columns of an incident that move with every write. A query that reads one must call `do_not_keep`.
COUNTERS = ("sequence", "last_patient_number", "ribbon_numbers", "horizon", "last_recorded_at")


class IncidentCache:
    """It has no lock, so only one thread at a time may use it."""

    def __init__(self) -> None:
        self.answers = QueryCache()
        self._plan: Plan | None = None
        self._facts: Values = {}
        self._hospitals: dict[int, tuple[Values, Hospital]] = {}

    def begin_read(self, values: Values, snapshot: Snapshot) -> Incident:
        """Gives the incident's frozen row, and drops the answers that are out of date or unused.

        Queries read the incident's own columns directly, so nothing notes which of them an answer used.
        Any change to one, other than a counter, therefore drops every answer.
        """
        facts = {name: value for name, value in values.items() if name not in COUNTERS}
        if facts != self._facts or snapshot.plan is not self._plan:
            self.answers, self._facts, self._plan = QueryCache(), facts, snapshot.plan
        self.answers.drop_unused()
        return frozen_row(Incident, values | {"plan_copy": snapshot.plan_copy}, {}, plan=snapshot.plan)

    def hospital_row(self, values: Values) -> Hospital:
        """The directory has no log, so it is read every time.

        A hospital that has not changed gets the same frozen row, so that the answers that used it are kept.
        """
        known = self._hospitals.get(values["id"])
        if known is None or known[0] != values:
            known = self._hospitals[values["id"]] = values, frozen_row(Hospital, values, {})
        return known[1]
