"""Declaring a level, asking Dispatch for units, and Dispatch's answers."""

from app.models import Notification, ResourceRequest
from app.rules.chart import next_approver
from app.schemas.resources import FillIn, RequestIn
from app.services.action import Action
from app.services.command.incidents import require_notices, require_notifications
from app.services.errors import Impossible, Invalid
from app.services.resources import units
from app.services.wording import plural


def declare_level(act: Action, *, level_id: str) -> None:
    """Declaring the same level again requests any units that its run card now lacks."""
    level = act.plan.level(level_id)
    if level is None:
        known = ", ".join(each.id for each in act.plan.levels)
        raise Invalid("level", f"This plan has no level called {level_id}. Its levels are {known}.")
    verb = "topped up" if act.incident.level == level.id else "declared"
    if act.incident.level != level.id:
        act.incident.level, act.incident.level_declared_at = level.id, act.at
    lacking = [line for line in act.picture().run_card if line.lacking]
    for line in lacking:
        _add_request(act, line.kind, line.lacking).level = level.id
    require_notifications(act, level.notifications)
    require_notices(act, "declared")
    total = sum(line.lacking for line in lacking)
    asked = f": {plural(total, 'unit')} requested" if total else ""
    act.record("level.declared", f"{level.label} {verb}{asked}")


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
    if request.cancelled_at:
        raise Impossible(f"The request for {_name(act, request)} was cancelled.")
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
    request.acknowledged_at = request.acknowledged_at or act.at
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
    for call_sign in sent.call_signs:
        unit = units.find_unit(act, call_sign)
        if unit and unit.released_at is None:
            raise Invalid("call_signs", f"{unit.call_sign} is already on this incident, or is listed twice.")
        unit = unit or units.new_unit(act, call_sign=call_sign, kind=kind)
        if unit.request_id and unit.request_id != request.id:
            act.get(ResourceRequest, unit.request_id).sent_again += 1
        unit.kind, unit.request_id, unit.initial_alarm = kind, request.id, False
        unit.arrived_at = unit.released_at = None
    request.acknowledged_at = request.acknowledged_at or act.at
    act.record("request.filled", f"{', '.join(sent.call_signs)} sent for {_name(act, request)}")
    return request


def _still_owed(act: Action, request: ResourceRequest) -> str:
    unfilled = act.picture().order_for(request).unfilled
    if not unfilled:
        raise Impossible(f"The request for {_name(act, request)} is already filled.")
    return _name(act, request, unfilled)


def report_unable(act: Action, *, request: ResourceRequest, reason: str | None) -> ResourceRequest:
    _require_passed_to_dispatch(act, request)
    owed = _still_owed(act, request)
    request.unable_at, request.unable_reason = request.unable_at or act.at, reason
    act.record("request.unable", f"Dispatch is unable to send {owed}", reason=reason)
    return request


def cancel(act: Action, *, request: ResourceRequest) -> ResourceRequest:
    owed = _still_owed(act, request)
    request.cancelled_at = request.cancelled_at or act.at
    act.record("request.cancelled", f"Request for {owed} cancelled")
    return request


def tick_off(act: Action, *, notification: Notification) -> Notification:
    act.caller.require_board(notification.board, act.incident.id)
    if notification.done_at is None:
        notification.done_at, notification.done_by = act.at, act.caller.name
    act.record("notification.done", f"Notification made: {notification.text}")
    return notification
