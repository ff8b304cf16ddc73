"""The undos that would leave a journey's columns and its statements telling different stories."""

from collections.abc import Iterator

from sqlalchemy import select

from app.models import LogEntry, Patient, Statement, Transport
from app.services.state.picture import Picture
from app.services.transport.journeys.carrying_over import CARRIED
from app.services.transport.journeys.saying import FACT
from app.services.transport.journeys.standing import PATIENT_COLUMNS, TRIP_COLUMNS

Key = tuple[str, int]
_DERIVED = {Patient.__tablename__: PATIENT_COLUMNS, Transport.__tablename__: TRIP_COLUMNS}


def spoken_of(picture: Picture) -> set[Key]:
    """The table and id of each patient and load whose columns are derived from statements."""
    query = select(Statement.subject_table, Statement.subject_id).where(
        Statement.incident_id == picture.incident.id, Statement.fact == FACT
    )
    return {(table, row_id) for table, row_id in picture.uncached_session().execute(query.distinct())}


def contradictions(picture: Picture, entry: LogEntry, derived: set[Key]) -> Iterator[bool]:
    """`picture` is the incident with `entry` taken back."""
    statements = [each for each in entry.changes if each["table"] == Statement.__tablename__]
    added = [each["after"] for each in statements if not each["before"] and each["after"]["fact"] == FACT]
    for said in added:
        # Later statements were made on top of what the columns held, and this entry kept that for them.
        yield (said["subject_table"], said["value"].get(CARRIED)) in derived
    yield bool(added) and _only_an_outcome_remains(picture, entry)
    if not statements:  # It wrote columns alone, and statements have been made of them since.
        for change in entry.changes:
            columns = (change["after"] or {}).keys() & _DERIVED.get(change["table"], ())
            yield (
                bool(columns)
                and "earlier_steps" not in columns
                and (change["table"], change["id"]) in derived
            )


def _only_an_outcome_remains(picture: Picture, entry: LogEntry) -> bool:
    """An outcome shows that the patient is there, so taking back their arrival would not take them away."""
    edits = (each for each in entry.changes if each["table"] == Patient.__tablename__ and each["before"])
    arrived = (
        picture.find(Patient, each["id"]) for each in edits if each["before"].get("arrived_at", 1) is None
    )
    return any(each and each.outcome for each in arrived)
