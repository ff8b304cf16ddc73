"""Making one record of two that are the same person."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

from app.models import Assessment, Patient
from app.models.patient import PatientRow
from app.rules.misreading import same_name
from app.rules.standing import standing
from app.schemas.patients import TriageIn
from app.services.action import Action
from app.services.casualties import tags, triage
from app.services.casualties.names import NAME_COLUMNS
from app.services.errors import Impossible, Unwise
from app.services.identity import merge_checks, whereabouts
from app.services.storage.change_recorder import snapshot
from app.services.wording import name_patients
from app.vocabulary import UNTRIAGED, PatientStatus


def copy_columns(source: Patient, target: Patient, *columns: str) -> None:
    for column in columns:
        setattr(target, column, getattr(source, column))


def merge_records(act: Action, *, patient: Patient, other_id: int, override_reason: str | None) -> Patient:
    """Deletes the record `other_id`. Its id, number and tag lead to `patient` from then on."""
    other = act.get(Patient, other_id, field="other_id")
    prospect = merge_checks.prospect(act.picture(), patient, other)
    if prospect.obstacle:
        raise Impossible(prospect.obstacle)
    if prospect.warnings and not override_reason:
        raise Unwise(prospect.warnings)
    both = name_patients([patient, other])
    kept: dict[str, Any] = {"first": snapshot(patient), "second": snapshot(other)}
    _join_details(patient, other)
    _join_place(act, patient, other, prospect.status)
    kept |= whereabouts.join(act, patient, other)
    kept |= _join_entries(act, patient, other)
    act.session.delete(other)
    act.session.flush()  # Its tag is free only once its row has gone.
    alias = tags.add_alias(act, patient, other.tag if patient.tag else None)
    if not patient.tag:
        copy_columns(other, patient, "tag", "tag_key")
    kept |= whereabouts.after_join(act, patient)
    alias.merged_id, alias.merged_number = other.id, other.number
    alias.merge = kept | {"joined": snapshot(patient)}
    summary = f"{both} merged as one person: {patient.label}, {patient.category or UNTRIAGED}"
    reason = f"{override_reason} (warned: {' '.join(prospect.warnings)})" if prospect.warnings else None
    act.record("patient.merged", summary, patients=[patient, other], reason=reason)
    return patient


def _keep_earliest(patient: Patient, other: Patient, *columns: str) -> None:
    for column in columns:
        times = (getattr(each, column) for each in (patient, other))
        setattr(patient, column, min(filter(None, times), default=None))


def _join_details(patient: Patient, other: Patient) -> None:
    if not patient.name or (other.name_confirmed and not patient.name_confirmed):
        copy_columns(other, patient, *NAME_COLUMNS)
    elif same_name(patient.name, other.name):
        patient.name_source = patient.name_source or other.name_source
    for column in ("age_years", "location", "hot_zone", "funnel_id", "decontaminated_at"):
        if getattr(patient, column) is None:
            copy_columns(other, patient, column)
    for column in ("injuries", "description"):
        texts = dict.fromkeys(filter(None, (getattr(patient, column), getattr(other, column))))
        setattr(patient, column, "; ".join(texts) or None)
    patient.needs = list(dict.fromkeys([*patient.needs, *other.needs]))
    patient.contaminated |= other.contaminated
    if patient.contaminated:
        patient.decontaminated_at = None
    patient.late &= other.late
    _keep_earliest(patient, other, "found_at", "tourniquet_at", "death_confirmed_at")


def _join_place(act: Action, patient: Patient, other: Patient, status: PatientStatus) -> None:
    """They are in the area that received them last, and in the morgue only if both records are black."""
    dead = patient.category == other.category == "black"
    morgues = {area.id for area in act.picture().areas if area.kind == "morgue"}
    placed = [each for each in (patient, other) if each.area_id and (dead or each.area_id not in morgues)]
    if placed:
        last = max(placed, key=lambda each: (each.area_id in morgues, each.admitted_at or each.found_at))
        patient.area_id = last.area_id
    else:
        # This may be the morgue. If so, `triage.settle` lists the living patient to be fetched from there.
        patient.area_id = patient.area_id or other.area_id
    _keep_earliest(patient, other, "admitted_at", "ready_at", "released_at")
    if status != "released":
        patient.released_at = None
    patient.trapped = status == "scene" and (patient.trapped or other.trapped)
    patient.team_id = (patient.team_id or other.team_id) if status == "scene" else None


def _join_entries(act: Action, patient: Patient, other: Patient) -> dict[str, Any]:
    """Moves the other record's assessments, notes and former tags to `patient`.

    Returns the ids of each record's rows, which are needed to separate the two again.
    """
    picture, urgent = act.picture(), merge_checks.more_urgent(patient, other)
    precedence = max(each.precedence for each in (patient, other) if each.category == urgent.category)
    own, theirs = (triage.assessments_of(act.session, each) for each in (patient, other))
    moving: dict[str, Sequence[PatientRow]] = {
        "assessments": theirs,
        "notes": picture.notes[other.id],
        "aliases": picture.aliases[other.id],
    }
    ids: dict[str, Any] = {name: [row.id for row in rows] for name, rows in moving.items()}
    ids["own_assessments"] = [each.id for each in own]
    ids["own_notes"] = [each.id for each in picture.notes[patient.id]]
    for row in chain(*moving.values()):
        row.patient_id = patient.id
    ids["upheld"] = _keep_urgent_color(act, patient, urgent, standing([*own, *theirs]))
    triage.settle(act.session, patient)
    patient.precedence = precedence
    return ids


def _keep_urgent_color(
    act: Action, patient: Patient, urgent: Patient, latest: Assessment | None
) -> int | None:
    """Adds an assessment that keeps the more urgent color, if the other record's result is the later one.

    The assessment takes the time of that result, because nobody examined the patient at the merge. So it does
    not postpone a re-triage that is due, or overrule one that a phone has yet to send.
    """
    if latest is None or (latest.category, latest.warning) == (urgent.category, urgent.triage_warning):
        return None
    upheld = triage.assess(act, TriageIn(category=urgent.category))
    upheld.patient_id, upheld.occurred_at = patient.id, latest.occurred_at
    upheld.placed_at = latest.placed_at
    upheld.reason, upheld.warning = "The more urgent of two merged records", urgent.triage_warning
    return act.add(upheld).id
