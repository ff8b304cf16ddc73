"""Changes of colour, and the warnings that people overrode."""

from sqlalchemy import select

from app.models import Assessment, LogEntry
from app.schemas.review import CategoryChange, Override
from app.services.state.picture import Picture
from app.vocabulary import Category

#: Least hurt first.
SEVERITY: tuple[Category, ...] = ("green", "yellow", "red", "gray", "black")
#: The actions whose reason, if they have one, is a reason for going ahead despite a warning.
OVERRIDING = (
    "transport.loaded",
    "transport.departed",
    "transport.changed",
    "transport.placed",
    "patient.merged",
    "unit.released",
    "hospital.stood_down",
    "incident.closed",
)


def category_changes(picture: Picture) -> list[CategoryChange]:
    """In the order they happened. An entry in an open tag clash may be someone else's, and is left out."""
    labels = {each.id: each.label for each in picture.patients}
    last: dict[int, Category] = {}
    found = []
    for each in sorted(picture.rows(Assessment), key=lambda each: (each.occurred_at, each.id)):
        if each.category is None or each.contested or each.kind == "renewal":
            continue
        before, last[each.patient_id] = last.get(each.patient_id), each.category
        if before and before != each.category:
            found.append(
                CategoryChange(
                    patient_id=each.patient_id,
                    label=labels[each.patient_id],
                    at=each.occurred_at,
                    before=before,
                    after=each.category,
                    worse=SEVERITY.index(each.category) > SEVERITY.index(before),
                    author=each.author,
                    reason=each.reason,
                )
            )
    return found


def _standing_entries(picture: Picture) -> list[LogEntry]:
    """An entry whose undo was itself undone stands again."""
    ours = LogEntry.incident_id == picture.incident.id
    undos = select(LogEntry.undoes, LogEntry.sequence).where(ours, LogEntry.undoes.is_not(None))
    undone_by = {row.undoes: row.sequence for row in picture.uncached_session().execute(undos)}

    def stands(sequence: int) -> bool:
        standing = True
        while sequence in undone_by:
            sequence, standing = undone_by[sequence], not standing
        return standing

    query = select(LogEntry).where(ours, LogEntry.action.in_(OVERRIDING), LogEntry.reason.is_not(None))
    return [
        each
        for each in picture.uncached_session().scalars(query.order_by(LogEntry.sequence))
        if stands(each.sequence)
    ]


def overrides(picture: Picture) -> list[Override]:
    labels = {each.id: each.label for each in picture.patients}
    found = [
        Override(at=each.occurred_at, actor=each.actor, what=each.summary, reason=each.reason or "")
        for each in _standing_entries(picture)
    ]
    found += [
        Override(
            at=each.occurred_at,
            actor=each.author,
            what=f"{labels[each.patient_id]} triaged {each.category}",
            reason=each.reason,
        )
        for each in picture.rows(Assessment)
        if each.overrode
    ]
    return sorted(found, key=lambda each: each.at)
