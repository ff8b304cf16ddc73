"""The demo's responders. They keep things moving, and always leave the visitor something to do."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from random import Random

from app.database import Database
from app.demo import scenario
from app.plans import builtin_plans
from app.schemas.access import InvitationIn
from app.schemas.advice import AcceptIn, DestinationIn
from app.schemas.hospitals import ReportIn
from app.schemas.incidents import IncidentIn
from app.schemas.patients import GreensIn, NoteIn, Vitals
from app.schemas.resources import FillIn, UnitIn
from app.schemas.scene import TeamIn
from app.services import (
    advice,
    alerts,
    areas,
    control,
    extraction,
    hospitals,
    incidents,
    invitations,
    journeys,
    organisation,
    patients,
    requests,
    treatment,
    units,
)
from app.services.action import Action, acting, lock_incident
from app.services.errors import ServiceError
from app.services.permissions import Caller
from app.services.secrets import Keyring

MOST_PATIENTS = 150
#: What the drill leaves alone, for the visitor.
SPARE_UNITS, SPARE_REQUESTS, SPARE_INCOMING = 3, 3, 4
CALL_SIGNS = {
    "als_ambulance": "Medic",
    "bls_ambulance": "Aid",
    "engine": "Engine",
    "chief": "Battalion",
    "bus": "Bus",
}


def _player(role: str) -> Caller:
    return Caller(f"demo:{role}", f"{role.capitalize()} (demo)", "staff")


@dataclass
class Drill:
    database: Database
    incident_id: int
    at: datetime
    random: Random = field(default_factory=lambda: Random(7))
    steps: int = 0

    @classmethod
    def begin(cls, database: Database, at: datetime) -> "Drill":
        """Opens the drill at `at` and plays its first 24 minutes."""
        plan = max(builtin_plans().values(), key=lambda each: len(each.levels))
        facts = IncidentIn(
            name="Train and bus collision",
            plan=plan.id,
            estimated_patients=28,
            drill=True,
            location="Mill Road crossing",
            latitude=scenario.SCENE[0],
            longitude=scenario.SCENE[1],
            occurred_at=at,
        )
        with database.write() as session:
            drill = cls(
                database, incidents.open_incident(session, _player("command"), facts=facts).incident.id, at
            )
        drill._size_up()
        for step in range(1, 47):
            drill.step(at + timedelta(seconds=30 * step))
            if step == 12:
                drill._poll_hospitals()
        return drill

    @contextmanager
    def _as(self, role: str) -> Iterator[Action]:
        """A refusal means that the visitor got there first, and the drill moves on."""
        with suppress(ServiceError), self.database.write() as session:
            incident = lock_incident(session, self.incident_id)
            with acting(session, incident, _player(role), board=role, occurred_at=self.at) as act:
                yield act

    def invite(self, keyring: Keyring) -> str:
        with self._as("command") as act:
            invitation = invitations.invite(act, keyring, entry=InvitationIn(role="command"))
        return keyring.token(invitation.seed)

    def _size_up(self) -> None:
        first_alarm = (
            UnitIn(call_sign="Engine 1", kind="engine", assignment="triage"),
            UnitIn(call_sign="Medic 1", kind="als_ambulance", assignment="treatment"),
            UnitIn(call_sign="Battalion 1", kind="chief"),
        )
        for entry in first_alarm:
            with self._as("command") as act:
                units.add_unit(act, entry=entry)
        with self._as("command") as act:
            if level := act.picture().suggested_level:
                requests.declare_level(act, level_id=level.id)
        for board in ("triage", "treatment", "transportation", "control"):
            with self._as(board) as act:
                for alert in alerts.alerts_for(act.picture(), board):
                    alerts.acknowledge(act, board=board, key=alert.key)
        for area in scenario.AREAS:
            with self._as("command") as act:
                areas.open_area(act, entry=area)
        with self._as("command") as act:
            organisation.assign_position(act, key=next(iter(act.plan.positions)), holder="Battalion 1")
        with self._as("triage") as act:
            extraction.form_team(act, entry=TeamIn())
        with self._as("triage") as act:
            patients.add_greens(act, group=GreensIn(count=9, location="Car park"))

    def _poll_hospitals(self) -> None:
        answers = {}
        for facts, report in scenario.HOSPITALS:
            with self._as("control") as act:
                listed = hospitals.directory(act.session, drill=True)
                known = next((each for each in listed if each.drill_only and each.name == facts.name), None)
                hospital = known or hospitals.add_hospital(act.session, facts=facts)
                hospitals.record_report(act, hospital_id=hospital.id, report=ReportIn())
                answers[hospital.id] = report.model_copy(update={"reported_by": "Charge nurse"})
        with self._as("control") as act:
            control.send_all_call(act, message="Train and bus collision, about 30 patients.")
        for hospital_id, report in answers.items():
            with self._as("control") as act:
                hospitals.record_report(act, hospital_id=hospital_id, report=report)

    def step(self, at: datetime) -> None:
        self.at, self.steps = at, self.steps + 1
        moves = (
            (2, "triage", self._triage),
            (2, "treatment", self._admit),
            (3, "treatment", self._take_vitals),
            (4, "dispatch", self._fill),
            (2, "transportation", self._check_in),
            (6, "transportation", self._load),
            (1, "control", self._place),
            (1, "transportation", self._drive),
        )
        for every, role, move in moves:
            if self.steps % every == 0:
                with self._as(role) as act:
                    if act.incident.closed_at is None:
                        move(act)

    def _triage(self, act: Action) -> None:
        if (number := act.incident.last_patient_number) < MOST_PATIENTS:
            patients.add_patient(act, entry=scenario.patient(self.random, number + 1))

    def _admit(self, act: Action) -> None:
        incoming = [
            each for each in act.picture().waiting if not each.admitted_at and each.category != "black"
        ]
        if len(incoming) > SPARE_INCOMING:
            oldest = sorted(incoming, key=lambda each: each.found_at)[
                : min(2, len(incoming) - SPARE_INCOMING)
            ]
            treatment.admit(act, patient_ids=[each.id for each in oldest])

    def _take_vitals(self, act: Action) -> None:
        picture = act.picture()
        patient = next(
            (each for each in picture.waiting if each.admitted_at and not picture.notes[each.id]), None
        )
        if patient:
            shock = 35 if patient.category == "red" else 0
            vitals = Vitals(
                pulse=self.random.randint(78, 104) + shock, systolic=self.random.randint(112, 136) - shock
            )
            treatment.add_note(
                act, patient=patient, note=NoteIn(vitals=vitals, treatments=["Oxygen"] * bool(shock))
            )

    def _fill(self, act: Action) -> None:
        picture = act.picture()
        owed = [order for order in picture.orders if order.outstanding]
        if len(owed) > SPARE_REQUESTS:
            order, first = owed[0], len(picture.units) + 1
            name = CALL_SIGNS.get(order.request.kind, order.label)
            call_signs = [f"{name} {first + each}" for each in range(order.outstanding)]
            requests.fill(act, request=order.request, sent=FillIn(call_signs=call_signs))

    def _check_in(self, act: Action) -> None:
        if responding := act.picture().units_that_are("responding")[:-2]:
            units.set_status(act, unit=self.random.choice(responding), status="staged")

    def _load(self, act: Action) -> None:
        picture = act.picture()
        advised = [each for each in picture.advice.loads if each.riders[0].category != "green"]
        if len(picture.vehicles_that_are("staged")) > SPARE_UNITS and advised and len(picture.unplaced) < 2:
            load = advised[0]
            order = AcceptIn(
                unit_id=load.unit.id,
                patient_ids=[each.id for each in load.riders],
                warnings=load.boarding_warnings,
            )
            advice.accept_load(act, order=order)

    def _place(self, act: Action) -> None:
        """Control always leaves the newest load for the visitor."""
        picture = act.picture()
        if len(picture.unplaced) > 1 and picture.advice.destinations:
            load = picture.advice.destinations[0]
            order = DestinationIn(hospital_id=load.hospital.id, warnings=load.hospital_warnings)
            advice.give_destination(act, transport=picture.trips[load.unit.id], order=order)

    def _drive(self, act: Action) -> None:
        """Moves one load on by one stage, on a faster clock than real roads keep."""
        for load in act.picture().open_loads:
            waited = self.at - (load.arrived_at or load.departed_at or load.loaded_at)
            if load.hospital_id is None or waited < timedelta(minutes=6 if load.departed_at else 2):
                continue
            if load.departed_at is None:
                journeys.depart(act, transport=load)
            elif load.arrived_at is None:
                journeys.arrive(act, transport=load, hospital_id=None)
            else:
                units.set_status(act, unit=load.unit, status="staged")
            return
