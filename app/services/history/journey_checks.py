"""What an undo's checks need to know of the journeys that are derived from statements."""

from sqlalchemy import select

from app.models import LogEntry, Patient, Statement
from app.services.state.picture import Picture
from app.services.transport.journeys.saying import FACT

Key = tuple[str, int]


def spoken_of(picture: Picture) -> set[Key]:
    """The table and id of each patient and load whose columns are derived from statements."""
    query = select(Statement.subject_table, Statement.subject_id).where(
        Statement.incident_id == picture.incident.id, Statement.fact == FACT
    )
    return {(table, row_id) for table, row_id in picture.uncached_session().execute(query.distinct())}


def only_an_outcome_remains(picture: Picture, entry: LogEntry) -> bool:
    """An outcome shows that the patient is there, so taking back their arrival would not take them away.

    `picture` is the incident with `entry` taken back.
    """
    edits = (each for each in entry.changes if each["table"] == Patient.__tablename__ and each["before"])
    arrived = (
        picture.find(Patient, each["id"]) for each in edits if each["before"].get("arrived_at", 1) is None
    )
    return any(each and each.outcome for each in arrived)
