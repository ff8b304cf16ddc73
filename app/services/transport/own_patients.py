"""What a hospital may say of the patients who have reached it."""

from collections.abc import Collection

from app.models import Patient
from app.schemas.patients import PatientEdit
from app.schemas.receiving import NameIn
from app.services.action import Action
from app.services.casualties import facts, patient_entry
from app.services.errors import Forbidden
from app.services.permissions import Caller, Can
from app.services.state.records import Records

#: The details that only the scene knows.
_OF_THE_SCENE = ("tag", "location", "trapped")


def require_own(records: Records, caller: Caller, patient_id: int) -> None:
    """The refusal is the same whether or not the patient exists, so it tells a hospital nothing."""
    patient = records.find(Patient, patient_id)
    stays = (each for each in patient.journey() if each.kind == "stay") if patient else ()
    if not any((records.incident.id, each.hospital_id) in caller.hospitals for each in stays):
        raise Forbidden(
            "Your invitation is for your own patients only. Confirm this patient's arrival first."
        )


def require_own_to_say(caller: Caller, incident_id: int, fields: Collection[str]) -> None:
    refused = [name for name in _OF_THE_SCENE if name in fields]
    if refused and not caller.can(Can.TRIAGE, incident_id):
        raise Forbidden(f"Only the scene can change this: {', '.join(refused)}.")


def give_name(act: Action, *, patient: Patient, given: NameIn) -> Patient:
    """A hospital is never shown a name, so it gives the one that it has and confirms it in the same step."""
    edit = PatientEdit(**given.model_dump(include={"name", "name_source"}, exclude_none=True))
    patient_entry.edit_patient(act, patient=patient, edit=edit)
    if given.confirmed:
        facts.say(act, patient, "name", name=given.name, confirmed=True)
    said = "given and confirmed" if given.confirmed else "given"
    said += "" if patient.name == given.name else facts.OVERRULED
    act.record("patient.named", f"{patient.label}: name {said}", patients=[patient])
    return patient
