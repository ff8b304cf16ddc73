"""Finding, setting and replacing a patient's tag."""

from sqlalchemy import bindparam, func, select

from app.models import Patient
from app.models.patient import Alias
from app.rules.legible import tag_key
from app.services.action import Action
from app.services.errors import Invalid
from app.vocabulary import UNTRIAGED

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


def set_tag(act: Action, patient: Patient, tag: str | None) -> None:
    """Corrects a tag. The old tag becomes free for someone else, as it must after a typing mistake."""
    holder = find_by_tag(act, tag) if tag else None
    if tag and holder and holder is not patient:
        who = f"patient #{holder.number} ({holder.category or UNTRIAGED})"
        if holder.tag_key == tag_key(tag):
            raise Invalid("tag", f"Tag {holder.tag} is already on {who}.")
        raise Invalid("tag", f"Tag {tag} was on {who}, now {holder.label}, and still finds them.")
    refuse_a_number(act, tag, patient)
    if holder:
        forget(act, patient, tag)
    patient.tag, patient.tag_key = tag, tag_key(tag) if tag else None


def add_alias(act: Action, patient: Patient, tag: str | None) -> Alias:
    key = tag_key(tag) if tag else None
    return act.add(Alias(patient_id=patient.id, tag=tag, tag_key=key, **act.stamp()))


def replace_tag(act: Action, *, patient: Patient, tag: str) -> Patient:
    """The old tag goes on finding the patient: it is on paper lists, and in entries still on their way."""
    label, old = patient.label, patient.tag
    if patient.tag_key == tag_key(tag):
        raise Invalid("tag", f"{old} is the tag they have now. Enter the new one.")
    set_tag(act, patient, tag)
    if old:
        add_alias(act, patient, old)
    summary = f"{label}: tag replaced by {tag}" if old else f"{label}: tagged {tag}"
    act.record("patient.retagged", summary, patients=[patient])
    return patient
