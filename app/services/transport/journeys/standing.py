"""Writing what stands of loads and whereabouts into the columns that the boards read."""

from collections.abc import Iterable
from dataclasses import dataclass, fields

from app.models import Hospital, Patient, Transport, Unit
from app.rules.journeys import doubts
from app.rules.journeys.courses import Course, course
from app.rules.journeys.rides import Ride, rides
from app.rules.journeys.steps import earlier_steps
from app.rules.journeys.trips import Trip, trips
from app.rules.statements import is_baseline
from app.services.action import Action
from app.services.casualties import facts
from app.services.casualties.dossier import Dossier
from app.services.casualties.questions import set_question
from app.services.resources import unit_status
from app.services.transport.journeys import unit_trips
from app.services.transport.journeys.party import Party, Subject, gather

#: The columns that only this module writes, once anything has been said of their row.
TRIP_COLUMNS = tuple(each.name for each in fields(Trip))
PATIENT_COLUMNS = (
    *("transport_id", "loaded_as", "hospital_id", "arrived_at", "expected_at_id", "recalled_from_id"),
    *("outcome", "outcome_at", "earlier_steps"),
)


@dataclass(frozen=True)
class Standing:
    """A party's rides and courses, with the names that a question needs."""

    act: Action
    party: Party
    rides: dict[int, Ride]
    courses: dict[int, Course]

    @classmethod
    def of(cls, act: Action, party: Party) -> "Standing":
        ridden = rides({key: party.said[load] for key, load in party.loads.items()})
        return cls(
            act, party, ridden, {key: course(party.said[row], ridden) for key, row in party.patients.items()}
        )

    def call_sign(self, ride: Ride) -> str:
        return self.unit(ride.legs[-1].unit_id)

    def unit(self, unit_id: int) -> str:
        unit = self.act.session.get(Unit, unit_id)
        return unit.call_sign if unit else "another unit"

    def hospital(self, hospital_id: int | None) -> str:
        hospital = self.act.session.get(Hospital, hospital_id) if hospital_id else None
        return hospital.name if hospital else "an unknown hospital"

    def abandoned(self, ride: Ride) -> bool:
        load = self.party.loads[ride.id]
        return bool(load.unit_freed_at and not load.departed_at and not load.cancelled_at)

    def doubt(self, patient: Patient) -> doubts.Doubt | None:
        return doubts.doubt(self.courses[patient.id], self) if patient.id in self.courses else None


def _write_load(act: Action, load: Transport, trip: Trip) -> list[Transport]:
    """Gives the other trips that had to end, because this one takes a unit that it did not have."""
    ended, moved = [], trip.unit_id != load.unit_id
    if trip.cancelled_at is None and load.unit_freed_at is None and (moved or load.cancelled_at):
        slot = unit_trips.make_room(act, trip.unit_id, act.at if moved else trip.loaded_at, besides=load)
        load.unit_freed_at, ended = slot.freed_at, slot.ended
    was_gone, had_it = load.departed_at is not None, load.unit
    if moved:
        load.unit = act.get(Unit, trip.unit_id)
    for name in TRIP_COLUMNS:
        setattr(load, name, getattr(trip, name))
    unit = load.unit
    if load.holds_unit and load.departed_at and not was_gone:
        unit_status.derive(act, unit)  # It may already have been reported back.
    if load.holds_unit and load.departed_at and (unit.released_at or unit.assignment or not unit.arrived_at):
        load.unit_freed_at = max(load.departed_at, unit.released_at or act.at)
    if had_it.broken_at:
        unit_status.derive(act, had_it)  # With its load gone, it must not rejoin the queue.
    return ended


def _write_patient(patient: Patient, its: Course, party: Party, made: dict[int, Trip]) -> None:
    stage = its.stages[-1]
    stay, legs = stage.stay, stage.legs
    outcome = stay.last_outcome if stay and stay.outcome else None
    patient.transport = party.loads[legs[-1].id] if legs else None
    patient.loaded_as = stage.seat.said.value.get("color") if stage.seat else None
    patient.hospital_id, patient.recalled_from_id = stage.hospital_id, its.recalled_from_id
    patient.arrived_at = stay.began_at if stay else None
    patient.expected_at_id = stay.expected_at_id if stay else None
    patient.outcome = stay.outcome if stay else None
    patient.outcome_at = outcome.occurred_at if outcome and not is_baseline(outcome.value) else None
    patient.earlier_steps = [each.stored() for each in earlier_steps(its, made)]
    if legs or stay:
        patient.released_at = patient.disposition = patient.team_id = None


def _shown(patient: Patient) -> tuple[object, ...]:
    return patient.status, patient.transport, patient.hospital_id, patient.outcome, patient.questions


def settle(act: Action, subjects: Iterable[Subject], *, carry: bool = True) -> None:
    """Derives these patients and loads, and all who depend on them. The log mentions whoever changed."""
    party = gather(act, subjects, carry=carry)
    now = Standing.of(act, party)
    was = {patient: _shown(patient) for patient in party.patients.values()}
    made = {key: trip for ride in dict.fromkeys(now.rides.values()) for key, trip in trips(ride, now.courses)}
    ended: list[Transport] = []
    # A canceled load gives up its unit before another takes it.
    for key in sorted(made, key=lambda key: (made[key].cancelled_at is None, key)):
        ended += _write_load(act, party.loads[key], made[key])
    for key, patient in party.patients.items():
        released, disputed = patient.released_at, "place" in (patient.questions or ())
        _write_patient(patient, now.courses[key], party, made)
        if disputed:  # If they are off the load now, their release stands.
            act.session.flush()
            facts.derive(Dossier(act.session, patient), ["place"])
        elif released or "leaving" in (patient.questions or ()):
            facts.ask(Dossier(act.session, patient), ["place"])
        doubt = now.doubt(patient)
        set_question(patient, doubts.TOPIC, doubt.question if doubt else None)
    act.mentioned += [patient for patient, shown in was.items() if _shown(patient) != shown]
    act.session.flush()
    if ended:
        settle(act, ended, carry=carry)


def ride_of(act: Action, transport: Transport) -> Ride:
    """Settles it first, so that it has statements whoever made it."""
    settle(act, [transport])
    return Standing.of(act, gather(act, [transport])).rides[transport.id]


def after_undo(act: Action, subject: Subject) -> None:
    settle(act, [subject], carry=False)
