"""Answering whether two records with nearly the same tag are one person."""

from app.models import Patient, TagDistinction
from app.services.action import Action
from app.services.errors import Impossible
from app.services.identity import merge_checks, merging
from app.services.state import twin_tags
from app.services.state.twin_tags import Twins

SAME_TAG = "One tag, typed in two ways"


def _require_twins(act: Action, patient: Patient, other: Patient) -> Twins:
    if patient is other:
        raise Impossible(
            f"These two have been merged as {patient.label}. Open that patient to separate them."
        )
    twins = twin_tags.between(act.picture(), patient, other)
    if twins is None:
        raise Impossible(f"{patient.label} and {other.label} do not have nearly the same tag.")
    return twins


def merge(act: Action, *, patient: Patient, other_id: int, override_reason: str | None) -> Patient:
    """That the tags look alike is why this was offered, so only the other warnings need a reason."""
    other = act.get(Patient, other_id)
    if patient is other:
        return patient
    twins = _require_twins(act, patient, other)
    prospect = merge_checks.prospect(act.picture(), patient, other)
    only_alike = len(prospect.warnings) == int(prospect.look_alike)
    if not override_reason and twin_tags.is_told_apart(act.picture(), twins):
        raise Impossible(f"Someone has found that {patient.label} and {other.label} are two people.")
    reason = override_reason or (SAME_TAG if only_alike else None)
    return merging.merge_records(act, patient=patient, other_id=other.id, override_reason=reason)


def tell_apart(act: Action, *, patient: Patient, other_id: int) -> Patient:
    other = act.get(Patient, other_id)
    twins = _require_twins(act, patient, other)
    if not twin_tags.is_told_apart(act.picture(), twins):
        decided = {"decided_by": act.caller.name, "decided_at": act.at}
        act.add(TagDistinction(patient_ids=[patient.id, other.id], shape=twins.shape, **decided))
        summary = f"{patient.label} and {other.label} are two people"
        act.record("patient.told_apart", summary, patients=[patient, other])
    return patient
