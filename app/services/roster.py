"""Every patient's tags, colour and stage, whole or as the changes since a log entry. It holds no names."""

from sqlalchemy import select

from app.models import LogEntry, Mention, Patient
from app.schemas.roster import RosterLine, RosterOut
from app.services.records import Records

#: How many log entries' changes go to a board with each update.
RECENT = 5


def _line(records: Records, patient: Patient) -> RosterLine:
    tags = [*filter(None, [patient.tag]), *records.former_tags.get(patient.id, ())]
    return RosterLine(
        id=patient.id,
        label=patient.label,
        tags=tags,
        category=patient.category,
        status=patient.status,
        conflict=patient.conflict,
    )


def roster(records: Records, *, after: int) -> RosterOut:
    sequence = records.incident.sequence
    if not 0 < after <= sequence:  # A number from the future was given before a backup was restored.
        lines = [_line(records, each) for each in records.patients]
        return RosterOut(after=0, sequence=sequence, patients=lines, gone=[])
    mentioned = (
        select(Mention.patient_id)
        .join(LogEntry)
        .where(LogEntry.incident_id == records.incident.id, LogEntry.sequence > after)
    )
    ids = set(records.session.scalars(mentioned))
    lines = [_line(records, each) for each in records.patients if each.id in ids]
    gone = sorted(ids - {each.id for each in lines})
    return RosterOut(after=after, sequence=sequence, patients=lines, gone=gone)


def recent(records: Records) -> RosterOut:
    return roster(records, after=records.incident.sequence - RECENT)
