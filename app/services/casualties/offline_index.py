"""Every patient's tags, colour and stage, whole or as the changes since a log entry. It holds no names."""

from sqlalchemy import bindparam, select

from app.models import LogEntry, Mention, Patient
from app.schemas.patients import TourniquetOut
from app.schemas.roster import RosterLine, RosterOut
from app.services.state.records import Records

#: How many log entries' changes go to a board with each update.
RECENT = 5

_MENTIONED = (
    select(Mention.patient_id)
    .join(LogEntry)
    .where(LogEntry.incident_id == bindparam("id"), LogEntry.sequence > bindparam("after"))
)


def _line(records: Records, patient: Patient) -> RosterLine:
    tags = [*filter(None, [patient.tag]), *records.former_tags.get(patient.id, ())]
    return RosterLine(
        id=patient.id,
        label=patient.label,
        tags=tags,
        category=patient.category,
        status=patient.status,
        conflict=patient.conflict,
        number=patient.number,
        transport_id=patient.transport_id,
        child=patient.child,
        tourniquets=[TourniquetOut.model_validate(each._asdict()) for each in patient.worn_tourniquets],
    )


def roster(records: Records, *, after: int) -> RosterOut:
    records.queries.do_not_keep()  # It gives the sequence number, which the cache does not follow.
    sequence = records.incident.sequence
    if not 0 < after <= sequence:  # A number from the future was given before a backup was restored.
        lines = [_line(records, each) for each in records.patients]
        return RosterOut(after=0, sequence=sequence, patients=lines, gone=[])
    ids = set(
        records.uncached_session()
        .connection()
        .scalars(_MENTIONED, {"id": records.incident.id, "after": after})
    )
    found = ((each, records.find(Patient, each)) for each in sorted(ids))
    lines = [_line(records, patient) for each, patient in found if patient and patient.id == each]
    gone = sorted(ids - {each.id for each in lines})
    return RosterOut(after=after, sequence=sequence, patients=lines, gone=gone)


def recent(records: Records) -> RosterOut:
    return roster(records, after=records.incident.sequence - RECENT)
