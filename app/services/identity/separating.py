"""Taking a merge apart, however much has been recorded since."""

from dataclasses import dataclass
from typing import Any

from app.models import Assessment, CareNote, Patient
from app.models.patient import Alias
from app.schemas.identity import SeparateIn
from app.services.action import Action
from app.services.casualties import tags, triage
from app.services.casualties.names import NAME_COLUMNS
from app.services.errors import Impossible, Invalid
from app.services.identity import splitting, whereabouts
from app.services.identity.splitting import PLACE
from app.services.state.records import Records
from app.services.storage.change_recorder import revive, snapshot
from app.services.wording import name_patients

Values = dict[str, Any]

#: Each group of columns goes back to its values from before the merge, unless it has been changed since.
_DETAILS = (
    *((column,) for column in ("age_years", "location", "injuries", "description", "needs", "trapped")),
    *((column,) for column in ("found_at", "late", "funnel_id", "tourniquet_at", "death_confirmed_at")),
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

    @property
    def label(self) -> str:
        return str(self.alias.merge["second"]["tag"] or f"#{self.alias.merged_number}")

    @property
    def under_own_tag(self) -> list[Assessment]:
        key = self.alias.merge["second"]["tag_key"]
        return [each for each in self.assessments if key and each.details.get("tag_key") == key]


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
    values = revive(Patient, kept["second"]) | {"tag": None, "tag_key": None, "team_id": None}
    second = act.add(Patient(id=merge.alias.merged_id, **values))
    _return_entries(act, patient, second, merge, order)
    act.session.delete(merge.alias)
    _return_tag(act, patient, second, kept)
    _return_details(patient, second, kept, now, tourniquet="tourniquet" in order.moves)
    moved = second if "whereabouts" in order.moves else patient
    _return_places((patient, second), kept, now, moved)
    whereabouts.separate(act, (patient, second), kept, now, moved)
    for each in (patient, second):
        splitting.settle_side(act, each, clashing)
    summary = f"{label} separated into two people again: {name_patients([patient, second])}"
    act.record("patient.separated", summary, patients=[patient, second])
    return second


def _set_columns(row: Patient, values: Values, *columns: str) -> None:
    for column, value in revive(type(row), {each: values.get(each) for each in columns}).items():
        setattr(row, column, value)


def _same(one: Values, other: Values, *columns: str) -> bool:
    return all(one[column] == other[column] for column in columns)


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
        _set_columns(second, now, "tourniquet_at")
        _set_columns(patient, first, "tourniquet_at")
    if patient.team_id and patient.team_id == kept["second"]["team_id"]:
        splitting.move_columns(patient, second, "team_id")


def _return_places(pair: tuple[Patient, Patient], kept: Values, now: Values, moved: Patient) -> None:
    """A place at the scene that was recorded after the merge goes only to `moved`."""
    changed = not _same(now, kept["joined"], *PLACE)
    for person, was in zip(pair, (kept["first"], kept["second"]), strict=True):
        _set_columns(person, now if person is moved and changed else was, *PLACE)
