"""What an undo does to the facts about a patient, besides putting their columns back.

A later statement may have changed nothing when it arrived, and stand now that an earlier one has gone.
"""

from collections.abc import Callable
from typing import Any

from app.models import Assessment, LogEntry, Patient, Statement
from app.rules.facts import FACTS
from app.rules.statements import is_baseline
from app.services.action import Action
from app.services.casualties import facts
from app.services.casualties.dossier import Dossier
from app.services.storage.baselines import outlasts_undo, wind_back
from app.services.storage.change_recorder import Change


def _moves_entries(entry: LogEntry) -> bool:
    """A merge, a split and a separation are put back exactly as they were."""
    return any(
        each["table"] == Assessment.__tablename__ and each["after"] and "patient_id" in (each["before"] or ())
        for each in entry.changes
    )


def is_patient_fact(change: Change) -> bool:
    """Whether it adds or removes a statement of one of these facts."""
    row = _added_or_removed(change, Statement.__tablename__)
    return row is not None and row["subject_table"] == Patient.__tablename__ and row["fact"] in FACTS


def _added_or_removed(change: Change, table: str) -> dict[str, Any] | None:
    edited = change["before"] and change["after"]
    return None if edited or change["table"] != table else change["before"] or change["after"]


def _adds_statement(change: Change) -> bool:
    return change["table"] == Statement.__tablename__ and change["before"] is None


def to_restore(act: Action, entry: LogEntry, *, built_on: bool = False) -> list[Change]:
    """A baseline that this entry added tells of an earlier change, so it stays.

    A statement that is no longer stored needs no removing. A merge or a split takes its baselines with it,
    unless later statements are `built_on` them.
    """
    exactly = _moves_entries(entry) and not built_on

    def to_remove(added: Change) -> bool:
        stored = act.session.get(Statement, added["id"])
        return stored is not None and not outlasts_undo(stored, entry, moves_entries=exactly)

    return [each for each in entry.changes if not _adds_statement(each) or to_remove(each)]


def before_undo(act: Action, entry: LogEntry, patients: list[Patient]) -> dict[int, set[str]]:
    """By patient, the facts that the entry spoke of and that statements explain, to derive afterward."""
    if _moves_entries(entry):
        return {}
    spoken: dict[int, set[str]] = {}
    for change in to_restore(act, entry):
        if is_patient_fact(change):
            said = change["before"] or change["after"]
            spoken.setdefault(said["subject_id"], set()).add(said["fact"])
        elif (row := _added_or_removed(change, Assessment.__tablename__)) and row.get("placed_at"):
            spoken.setdefault(row["patient_id"], set()).update(FACTS)
    edited = {each["id"]: each for each in entry.changes if each["table"] == Patient.__tablename__}
    found = {}
    for patient in patients:
        before = edited.get(patient.id, {"before": {}})["before"]
        if before is None:
            continue
        dossier = Dossier(act.session, patient)
        named = (spoken.get(patient.id, set()) | _baselines_of(dossier, entry).keys()) & FACTS.keys()
        found[patient.id] = {each for each in named if facts.accounts_for(dossier, each)}
        for baseline in _baselines_of(dossier, entry).values():
            wind_back(baseline, before)
    return found


def _baselines_of(dossier: Dossier, entry: LogEntry) -> dict[str, Statement]:
    """By fact, those that stand in for this entry. They must say what the columns held before it."""
    found = (each for each in dossier.statements if each.log_sequence == entry.sequence)
    return {each.fact: each for each in found if is_baseline(each.value)}


def after_undo(act: Action, patients: list[Patient], to_derive: dict[int, set[str]]) -> None:
    for patient in patients:
        if named := to_derive.get(patient.id):
            facts.derive(Dossier(act.session, patient), [each for each in FACTS if each in named])


def questions_before(change: Change, now: dict[str, Any] | None) -> dict[str, Any] | None:
    """Takes back only the questions that this change opened or closed."""
    before, after = (change[side]["questions"] or {} for side in ("before", "after"))
    changed = {topic for topic in before.keys() | after.keys() if before.get(topic) != after.get(topic)}
    kept = {topic: each for topic, each in (now or {}).items() if topic not in changed}
    return dict(sorted((kept | {topic: before[topic] for topic in changed & before.keys()}).items())) or None


def partings_before(change: Change, now: list[dict[str, Any]] | None) -> list[dict[str, Any]] | None:
    """Takes back only the splits that this change added or removed."""
    before, after = (change[side]["partings"] or [] for side in ("before", "after"))
    since = [each for each in now or () if each not in after and each not in before]
    return [each for each in before if each in (now or ()) or each not in after] + since or None


#: The columns that hold several things, of which a later entry may have changed others.
RESTORED_IN_PART: dict[str, Callable[[Change, Any], Any]] = {
    "questions": questions_before,
    "partings": partings_before,
}
