"""Departures and arrivals. These have already happened, so no warning stands in their way."""

from collections.abc import Sequence

from app.models import Hospital, Patient, Transport, Unit
from app.schemas.transports import DepartureIn
from app.services.action import Action
from app.services.casualties import patient_entry
from app.services.errors import Impossible, Invalid
from app.services.permissions import Can
from app.services.resources import units
from app.services.transport import load_warnings, loads
from app.services.transport.journeys.saying import say
from app.services.transport.journeys.standing import settle
from app.services.transport.journeys.timing import is_live
from app.services.wording import name_patients
from app.vocabulary import RECORDED_GONE


def depart(act: Action, *, transport: Transport, hospital_id: int | None = None, **said: int) -> Transport:
    """The earliest time stands, because an arrival that came first had to guess when the load left."""
    if is_live(act):
        loads.require_standing(transport)
    if hospital_id:
        loads.hold_to(act, transport, hospital_id)
    say(act, transport, "departed", **said)
    settle(act, [transport])
    return _record_departure(act, transport)


def _record_departure(act: Action, transport: Transport) -> Transport:
    aboard = act.picture().carried_by(transport)
    summary = f"{transport.unit.call_sign} departed: {loads.describe(act, transport, aboard)}"
    act.record("transport.departed", summary, patients=aboard)
    return transport


def log_notice(act: Action, *, transport: Transport) -> Transport:
    if is_live(act):
        loads.require_standing(transport)
    if transport.notified_at is None or act.at < transport.notified_at:
        transport.notified_at, transport.notified_by = act.at, act.caller.name
    notice = act.plan.load_notice.label if act.plan.load_notice else "Call made"
    aboard = act.picture().riders(transport.id)
    act.record("transport.notified", f"{notice}: done for {transport.unit.call_sign}", patients=aboard)
    return transport


def _is_out(act: Action, unit: Unit, patients: Sequence[Patient]) -> bool:
    """Whether it has left with other patients, and nobody has seen it come back."""
    trip = act.picture().trip_of(unit)
    return bool(trip and trip.departed_at and all(each.transport is not trip for each in patients))


def _vehicle(act: Action, gone: DepartureIn, patients: Sequence[Patient]) -> Unit:
    """A name such as "Private car" is no call sign, so each one that leaves is another vehicle."""
    call_sign, count = gone.call_sign, 1
    while unit := units.find_unit(act, call_sign):
        vehicle = act.plan.unit_kinds[unit.kind].vehicle
        if (vehicle and vehicle.advised) or not _is_out(act, unit, patients):
            return unit
        count += 1
        call_sign = f"{gone.call_sign} ({count})"
    return units.new_unit(act, call_sign=call_sign, kind=gone.kind)


def record_departure(act: Action, *, gone: DepartureIn) -> Transport:
    aboard = act.get_patients(gone.patient_ids, field="patient_ids")
    aboard += [patient_entry.new_patient(act) for _ in range(gone.untriaged)]
    if not aboard:
        raise Invalid("untriaged", "Say how many patients left, or choose them from those waiting.")
    transport = loads.start_load(act, _vehicle(act, gone, aboard), aboard, gone.hospital_id, gone=True)
    transport.warnings = load_warnings.warnings_for(act.view(), transport)
    transport.override_reason = RECORDED_GONE if transport.warnings else None
    act.mentioned += aboard
    return _record_departure(act, transport)


def _require_own_hospital(act: Action, planned: int | None, reached: int | None) -> None:
    """A hospital may confirm by id only the patients sent to it. For anyone else it must give the tag."""
    for hospital_id in (planned, reached or planned):
        act.caller.require_hospital(hospital_id, act.incident.id)


def arrive(act: Action, *, transport: Transport, hospital_id: int | None) -> Transport:
    _require_own_hospital(act, transport.hospital_id, hospital_id)
    return mark_load_arrived(act, transport, hospital_id)


def mark_load_arrived(act: Action, transport: Transport, hospital_id: int | None) -> Transport:
    load = loads.in_hand(act, transport)
    aboard = act.picture().carried_by(load)
    arriving = [each for each in aboard if not each.delivered and each.transport is load]
    if hospital_id:
        loads.destination(act, hospital_id)
        loads.require_unconfirmed(act, load, aboard, hospital_id)
    say(act, load, "arrived", hospital_id=_meant(act, hospital_id, load.hospital_id), everyone=True)
    settle(act, [load])
    _record_arrival(
        act, f"{load.unit.call_sign} arrived", hospital_id or load.hospital_id, arriving or aboard
    )
    return load


def all_arrive(
    act: Action, *, transport_ids: Sequence[int], hospital_ids: Sequence[int] = ()
) -> list[Transport]:
    """Each load reached the hospital that it was sent to. One that has been confirmed since is left alone."""
    named = [loads.in_hand(act, act.get(Transport, each, field="transport_ids")) for each in transport_ids]
    if hospital_ids and len(hospital_ids) != len(named):
        raise Invalid("hospital_ids", "Give one hospital for each load.")
    for load, shown in zip(named, hospital_ids, strict=False):
        if load.cancelled_at or (load.hospital_id != shown and not load.arrived_at):
            raise Impossible(f"{load.unit.call_sign}'s load has just been changed. Check it, and try again.")
    out = [load for load in dict.fromkeys(named) if not load.arrived_at]
    for load in out:
        if load.hospital_id is None:
            raise Invalid("transport_ids", f"{load.unit.call_sign} has no hospital. Say where it arrived.")
        arrive(act, transport=load, hospital_id=None)
    if out:
        names = act.picture().hospital_names
        said = (f"{load.unit.call_sign} at {names.get(load.hospital_id or 0, 'a hospital')}" for load in out)
        act.record("transport.arrived", f"All arrived: {', '.join(said)}")
    return named


def _meant(act: Action, named: int | None, planned: int | None) -> int | None:
    """A hospital that names none means itself. Anyone else means wherever the load proves to have gone."""
    return named or (None if act.can(Can.PLACE) else planned)


def confirm_arrival(act: Action, *, patient: Patient, hospital_id: int | None) -> Patient:
    """Confirms one patient, and nobody else on the load. A patient on no load came by their own means."""
    _require_own_hospital(act, patient.hospital_id, hospital_id)
    return mark_arrived(act, patient, _meant(act, hospital_id, patient.hospital_id))


def mark_arrived(act: Action, patient: Patient, hospital_id: int | None) -> Patient:
    """Naming another hospital than the one that has confirmed them corrects that arrival."""
    if hospital_id:
        loads.destination(act, hospital_id)
    elif patient.transport is None and patient.hospital_id is None and is_live(act):
        raise Invalid("hospital_id", f"{patient.label} is on no load. Say which hospital they reached.")
    say(act, patient, "arrived", hospital_id=hospital_id, corrects=act.can(Can.PLACE))
    settle(act, [patient])
    _record_arrival(act, "Arrival confirmed", hospital_id or patient.hospital_id, [patient])
    return patient


def _record_arrival(act: Action, what: str, hospital_id: int | None, arrived: Sequence[Patient]) -> None:
    hospital = act.session.get(Hospital, hospital_id) if hospital_id else None
    where = hospital.name if hospital else "an unknown hospital"
    act.record("transport.arrived", f"{what} at {where}: {name_patients(arrived)}", patients=arrived)
