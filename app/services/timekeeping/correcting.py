"""Putting the times right: the server's clock and every open incident's times move together."""

from datetime import datetime, timedelta

from sqlalchemy import select
from sqlalchemy.orm import Session

from app import clock
from app.models import Incident, LogEntry, Receipt, ServerClock
from app.rules.clocks import Mover, Shift, agree, shift_for
from app.services.action import acting, lock_incident
from app.services.errors import Forbidden, Impossible, Invalid
from app.services.incident_clock import real_now
from app.services.permissions import Caller, Can
from app.services.storage import change_counters, clock_setting
from app.services.timekeeping import disagreements, server_clock, stored_times

#: A smaller correction than this many seconds would change nothing that a board shows.
LEAST = 30


def correct(
    session: Session, caller: Caller, incident_id: int, *, now: datetime | None = None
) -> LogEntry | None:
    """`now` is the right time. Without it, the phones or else the laptop say. None if nothing moved."""
    incident = lock_incident(session, incident_id)
    if incident.closed_at:
        raise Impossible("This incident is closed. Reopen it to correct its times.")
    server_clock.note_step(session)
    present, found = real_now(incident), disagreements.compare(session, incident)
    right = now or present + timedelta(seconds=found.correction)
    if not clock.is_plausible(right):
        raise Invalid("now", f"The year {right.year} cannot be right. Check the clock that gave it.")
    if abs(seconds := round((right - present).total_seconds())) < LEAST:
        return None
    others = [
        lock_incident(session, each) for each in change_counters.open_ids(session) if each != incident_id
    ]
    if incident.drill and any(not each.drill and not caller.can(Can.COMMAND, each.id) for each in others):
        raise Forbidden("A real incident is using this clock. Its Command can put the times right.")

    row = clock_setting.for_writing(session)
    if found.phones and agree(found.phones.ahead):  # They are overruled, so they did not show it to be right.
        row.right_until = None
    own = _shift_of(session, incident, seconds, row)
    seconds = own.seconds + _lead(incident)
    shifts = {incident: own} | {each: _shift_of(session, each, seconds - _lead(each), row) for each in others}
    for each, shift in shifts.items():
        _apply(session, each, shift)
    if own.after is None:  # Otherwise most of the times that phones hold are from when the clock was right.
        row.moved += seconds
    server_clock.move(session, seconds)
    row.known_laptop_error, row.doubted_at = clock.laptop_ahead(), None
    entries = [_log(session, caller, each, shift) for each, shift in shifts.items()]
    row.right_until = real_now() if found.phones and not now else None
    return entries[0]


def _lead(incident: Incident) -> int:
    """The seconds by which it is ahead of the server's clock, which is 0 unless that was behind its log."""
    return round((real_now(incident) - real_now()).total_seconds())


def _shift_of(session: Session, incident: Incident, seconds: int, row: ServerClock) -> Shift:
    if incident.clock_segments:  # A drill's times are its own, and an outage takes none of them.
        return Shift(seconds)
    ours = select(LogEntry.recorded_at).where(LogEntry.incident_id == incident.id).order_by(LogEntry.sequence)
    recorded = [*session.scalars(ours), real_now(incident)]
    return shift_for(seconds, recorded, right_until=row.right_until, doubted_at=row.doubted_at)


def _apply(session: Session, incident: Incident, shift: Shift) -> None:
    session.flush()
    connection, opened_at = session.connection(), incident.opened_at
    cuts = shift.after is not None and shift.seconds < 0
    move = Mover(shift, stored_times.every_time(connection, incident.id) if cuts else ())
    if shift.seconds > 0:
        # Erasure looks among the answers that were kept after the incident began, so they must stay after it.
        began = select(LogEntry.recorded_at).where(
            LogEntry.incident_id == incident.id, LogEntry.sequence == 1
        )
        since = select(Receipt).where(
            Receipt.entry_id.is_(None), Receipt.created_at >= began.scalar_subquery()
        )
        for receipt in session.scalars(since):
            receipt.created_at = move(receipt.created_at)
    stored_times.rewrite(connection, incident.id, move)
    session.refresh(incident)
    made = {"seconds": shift.seconds, "opened_at": opened_at.isoformat()}
    incident.time_shifts = [*(incident.time_shifts or ()), made]
    session.flush()


def _log(session: Session, caller: Caller, incident: Incident, shift: Shift) -> LogEntry:
    which = "All times" if shift.after is None else "Times since the clock went wrong"
    way = "forward" if shift.seconds > 0 else "back"
    # Whoever commands one incident may have no role in another.
    author = caller if caller.roles(incident.id) else Caller(caller.device, caller.name, "staff")
    with acting(session, incident, author, board="command") as act:
        summary = f"Clock corrected. {which} were moved {way} by {disagreements.amount(shift.seconds)}"
        return act.witness(clock_setting.CORRECTED, summary)
