"""Accepting advice, which is checked again because the scene may have changed since it was shown."""

from collections.abc import Sequence

from app.models import Transport
from app.rules.advice import Proposal
from app.schemas.advice import AcceptIn, DestinationIn
from app.services.action import Action
from app.services.errors import Impossible
from app.services.transport import loads
from app.services.transport.journeys.timing import is_live, made_within
from app.services.transport.load_warnings import Consent
from app.vocabulary import URGENCY


def _for_unit(proposals: Sequence[Proposal], unit_id: int) -> Proposal | None:
    return next((each for each in proposals if each.unit.id == unit_id), None)


def accept_load(act: Action, *, order: AcceptIn) -> Transport:
    if order.hospital_id:
        # Locked before the advice is worked out again, so that no other incident takes a place in between.
        loads.destination(act, order.hospital_id)
    picture = act.view()
    now = _for_unit(picture.next_advice.loads, order.unit_id)
    if now is None and not picture.next_advice.whole:
        now = _for_unit(picture.advice.loads, order.unit_id)
    fresh = (
        now is not None
        and {each.id for each in now.riders} == set(order.patient_ids)
        and order.hospital_id in (None, now.hospital.id)
        and order.warnings == (now.warnings if order.hospital_id else now.boarding_warnings)
    )
    objections = []
    chosen = [each.category for each in picture.waiting if each.id in order.patient_ids]
    # A gray raises no objection. One leads the advice only once the reds and yellows have been loaded.
    lead = now.riders[0] if now and now.riders[0].category in ("red", "yellow") else None
    if now and lead and chosen and URGENCY.index(lead.category) < min(map(URGENCY.index, chosen)):
        objections.append(
            f"The advice has changed: {lead.label} ({lead.category}) now needs {now.unit.call_sign}."
        )
    consent = Consent(order.override_reason, order.warnings, fresh, objections)
    return loads.assign_transport(act, order=order, consent=consent)


def give_destination(act: Action, *, transport: Transport, order: DestinationIn) -> Transport:
    transport = loads.in_hand(act, transport)
    loads.destination(act, order.hospital_id)
    picture = act.view()
    if transport.hospital_id == order.hospital_id and is_live(act):
        return transport
    if transport.hospital_id not in (None, order.hospital_id) and not order.replace and made_within(act):
        name = picture.hospital_names[transport.hospital_id or 0]
        raise Impossible(
            f"{transport.unit.call_sign} has just been given {name}. Change its load if that is wrong."
        )
    now = _for_unit(picture.next_advice.destinations, transport.unit_id)
    fresh = now is not None and (now.hospital.id, now.hospital_warnings) == (
        order.hospital_id,
        order.warnings,
    )
    aboard = act.picture().carried_by(transport)
    loads.choose_hospital(act, transport, aboard, order.hospital_id, order.chosen_by)
    reason = loads.check_load(act, transport, Consent(order.override_reason, order.warnings, fresh))
    summary = f"{transport.unit.call_sign} has its destination: {loads.describe(act, transport, aboard)}"
    act.record("transport.placed", summary, patients=aboard, reason=reason)
    return transport
