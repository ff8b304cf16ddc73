"""The logs that an incident has had. A restore ends one epoch and starts another.

The log is gapless, so the numbers after the backup's last entry are given again. An entry is therefore known
for good by its epoch and its number together.
"""

from datetime import datetime
from typing import NotRequired, TypedDict, cast

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.models import FormerId, Incident, LogEntry, ReturnedEntry
from app.services.storage.erasures import ERASED

#: The action of a restore's log entry.
RESTORED = "incident.restored"
#: The epoch of an incident that was never restored, and of every entry that the first release stored.
FIRST = 1


class PastEpoch(TypedDict):
    """One item of `Incident.past_epochs`."""

    epoch: int
    #: The last of its entries that the backup held.
    sequence: int
    #: The highest number that the lost log gave to an entry. None if its database was not at hand.
    reached: NotRequired[int | None]
    #: After this restore, patients and funnel points are numbered from here.
    numbers_from: NotRequired[int]
    #: The database that this restore replaced had had its identities erased.
    erased: NotRequired[bool]
    #: The backup was from before that erasure, so this restore brought the identities back.
    names_back: NotRequired[bool]


def past_epochs(incident: Incident) -> list[PastEpoch]:
    return cast(list[PastEpoch], incident.past_epochs or [])


def last_kept(incident: Incident, epoch: int) -> int:
    """The last entry of that epoch's log that still has its number. 0 for an epoch that is not known here."""
    if epoch == incident.epoch:
        return incident.sequence
    return next((each["sequence"] for each in past_epochs(incident) if each["epoch"] == epoch), 0)


def lowest_new_number(incident: Incident) -> int:
    """Any lower number may have been written on a patient whom the backup did not hold."""
    return max((each.get("numbers_from", 0) for each in past_epochs(incident)), default=0)


def present_number(session: Session, incident: Incident, epoch: int, sequence: int) -> int | None:
    """The number that an entry of any epoch has now. None if it is lost and has not come back."""
    if sequence <= last_kept(incident, epoch):
        return sequence
    returned = session.get(ReturnedEntry, (incident.id, epoch, sequence))
    return returned.sequence if returned else None


def former_number(session: Session, incident: Incident, epoch: int, sequence: int) -> int | None:
    """The number that a present entry had in that epoch's log. None if it was never in it."""
    if sequence <= last_kept(incident, epoch):
        return sequence
    query = select(ReturnedEntry.former_sequence).filter_by(
        incident_id=incident.id, epoch=epoch, sequence=sequence
    )
    return session.scalar(query)


def present_id(session: Session, table: str, former_id: int) -> int | None:
    return session.scalar(select(FormerId.row_id).filter_by(table_name=table, former_id=former_id))


def was_erased(session: Session, incident: Incident) -> bool:
    """Also true if a restore has since brought back a backup from before the erasure."""
    erasure = select(LogEntry.id).filter_by(incident_id=incident.id, action=ERASED).limit(1)
    return any(each.get("erased") for each in past_epochs(incident)) or bool(session.scalar(erasure))


def names_are_back(incident: Incident) -> bool:
    """Whether a restore brought back erased identities, and nobody has erased them since."""
    erased_in = incident.erased_in or 0
    return any(each.get("names_back") and erased_in <= each["sequence"] for each in past_epochs(incident))


def known_opening(incident: Incident) -> datetime:
    """The opening by which devices and backups know this incident."""
    return incident.openings[0]


def identity(incident: Incident) -> tuple[int, datetime]:
    """Another database may use the same id for another incident."""
    return incident.id, known_opening(incident)
