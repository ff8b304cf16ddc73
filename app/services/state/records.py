"""The rows of one incident. Each table is read at most once, and only if something asks for it."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import datetime
from typing import Any, TypeVar
from zoneinfo import ZoneInfo

from sqlalchemy import ColumnElement, or_, select

from app.models import (
    Acknowledgement,
    AllCall,
    Area,
    CareNote,
    Hazard,
    Hospital,
    HospitalReport,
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
from app.services.caching.log_summary import Digest, changes_level
from app.services.caching.query_cache import derived, remembered
from app.services.state.row_reader import Reader
from app.vocabulary import AreaKind

__all__ = ["Records", "on_board", "remembered"]

R = TypeVar("R", bound=IncidentRow)


def on_board(ids: Any) -> ColumnElement[bool]:
    return or_(Hospital.id.in_(ids), Hospital.default & ~Hospital.retired)


class Records(Reader):
    @derived
    def today(self) -> datetime:
        """Noon of the present day where the incident is."""
        local = self.now.astimezone(ZoneInfo(self.incident.timezone))
        return local.replace(hour=12, minute=0, second=0, microsecond=0, fold=0)

    @derived
    def digest(self) -> Digest | None:
        """None where the log must be asked."""
        return None

    @property
    def plan(self) -> Plan:
        return self.incident.plan

    def read_hospitals(self, ids: Iterable[int]) -> list[Hospital]:
        """These, and those that are on every board."""
        return list(self.session.scalars(select(Hospital).where(on_board(ids)).order_by(Hospital.id)))

    def read_sent_by(self, incident_id: int) -> list[Patient]:
        """Another incident's patients who are at a hospital or bound for one."""
        query = select(Patient).where(Patient.incident_id == incident_id, Patient.hospital_id.is_not(None))
        return list(self.session.scalars(query.order_by(Patient.id)))

    def read_reports_of(self, incident_id: int) -> list[HospitalReport]:
        return list(
            self.session.scalars(select(HospitalReport).where(HospitalReport.incident_id == incident_id))
        )

    @derived
    def units(self) -> list[Unit]:
        return self.rows(Unit)

    @derived
    def transports(self) -> list[Transport]:
        _ = self.units  # With the units in the session, `transport.unit` needs no query.
        return self.rows(Transport)

    @derived
    def patients(self) -> list[Patient]:
        _ = self.transports  # Likewise for `patient.transport`.
        return self.rows(Patient)

    @derived
    def requests(self) -> list[ResourceRequest]:
        return self.rows(ResourceRequest)

    @derived
    def notifications(self) -> list[Notification]:
        return self.rows(Notification)

    @derived
    def invitations(self) -> list[Invitation]:
        return self.rows(Invitation)

    @derived
    def areas(self) -> list[Area]:
        return self.rows(Area)

    @derived
    def teams(self) -> list[Team]:
        return self.rows(Team)

    @derived
    def hazards(self) -> list[Hazard]:
        return self.rows(Hazard)

    @derived
    def reports(self) -> list[Report]:
        return self.rows(Report)

    @derived
    def postings(self) -> list[Posting]:
        return self.rows(Posting)

    @derived
    def ticks(self) -> list[Tick]:
        return self.rows(Tick)

    @remembered
    def areas_of(self, *kinds: AreaKind) -> list[Area]:
        """The open ones."""
        return [area for area in self.areas if area.kind in kinds and self.is_open(area)]

    def is_open(self, area: Area) -> bool:
        """A closed area is open while anyone is in it, as after a cancelled load or a late entry."""
        return not area.closed or any(each.area_id == area.id and each.waiting for each in self.patients)

    @derived
    def level_changed_in(self) -> int | None:
        """The last log entry to change the level. An undo changes it as much as a declaration does."""
        if self.digest:
            return self.digest.level_changed_in
        entries = select(LogEntry.sequence, LogEntry.changes).where(
            LogEntry.incident_id == self.incident.id, LogEntry.action.in_(("level.declared", "log.undone"))
        )
        found = (sequence for sequence, changes in self.session.execute(entries) if changes_level(changes))
        return max(found, default=None)

    @derived
    def all_calls(self) -> list[AllCall]:
        return sorted(self.rows(AllCall), key=lambda call: call.sent_at)

    @derived
    def acknowledged(self) -> set[tuple[str, str]]:
        return {(each.board, each.alert) for each in self.rows(Acknowledgement)}

    @derived
    def notes(self) -> dict[int, list[CareNote]]:
        """By patient, in the order they happened."""
        notes = defaultdict(list)
        for note in sorted(self.rows(CareNote), key=lambda note: note.occurred_at):
            notes[note.patient_id].append(note)
        return notes

    @remembered
    def notes_of(self, patient_id: int) -> list[CareNote]:
        return self.notes.get(patient_id, [])

    @derived
    def aliases(self) -> dict[int, list[Alias]]:
        """By patient, oldest first."""
        aliases = defaultdict(list)
        for alias in self.rows(Alias):
            aliases[alias.patient_id].append(alias)
        return aliases

    @derived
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

    @derived
    def look_alikes(self) -> dict[int, list[str]]:
        """By tagged patient, the tags of others that are easily taken for theirs."""
        alike = misreading.look_alikes(each.tag for each in self.patients if each.tag)
        return {each.id: alike[each.tag] for each in self.patients if each.tag}

    @derived
    def moved(self) -> list[Patient]:
        """Those who are on a load or have a hospital."""
        return [each for each in self.patients if each.transport_id or each.hospital_id]

    @derived
    def aboard(self) -> dict[int, list[Patient]]:
        """By transport."""
        aboard = defaultdict(list)
        for patient in self.moved:
            if patient.transport_id:
                aboard[patient.transport_id].append(patient)
        return aboard

    @remembered
    def riders(self, transport_id: int) -> list[Patient]:
        """One load's patients, without reading the others'."""
        if self.copied or (Records.patients.key in self.answers):
            return self.aboard.get(transport_id, [])
        return list(
            self.session.scalars(
                select(Patient).where(Patient.transport_id == transport_id).order_by(Patient.id)
            )
        )

    @derived
    def trips(self) -> dict[int, Transport]:
        """By unit, the trip it is on."""
        return {each.unit_id: each for each in self.transports if each.holds_unit}

    def trip_of(self, unit: Unit) -> Transport | None:
        """For one unit, without reading every trip."""
        if self.copied or Records.units.key in self.answers:
            return self.trips.get(unit.id)
        held = Transport.cancelled_at.is_(None), Transport.unit_freed_at.is_(None)
        return self.session.scalar(select(Transport).where(Transport.unit_id == unit.id, *held))

    @derived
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
