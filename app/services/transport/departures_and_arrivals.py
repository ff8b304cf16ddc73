"""Departures and arrivals. These have already happened, so no warning stands in their way."""

from collections.abc import Sequence

from app.models import Hospital, Patient, Transport
from app.schemas.transports import DepartureIn
from app.services.action import Action
from app.services.casualties import patient_entry
from app.services.errors import Invalid
from app.services.resources import unit_status, units
from app.services.transport import load_warnings, loads
from app.services.wording import name_patients


def depart(act: Action, *, transport: Transport) -> Transport:
    loads.require_standing(transport)
    _note_departure(act, transport)
    aboard = act.picture().riders(transport.id)
    summary = f"{transport.unit.call_sign} departed: {loads.describe(act, transport, aboard)}"
    act.record("transport.departed", summary, patients=aboard)
    return transport


def log_notice(act: Action, *, transport: Transport) -> Transport:
    loads.require_standing(transport)
    if transport.notified_at is None:
        transport.notified_at, transport.notified_by = act.at, act.caller.name
    notice = act.plan.load_notice.label if act.plan.load_notice else "Call made"
    aboard = act.picture().riders(transport.id)
    act.record("transport.notified", f"{notice}: done for {transport.unit.call_sign}", patients=aboard)
    return transport


def _note_departure(act: Action, transport: Transport) -> None:
    # A phone with no signal may send the departure after the arrival, which had to guess when the load left.
    # So the earlier time is kept.
    transport.departed_at = min(transport.departed_at or act.at, act.at)
    transport.loaded_at = min(transport.loaded_at, act.at)
    unit_status.derive(act, transport.unit)


def record_departure(act: Action, *, gone: DepartureIn) -> Transport:
    aboard = act.get_patients(gone.patient_ids, field="patient_ids")
    aboard += [patient_entry.new_patient(act) for _ in range(gone.untriaged)]
    if not aboard:
        raise Invalid("untriaged", "Say how many patients left, or choose them from those waiting.")
    unit = units.find_unit(act, gone.call_sign) or units.new_unit(
        act, call_sign=gone.call_sign, kind=gone.kind
    )
    transport = loads.start_load(act, unit, aboard, gone.hospital_id)
    transport.warnings = load_warnings.warnings_for(act.view(), transport)
    transport.override_reason = "Recorded after it left" if transport.warnings else None
    return depart(act, transport=transport)


def _require_own_hospital(act: Action, planned: int | None, reached: int | None) -> None:
    """A hospital may confirm by id only the patients sent to it. For anyone else it must give the tag."""
    for hospital_id in (planned, reached or planned):
        act.caller.require_hospital(hospital_id, act.incident.id)


def _note_change_of_plan(patient: Patient, hospital_id: int) -> None:
    if patient.hospital_id not in (None, hospital_id):
        patient.expected_at_id = patient.hospital_id


def arrive(act: Action, *, transport: Transport, hospital_id: int | None) -> Transport:
    _require_own_hospital(act, transport.hospital_id, hospital_id)
    loads.require_standing(transport)
    aboard = act.picture().riders(transport.id)
    arriving = [each for each in aboard if not each.delivered]
    if hospital_id:
        for patient in arriving:
            _note_change_of_plan(patient, hospital_id)
        loads.redirect(act, transport, aboard, hospital_id)
    _note_departure(act, transport)
    for patient in arriving:
        patient.arrived_at = patient.arrived_at or act.at
    loads.note_arrival(transport, aboard)
    _record_arrival(act, f"{transport.unit.call_sign} arrived", transport.hospital_id, arriving)
    return transport


def confirm_arrival(act: Action, *, patient: Patient, hospital_id: int | None) -> Patient:
    """Confirms one patient, and nobody else on the load. A patient on no load came by their own means."""
    _require_own_hospital(act, patient.hospital_id, hospital_id)
    return mark_arrived(act, patient, hospital_id)


def mark_arrived(act: Action, patient: Patient, hospital_id: int | None) -> Patient:
    if hospital_id:
        loads.destination(act, hospital_id)
        _note_change_of_plan(patient, hospital_id)
        patient.hospital_id = hospital_id
    elif patient.transport is None and patient.hospital_id is None:
        raise Invalid("hospital_id", f"{patient.label} is on no load. Say which hospital they reached.")
    patient.arrived_at = patient.arrived_at or act.at
    if transport := patient.transport:
        _note_departure(act, transport)
        loads.note_arrival(transport, act.picture().riders(transport.id))
    _record_arrival(act, "Arrival confirmed", patient.hospital_id, [patient])
    return patient


def _record_arrival(act: Action, what: str, hospital_id: int | None, arrived: Sequence[Patient]) -> None:
    hospital = act.session.get(Hospital, hospital_id) if hospital_id else None
    where = hospital.name if hospital else "an unknown hospital"
    act.record("transport.arrived", f"{what} at {where}: {name_patients(arrived)}", patients=arrived)
