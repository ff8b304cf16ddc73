"""Making a backup safe to carry on from, before it replaces the database.

Whatever was given out after the backup is still in use: ids in phones, numbers on patients, Undo buttons on
screens. So the copy skips well past all of them. How far it skips is random, because the same backup may be
restored twice, on machines that know nothing of each other.
"""

import secrets
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.database import Database
from app.models import Area, Incident, LogEntry
from app.rules.funnels import OVERFLOW_BLOCK
from app.schemas.fields import MAX_ID
from app.services.backups import copying
from app.services.backups.errors import DATABASE_ERRORS
from app.services.incident_clock import real_now, time_in
from app.services.storage import epochs, erasures
from app.services.storage.epochs import PastEpoch
from app.services.storage.pins import ID_GAP
from app.services.storage.tables import MODELS

#: Beyond `ID_GAP`, a restore skips up to this share of the ids that are left, so they never run out.
ID_SHARE = 200
#: It skips at least this many patients' numbers, and fewer than that many more. They stay short to write.
NUMBER_GAP, NUMBER_SPREAD = 1000, 7000


@dataclass(frozen=True)
class Reached:
    """How far one incident had got in the database that is being replaced."""

    sequence: int
    epoch: int
    past: list[PastEpoch]
    highest_number: int
    erased: bool
    #: The mark of its last erasure, if its log holds one.
    erasure: str | None = None


@dataclass(frozen=True)
class Replaced:
    """What can be learned from the database that is being replaced. On a fresh machine, that is nothing."""

    last_ids: dict[str, int] = field(default_factory=dict)
    incidents: dict[tuple[int, datetime], Reached] = field(default_factory=dict)


def survey(database: Database) -> Replaced:
    """A database that is empty, damaged or of another version tells nothing, and the gaps alone must do."""
    live = copying.sqlite_file(database)
    if live and not live.exists():
        return Replaced()
    try:
        with database.read() as session:
            reached = {
                epochs.identity(each): _reached(session, each) for each in session.scalars(select(Incident))
            }
            # PostgreSQL's own counters only ever move forward, but the gap must start from its rows.
            last_ids = copying.last_ids(session.connection()) if live else _highest_ids(session)
            return Replaced(last_ids, reached)
    except DATABASE_ERRORS:
        return Replaced()


def _highest_ids(session: Session) -> dict[str, int]:
    return {name: session.scalar(select(func.max(model.id))) or 0 for name, model in MODELS.items()}


def _reached(session: Session, incident: Incident) -> Reached:
    highest, erased = _highest_number(session, incident), epochs.was_erased(session, incident)
    last = erasures.last_entries(session).get(incident)
    mark = erasures.mark_of(last.id, last.recorded_at) if last else None
    return Reached(incident.sequence, incident.epoch, epochs.past_epochs(incident), highest, erased, mark)


def _highest_number(session: Session, incident: Incident) -> int:
    funnels = select(func.max(func.coalesce(Area.last_number, Area.first_number)))
    given = session.scalar(funnels.where(Area.incident_id == incident.id)) or 0
    return max(given, incident.last_patient_number, epochs.lowest_new_number(incident))


def begin(session: Session, replaced: Replaced, made_at: datetime) -> None:
    """`session` is on the migrated copy, which is always SQLite."""
    copy = session.connection()
    last_ids = {
        name: max(last, replaced.last_ids.get(name, 0)) for name, last in copying.last_ids(copy).items()
    }
    gap = ID_GAP + secrets.randbelow(max(1, (MAX_ID - max(last_ids.values())) // ID_SHARE))
    for name, last in last_ids.items():
        copying.set_last_id(copy, name, last + gap)
    for incident in session.scalars(select(Incident)).all():
        _end_epoch(session, incident, replaced.incidents.get(epochs.identity(incident)))
        _log_restore(session, incident, made_at)


def _end_epoch(session: Session, incident: Incident, there: Reached | None) -> None:
    marking: dict[str, Any] = incident.plan_copy.get("marking") or {}
    kept_for_new_funnels = OVERFLOW_BLOCK * (marking.get("funnel_block") or 0)
    highest = max(_highest_number(session, incident), there.highest_number if there else 0)
    first = max(highest, kept_for_new_funnels) + NUMBER_GAP + secrets.randbelow(NUMBER_SPREAD)
    ended = PastEpoch(
        epoch=incident.epoch,
        sequence=incident.sequence,
        reached=_lost_log_end(incident, there),
        numbers_from=first,
        erased=there is not None and there.erased,
        names_back=there is not None and _predates_erasure(session, incident, there),
    )
    incident.past_epochs = [*(incident.past_epochs or ()), dict(ended)]
    incident.epoch = epochs.FIRST + 1 + secrets.randbelow(MAX_ID - epochs.FIRST)
    incident.last_patient_number = first - 1


def _predates_erasure(session: Session, incident: Incident, there: Reached) -> bool:
    if there.erasure:
        return there.erasure not in erasures.marks(session.connection())
    return there.erased and incident not in erasures.last_entries(session)


def _lost_log_end(incident: Incident, there: Reached | None) -> int | None:
    """Known only if the replaced database carried on from this backup, and knew where each log ended."""
    if there is None:
        return None
    ends: list[int | None] = [there.sequence]
    lineage = [*((each["epoch"], each["sequence"]) for each in there.past), (there.epoch, there.sequence)]
    for index, (epoch, kept) in enumerate(lineage):
        if epoch == incident.epoch and kept >= incident.sequence:
            ends += [each.get("reached") for each in there.past[index:]]
            return None if None in ends else max(filter(None, ends))
    return None


def _log_restore(session: Session, incident: Incident, made_at: datetime) -> None:
    now, made = real_now(incident), time_in(incident, made_at).astimezone(ZoneInfo(incident.timezone))
    incident.sequence, incident.last_recorded_at = incident.sequence + 1, now
    back = "It brought back identities that had been erased. " if epochs.names_are_back(incident) else ""
    session.add(
        LogEntry(
            incident_id=incident.id,
            sequence=incident.sequence,
            action=epochs.RESTORED,
            summary=f"Restored from the backup of {made:%b} {made.day}, {made:%H:%M}. {back}"
            "Each device sends its later entries again when it reconnects",
            actor="Server",
            role="server",
            device="server",
            occurred_at=time_in(incident, now),
            recorded_at=now,
            changes=[],
            late=False,
            undoable=False,
            horizon=incident.horizon,
            epoch=incident.epoch,
        )
    )
