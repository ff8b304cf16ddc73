"""One incident's tables as lists, and the rows that belong to each patient, load and unit."""

from collections import defaultdict

from sqlalchemy import bindparam, select

from app.models import (
    Acknowledgement,
    AllCall,
    Area,
    CareNote,
    Hazard,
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
from app.rules import misreading
from app.schemas.resources import UnitStatus
from app.services.caching.log_digest import LEVEL_ACTIONS, changes_level
from app.services.caching.query_cache import cached_query, cached_query_property
from app.services.state.row_reader import RowReader
from app.vocabulary import AreaKind

_TRIP_OF = select(Transport).where(
    Transport.unit_id == bindparam("unit"),
    Transport.cancelled_at.is_(None),
    Transport.unit_freed_at.is_(None),
)


class Records(RowReader):
    """Each list is made at most once, and only if something asks for it."""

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
