"""Taking a merge apart, however much has been recorded since."""

from dataclasses import dataclass
from typing import Any

from app.models import Assessment, CareNote, Patient, Statement
from app.models.patient import Alias
from app.rules.facts import FACTS
from app.rules.statements import is_baseline
from app.schemas.identity import SeparateIn
from app.services.action import Action
from app.services.casualties import facts, tags, triage
from app.services.casualties.dossier import Dossier
from app.services.casualties.names import NAME_COLUMNS
from app.services.errors import Impossible, Invalid
from app.services.identity import splitting, whereabouts
from app.services.identity.splitting import PLACE
from app.services.state.records import Records
from app.services.storage.change_recorder import revive, snapshot
from app.services.wording import name_patients

Values = dict[str, Any]

_TOURNIQUETS = ("tourniquet_at", "tourniquets")
#: Each group of columns goes back to its values from before the merge, unless it has been changed since.
_DETAILS = (
    *((column,) for column in ("age_years", "location", "injuries", "description", "needs", "trapped")),
    *((column,) for column in ("found_at", "late", "funnel_id", "death_confirmed_at", "partings")),
    ("sex",),
    ("age_band",),
    _TOURNIQUETS,
    ("contaminated", "decontaminated_at", "hot_zone"),
    NAME_COLUMNS,
)


@dataclass(frozen=True)
class Merge:
    """A merge, and what was recorded after it that could be either person's."""

    alias: Alias
    assessments: list[Assessment]
    notes: list[CareNote]
    moves: list[str]
    #: The ids of the merged record, and of any that had been merged into it.
    ids: frozenset[int | None] = frozenset()

    @property
    def label(self) -> str:
        return str(self.alias.merge["second"]["tag"] or f"#{self.alias.merged_number}")

    @property
    def under_own_tag(self) -> list[Assessment]:
        """Those that were entered under the merged record's tag, or sent to its id."""
        key = self.alias.merge["second"]["tag_key"]
        tagged = (each for each in self.assessments if key and each.details.get("tag_key") == key)
        addressed = (each for each in self.assessments if each.about_id in self.ids)
        return sorted({*tagged, *addressed}, key=self.assessments.index)


def last_merge(records: Records, patient: Patient) -> Merge | None:
    merges = [each for each in records.aliases[patient.id] if each.merged_id]
    if not merges:
        return None
    kept, now = merges[-1].merge, snapshot(patient)
    known = {*kept["assessments"], *kept["own_assessments"], kept["upheld"]}
    asked = {"tourniquet": ("tourniquet_at",), "whereabouts": (*PLACE, *whereabouts.JOURNEY)}
    return Merge(
        merges[-1],
        [each for each in triage.assessments_of(records.uncached_session(), patient) if each.id not in known],
        [each for each in records.notes[patient.id] if each.id not in (*kept["notes"], *kept["own_notes"])],
        [
            move
            for move, columns in asked.items()
            if any(now[c] and now[c] != kept["joined"][c] for c in columns)
        ],
        frozenset(each.merged_id for each in merges if each is merges[-1] or each.id in kept["aliases"]),
    )


def separate(act: Action, *, patient: Patient, order: SeparateIn) -> Patient:
    """The merged record comes back under its own id, number and tag."""
    merge = last_merge(act.picture(), patient)
    if merge is None:
        raise Impossible(f"No record was merged into {patient.label}.")
    if order.merged_id not in (None, merge.alias.merged_id):
        raise Invalid(
            "merged_id", f"The last record merged into {patient.label} is {merge.label}. Separate it first."
        )
    kept, now, label = merge.alias.merge, snapshot(patient), patient.label
    clashing = splitting.challengers(triage.assessments_of(act.session, patient))
    statements = facts.reconcile(act, patient).statements
    values = revive(Patient, kept["second"]) | {"tag": None, "tag_key": None, "team_id": None}
    second = act.add(Patient(id=merge.alias.merged_id, **values))
    _return_entries(act, patient, second, merge, order)
    said_since = _return_statements(act, statements, second, merge, order)
    act.session.delete(merge.alias)
    _return_tag(act, patient, second, kept)
    _return_details(patient, second, kept, now, tourniquet="tourniquet" in order.moves)
    moved = second if "whereabouts" in order.moves else patient
    _return_places((patient, second), kept, now, moved)
    whereabouts.separate(act, (patient, second), kept, now, moved)
    for each in (patient, second):
        splitting.settle_side(act, each, clashing)
        facts.derive(Dossier(act.session, each), said_since)
        facts.ask(Dossier(act.session, each))
    summary = f"{label} separated into two people again: {name_patients([patient, second])}"
    act.record("patient.separated", summary, patients=[patient, second])
    return second


def _set_columns(row: Patient, values: Values, *columns: str) -> None:
    for column, value in revive(type(row), {each: values.get(each) for each in columns}).items():
        setattr(row, column, value)


def _same(one: Values, other: Values, *columns: str) -> bool:
    return all(one.get(column) == other.get(column) for column in columns)


def _return_entries(act: Action, patient: Patient, second: Patient, merge: Merge, order: SeparateIn) -> None:
    picture, kept = act.picture(), merge.alias.merge
    history, ids = triage.assessments_of(act.session, patient), order.assessment_ids
    later = (
        merge.under_own_tag
        if ids is None
        else splitting.chosen(merge.assessments, ids, "assessment_ids", patient)
    )
    for row in (
        *later,
        *splitting.chosen(merge.notes, order.note_ids, "note_ids", patient),
        *(each for each in history if each.id in kept["assessments"]),
        *(each for each in picture.notes[patient.id] if each.id in kept["notes"]),
        *(each for each in picture.aliases[patient.id] if each.id in kept["aliases"]),
    ):
        row.patient_id = second.id
    for each in history:
        if each.id == kept["upheld"]:
            act.session.delete(each)
        elif each.about_id == second.id or (each.about_id in merge.ids) != (each.patient_id == second.id):
            each.about_id = None


def _return_statements(
    act: Action, statements: list[Statement], second: Patient, merge: Merge, order: SeparateIn
) -> list[str]:
    """Gives the second person those that were about them. Returns the facts spoken of since the merge."""
    kept, merged_at = merge.alias.merge, merge.alias.log_sequence
    chosen = {fact for move in order.moves for fact in splitting.CHOSEN_FACTS[move]}
    since = {"place", "death"} if merge.assessments else set()
    since |= FACTS.keys() if any(each.details for each in merge.assessments) else set()
    for each in statements:
        later = (each.log_sequence or 0) >= (merged_at or 0)
        if later and is_baseline(each.value):  # It holds what the two records came to together.
            act.session.delete(each)
            continue
        their_name = (
            "confirmed" in each.value
            and each.value["name"] == kept["second"]["name"] != kept["first"]["name"]
        )
        if each.about_id in merge.ids or (later and (each.fact in chosen or their_name)):
            each.subject_id, each.about_id = second.id, None if each.about_id == second.id else each.about_id
        if later:
            since.add(each.fact)
    # Of a merge that the first release made, only the columns tell what each person had.
    return [each for each in FACTS if each in since and merged_at]


def _return_tag(act: Action, patient: Patient, second: Patient, kept: Values) -> None:
    own, theirs = kept["first"]["tag"], kept["second"]["tag"]
    if theirs and patient.tag_key == theirs.casefold():
        tags.set_tag(act, patient, own if own and tags.find_by_tag(act, own) in (None, patient) else None)
    tags.forget(act, patient, theirs)
    if theirs and tags.find_by_tag(act, theirs) is None:
        tags.set_tag(act, second, theirs)


def _return_details(
    patient: Patient, second: Patient, kept: Values, now: Values, *, tourniquet: bool
) -> None:
    first, joined = kept["first"], kept["joined"]
    for columns in _DETAILS:
        if _same(now, joined, *columns):
            _set_columns(patient, first, *columns)
    # A name that came from the second record leaves the first, even if it has been confirmed since.
    if now["name"] == joined["name"] != first["name"]:
        _set_columns(patient, first, *NAME_COLUMNS)
    if tourniquet and now["tourniquet_at"] not in (None, joined["tourniquet_at"]):
        _set_columns(second, now, *_TOURNIQUETS)
        _set_columns(patient, first, *_TOURNIQUETS)
    if patient.team_id and patient.team_id == kept["second"]["team_id"]:
        splitting.move_columns(patient, second, "team_id")


def _return_places(pair: tuple[Patient, Patient], kept: Values, now: Values, moved: Patient) -> None:
    """A place at the scene that was recorded after the merge goes only to `moved`."""
    changed = not _same(now, kept["joined"], *PLACE)
    for person, was in zip(pair, (kept["first"], kept["second"]), strict=True):
        _set_columns(person, now if person is moved and changed else was, *PLACE, "disposition")
