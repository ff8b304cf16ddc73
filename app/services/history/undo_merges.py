"""What was said of a patient after a merge or a split, when that is undone."""

from app.models import LogEntry, Patient, Statement
from app.rules.facts import FACTS
from app.rules.statements import is_baseline
from app.services.action import Action
from app.services.casualties import facts
from app.services.casualties.dossier import Dossier
from app.services.casualties.questions import ask_whose
from app.services.history import undo_checks


def _people(entry: LogEntry) -> set[int]:
    """The ids of the records between which this entry moved assessments."""
    moved = filter(undo_checks.moved_to_another_patient, entry.changes)
    return {each[side]["patient_id"] for each in moved for side in ("before", "after")}


def said_since(act: Action, entry: LogEntry) -> list[Statement]:
    """The later statements of each fact that could be either person's. Call it before undoing."""
    ids = _people(entry)
    added = undo_checks.added_since(act.picture(), entry, Statement) if ids else []
    later = [each for each in added if each.subject_table == Patient.__tablename__ and each.subject_id in ids]
    spoken = (each for each in later if each.fact in FACTS and not is_baseline(each.value))
    named = {each.fact for each in spoken if each.fact == "tourniquet" or each.about_id}
    return [each for each in later if each.fact in named]


def share_out(act: Action, entry: LogEntry, later: list[Statement]) -> None:
    """Each goes to the record that it named. If there are two people again, both are to be checked."""
    if not later:
        return
    people = [row for each in sorted(_people(entry)) if (row := act.session.get(Patient, each))]
    if len(people) == 2:
        ask_whose(act, *people)
    if entry.epoch is None:  # Of a merge that the first release made, only the columns tell who had what.
        return
    named = [fact for fact in FACTS if any(each.fact == fact for each in later)]
    for each in later:
        if is_baseline(each.value):  # It holds what the records came to while the entry stood.
            act.session.delete(each)
        elif all(each.subject_id != person.id for person in people):
            each.subject_id = people[0].id
    picture = act.picture()
    for each in [each for person in people for each in Dossier(act.session, person).statements]:
        if owner := picture.find(Patient, each.about_id) if each.about_id else None:
            each.subject_id, each.about_id = owner.id, None if each.about_id == owner.id else each.about_id
    act.session.flush()
    for person in people:
        facts.derive(Dossier(act.session, person), named)
