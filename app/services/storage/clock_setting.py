"""The stored setting of the server's clock, which every worker follows."""

import platform
import uuid
from datetime import datetime, timedelta
from functools import cache
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session

from app import clock
from app.models import ServerClock

#: The action of the log entry that says that an incident's times were corrected.
CORRECTED = "clock.corrected"
#: Two readings of one clock differ by less than this.
JITTER = timedelta(seconds=1)
MACHINES_KEPT = 20

_SETTING = select(ServerClock.machines, ServerClock.moved)


@cache
def this_host() -> str:
    """Two machines may have one name. A network address with its multicast bit set was made up by Python."""
    address = uuid.getnode()
    return platform.node() if address >> 40 & 1 else f"{platform.node()} {address:x}"


def stored(session: Session) -> clock.Setting | None:
    """None if this process has never set its clock by this database."""
    row, run = session.connection().execute(_SETTING).first(), clock.setting().run
    own = row.machines.get(run) if row else None
    return clock.Setting(datetime.fromisoformat(own["zero"]), row.moved, run) if row and own else None


def is_followed(setting: clock.Setting) -> bool:
    present = clock.setting()
    return setting.moved == present.moved and abs(setting.zero - present.zero) < JITTER


def follow(session: Session) -> None:
    """Sets this process's clock. The session must be writing, so that no correction is under way."""
    if (setting := stored(session)) and not is_followed(setting):
        clock.set_to(setting)


def for_writing(session: Session) -> ServerClock:
    row = session.get(ServerClock, 1)
    if row is None:
        row = ServerClock(id=1, machines={}, moved=0, readings={}, known_laptop_error=0)
        session.add(row)
        session.flush()
    return row


def keep(session: Session, row: ServerClock, zero: datetime) -> None:
    """Sets this machine's clock, in every worker."""
    run = clock.setting().run
    clock.set_to(clock.Setting(zero, row.moved, run))
    own = {"host": this_host(), "zero": zero.isoformat(), "laptop_ahead": clock.laptop_ahead()}
    others = [(name, each) for name, each in row.machines.items() if name != run]
    row.machines = dict([*others, (run, own)][-MACHINES_KEPT:])
    note_alive(row)
    session.flush()


def own_entry(row: ServerClock | None) -> dict[str, Any] | None:
    return row.machines.get(clock.setting().run) if row else None


def note_alive(row: ServerClock) -> None:
    if own := own_entry(row):
        alive = own | {"alive": clock.stopwatch().total_seconds()}
        row.machines = row.machines | {clock.setting().run: alive}
