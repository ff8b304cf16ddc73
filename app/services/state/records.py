"""One incident's rows. Each table is read at most once, and only if something asks for it."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import Any, TypeVar
from zoneinfo import ZoneInfo

from sqlalchemy import bindparam, select
from sqlalchemy.orm import Session

from app.models import (
    Acknowledgement,
    AllCall,
    Area,
    CareNote,
    Hazard,
    Hospital,
    HospitalReport,
    Incident,
    IncidentRow,
    Invitation,
    LogEntry,
    Notification,
    Patient,
    Posting,
    Report,
    ResourceRequest,
    Team,
    Tick,
    Transport,
    Unit,
)
from app.models.patient import Alias
from app.plans import Plan
from app.rules import misreading
from app.schemas.resources import UnitStatus
from app.services.caching.log_digest import LEVEL_ACTIONS, LogDigest, changes_level
from app.services.caching.query_cache import QueryCache, QueryRunner, cached_query, cached_query_property
from app.services.errors import Invalid, NotFound
from app.services.incident_clock import real_now, time_in
from app.services.state.row_source import RowSource, read_row, read_table
from app.services.storage import epochs
from app.vocabulary import AreaKind

R = TypeVar("R", bound=IncidentRow)

_TRIP_OF = select(Transport).where(
    Transport.unit_id == bindparam("unit"),
    Transport.cancelled_at.is_(None),
    Transport.unit_freed_at.is_(None),
)


class Records:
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

    @cached_query_property
    def units(self) -> list[Unit]:
        return self.rows(Unit)

    @cached_query_property
    def call_signs(self) -> dict[int, str]:
        return {each.id: each.call_sign for each in self.units}

    @cached_query_property
    def transports(self) -> list[Transport]:
        _ = self.units  # With the units in the session, `transport.unit` needs no query.
        return self.rows(Transport)

    @cached_query_property
    def patients(self) -> list[Patient]:
        _ = self.transports  # Likewise for `patient.transport`.
        return self.rows(Patient)

    @cached_query_property
    def requests(self) -> list[ResourceRequest]:
        return self.rows(ResourceRequest)

    @cached_query_property
    def notifications(self) -> list[Notification]:
        return self.rows(Notification)

    @cached_query_property
    def invitations(self) -> list[Invitation]:
        return self.rows(Invitation)

    @cached_query_property
    def areas(self) -> list[Area]:
        return self.rows(Area)

    @cached_query_property
    def teams(self) -> list[Team]:
        return self.rows(Team)

    @cached_query_property
    def hazards(self) -> list[Hazard]:
        return self.rows(Hazard)

    @cached_query_property
    def reports(self) -> list[Report]:
        return self.rows(Report)

    @cached_query_property
    def postings(self) -> list[Posting]:
        return self.rows(Posting)

    @cached_query_property
    def ticks(self) -> list[Tick]:
        return self.rows(Tick)

    @cached_query
    def areas_of(self, *kinds: AreaKind) -> list[Area]:
        """The open ones."""
        return [area for area in self.areas if area.kind in kinds and self.is_open(area)]

    def is_open(self, area: Area) -> bool:
        """A closed area is open while anyone is in it, as after a cancelled load or a late entry."""
        return not area.closed or any(each.area_id == area.id and each.waiting for each in self.patients)

    @cached_query_property
    def level_changed_in(self) -> int | None:
        """The last log entry to change the level. An undo changes it as much as a declaration does."""
        if self.digest:
            return self.digest.level_changed_in
        entries = select(LogEntry.sequence, LogEntry.changes).where(
            LogEntry.incident_id == self.incident.id, LogEntry.action.in_(LEVEL_ACTIONS)
        )
        found = (
            sequence
            for sequence, changes in self.uncached_session().execute(entries)
            if changes_level(changes)
        )
        return max(found, default=None)

    @cached_query_property
    def all_calls(self) -> list[AllCall]:
        return sorted(self.rows(AllCall), key=lambda call: call.sent_at)

    @cached_query_property
    def acknowledged(self) -> set[tuple[str, str]]:
        return {(each.board, each.alert) for each in self.rows(Acknowledgement)}

    @cached_query_property
    def notes(self) -> dict[int, list[CareNote]]:
        """By patient, in the order they happened."""
        notes = defaultdict(list)
        for note in sorted(self.rows(CareNote), key=lambda note: note.occurred_at):
            notes[note.patient_id].append(note)
        return notes

    @cached_query
    def notes_of(self, patient_id: int) -> list[CareNote]:
        return self.notes.get(patient_id, [])

    @cached_query_property
    def aliases(self) -> dict[int, list[Alias]]:
        """By patient, oldest first."""
        aliases = defaultdict(list)
        for alias in self.rows(Alias):
            aliases[alias.patient_id].append(alias)
        return aliases

    @cached_query_property
    def former_tags(self) -> dict[int, list[str]]:
        """By patient: tags that were replaced, and those of records merged into theirs."""
        tags: dict[int, list[str]] = defaultdict(list)
        for patient_id, aliases in self.aliases.items():
            tags[patient_id] += [alias.tag for alias in aliases if alias.tag]
        return tags

    def former_labels(self, patient: Patient) -> list[str]:
        """Former tags, and the numbers of merged records that had no tag."""
        return [alias.label for alias in self.aliases[patient.id]]

    def other_names(self, patient: Patient) -> list[str]:
        """Names that gave way to another in a merge."""
        merges = (alias.merge for alias in self.aliases[patient.id] if alias.merged_id)
        pairs = (
            (each[side]["name"], each["joined"]["name"]) for each in merges for side in ("first", "second")
        )
        lost = (name for name, stood in pairs if name and not misreading.same_name(name, stood))
        return [name for name in dict.fromkeys(lost) if not misreading.same_name(name, patient.name)]

    @cached_query_property
    def look_alikes(self) -> dict[int, list[str]]:
        """By tagged patient, the tags of others that are easily taken for theirs."""
        alike = misreading.look_alikes(each.tag for each in self.patients if each.tag)
        return {each.id: alike[each.tag] for each in self.patients if each.tag}

    @cached_query_property
    def moved(self) -> list[Patient]:
        """Those who are on a load or have a hospital."""
        return [each for each in self.patients if each.transport_id or each.hospital_id]

    @cached_query_property
    def aboard(self) -> dict[int, list[Patient]]:
        """By transport."""
        aboard = defaultdict(list)
        for patient in self.moved:
            if patient.transport_id:
                aboard[patient.transport_id].append(patient)
        return aboard

    @cached_query
    def riders(self, transport_id: int) -> list[Patient]:
        """One load's patients. If the rest have not been read, it reads only these."""
        if Patient in self.source.tables or Records.patients.key in self.queries.answers:
            return self.aboard.get(transport_id, [])
        return list(
            self.uncached_session().scalars(
                select(Patient).where(Patient.transport_id == transport_id).order_by(Patient.id)
            )
        )

    def carried_by(self, load: Transport) -> list[Patient]:
        """Its riders, and those who rode in it and have since gone on."""
        former = filter(None, (self.find(Patient, each) for each in load.former_ids or ()))
        return sorted([*self.riders(load.id), *former], key=lambda each: each.id)

    @cached_query_property
    def trips(self) -> dict[int, Transport]:
        """By unit, the trip it is on."""
        return {each.unit_id: each for each in self.transports if each.holds_unit}

    def trip_of(self, unit: Unit) -> Transport | None:
        """The trip that one unit is on. If the other trips have not been read, it reads only this one."""
        if Unit in self.source.tables or Records.units.key in self.queries.answers:
            return self.trips.get(unit.id)
        trip: Transport | None = self.uncached_session().scalar(_TRIP_OF, {"unit": unit.id})
        return trip

    @cached_query_property
    def unit_statuses(self) -> list[tuple[Unit, UnitStatus]]:
        return [(unit, self.unit_status(unit)) for unit in self.units]

    def unit_status(self, unit: Unit) -> UnitStatus:
        if trip := self.trip_of(unit):
            return "at_hospital" if trip.arrived_at else "en_route" if trip.departed_at else "loaded"
        if unit.released_at:
            return "released"
        if unit.arrived_at is None:
            return "responding"
        return "assigned" if unit.assignment else "staged"
