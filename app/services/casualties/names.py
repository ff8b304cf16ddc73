"""A name is a guess until someone confirms it."""

from app.models import Patient
from app.models.patient import NameSource
from app.services.action import Action
from app.services.errors import Impossible

#: A name, its source and its confirmation always change or move together.
NAME_COLUMNS = ("name", "name_source", "name_confirmed_at", "name_confirmed_by")


def set_name(patient: Patient, name: str | None, source: NameSource | None = None) -> None:
    """A new name has neither the source nor the confirmation of the old one."""
    patient.name, patient.name_source = name, source if name else None
    patient.name_confirmed_at = patient.name_confirmed_by = None


def confirm_name(act: Action, *, patient: Patient, name: str, confirmed: bool) -> Patient:
    """`name` is the one that was checked, so that a stale screen cannot confirm a different one."""
    if patient.name != name:
        now = "a different name now" if patient.name else "no name"
        raise Impossible(f"{patient.label} has {now}. Check the record before confirming it.")
    if confirmed != patient.name_confirmed:
        patient.name_confirmed_at = act.at if confirmed else None
        patient.name_confirmed_by = act.caller.name if confirmed else None
    said = "confirmed" if confirmed else "no longer confirmed"
    act.record("patient.named", f"{patient.label}: name {said}", patients=[patient])
    return patient
