"""Declaring a level, asking Dispatch for units, and Dispatch's answers."""

from app.models import Notification, ResourceRequest, Unit
from app.rules.chart import next_approver
from app.rules.statements import in_order
from app.schemas.resources import FillIn, RequestIn
from app.services.action import Action
from app.services.command import incident_facts
from app.services.command.incidents import require_notices, require_notifications
from app.services.command.last_word import OVERTAKEN, earliest
from app.services.errors import Impossible, Invalid
from app.services.resources import call_signs, double_booking, unit_details, unit_status, units
from app.services.storage.statements import said_of
from app.services.wording import plural

UNABLE = "unable"
_SENT_FOR = unit_details.DETAILS["request_id"]


def declare_level(act: Action, *, level_id: str) -> None:
    """Declaring the same level again requests any units that its run card now lacks."""
    level = act.plan.level(level_id)
    if level is None:
        known = ", ".join(each.id for each in act.plan.levels)
        raise Invalid("level", f"This plan has no level called {level_id}. Its levels are {known}.")
    verb = "topped up" if act.incident.level == level.id else "declared"
    stands = incident_facts.LEVEL.say(act, act.incident, level.id)
    lacking = [line for line in act.picture().run_card if line.lacking and stands]
    for line in lacking:
        _add_request(act, line.kind, line.lacking).level = level.id
    require_notifications(act, level.notifications)
    require_notices(act, "declared")
    total = sum(line.lacking for line in lacking)
    asked = f": {plural(total, 'unit')} requested" if total else ""
    act.record("level.declared", f"{level.label} {verb}{asked}{'' if stands else OVERTAKEN}")


def _add_request(act: Action, kind: str, quantity: int) -> ResourceRequest:
    request = ResourceRequest(kind=kind, quantity=quantity, requested_by=act.caller.name, requested_at=act.at)
    return act.add(request)


def request_units(act: Action, *, wanted: RequestIn) -> ResourceRequest:
    units.check_kind(act.plan, wanted.kind)
    request = _add_request(act, wanted.kind, wanted.quantity)
    request.note = wanted.note
    roles = act.caller.roles(act.incident.id)
    request.awaiting = next_approver(act.plan, roles[0], roles)
    asked = f" from {request.awaiting.capitalize()}" if request.awaiting else ""
    act.record("request.made", f"Requested {_name(act, request)}{asked}", reason=wanted.note)
    return request


def approve(act: Action, *, request: ResourceRequest) -> ResourceRequest:
    if request.cancelled_at and request.cancelled_at < act.placed_at:
        raise Impossible(f"The request for {_name(act, request)} was canceled.")
    if request.awaiting:
        act.caller.require_board(request.awaiting, act.incident.id)
        roles = act.caller.roles(act.incident.id)
        request.awaiting, request.passed_at = next_approver(act.plan, request.awaiting, roles), act.at
    to = (request.awaiting or "dispatch").capitalize()
    act.record("request.approved", f"Request for {_name(act, request)} passed to {to}")
    return request


def _require_passed_to_dispatch(act: Action, request: ResourceRequest) -> None:
    if request.awaiting:
        raise Impossible(
            f"The request for {_name(act, request)} is still with {request.awaiting.capitalize()}."
        )


def _name(act: Action, request: ResourceRequest, count: int | None = None) -> str:
    return f"{count or request.quantity} × {act.plan.kind_label(request.kind)}"


def acknowledge(act: Action, *, request: ResourceRequest) -> ResourceRequest:
    _require_passed_to_dispatch(act, request)
    request.acknowledged_at = earliest(request.acknowledged_at, act)
    act.record("request.acknowledged", f"Dispatch acknowledged {_name(act, request)}")
    return request


def acknowledge_all(act: Action) -> list[ResourceRequest]:
    new = [
        acknowledge(act, request=each.request) for each in act.picture().orders if each.status == "requested"
    ]
    act.record("request.acknowledged", f"Dispatch acknowledged {plural(len(new), 'request')}")
    return new


def fill(act: Action, *, request: ResourceRequest, sent: FillIn) -> ResourceRequest:
    """Units beyond the quantity, or for a cancelled request, are accepted: they are on their way."""
    _require_passed_to_dispatch(act, request)
    kind = sent.kind or request.kind
    units.check_kind(act.plan, kind)
    if not units.can_fill(act.plan, kind, request.kind):
        asked = act.plan.kind_label(request.kind)
        raise Invalid("kind", f"{act.plan.kind_label(kind)} cannot fill a request for {asked}.")
    named: list[Unit] = []
    for call_sign in sent.call_signs:
        known = call_signs.meant(act.picture().units, call_sign, sent.mutual_aid)
        if known and (known in named or (not known.released_at and unit_status.author_knew(act, known))):
            advice = "If this is another one, give its agency."
            raise Invalid("call_signs", f"{units.already_here(known)}, or is listed twice. {advice}")
        unit = known or units.new_unit(act, call_sign=call_sign, kind=kind, mutual_aid=sent.mutual_aid)
        _send_for(act, unit, request)
        unit_details.describe(act, unit, {"kind": kind, "initial_alarm": False})
        unit_status.say(act, unit, "responding", joins=known is None)
        named.append(unit)
    request.acknowledged_at = earliest(request.acknowledged_at, act)
    act.record(
        "request.filled", f"{', '.join(each.call_sign for each in named)} sent for {_name(act, request)}"
    )
    double_booking.check(act, named, sent)
    return request


def _send_for(act: Action, unit: Unit, request: ResourceRequest) -> None:
    """A unit that is sent twice has filled both requests, and belongs to the later one."""
    other = unit.request_id
    # A unit that turned up before Dispatch had named it was only guessed to be for its request.
    served = unit.released_at or any(each.author for each in _SENT_FOR.history(act, unit))
    stands = _SENT_FOR.say(act, unit, request.id)
    if other and other != request.id and served:
        act.get(ResourceRequest, other if stands else request.id).sent_again += 1


def _still_owed(act: Action, request: ResourceRequest) -> str:
    order = act.picture().order_for(request)
    unfilled = order.unfilled
    if not unfilled and not any(_SENT_FOR.is_overtaken(act, each) for each in order.units):
        raise Impossible(f"The request for {_name(act, request)} is already filled.")
    return _name(act, request, unfilled)


def report_unable(act: Action, *, request: ResourceRequest, reason: str | None) -> ResourceRequest:
    _require_passed_to_dispatch(act, request)
    owed = _still_owed(act, request)
    request.unable_at = earliest(request.unable_at, act)
    act.say(request, UNABLE, {"description": reason})  # Erasure knows that key to hold free text.
    derive_reason(act, request)
    act.record("request.unable", f"Dispatch is unable to send {owed}", reason=reason)
    return request


def derive_reason(act: Action, request: ResourceRequest) -> None:
    if said := in_order(said_of(act.session, request, UNABLE)):
        request.unable_at = request.unable_at or said[0].occurred_at
        request.unable_reason = said[-1].value["description"]


def cancel(act: Action, *, request: ResourceRequest) -> ResourceRequest:
    owed = _still_owed(act, request)
    request.cancelled_at = earliest(request.cancelled_at, act)
    act.record("request.cancelled", f"Request for {owed} canceled")
    return request


def tick_off(act: Action, *, notification: Notification) -> Notification:
    act.caller.require_board(notification.board, act.incident.id)
    if notification.done_at is None or act.placed_at < notification.done_at:
        notification.done_at, notification.done_by = act.at, act.caller.name
    act.record("notification.done", f"Notification made: {notification.text}")
    return notification
