"""What a crew may speak of: its own unit, and a load or a patient that it had as far as it knew.

A refusal is the same whether or not the row exists, so it tells a crew nothing.
"""

from typing import TypeVar

from app.models import IncidentRow, Patient, Transport, Unit
from app.rules.journeys.words import saying
from app.rules.statements import Said
from app.services.action import Action
from app.services.errors import Forbidden, Impossible, NotFound
from app.services.transport.journeys.party import gather
from app.services.transport.journeys.standing import Standing, ride_of

R = TypeVar("R", bound=IncidentRow)

NOT_YOURS = "Your code is for your own unit and its load only. Tell Transportation by radio."


def knew_of(act: Action, said: Said) -> bool:
    """Whether the author knew of this statement when they made their entry."""
    if act.seen is None:
        return said.occurred_at <= act.at
    if said.device == act.caller.device:
        return said.placed_at <= act.placed_at
    return act.had_heard(said.sequence) is not False


def _find(act: Action, model: type[R], row_id: int) -> R:
    try:
        return act.get(model, row_id)
    except NotFound as error:
        refusal = Forbidden(NOT_YOURS)
        refusal.missing = error.missing  # A restore may have lost it, and the entry must then wait.
        raise refusal from error


def own_unit(act: Action, unit_id: int) -> Unit:
    unit = _find(act, Unit, unit_id)
    if unit.id not in act.caller.own_units(act.incident.id):
        raise Forbidden(NOT_YOURS)
    return unit


def own_load(act: Action, transport_id: int) -> Transport:
    """A load that has gone to another unit is still theirs for an entry that was made without knowing it."""
    transport, ours = _find(act, Transport, transport_id), act.caller.own_units(act.incident.id)
    ride = ride_of(act, transport)
    given = saying(ride.said, "opened", "unit")
    had = [index for index, each in enumerate(given) if each.value["unit_id"] in ours]
    if ride.legs[-1].unit_id in ours:
        return transport if transport.unit_id in ours else act.get(Transport, ride.legs[-1].id)
    taken_away = given[had[-1] + 1 :] if had else []
    if not had or (transport.unit_id not in ours and not saying(taken_away, "unit")):
        raise Forbidden(NOT_YOURS)
    if any(knew_of(act, each) for each in taken_away or [ride.legs[-1].opened]):
        raise Forbidden("Another unit has this load now. Tell Transportation by radio.")
    return transport


def load_with(act: Action, transport_id: int, patient_id: int) -> Transport:
    """As `own_load`. If that load was undone and made again, it is the one that has the patient now."""
    patient = act.session.get(Patient, patient_id)
    if patient and patient.transport_id and act.session.get(Transport, transport_id) is None:
        ours = act.caller.own_units(act.incident.id)
        if patient.transport and patient.transport.unit_id in ours:
            return act.get(Transport, patient.transport_id)
    return own_load(act, transport_id)


def carrier_of(act: Action, transport: Transport) -> Unit:
    """For a load that `own_load` gave, the crew's unit that has it or had it."""
    ours = act.caller.own_units(act.incident.id)
    if transport.unit_id in ours:
        return transport.unit
    given = (each.value["unit_id"] for each in saying(ride_of(act, transport).said, "opened", "unit"))
    return act.get(Unit, [each for each in given if each in ours][-1])


def own_patient(act: Action, transport: Transport, patient_id: int) -> Patient:
    patient = _find(act, Patient, patient_id)
    now = Standing.of(act, gather(act, [transport]))
    course, ours = now.courses.get(patient.id), transport.unit_id in act.caller.own_units(act.incident.id)
    carried = ours and patient in act.picture().carried_by(transport)
    if not any(
        seat.ride is now.rides[transport.id]
        and (carried or knew_of(act, seat.said))
        and not (seat.ended_by and knew_of(act, seat.ended_by))
        for seat in (course.seats if course else ())
    ):
        raise Forbidden(NOT_YOURS)
    if (patient.arrived_at or patient.transport is not transport) and act.knows_all_of(patient):
        raise Impossible(f"{patient.label} is no longer in your care. Tell whoever has them.")
    return patient
