"""Setting the server's clock. While an incident runs, only Command moves it."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app import clock
from app.database import Database
from app.models import Incident, ServerClock, SignIn
from app.rules.clocks import agree, consensus
from app.services.incident_clock import SLACK
from app.services.storage import change_counters, clock_setting
from app.services.storage.polling import polling

POLL_SECONDS = 1.0
#: A smaller change in the laptop's clock than this many seconds is not noticed.
STEP = 2
#: A server stores its stopwatch's reading this often, in seconds.
HEARTBEAT = 60
#: If it finds the stopwatch at most this many seconds further on, it takes it that the machine stayed on.
RESTART = 30 * 60
#: For this long after a closing, phones may still send entries that were timed by the same clock.
SETTLING = timedelta(hours=72)
#: After a longer outage than this, the laptop's clock may well have been put right meanwhile.
SHORT_OUTAGE = timedelta(hours=12)

_CLOSED_AT = func.coalesce(Incident.really_closed_at, Incident.closed_at)


def start(database: Database) -> None:
    """Carries on by the stopwatch if that has kept running, and otherwise by the laptop's clock."""
    with database.write() as session:
        row, floor = clock_setting.for_writing(session), _floor(session)
        ours = (
            each for each in reversed(row.machines.items()) if each[1]["host"] == clock_setting.this_host()
        )
        run, before = next(ours, ("", dict[str, Any]()))
        by_laptop = clock.laptop() - timedelta(seconds=before.get("laptop_ahead", 0))
        if before:
            stored = clock.Setting(datetime.fromisoformat(before["zero"]), row.moved, run)
            unbroken = 0 <= _unseen_for(before) <= RESTART and stored.read() >= floor - SLACK
            if unbroken or abs((stored.read() - by_laptop).total_seconds()) <= STEP:
                clock.set_to(stored)
                return
        if not floor <= by_laptop <= floor + SHORT_OUTAGE:
            by_laptop = max(clock.by_laptop().read(), floor)
        # An error that was known before the outage did not begin with it.
        phones = consensus([each["ahead"] for each in row.readings.values()])
        settled = not before or agree(before["laptop_ahead"], row.known_laptop_error)
        if agree(phones.ahead) if phones else settled:
            row.right_until, row.doubted_at = floor, row.doubted_at or floor
        row.readings = {}
        clock.set_to(clock.by_laptop())
        clock_setting.keep(session, row, by_laptop - clock.stopwatch())


def _unseen_for(machine: dict[str, Any]) -> float:
    """The seconds since it was last known to be serving, if its stopwatch has not been restarted."""
    return clock.stopwatch().total_seconds() - float(machine["alive"])


def _floor(session: Session) -> datetime:
    """The time cannot be earlier than this."""
    latest = select(func.max(Incident.last_recorded_at))
    if clock.is_plausible(clock.laptop()):  # A closed incident may have been recorded by a fast clock.
        latest = latest.where(Incident.closed_at.is_(None))
    return max(session.scalar(latest) or clock.EARLIEST, clock.EARLIEST)


def move(session: Session, seconds: int) -> None:
    """Moves every machine's clock. Sign-ins and invitations keep the time that they had left."""
    row, by = clock_setting.for_writing(session), timedelta(seconds=seconds)
    row.machines = {
        name: each
        | {
            "zero": (datetime.fromisoformat(each["zero"]) + by).isoformat(),
            "laptop_ahead": each["laptop_ahead"] - seconds,
        }
        for name, each in row.machines.items()
    }
    row.readings = {
        device: {"ahead": each["ahead"] - seconds, "at": each["at"] + seconds}
        for device, each in row.readings.items()
    }
    for sign_in in session.scalars(select(SignIn)):
        sign_in.expires_at += by
    closed = select(Incident, _CLOSED_AT).where(_CLOSED_AT.is_not(None))
    for incident, closed_at in session.execute(closed):
        incident.really_closed_at = closed_at + by
    clock_setting.keep(session, row, clock.setting().zero + by)


def _should_take_laptops_time() -> bool:
    return abs(clock.laptop_ahead()) > STEP and clock.is_plausible(clock.laptop())


def _start_afresh(session: Session) -> None:
    if _should_take_laptops_time():
        move(session, round(clock.laptop_ahead()))
    row = clock_setting.for_writing(session)
    row.readings, row.known_laptop_error, row.right_until, row.doubted_at = {}, 0, None, None
    clock_setting.keep(session, row, clock.setting().zero)


def prepare_for_incident(session: Session) -> None:
    """An incident starts by the laptop's clock, unless another is running."""
    clock_setting.follow(session)
    if not change_counters.open_ids(session):
        _start_afresh(session)


def _may_take_laptops_time(session: Session) -> bool:
    """Only the machine that was set last may, or two whose clocks differ would take turns for ever."""
    row = session.get(ServerClock, 1)
    if not (row and _should_take_laptops_time() and list(row.machines)[-1:] == [clock.setting().run]):
        return False
    running = _CLOSED_AT.is_(None) | (clock.now() - SETTLING < _CLOSED_AT)
    return session.scalar(select(Incident.id).where(running).limit(1)) is None


def _step_since(row: ServerClock | None) -> float:
    """The seconds by which the laptop's clock has been changed since that was last stored."""
    own = clock_setting.own_entry(row)
    return clock.laptop_ahead() - float(own["laptop_ahead"]) if own else 0


def note_step(session: Session) -> None:
    """A laptop that seems to jump ahead may be right: some stopwatches stop while the machine is paused."""
    row = clock_setting.for_writing(session)
    if abs(step := _step_since(row)) > STEP:
        if step > 0 and not agree(step):
            row.doubted_at = row.doubted_at or clock.now()
        clock_setting.keep(session, row, clock.setting().zero)


def look(database: Database) -> None:
    """Follows other workers, notes a change in the laptop's clock, and takes it if nothing is running."""
    with database.read() as session:
        stored = clock_setting.stored(session)
        behind = stored is not None and not clock_setting.is_followed(stored)
        row = session.get(ServerClock, 1)
        own, stepped = clock_setting.own_entry(row), abs(_step_since(row)) > STEP
        due = own is not None and _unseen_for(own) >= HEARTBEAT
        if not (behind or stepped or due or _may_take_laptops_time(session)):
            return
    with database.write() as session:
        clock_setting.follow(session)
        note_step(session)
        clock_setting.note_alive(clock_setting.for_writing(session))
        if _may_take_laptops_time(session):
            _start_afresh(session)


@contextmanager
def running(database: Database) -> Iterator[None]:
    start(database)
    failure = "The clock could not be checked"
    try:
        with polling("clock", lambda: look(database), seconds=POLL_SECONDS, failure=failure):
            yield
    finally:
        clock.set_to(clock.by_laptop())
