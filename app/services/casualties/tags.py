"""Finding, setting and replacing a patient's tag."""

from sqlalchemy import bindparam, func, select

from app.models import Patient
from app.models.patient import Alias
from app.rules.legible import tag_key
from app.services.action import Action
from app.services.casualties import facts
from app.services.casualties.baselines import last_change
from app.services.errors import Invalid
from app.vocabulary import UNTRIAGED

_RETAGGING = ("patient.edited", "patient.retagged")
_WEARER = select(
    func.coalesce(
        *(
            select(column)
            .where(model.incident_id == bindparam("incident"), model.tag_key == bindparam("key"))
            .scalar_subquery()
            for model, column in ((Patient, Patient.id), (Alias, Alias.patient_id))
        )
    )
)


def _alias_for_tag(act: Action, tag: str) -> Alias | None:
    query = select(Alias).where(Alias.incident_id == act.incident.id, Alias.tag_key == tag_key(tag))
    return act.session.scalar(query)


def find_by_tag(act: Action, tag: str) -> Patient | None:
    """Whoever wears this tag, or once did."""
    act.session.flush()
    found = act.session.connection().scalar(_WEARER, {"incident": act.incident.id, "key": tag_key(tag)})
    return act.get(Patient, found) if found else None


def find_by_number(act: Action, label: str) -> Patient | None:
    """The untagged patient with this # number, or the patient whom that record was merged into."""
    picture = act.picture()
    for patient in picture.patients:
        if label in (patient.label, *picture.former_labels(patient)):
            return patient
    return None


def forget(act: Action, patient: Patient, tag: str | None) -> None:
    """Stops one of this patient's former tags from finding them. Any other tag is left alone."""
    alias = _alias_for_tag(act, tag) if tag else None
    if alias and alias.patient_id == patient.id:
        if alias.merged_id:
            alias.tag = alias.tag_key = None
        else:
            act.session.delete(alias)
        act.session.flush()


def refuse_a_number(act: Action, tag: str | None, patient: Patient | None = None) -> None:
    if tag and tag.startswith("#") and find_by_number(act, tag) not in (None, patient):
        raise Invalid(
            "tag", f"{tag} is a patient's number, not a tag. To re-triage them, find them in the list."
        )


def _require_free(act: Action, patient: Patient, tag: str | None) -> Patient | None:
    """Returns the patient if this tag finds them already."""
    holder = find_by_tag(act, tag) if tag else None
    if tag and holder and holder is not patient:
        who = f"patient #{holder.number} ({holder.category or UNTRIAGED})"
        if holder.tag_key == tag_key(tag):
            raise Invalid("tag", f"Tag {holder.tag} is already on {who}.")
        raise Invalid("tag", f"Tag {tag} was on {who}, now {holder.label}, and still finds them.")
    refuse_a_number(act, tag, patient)
    return holder


def set_tag(act: Action, patient: Patient, tag: str | None) -> None:
    """Corrects a tag. The old tag becomes free for someone else, as it must after a typing mistake."""
    if _require_free(act, patient, tag):
        forget(act, patient, tag)
    patient.tag, patient.tag_key = tag, tag_key(tag) if tag else None


def add_alias(act: Action, patient: Patient, tag: str | None) -> Alias:
    key = tag_key(tag) if tag else None
    return act.add(Alias(patient_id=patient.id, tag=tag, tag_key=key, **act.stamp()))


def retag(act: Action, patient: Patient, tag: str | None) -> bool:
    """Sets the tag, unless someone gave the patient a later one. Then this is a former tag, and False."""
    entry, _ = last_change(act, patient, {"tag": tag})
    if not (entry and entry.action in _RETAGGING and entry.occurred_at > act.placed_at):
        set_tag(act, patient, tag)
        return True
    if tag and not _require_free(act, patient, tag):
        add_alias(act, patient, tag)
    return False


def replace_tag(act: Action, *, patient: Patient, tag: str) -> Patient:
    """The old tag goes on finding the patient: it is on paper lists, and in entries still on their way."""
    label, old = patient.label, patient.tag
    if patient.tag_key == tag_key(tag):
        raise Invalid("tag", f"{old} is the tag they have now. Enter the new one.")
    summary = f"{label}: tag replaced by {tag}" if old else f"{label}: tagged {tag}"
    if not retag(act, patient, tag):
        summary += facts.OVERRULED
    elif old:
        add_alias(act, patient, old)
    act.record("patient.retagged", summary, patients=[patient])
    return patient
