"""Winding an incident down."""

from app.models import Unit
from app.services.action import Action
from app.services.command import stand_down
from app.services.command.incidents import require_notices, require_notifications
from app.services.command.last_word import OVERTAKEN, earliest
from app.services.errors import Unwise
from app.services.resources import units
from app.services.wording import by_colour, plural


def begin(act: Action) -> None:
    """Adds the plan's closing calls, and a callback for each notification that was made."""
    act.incident.demobilizing_at = earliest(act.incident.demobilizing_at, act)
    for made in act.picture().notifications if act.plan.callbacks else ():
        if made.done_at and not made.closing:
            require_notifications(act, [f"Call back: {made.text}"], board=made.board, closing=True)
    require_notices(act, "demobilizing")
    act.record("incident.demobilizing", "Demobilization begun")


def _warn_of_patients_left(act: Action, reason: str | None, *, inbound: bool) -> None:
    statuses = ("scene", "treatment", "loaded", "en_route") if inbound else ("scene", "treatment")
    left = [each for each in act.picture().patients if each.status in statuses and each.category != "black"]
    if left and not reason:
        raise Unwise([f"Not yet {'at a hospital' if inbound else 'loaded'}: {by_colour(left)}."])


def release_idle_units(act: Action, *, override_reason: str | None) -> list[Unit]:
    """Releases every unit that has no patient aboard, and cancels every request that is still open."""
    _warn_of_patients_left(act, override_reason, inbound=False)
    picture = act.picture()
    idle = picture.units_that_are("responding", "staged", "assigned", "at_hospital")
    unmet = [each.request for each in picture.orders if each.outstanding or each.status == "proposed"]
    unmet = [each for each in unmet if each.requested_at <= act.placed_at]
    for request in unmet:
        request.cancelled_at = act.at
    for unit in idle:
        units.set_status(act, unit=unit, status="released")
    idle = [each for each in idle if each.released_at]  # A later word of a unit stands.
    summary = f"{plural(len(idle), 'unit')} released and {plural(len(unmet), 'request')} canceled"
    act.record("unit.released", summary, reason=override_reason)
    return idle


def stand_hospitals_down(act: Action, *, override_reason: str | None) -> None:
    _warn_of_patients_left(act, override_reason, inbound=True)
    summary = "Hospitals stood down" + ("" if stand_down.begin(act) else OVERTAKEN)
    act.record("hospital.stood_down", summary, reason=override_reason)
