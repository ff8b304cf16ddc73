"""The rows of one incident. Each table is read at most once, and only if something asks for it."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from datetime import datetime
from functools import cached_property, wraps
from typing import Any, TypeVar

from sqlalchemy import select
from sqlalchemy.orm import Session

from app import clock
from app.models import (
    Acknowledgement,
    AllCall,
    Area,
    CareNote,
    Hazard,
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
from app.services.errors import Invalid, NotFound
from app.services.incident_clock import time_in
from app.vocabulary import AreaKind

R = TypeVar("R", bound=IncidentRow)


class Records:
    def __init__(self, session: Session, incident: Incident) -> None:
        self.session = session
        self.incident = incident
        self.now: datetime = time_in(incident, clock.now())
        self.answers: dict[object, Any] = {}

    @property
    def plan(self) -> Plan:
        return self.incident.plan

    def rows(self, model: type[R]) -> list[R]:
        query = select(model).where(model.incident_id == self.incident.id).order_by(model.id)
        return list(self.session.scalars(query))

    def find(self, model: type[R], row_id: int) -> R | None:
        """The id of a merged record gives the patient it became: a phone may not have heard of the merge."""
        row = self.session.get(model, row_id)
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

    @cached_property
    def units(self) -> list[Unit]:
        return self.rows(Unit)

    @cached_property
    def transports(self) -> list[Transport]:
        _ = self.units  # With the units in the session, `transport.unit` needs no query.
        return self.rows(Transport)

    @cached_property
    def patients(self) -> list[Patient]:
        _ = self.transports  # Likewise for `patient.transport`.
        return self.rows(Patient)

    @cached_property
    def requests(self) -> list[ResourceRequest]:
        return self.rows(ResourceRequest)

    @cached_property
    def notifications(self) -> list[Notification]:
        return self.rows(Notification)

    @cached_property
    def invitations(self) -> list[Invitation]:
        return self.rows(Invitation)

    @cached_property
    def areas(self) -> list[Area]:
        return self.rows(Area)

    @cached_property
    def teams(self) -> list[Team]:
        return self.rows(Team)

    @cached_property
    def hazards(self) -> list[Hazard]:
        return self.rows(Hazard)

    @cached_property
    def reports(self) -> list[Report]:
        return self.rows(Report)

    @cached_property
    def postings(self) -> list[Posting]:
        return self.rows(Posting)

    @cached_property
    def ticks(self) -> list[Tick]:
        return self.rows(Tick)

    def areas_of(self, *kinds: AreaKind) -> list[Area]:
        """The open ones."""
        return [area for area in self.areas if area.kind in kinds and self.is_open(area)]

    def is_open(self, area: Area) -> bool:
        """A closed area is open while anyone is in it, as after a cancelled load or a late entry."""
        return not area.closed or any(each.area_id == area.id and each.waiting for each in self.patients)

    @cached_property
    def level_changed_in(self) -> int | None:
        """The last log entry to change the level. An undo changes it as much as a declaration does."""
        entries = select(LogEntry.sequence, LogEntry.changes).where(
            LogEntry.incident_id == self.incident.id, LogEntry.action.in_(("level.declared", "log.undone"))
        )
        return max(
            (
                sequence
                for sequence, changes in self.session.execute(entries)
                if any(
                    each["table"] == Incident.__tablename__ and "level" in each["after"] for each in changes
                )
            ),
            default=None,
        )

    @cached_property
    def all_calls(self) -> list[AllCall]:
        return sorted(self.rows(AllCall), key=lambda call: call.sent_at)

    @cached_property
    def acknowledged(self) -> set[tuple[str, str]]:
        return {(each.board, each.alert) for each in self.rows(Acknowledgement)}

    @cached_property
    def notes(self) -> dict[int, list[CareNote]]:
        """By patient, in the order they happened."""
        notes = defaultdict(list)
        for note in sorted(self.rows(CareNote), key=lambda note: note.occurred_at):
            notes[note.patient_id].append(note)
        return notes

    @cached_property
    def aliases(self) -> dict[int, list[Alias]]:
        """By patient, oldest first."""
        aliases = defaultdict(list)
        for alias in self.rows(Alias):
            aliases[alias.patient_id].append(alias)
        return aliases

    @cached_property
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

    @cached_property
    def look_alikes(self) -> dict[int, list[str]]:
        """By tagged patient, the tags of others that are easily taken for theirs."""
        alike = misreading.look_alikes(each.tag for each in self.patients if each.tag)
        return {each.id: alike[each.tag] for each in self.patients if each.tag}

    @cached_property
    def aboard(self) -> dict[int, list[Patient]]:
        """By transport."""
        aboard = defaultdict(list)
        for patient in self.patients:
            if patient.transport_id:
                aboard[patient.transport_id].append(patient)
        return aboard

    @cached_property
    def trips(self) -> dict[int, Transport]:
        """By unit, the trip it is on."""
        return {each.unit_id: each for each in self.transports if each.holds_unit}

    def unit_status(self, unit: Unit) -> UnitStatus:
        if trip := self.trips.get(unit.id):
            return "at_hospital" if trip.arrived_at else "en_route" if trip.departed_at else "loaded"
        if unit.released_at:
            return "released"
        if unit.arrived_at is None:
            return "responding"
        return "assigned" if unit.assignment else "staged"


Given = TypeVar("Given", bound=Records)
Answer = TypeVar("Answer")


def remembered(query: Callable[[Given], Answer]) -> Callable[[Given], Answer]:
    """For a query that several panels ask of the same records."""

    @wraps(query)
    def ask(records: Given) -> Answer:
        if query not in records.answers:
            records.answers[query] = query(records)
        answer: Answer = records.answers[query]
        return answer

    return ask
