"""Everything that the boards show, derived from an incident's records and never stored."""

from collections import Counter
from dataclasses import replace
from datetime import datetime
from itertools import chain

from sqlalchemy.orm import Session

from app.models import AllCall, Incident, Patient, ResourceRequest, Transport, Unit
from app.plans.contents import Level
from app.rules.advice import Advice, Situation, advise
from app.rules.levels import is_upgrade, suggest_level
from app.rules.loads import Rider
from app.schemas.resources import CardLine, NeedLine, UnitStatus
from app.services.caching.query_cache import cached_query, cached_query_property
from app.services.errors import NotFound
from app.services.state import shared_units, status_board, unit_needs
from app.services.state.advice_inputs import rider, situation
from app.services.state.patient_groups import PatientGroups
from app.vocabulary import URGENCY, Category

#: How many advised loads a board shows, unless it is asked for all.
NEXT_LOADS = 8


def transport_order(patient: Patient) -> tuple[int, int, bool, datetime, int]:
    """Colour, then Treatment's order, then those marked ready, then the longest wait."""
    return URGENCY.index(patient.category), *patient.rank


class Picture(PatientGroups):
    @cached_query_property
    def expected_patients(self) -> int:
        """The rough count stands until more than that have been found."""
        return max(self.counts.total, self.incident.estimated_patients or 0)

    @property
    def level(self) -> Level | None:
        return self.plan.level(self.incident.level) if self.incident.level else None

    @cached_query_property
    def suggested_level(self) -> Level | None:
        return suggest_level(self.plan, self.expected_patients)

    @cached_query_property
    def upgrade(self) -> Level | None:
        """The suggested level, if it is above the declared one."""
        suggested = self.suggested_level
        return suggested if suggested and is_upgrade(self.plan, self.incident.level, suggested.id) else None

    @cached_query_property
    def unaccounted(self) -> list[Patient]:
        """Everyone not at a known hospital, released or confirmed dead.

        It also holds anyone who walked away, any tag that may hide another person, and any open question.
        """
        return [
            patient
            for patient in self.patients
            if patient.conflict
            or patient.questions
            or patient.disposition == "walked_away"
            or not (patient.delivered or patient.status == "released" or patient.death_confirmed_at)
        ]

    @cached_query_property
    def open_loads(self) -> list[Transport]:
        """Loads that still need something of Transportation: loaded ones first, then by departure."""
        owed = {each.transport_id for each in self.moved if not each.delivered}
        loads = [each for each in self.transports if each.holds_unit or each.id in owed]
        return sorted(loads, key=lambda each: (bool(each.departed_at), each.departed_at or each.loaded_at))

    @cached_query
    def units_that_are(self, *statuses: UnitStatus) -> list[Unit]:
        return [unit for unit, status in self.unit_statuses if status in statuses]

    @cached_query
    def vehicles_that_are(self, *statuses: UnitStatus) -> list[Unit]:
        return [unit for unit in self.units_that_are(*statuses) if self.plan.unit_kinds[unit.kind].vehicle]

    @cached_query_property
    def queue(self) -> list[Unit]:
        """Staged vehicles: those called up first, then the longest staged."""
        staged = self.vehicles_that_are("staged")
        return sorted(
            staged,
            key=lambda unit: (
                not unit.called_up_at,
                unit.called_up_at or unit.staged_at or self.expiring_now(),
            ),
        )

    @property
    def busy_elsewhere(self) -> dict[int, shared_units.Elsewhere]:
        """By unit, the load that it is carrying at another incident."""
        return shared_units.busy_elsewhere(self)

    @cached_query_property
    def to_extract(self) -> list[Patient]:
        """Those who cannot walk out and have not been brought out, in transport order."""
        lying = (each for each in self.waiting if each.status == "scene" and each.category != "black")
        return [each for each in lying if each.category != "green" or each.trapped]

    @cached_query_property
    def decon_queue(self) -> list[Patient]:
        """The unresponsive and the black go after everyone else. Otherwise it is transport order."""
        dirty = [each for each in self.waiting_with("contaminated") if not each.death_confirmed_at]
        return sorted(
            dirty,
            key=lambda each: (
                each.category == "black",
                each.hot_zone == "unresponsive" and not each.category,
            ),
        )

    @cached_query_property
    def injuries(self) -> str:
        """The plan's injury types among those waiting, as control asks for them: "2 Head, 1 Burn"."""
        counts = Counter(
            need for each in self.waiting_with("needs") if each.category != "black" for need in each.needs
        )
        types = self.plan.injury_types
        return ", ".join(f"{count} {types.get(need, need)}" for need, count in counts.most_common())

    @cached_query_property
    def area_names(self) -> dict[int, str]:
        return {area.id: area.name for area in self.areas}

    def place_of(self, patient: Patient) -> str | None:
        if patient.area_id:
            return self.area_names[patient.area_id]
        return self.plan.areas["treatment"] if patient.admitted_at else patient.location

    @property
    def protocols_open(self) -> bool:
        opening = {notice.text for notice in self.plan.notices if notice.opens_protocols}
        return bool(opening) and any(each.done_at and each.text in opening for each in self.notifications)

    def needs_notice(self, load: Transport) -> bool:
        """Control knows of a load whose hospital it gave."""
        notice = self.plan.load_notice
        if notice is None or load.notified_at or load.ended_at or load.hospital_id is None:
            return False
        if notice.only_if_control_unreachable:
            passed_over = self.plan.transport.control_picks and load.chosen_by == "transportation"
            return passed_over or load.chosen_by == "unreachable"
        return load.chosen_by not in ("control", "radio")

    @cached_query_property
    def hospitals(self) -> dict[int, status_board.Line]:
        return status_board.lines(self)

    @cached_query
    def line(self, hospital_id: int | None) -> status_board.Line | None:
        """For showing. It lacks when each patient is due, which moves by the minute and only advice uses."""
        line = (
            status_board.line_of(self, hospital_id)
            if hospital_id and hospital_id in self.hospital_names
            else None
        )
        return replace(line, destination=replace(line.destination, due={})) if line else None

    @cached_query_property
    def hospital_names(self) -> dict[int, str]:
        return {key: line.hospital.name for key, line in self.hospitals.items()}

    def unanswered(self, call: AllCall) -> list[status_board.Line]:
        return [line for line in self.hospitals.values() if not line.answered_since(call.sent_at)]

    @cached_query_property
    def unplaced(self) -> list[Transport]:
        """Loads that need a destination. A car that has already gone is past being given one."""
        return [
            load
            for load in self.open_loads
            if load.hospital_id is None and load.holds_unit and not load.ended_at and self.riders(load.id)
            if not load.departed_at
            or ((vehicle := self.plan.unit_kinds[load.unit.kind].vehicle) and vehicle.advised)
        ]

    @property
    def control_places(self) -> bool:
        """Whether a load waits for control to pick its hospital."""
        return self.plan.transport.control_picks and not self.incident.control_unreachable

    @cached_query
    def _riders(self, category: Category | None) -> list[Rider]:
        return self.queries.map_rows(rider, self.waiting_as(category))

    @cached_query_property
    def _situation(self) -> Situation:
        hospitals = (line.destination for line in self.hospitals.values())
        given = situation(self, waiting=(), units=self.queue, hospitals=hospitals, unplaced=self.unplaced)
        return replace(given, waiting=[*chain.from_iterable(map(self._riders, URGENCY))])

    @cached_query_property
    def advice(self) -> Advice:
        return advise(self._situation)

    @cached_query_property
    def next_advice(self) -> Advice:
        """The first loads of `advice`, without the reasons why others wait."""
        return advise(self._situation, most=NEXT_LOADS)

    @cached_query_property
    def orders(self) -> list[unit_needs.Order]:
        return unit_needs.orders(self)

    def order_for(self, request: ResourceRequest) -> unit_needs.Order:
        return next(order for order in self.orders if order.request is request)

    @cached_query_property
    def run_card(self) -> list[CardLine]:
        return unit_needs.run_card(self, self.incident.level, patients=self.expected_patients)

    @cached_query_property
    def needs(self) -> list[NeedLine]:
        return unit_needs.need_lines(self, self.counts)


def picture_of(session: Session, incident_id: int) -> Picture:
    incident = session.get(Incident, incident_id)
    if incident is None:
        raise NotFound("There is no such incident.")
    return Picture(session, incident)
