"""Recording an entry that a device has sent again, as it was first recorded."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.database import Database
from app.models import Incident, LogEntry, Patient, ReturnedEntry
from app.rules.statements import TICK
from app.schemas.fields import Input
from app.services.action import Action, acting, lock_incident, require_same_incident
from app.services.errors import AlreadyHeld, Impossible, Invalid, NotFound, ServiceError, TooEarly, Unwise
from app.services.history import undone_patients
from app.services.history.undo_epochs import LOST
from app.services.permissions import Caller
from app.services.resending import reuniting, tickets
from app.services.resending.reuniting import former_ids
from app.services.resending.tickets import Former, Ticket
from app.services.storage import epochs, pins

T = TypeVar("T")
Out = TypeVar("Out")

#: The action of an entry that came back and had nothing left to do.
RETURNED = "log.returned"
OVERRIDE = "Sent again after a restore"
HOLDS_ERASED = "This incident's identities were erased. Send this entry again without its private fields."
WAITS = "This waits for an entry that a restore lost."
WAITS_FOR = "This waits for {}, which a restore lost, and which another device has yet to send again."


def first_time(
    act: Action,
    body: Input,
    do: Callable[[Action], T],
    *,
    route: str | None,
    can_wait: bool = False,
    behind: Ticket | None = None,
) -> T:
    """Runs an action that is not being sent again. With a `route`, its log entry gets a ticket.

    It may have waited on a device since before a restore, and be about something that has yet to come back.
    If its sender `can_wait`, as an outbox can, that raises `TooEarly`. So does an impossible order from a
    sender that still has lost entries to send. `behind` is the ticket of the last of those.
    """
    former, act.if_undone = _made_before_restore(act, body), undone_patients.record_for
    if act.incident.past_epochs and act.seen is not None:
        _follow_own_lost_entries(act, behind)
    try:
        with pins.pinned(act.session, pins.Pins(act.incident.sequence + 1, former)):
            if former and can_wait:
                reuniting.do_without_lost_places(act, body)
            result = do(act)
    except ServiceError as error:
        lacking = (former and _lacks_something(error)) or _may_come_back(act, error)
        if can_wait and (lacking or (behind and isinstance(error, Impossible))):
            raise TooEarly(WAITS) from error
        raise
    if route:
        tickets.issue(act, route, body, former)
    return result


def _follow_own_lost_entries(act: Action, behind: Ticket | None) -> None:
    """Its author had seen their own lost entries, so it is placed after them, whatever the clocks say."""
    own = select(LogEntry.ticket).filter_by(
        incident_id=act.incident.id, device=act.caller.device, sent_again=True
    )
    returned = act.session.scalar(own.order_by(LogEntry.sequence.desc()).limit(1))
    for ticket in (behind, returned and Ticket.model_validate(returned)):
        if ticket and ticket.opened_at == epochs.known_opening(act.incident):
            placed_at = act.incident.opened_at + ticket.placed_at
            act.horizon = max(act.horizon or placed_at, placed_at)


def _lacks_something(error: ServiceError) -> bool:
    names_a_row = isinstance(error, Invalid) and error.field.endswith(("_id", "_ids"))
    return names_a_row or isinstance(error, NotFound) or str(error) == LOST


def _may_come_back(act: Action, error: ServiceError) -> bool:
    """A device that has heard of a restore still lists what was lost, and its user goes on working."""
    if not (error.missing and act.incident.past_epochs):  # After a failed flush, no row can be read.
        return False
    table, row_id = error.missing
    return table != Patient.__tablename__ or reuniting.entry_about(act, row_id, last=True) is None


def _made_before_restore(act: Action, body: Input) -> list[Former]:
    if body.epoch is None or body.epoch == act.incident.epoch:
        return []
    return [(body.epoch, None, body.seen)]


def send_again(
    database: Database,
    incident_id: int,
    caller: Caller,
    ticket: Ticket,
    body: Input,
    do: Callable[[Action], T],
    show: Callable[[Action, T], Out],
) -> tuple[Out, LogEntry]:
    """`do` is the service that first handled `body`. This may adjust `body` before calling it.

    Raises `AlreadyHeld` if there is nothing more to do, and `TooEarly` if the entry cannot be fitted in yet.
    """
    try:
        return _try(database, incident_id, caller, ticket, body, do, show)
    except TooEarly as error:
        overridable = getattr(body, "override_reason", "") is None
        if not (isinstance(error.__cause__, Unwise) and overridable and ticket.about):
            raise
    # The warning comes only from the order in which entries are coming back. This load has already left.
    setattr(body, "override_reason", OVERRIDE)  # noqa: B010
    return _try(database, incident_id, caller, ticket, body, do, show)


def _try(
    database: Database,
    incident_id: int,
    caller: Caller,
    ticket: Ticket,
    body: Input,
    do: Callable[[Action], T],
    show: Callable[[Action, T], Out],
) -> tuple[Out, LogEntry]:
    with database.write() as session:
        incident = lock_incident(session, incident_id)
        _require_lost(session, incident, ticket, body)
        author = replace(caller, device=ticket.device, name=ticket.author)
        with acting(
            session, incident, author, board=ticket.role, seen=ticket.seen, epoch=ticket.epoch
        ) as act:
            _as_first_made(act, ticket, body)
            results = _repeat(act, ticket, body, do)
            entry = act.entry or act.record(RETURNED, "An entry that now changes nothing")
            act.witnessed = entry.sent_again = True
            kept = {"role": ticket.role, "private": ticket.private}
            tickets.issue(act, ticket.route, body, ticket.former, former_ids=former_ids(act, ticket), **kept)
        session.add_all(
            ReturnedEntry(incident_id=incident.id, epoch=epoch, former_sequence=was, sequence=entry.sequence)
            for epoch, was, _ in ticket.former
            if was
        )
        if results:
            return show(act, results[0]), entry
    raise AlreadyHeld(incident.epoch, entry.sequence)


def _require_lost(session: Session, incident: Incident, ticket: Ticket, body: Input) -> None:
    require_same_incident(incident, ticket.opened_at.isoformat())
    for epoch, sequence, _ in ticket.former:
        if sequence and (held := epochs.present_number(session, incident, epoch, sequence)):
            raise AlreadyHeld(incident.epoch, held)
    names_someone = any(
        getattr(body, name, None) not in (None, blank) for name, blank in ticket.private.items()
    )
    if names_someone and epochs.was_erased(session, incident):
        raise Impossible(HOLDS_ERASED)


def _as_first_made(act: Action, ticket: Ticket, body: Input) -> None:
    opened_at = act.incident.opened_at
    act.at, act.horizon = opened_at + ticket.at, opened_at + ticket.placed_at - TICK
    act.sent_again, act.if_undone = True, undone_patients.record_for
    act.told = [(epoch, seen) for epoch, _, seen in ticket.former if seen is not None]
    if ticket.seen is None:
        act.seen = act.horizon = None
    # An undo names its entry by a number from the log that its author had in front of them.
    act.epoch = body.epoch or ticket.former[0][0]


def _repeat(act: Action, ticket: Ticket, body: Input, do: Callable[[Action], T]) -> list[T]:
    """Gives the service's result, or nothing if it did not have to be called."""
    reuniting.recognize(act, ticket)
    lost = reuniting.still_lost(act, ticket)
    try:
        reuniting.require_turn(act, ticket)
        if needless := reuniting.why_needless(act, ticket, body):
            act.witness(RETURNED, needless)
            return []
        with pins.pinned(act.session, reuniting.prepare(act, ticket, body)) as pinned:
            result = do(act)
        reuniting.finish(act, ticket, pinned)
    except ServiceError as error:
        raise TooEarly(WAITS_FOR.format(", ".join(lost)) if lost else f"{WAITS} {error}") from error
    return [result]
