"""Making one record of two that are the same person."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

from app.models import Assessment, Patient, Statement
from app.models.patient import PatientRow
from app.rules.facts import FACTS
from app.rules.standing import standing
from app.schemas.patients import TriageIn
from app.services.action import Action
from app.services.casualties import facts, tags, triage
from app.services.casualties.dossier import Dossier
from app.services.errors import Impossible, Unwise
from app.services.identity import merge_checks, moving_entries, whereabouts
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
    own, theirs = facts.reconcile(act, patient), facts.reconcile(act, other)
    urgent = merge_checks.more_urgent(patient, other)
    precedence = max(each.precedence for each in (patient, other) if each.category == urgent.category)
    upheld = _upholding(act, urgent, standing([*own.assessments, *theirs.assessments]))
    _join_details(own, theirs)
    _join_place(act, patient, other, prospect.status)
    kept |= whereabouts.join(act, patient, other)
    kept |= _join_entries(act, own, theirs, upheld)
    act.session.delete(other)
    act.session.flush()  # Its tag is free only once its row has gone.
    alias = tags.add_alias(act, patient, other.tag if patient.tag else None)
    if not patient.tag:
        copy_columns(other, patient, "tag", "tag_key")
    alias.merged_id, alias.merged_number, alias.merge = other.id, other.number, {"into_id": patient.id}
    triage.settle(act.session, patient)
    patient.precedence = precedence
    facts.ask(Dossier(act.session, patient))
    whereabouts.after_join(act, patient)
    alias.merge = alias.merge | kept | {"joined": snapshot(patient)}
    summary = f"{both} merged as one person: {patient.label}, {patient.category or UNTRIAGED}"
    reason = f"{override_reason} (warned: {' '.join(prospect.warnings)})" if prospect.warnings else None
    act.record("patient.merged", summary, patients=[patient, other], reason=reason)
    return patient


def _keep_earliest(patient: Patient, other: Patient, *columns: str) -> None:
    for column in columns:
        times = (getattr(each, column) for each in (patient, other))
        setattr(patient, column, min(filter(None, times), default=None))


def _join_details(kept: Dossier, other: Dossier) -> None:
    patient = kept.patient
    for name, fact in FACTS.items():
        if name != "place":
            joined = fact.join(kept.stored(name), other.stored(name))
            facts.write(patient, {column: joined[column] for column in fact.blank})
    patient.funnel_id = patient.funnel_id or other.patient.funnel_id
    patient.late &= other.patient.late
    patient.partings = [*(patient.partings or ()), *(other.patient.partings or ())] or None
    patient.questions = (other.patient.questions or {}) | (patient.questions or {}) or None
    _keep_earliest(patient, other.patient, "found_at")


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
    _keep_earliest(patient, other, "admitted_at", "released_at")
    patient.disposition = patient.disposition or other.disposition
    if status != "released":
        patient.released_at = patient.disposition = None
    patient.trapped = status == "scene" and patient.trapped
    patient.team_id = (patient.team_id or other.team_id) if status == "scene" else None


def _join_entries(act: Action, kept: Dossier, gone: Dossier, upheld: Assessment | None) -> dict[str, Any]:
    """Moves all that was said of the other record, marked as being about it.

    Returns the ids of each record's rows, which are needed to separate the two again.
    """
    picture, patient, other = act.picture(), kept.patient, gone.patient
    moving: dict[str, Sequence[PatientRow]] = {
        "assessments": gone.assessments,
        "notes": picture.notes[other.id],
        "aliases": picture.aliases[other.id],
    }
    ids: dict[str, Any] = {name: [row.id for row in rows] for name, rows in moving.items()}
    ids["own_assessments"] = [each.id for each in kept.assessments]
    ids["own_notes"] = [each.id for each in picture.notes[patient.id]]
    for row in chain(*moving.values()):
        row.patient_id = patient.id
    said: list[Assessment | Statement] = [*gone.assessments, *gone.statements]
    for each in said:
        each.about_id = each.about_id or other.id
    moving_entries.hand_to(patient, gone.statements)
    if upheld:
        upheld.patient_id = patient.id
    return ids | {"upheld": upheld and act.add(upheld).id}


def _upholding(act: Action, urgent: Patient, latest: Assessment | None) -> Assessment | None:
    """An assessment that says why the more urgent color stands, if the other record's result is later.

    It takes the time of that result, because nobody examined the patient at the merge. So it does not
    postpone a re-triage that is due.
    """
    if latest is None or (latest.category, latest.warning) == (urgent.category, urgent.triage_warning):
        return None
    upheld = triage.assess(act, TriageIn(category=urgent.category))
    upheld.kind, upheld.occurred_at = "renewal", latest.occurred_at
    upheld.reason, upheld.warning = "The more urgent of two merged records", urgent.triage_warning
    return upheld
