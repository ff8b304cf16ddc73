"""Sending patients on from one hospital to another. The stay that they leave, and the trip there, remain."""

from collections.abc import Sequence
from itertools import pairwise

from app.models import Patient, Transport
from app.schemas.journeys import TransferIn
from app.services.action import Action
from app.services.errors import Impossible, Invalid
from app.services.permissions import Can
from app.services.resources import units
from app.services.transport import loads, receiving, vehicles
from app.services.transport.journeys.saying import say
from app.services.transport.journeys.standing import settle
from app.services.transport.journeys.timing import is_live
from app.services.wording import name_patients
from app.vocabulary import NO_UNIT


def _require_able(patient: Patient, hospital_id: int) -> None:
    if not patient.delivered:
        raise Impossible(
            f"{patient.label} is not at a hospital. Confirm their arrival before transferring them."
        )
    if patient.outcome == "died":
        raise Impossible(
            f"{patient.label} is recorded as having died. Correct that before transferring them."
        )
    if patient.hospital_id == hospital_id:
        raise Invalid("hospital_id", f"{patient.label} is already there. Choose another hospital.")


def _unrecorded_trip(act: Action, hospital_id: int) -> Transport:
    """A transfer with no unit is still a load, so that it is watched until the next hospital confirms it."""
    unit = units.find_unit(act, NO_UNIT)
    if unit is None:
        kind = next(name for name, each in act.plan.unit_kinds.items() if each.vehicle)
        unit = units.new_unit(act, call_sign=NO_UNIT, kind=kind)
        units.place(act, unit, "released", None)
    transport = act.add(Transport(unit=unit, loaded_at=act.at, unit_freed_at=act.at))
    say(act, transport, "opened", unit_id=unit.id, hospital_id=hospital_id)
    return transport


def _trip(act: Action, order: TransferIn, origin: int | None) -> Transport:
    """Patients who are sent the same way in one vehicle, one after another, are one load."""
    if order.unit_id is None:
        return _unrecorded_trip(act, order.hospital_id)
    unit = vehicles.carrier(act, order.unit_id)
    trip = act.picture().trip_of(unit)
    same_way = trip and trip.from_hospital_id and trip.hospital_id == order.hospital_id
    if trip and same_way and not trip.ended_at and origin in (trip.from_hospital_id, order.hospital_id):
        return trip
    return vehicles.open_trip(act, unit, order.hospital_id)


def _recorded_already(act: Action, patient: Patient, order: TransferIn) -> Transport | None:
    """The load for this transfer, if someone else has recorded it. Knowing the unit improves on theirs."""
    if is_live(act) or patient.hospital_id != order.hospital_id:
        return None
    onward = [leg.transport_id for stay, leg in pairwise(patient.journey()) if stay.kind == "stay"]
    if not onward or onward[-1] is None:
        return None
    load = act.get(Transport, onward[-1])
    if order.unit_id in (None, load.unit_id):
        return load
    if load.unit.call_sign == NO_UNIT:
        say(act, patient, "taken_off", transport_id=load.id)
    return None


def _send(act: Action, patients: Sequence[Patient], order: TransferIn, origin: int | None) -> None:
    """`origin` is the hospital that they leave, if the entry says which."""
    hospital = loads.destination(act, order.hospital_id)
    for patient in patients if is_live(act) else ():
        _require_able(patient, hospital.id)
    rides = {each: known for each in patients if (known := _recorded_already(act, each, order))}
    if rest := [each for each in patients if each not in rides]:
        rides |= dict.fromkeys(rest, _trip(act, order, origin or rest[0].hospital_id))
    for load in dict.fromkeys(rides.values()):
        load.area_id = None
        say(act, load, "departed")
    for patient, load in rides.items():
        going = {"transport_id": load.id, "color": patient.category, "first": True}
        say(act, patient, "transferred", from_id=origin, hospital_id=hospital.id, **going)
    settle(act, [*rides.values(), *patients])
    by = "" if order.unit_id is None else f" by {load.unit.call_sign}"
    summary = f"Transferred to {hospital.name}{by}: {name_patients(patients)}"
    act.record("transport.transferred", summary, patients=patients)


def transfer(act: Action, *, patient: Patient, order: TransferIn) -> Patient:
    """A hospital may send on only its own patients. By the time its entry arrives, they may be elsewhere."""
    own = sorted(each for incident_id, each in act.caller.hospitals if incident_id == act.incident.id)
    had = (
        each for each in own if patient.hospital_id not in own and receiving.was_told_of(act, each, patient)
    )
    origin = next(had, patient.hospital_id)
    act.caller.require_hospital(origin, act.incident.id)
    _send(act, [patient], order, None if act.can(Can.PLACE) else origin)
    return patient


def evacuate(act: Action, *, hospital_id: int, patient_ids: list[int], order: TransferIn) -> list[Patient]:
    """Several of one hospital's patients leave together."""
    loads.destination(act, hospital_id, field=None)
    own = (receiving.own_patient(act, hospital_id, each, "patient_ids") for each in patient_ids)
    patients = list(dict.fromkeys(own))
    _send(act, patients, order, hospital_id)
    return patients
