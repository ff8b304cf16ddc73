"""Finding and setting a patient's tag."""

from sqlalchemy import select

from app.models import Patient
from app.services.action import Action
from app.services.errors import Invalid
from app.vocabulary import UNTRIAGED


def find_by_tag(act: Action, tag: str) -> Patient | None:
    query = select(Patient).where(Patient.incident_id == act.incident.id, Patient.tag_key == tag.casefold())
    return act.session.scalar(query)


def set_tag(act: Action, patient: Patient, tag: str | None) -> None:
    holder = find_by_tag(act, tag) if tag else None
    if holder and holder is not patient:
        colour = holder.category or UNTRIAGED
        raise Invalid("tag", f"Tag {holder.tag} is already on patient #{holder.number} ({colour}).")
    if (
        tag
        and tag.startswith("#")
        and any(each.label == tag for each in act.picture().patients if each is not patient)
    ):
        raise Invalid(
            "tag", f"{tag} is a patient's number, not a tag. To re-triage them, find them in the list."
        )
    patient.tag, patient.tag_key = tag, tag.casefold() if tag else None
