"""Taking a unit for a trip."""

from typing import Any

from app.models import Transport, Unit
from app.services.action import Action
from app.services.errors import Impossible, Invalid
from app.services.resources import units
from app.services.transport.journeys import unit_trips
from app.services.transport.journeys.saying import say
from app.services.transport.journeys.standing import settle
from app.services.transport.journeys.timing import is_live
from app.vocabulary import NO_UNIT


def require_free(act: Action, unit: Unit) -> None:
    trip = act.picture().trip_of(unit) if is_live(act) else None
    if trip and trip.departed_at is None:
        raise Impossible(f"{unit.call_sign} is already loaded. Change that load instead.")
    if trip and trip.ended_at is None:
        raise Impossible(f"{unit.call_sign} is en route with another load. Mark it back first.")


def _make_room(act: Action, unit: Unit) -> unit_trips.Slot:
    require_free(act, unit)
    slot = unit_trips.make_room(act, unit.id, act.at)
    if slot.freed_at is None:
        units.put_on_scene(act, unit)
        units.leave_loading_zone(unit)
    act.session.flush()
    return slot


def claim_unit(act: Action, unit: Unit) -> None:
    """Takes a unit for a new load. That puts it at the scene, unless it has been on a later trip."""
    settle(act, [each for each in _make_room(act, unit).ended if not each.departed_at])


def open_trip(act: Action, unit: Unit, hospital_id: int | None, **said: Any) -> Transport:
    """A trip with nobody on it yet, fitted in among the unit's others. The caller settles it."""
    only = act.picture().areas_of("loading")
    area_id = unit.area_id or (only[0].id if len(only) == 1 else None)
    slot = _make_room(act, unit)
    transport = act.add(Transport(unit=unit, area_id=area_id, loaded_at=act.at, unit_freed_at=slot.freed_at))
    say(act, transport, "opened", unit_id=unit.id, hospital_id=hospital_id, **said)
    for each in [*slot.crossed, transport] if slot.crossed else ():
        say(act, each, "crossed")
    settle(act, [*slot.crossed, *(each for each in slot.ended if not each.departed_at)])
    return transport


def swap_unit(act: Action, transport: Transport, unit: Unit) -> None:
    unknown = transport.unit.call_sign == NO_UNIT and unit is not transport.unit
    if unknown and not (transport.ended_at or transport.cancelled_at):
        transport.unit_freed_at = None  # The load is under way, and now has a real unit to hold.
    if not (transport.holds_unit or unknown) and is_live(act):
        raise Impossible(f"{transport.unit.call_sign} has finished this trip, so its unit cannot change.")
    if transport.holds_unit and unit is not transport.unit:
        require_free(act, unit)
        units.put_on_scene(act, unit)
        units.leave_loading_zone(unit)
    say(act, transport, "unit", unit_id=unit.id)


def carrier(act: Action, unit_id: int) -> Unit:
    unit = act.get(Unit, unit_id, field="unit_id")
    if act.plan.unit_kinds[unit.kind].vehicle is None:
        raise Invalid("unit_id", f"{unit.call_sign} carries no patients.")
    return unit
