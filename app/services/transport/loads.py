"""Making, changing and cancelling a load."""

from collections.abc import Sequence
from dataclasses import replace

from app.models import Hospital, Patient, Transport, Unit
from app.rules.journeys.words import hospital_of, saying
from app.schemas.transports import TransportEdit, TransportIn
from app.services.action import Action
from app.services.casualties.questions import ask_if_either
from app.services.command import stand_down
from app.services.errors import Impossible, Invalid
from app.services.transport import hospitals, load_warnings, vehicles
from app.services.transport.journeys.saying import say
from app.services.transport.journeys.standing import ride_of, settle
from app.services.transport.journeys.timing import JUST_NOW, STILL_LOADING, is_live, made_within
from app.services.transport.vehicles import claim_unit as claim_unit
from app.services.wording import name_patients
from app.vocabulary import RECORDED_LATE, ChosenBy


def destination(act: Action, hospital_id: int, *, field: str | None = "hospital_id") -> Hospital:
    hospital = hospitals.lock_hospital(act, hospital_id, field=field)
    hospitals.put_on_board(act, hospital)
    return hospital


def _chosen_by(act: Action, said: ChosenBy | None = None) -> ChosenBy:
    """What the author `said` comes first, since control may have come or gone while their entry waited."""
    if act.role == "control":
        return "control"
    if not act.plan.transport.control_picks:
        return "transportation"
    return said or ("unreachable" if act.incident.control_unreachable else "radio")


def describe(act: Action, transport: Transport, patients: Sequence[Patient]) -> str:
    hospital = act.session.get(Hospital, transport.hospital_id) if transport.hospital_id else None
    return f"{name_patients(patients)} {f'for {hospital.name}' if hospital else 'with no destination'}"


def _require_waiting(patients: Sequence[Patient]) -> None:
    for patient in patients:
        if load := patient.transport:
            advice = " They have arrived, so transfer them instead." if patient.arrived_at else ""
            raise Impossible(f"{patient.label} is already on {load.unit.call_sign}'s load.{advice}")
        if patient.arrived_at:
            raise Impossible(f"{patient.label} is already at a hospital. Transfer them instead.")


def _board(
    act: Action, transport: Transport, patients: Sequence[Patient], *, first: bool, gone: bool = False
) -> None:
    if is_live(act):
        _require_waiting([each for each in patients if each.transport or each.walk_in or not gone])
    for patient in patients:
        say(act, patient, "boarded", transport_id=transport.id, color=patient.category, first=first)


def put_aboard(transport: Transport, patients: Sequence[Patient]) -> None:
    """Writes only the columns, as an import does. They become statements when more is said of the load."""
    _require_waiting(patients)
    for patient in patients:
        patient.transport, patient.hospital_id = transport, transport.hospital_id
        patient.loaded_as, patient.released_at, patient.team_id = patient.category, None, None
        patient.disposition = patient.earlier_steps = None


def note_arrival(transport: Transport, aboard: Sequence[Patient]) -> None:
    """For a load of which only the columns have been written."""
    times = [patient.arrived_at for patient in aboard if patient.arrived_at]
    transport.arrived_at = max(times) if len(times) == len(aboard) else None
    if transport.arrived_at and len(reached := {patient.hospital_id for patient in aboard}) == 1:
        transport.hospital_id = reached.pop()


def _recorded_already(act: Action, unit: Unit, patients: Sequence[Patient]) -> Transport | None:
    """The same trip, if someone else has already recorded this unit as taking one of these patients."""
    for patient in () if is_live(act) else patients:
        for first in patient.journey()[:1]:
            if first.transport_id and first.unit_id == unit.id:
                return act.get(Transport, first.transport_id)
    return None


def start_load(
    act: Action,
    unit: Unit,
    patients: Sequence[Patient],
    hospital_id: int | None,
    *,
    chosen_by: ChosenBy | None = None,
    departed: bool = False,
    gone: bool = False,
) -> Transport:
    """`gone` is for a report that the vehicle has left, as against an order that it should."""
    if hospital_id:
        destination(act, hospital_id)
    if transport := _recorded_already(act, unit, patients):
        settle(act, [transport])
        say(act, transport, "opened", unit_id=unit.id, hospital_id=hospital_id, chosen_by=chosen_by)
    else:
        transport = vehicles.open_trip(act, unit, hospital_id, chosen_by=chosen_by)
    # A vehicle that has gone may well have carried someone whom a hospital has since confirmed.
    _board(act, transport, patients, first=True, gone=gone)
    if departed or gone:
        say(act, transport, "departed")
    settle(act, [transport, *patients])
    _lift_stand_down(act)
    return transport


def _lift_stand_down(act: Action) -> None:
    """Hospitals must not read "expect no more" while more are loaded."""
    stand_down.lift(act)


def check_load(act: Action, transport: Transport, consent: load_warnings.Consent) -> str | None:
    """A warning holds a load up only while there is still time to heed it. Gives any reason to log."""
    if not (
        consent.override_reason or made_within(act, JUST_NOW if transport.departed_at else STILL_LOADING)
    ):
        consent = replace(consent, override_reason=RECORDED_LATE)
    return load_warnings.check(act, transport, consent)


def assign_transport(
    act: Action, *, order: TransportIn, consent: load_warnings.Consent | None = None
) -> Transport:
    unit = act.get(Unit, order.unit_id, field="unit_id")
    patients = act.get_patients(order.patient_ids, field="patient_ids")
    for patient in patients:
        ask_if_either(act, patient)
    chosen_by = _chosen_by(act, order.chosen_by) if order.hospital_id else None
    transport = start_load(act, unit, patients, order.hospital_id, chosen_by=chosen_by, departed=order.depart)
    reason = check_load(act, transport, consent or load_warnings.Consent(order.override_reason))
    verb = "departed" if order.depart else "loaded"
    summary = f"{unit.call_sign} {verb}: {describe(act, transport, patients)}"
    act.record(f"transport.{verb}", summary, patients=patients, reason=reason)
    return transport


def require_standing(transport: Transport) -> None:
    if transport.cancelled_at:
        raise Impossible(f"This load for {transport.unit.call_sign} was canceled.")


def in_hand(act: Action, transport: Transport) -> Transport:
    """The vehicle that has this load now. Whatever is said of an earlier leg is about that one."""
    if is_live(act):
        require_standing(transport)
    if transport.handed_over_at is None:
        return transport
    return act.get(Transport, ride_of(act, transport).legs[-1].id)


def _require_aboard(transport: Transport, patients: Sequence[Patient]) -> None:
    for patient in patients:
        if patient.arrived_at or patient.id in (transport.former_ids or ()):
            raise Impossible(f"{patient.label} has already arrived, so they stay on this load.")


def _check_edit(
    transport: Transport, before: Sequence[Patient], leaving: Sequence[Patient], joining: int
) -> None:
    if strangers := [patient for patient in leaving if patient not in before]:
        raise Invalid("remove_patient_ids", f"Not on this load: {name_patients(strangers)}.")
    _require_aboard(transport, leaving)
    if leaving and len(leaving) == len(before) and not joining:
        raise Invalid("remove_patient_ids", "That would leave the load empty. Cancel it instead.")


def _without(patients: Sequence[Patient], others: Sequence[Patient]) -> list[Patient]:
    return [each for each in patients if each not in others]


def change_load(act: Action, *, transport: Transport, edit: TransportEdit) -> Transport:
    """A correction: it says that the record was wrong, and adds no leg."""
    load, live, sent = in_hand(act, transport), is_live(act), edit.sent()
    before = act.picture().carried_by(load)
    leaving = act.get_patients(edit.remove_patient_ids, field="remove_patient_ids")
    joining = act.get_patients(edit.add_patient_ids, field="add_patient_ids")
    if live:
        _check_edit(load, before, leaving, len(joining))
    leaving, joining = _without(leaving, joining), _without(joining, leaving)
    new_unit = "unit_id" in sent and edit.unit_id != transport.unit_id
    new_hospital = "hospital_id" in sent and edit.hospital_id != load.hospital_id
    for patient in leaving:
        say(act, patient, "taken_off", transport_id=load.id)
    _board(act, transport, joining, first=False)
    if new_unit or ("unit_id" in sent and not live):
        vehicles.swap_unit(act, transport, act.get(Unit, edit.unit_id, field="unit_id"))
    if new_hospital or ("hospital_id" in sent and not live):
        choose_hospital(act, load, _without([*before, *joining], leaving), edit.hospital_id, edit.chosen_by)
    if leaving or joining or new_unit or not live:
        settle(act, [load, *leaving, *joining])
    reason = None
    if joining or new_unit or new_hospital:
        reason = check_load(act, load, load_warnings.Consent(edit.override_reason))
    summary = f"{load.unit.call_sign}'s load changed: {describe(act, load, act.picture().carried_by(load))}"
    act.record("transport.changed", summary, patients=[*before, *joining], reason=reason)
    return load


def choose_hospital(
    act: Action,
    transport: Transport,
    aboard: Sequence[Patient],
    hospital_id: int | None,
    by: ChosenBy | None = None,
) -> None:
    _send_to(act, transport, aboard, hospital_id, _chosen_by(act, by) if hospital_id else None)


def hold_to(act: Action, transport: Transport, hospital_id: int) -> None:
    """A vehicle goes where its crew was told, even if its hospital had just been changed somewhere else."""
    left_before = transport.departed_at is not None and transport.departed_at <= act.at
    if left_before or (transport.hospital_id == hospital_id and is_live(act)):
        return
    given = saying(ride_of(act, transport).bounds, "opened", "bound")
    choosers = [each.value.get("chosen_by") for each in given if hospital_of(each) == hospital_id]
    aboard = act.picture().carried_by(transport)
    _send_to(act, transport, aboard, hospital_id, choosers[-1] if choosers else _chosen_by(act))


def redirect(act: Action, transport: Transport, aboard: Sequence[Patient], hospital_id: int | None) -> None:
    """A patient already confirmed at a known hospital stays there."""
    _send_to(act, transport, aboard, hospital_id, transport.chosen_by)


def _send_to(
    act: Action, transport: Transport, aboard: Sequence[Patient], hospital_id: int | None, by: ChosenBy | None
) -> None:
    if hospital_id:
        destination(act, hospital_id)
    require_unconfirmed(act, transport, aboard, hospital_id)
    say(act, transport, "bound", hospital_id=hospital_id, chosen_by=by)
    settle(act, [transport])


def require_unconfirmed(
    act: Action, transport: Transport, aboard: Sequence[Patient], hospital_id: int | None
) -> None:
    """Refuses a hospital that nobody aboard can have gone to."""
    gone_on = transport.former_ids or ()
    possible = (
        transport.hospital_id == hospital_id
        if each.id in gone_on
        else not each.delivered or each.hospital_id == hospital_id
        for each in aboard
    )
    if aboard and is_live(act) and not any(possible):
        raise Impossible(
            f"Everyone on {transport.unit.call_sign}'s load was confirmed at another hospital. "
            "Undo that arrival, or correct each patient's."
        )


def cancel_load(act: Action, *, transport: Transport, reason: str | None) -> Transport:
    load = transport if transport.cancelled_at else in_hand(act, transport)
    aboard = act.picture().carried_by(load)
    if is_live(act):
        _require_aboard(load, aboard)
    fate = "not transferred" if load.from_hospital_id else "waiting again"
    say(act, load, "cancelled")
    settle(act, [load])
    outcome = f"{fate}: {name_patients(aboard)}" if load.cancelled_at else "but it is recorded as having gone"
    summary = f"{load.unit.call_sign}'s load canceled; {outcome}"
    act.record("transport.cancelled", summary, patients=aboard, reason=reason)
    return transport
