"""Command's answer to who was exposed, when haz-mat is recognized late."""

from collections.abc import Sequence

from app.models import Patient
from app.schemas.patients import PatientEdit
from app.services.action import Action
from app.services.casualties import patient_entry
from app.services.command.last_word import earliest
from app.services.errors import Impossible
from app.services.state import exposure
from app.services.wording import name_patients


def answer(act: Action, *, patient_ids: Sequence[int] | None) -> list[Patient]:
    """Marks these patients as contaminated. None means everyone who was taken for clean.

    A second answer adds to the first. Only decontamination or an undo takes a mark off.
    """
    incident = act.incident
    if incident.exposure_asked_at is None:
        raise Impossible("Nobody was found before haz-mat was recognized. Mark any patient on their record.")
    if patient_ids is None:
        exposed = exposure.unchecked(act.picture())
    else:
        exposed = act.get_patients(patient_ids, field="patient_ids")
    for patient in exposed:
        patient_entry.edit_patient(act, patient=patient, edit=PatientEdit(contaminated=True))
    incident.exposure_answered_at = earliest(incident.exposure_answered_at, act)
    who = name_patients(exposed) if exposed else "no one"
    act.record("incident.exposure", f"Exposed before the haz-mat was recognized: {who}")
    return exposed
