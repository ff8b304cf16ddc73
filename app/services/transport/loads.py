"""Making, changing and cancelling a load."""

from collections.abc import Sequence

from app.models import Hospital, Patient, Transport, Unit
from app.schemas.transports import TransportEdit, TransportIn
from app.services.action import Action
from app.services.command import stand_down
from app.services.errors import Impossible, Invalid
from app.services.resources import units
from app.services.transport import hospitals, load_warnings
from app.services.wording import name_patients
from app.vocabulary import ChosenBy


def destination(act: Action, hospital_id: int, *, field: str | None = "hospital_id") -> Hospital:
    hospital = hospitals.lock_hospital(act, hospital_id, field=field)
    hospitals.put_on_board(act, hospital)
    return hospital


def _chosen_by(act: Action) -> ChosenBy:
    if act.role == "control":
        return "control"
    if not act.plan.transport.control_picks:
        return "transportation"
    return "unreachable" if act.incident.control_unreachable else "radio"


def describe(act: Action, transport: Transport, patients: Sequence[Patient]) -> str:
    hospital = act.session.get(Hospital, transport.hospital_id) if transport.hospital_id else None
    return f"{name_patients(patients)} {f'for {hospital.name}' if hospital else 'with no destination'}"


def claim_unit(act: Action, unit: Unit) -> None:
    """Takes a unit for a new load. That puts it at the scene, whatever its last status was."""
    if trip := act.picture().trip_of(unit):
        if trip.departed_at is None:
            raise Impossible(f"{unit.call_sign} is already loaded. Change that load instead.")
        if trip.arrived_at is None:
            raise Impossible(f"{unit.call_sign} is en route with another load. Mark it back first.")
        trip.unit_freed_at = act.at
    units.put_on_scene(act, unit)
    units.leave_loading_zone(unit)
    act.session.flush()


def put_aboard(transport: Transport, patients: Sequence[Patient]) -> None:
    for patient in patients:
        if patient.transport:
            raise Impossible(f"{patient.label} is already on {patient.transport.unit.call_sign}'s load.")
        if patient.arrived_at:
            raise Impossible(f"{patient.label} is already at a hospital.")
        patient.transport, patient.hospital_id = transport, transport.hospital_id
        patient.loaded_as, patient.released_at, patient.team_id = patient.category, None, None


def _note_recall(patient: Patient, hospital_id: int | None) -> None:
    if patient.hospital_id not in (None, hospital_id) and not patient.arrived_at:
        patient.recalled_from_id = patient.hospital_id


def _take_off(patients: Sequence[Patient]) -> None:
    for patient in patients:
        if patient.arrived_at:
            raise Impossible(f"{patient.label} has already arrived, so they stay on this load.")
        _note_recall(patient, None)
        patient.transport = patient.hospital_id = patient.loaded_as = None


def start_load(act: Action, unit: Unit, patients: Sequence[Patient], hospital_id: int | None) -> Transport:
    if hospital_id:
        destination(act, hospital_id)
    only = act.picture().areas_of("loading")
    area_id = unit.area_id or (only[0].id if len(only) == 1 else None)
    claim_unit(act, unit)
    transport = act.add(Transport(unit=unit, hospital_id=hospital_id, area_id=area_id, loaded_at=act.at))
    put_aboard(transport, patients)
    stand_down.lift(act)  # Hospitals must not read "expect no more" while more are loaded.
    return transport


def assign_transport(
    act: Action, *, order: TransportIn, consent: load_warnings.Consent | None = None
) -> Transport:
    unit = act.get(Unit, order.unit_id, field="unit_id")
    patients = act.get_patients(order.patient_ids, field="patient_ids")
    transport = start_load(act, unit, patients, order.hospital_id)
    transport.chosen_by = _chosen_by(act) if order.hospital_id else None
    reason = load_warnings.check(act, transport, consent or load_warnings.Consent(order.override_reason))
    if order.depart:
        transport.departed_at = act.at
    verb = "departed" if order.depart else "loaded"
    summary = f"{unit.call_sign} {verb}: {describe(act, transport, patients)}"
    act.record(f"transport.{verb}", summary, patients=patients, reason=reason)
    return transport


def require_standing(transport: Transport) -> None:
    if transport.cancelled_at:
        raise Impossible(f"This load for {transport.unit.call_sign} was cancelled.")


def change_load(act: Action, *, transport: Transport, edit: TransportEdit) -> Transport:
    require_standing(transport)
    before, sent = act.picture().riders(transport.id), edit.sent()
    leaving = act.get_patients(edit.remove_patient_ids, field="remove_patient_ids")
    joining = act.get_patients(edit.add_patient_ids, field="add_patient_ids")
    if strangers := [patient for patient in leaving if patient not in before]:
        raise Invalid("remove_patient_ids", f"Not on this load: {name_patients(strangers)}.")
    new_unit = "unit_id" in sent and edit.unit_id != transport.unit_id
    new_hospital = "hospital_id" in sent and edit.hospital_id != transport.hospital_id
    _take_off(leaving)
    put_aboard(transport, joining)
    if new_unit:
        _swap_unit(act, transport, act.get(Unit, edit.unit_id, field="unit_id"))
    aboard = act.picture().riders(transport.id)
    if not aboard:
        raise Invalid("remove_patient_ids", "That would leave the load empty. Cancel it instead.")
    if new_hospital:
        choose_hospital(act, transport, aboard, edit.hospital_id)
    note_arrival(transport, aboard)
    reason = None
    if joining or new_unit or new_hospital:
        reason = load_warnings.check(act, transport, load_warnings.Consent(edit.override_reason))
    summary = f"{transport.unit.call_sign}'s load changed: {describe(act, transport, aboard)}"
    act.record("transport.changed", summary, patients=[*before, *joining], reason=reason)
    return transport


def _swap_unit(act: Action, transport: Transport, unit: Unit) -> None:
    if not transport.holds_unit:
        raise Impossible(f"{transport.unit.call_sign} has finished this trip, so its unit cannot change.")
    claim_unit(act, unit)
    transport.unit = unit


def choose_hospital(
    act: Action, transport: Transport, aboard: Sequence[Patient], hospital_id: int | None
) -> None:
    for patient in aboard:
        _note_recall(patient, hospital_id)
    redirect(act, transport, aboard, hospital_id)
    transport.chosen_by = _chosen_by(act) if hospital_id else None


def redirect(act: Action, transport: Transport, aboard: Sequence[Patient], hospital_id: int | None) -> None:
    """A patient already confirmed at a known hospital stays there."""
    if hospital_id:
        destination(act, hospital_id)
    unconfirmed = [patient for patient in aboard if not patient.delivered]
    if not unconfirmed and all(patient.hospital_id != hospital_id for patient in aboard):
        raise Impossible(
            f"Everyone on {transport.unit.call_sign}'s load was confirmed at another hospital. "
            "Undo that arrival, or correct each patient's."
        )
    transport.hospital_id = hospital_id
    for patient in unconfirmed:
        patient.hospital_id = hospital_id


def note_arrival(transport: Transport, aboard: Sequence[Patient]) -> None:
    times = [patient.arrived_at for patient in aboard if patient.arrived_at]
    transport.arrived_at = max(times) if len(times) == len(aboard) else None
    if transport.arrived_at and len(reached := {patient.hospital_id for patient in aboard}) == 1:
        transport.hospital_id = reached.pop()


def cancel_load(act: Action, *, transport: Transport, reason: str | None) -> Transport:
    aboard = act.picture().riders(transport.id)
    _take_off(aboard)
    transport.cancelled_at = transport.cancelled_at or act.at
    summary = f"{transport.unit.call_sign}'s load cancelled; waiting again: {name_patients(aboard)}"
    act.record("transport.cancelled", summary, patients=aboard, reason=reason)
    return transport
