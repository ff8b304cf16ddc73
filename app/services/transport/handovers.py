"""One vehicle passing its load to another. The first leg stays on the record."""

from app.models import Transport
from app.schemas.journeys import HandoverIn
from app.services.action import Action
from app.services.errors import Impossible, Invalid
from app.services.resources import units
from app.services.transport import load_warnings, loads, vehicles
from app.services.transport.journeys.saying import say
from app.services.transport.journeys.standing import ride_of, settle
from app.services.transport.journeys.timing import is_live
from app.vocabulary import RECORDED_LATE


def _require_under_way(load: Transport, asked: Transport) -> None:
    if load is not asked:
        raise Impossible(f"{asked.unit.call_sign} has already handed this load to {load.unit.call_sign}.")
    if load.arrived_at:
        raise Impossible(f"{load.unit.call_sign}'s load has arrived. Transfer its patients instead.")


def hand_over(act: Action, *, transport: Transport, order: HandoverIn) -> Transport:
    """Gives the new leg. The first unit stays away until it is back, or is released if it broke down."""
    unit = vehicles.carrier(act, order.unit_id)
    load = loads.in_hand(act, transport)
    if is_live(act):
        _require_under_way(load, transport)
    if unit is transport.unit and (is_live(act) or act.seen is None):
        raise Invalid("unit_id", f"{unit.call_sign} already has this load. Choose another unit.")
    ride = ride_of(act, load)
    if known := next((leg for leg in ride.legs[1:] if leg.unit_id == unit.id and not is_live(act)), None):
        onward = act.get(Transport, known.id)  # Someone else has recorded the same handover.
        say(act, onward, "opened", unit_id=unit.id, after=ride.id, breakdown=order.breakdown)
    else:
        onward = vehicles.open_trip(act, unit, None, after=ride.id, breakdown=order.breakdown)
        onward.area_id = None
    settle(act, [onward])
    if order.breakdown and transport.holds_unit:
        units.set_status(act, unit=transport.unit, status="released")
    aboard = act.picture().carried_by(onward)
    onward.warnings = load_warnings.warnings_for(act.view(), onward)
    onward.override_reason = (
        load.override_reason if set(onward.warnings) <= set(load.warnings) else RECORDED_LATE
    )
    verb = "broke down and handed over" if order.breakdown else "handed over"
    summary = f"{transport.unit.call_sign} {verb} to {unit.call_sign}: {loads.describe(act, onward, aboard)}"
    act.record("transport.handed_over", summary, patients=aboard)
    return onward
