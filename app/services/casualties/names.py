"""A name is a guess until someone confirms it."""

from sqlalchemy.orm import Session

from app.models import Patient
from app.models.patient import NameSource
from app.rules.statements import in_order
from app.services.action import Action
from app.services.casualties import facts
from app.services.casualties.dossier import Dossier
from app.services.errors import Impossible

#: A name, its source and its confirmation always change or move together.
NAME_COLUMNS = ("name", "name_source", "name_confirmed_at", "name_confirmed_by")


def set_name(patient: Patient, name: str | None, source: NameSource | None = None) -> None:
    """A new name has neither the source nor the confirmation of the old one."""
    patient.name, patient.name_source = name, source if name else None
    patient.name_confirmed_at = patient.name_confirmed_by = None


def earlier_names(session: Session, patient: Patient) -> list[str]:
    """The names that were given for this patient and do not stand, oldest first."""
    given = (each.value.get("name") for each in in_order(Dossier(session, patient).said("name")))
    return [name for name in dict.fromkeys(given) if name and name != patient.name]


def confirm_name(act: Action, *, patient: Patient, name: str, confirmed: bool) -> Patient:
    """`name` is the one that was checked, so that a stale screen cannot confirm a different one.

    A late entry may speak of a name that the record has had before, or that a tag clash holds back.
    """
    dossier = facts.reconcile(act, patient, ["name"])
    said = [*(each.value for each in dossier.said("name")), *(each.details for each in dossier.assessments)]
    given = [each for each in said if each.get("name") == name]
    if patient.name != name and (act.knows_all_of(patient) or not given):
        now = "a different name now" if patient.name else "no name"
        raise Impossible(f"{patient.label} has {now}. Check the record before confirming it.")
    source = next((each["name_source"] for each in given if each.get("name_source")), None)
    facts.say(act, patient, "name", name=name, name_source=source, confirmed=confirmed)
    words = "confirmed" if confirmed else "no longer confirmed"
    summary = (
        f"{patient.label}: name {words}"
        if patient.name == name
        else f"{patient.label}: an earlier name {words}"
    )
    act.record("patient.named", summary, patients=[patient])
    return patient
