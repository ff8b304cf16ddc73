"""What Reunification may know about a patient. Nothing else decides this."""

from app.models import Patient
from app.rules.likeness import Person, with_sex
from app.schemas.reunification import PersonOut, Whereabouts
from app.services.state.picture import Picture


def reason_to_refer(picture: Picture, patient: Patient) -> str | None:
    """Why the desk must refer an inquiry about this patient. Only Command sees the reason.

    Most of the reasons are not a death, so that a referral does not tell a family that someone has died.
    """
    in_morgue = any(each.id == patient.area_id and each.kind == "morgue" for each in picture.areas)
    gone = patient.status in ("en_route", "arrived")
    reasons = (
        (patient.conflict, "Tag clash: this record may be two people"),
        (patient.whereabouts_in_doubt, "Whereabouts in doubt"),
        (patient.outcome == "died", "Died in hospital"),
        (patient.death_confirmed_at, "Death confirmed"),
        (patient.category == "black" or in_morgue, "Black, death not confirmed"),
        (patient.category == "gray", "Expectant"),
        (patient.outcome == "transferred", "Transferred on from hospital"),
        (gone and patient.hospital_id is None, "Destination unknown"),
        (patient.waiting and patient.trapped, "Trapped"),
        (patient.status == "scene" and patient.category is None, "Not yet triaged"),
    )
    return next((reason for holds, reason in reasons if holds), None)


def _whereabouts(picture: Picture, patient: Patient) -> tuple[Whereabouts, str | None]:
    if reason_to_refer(picture, patient):
        return "refer_to_command", None
    if patient.hospital_id and patient.status in ("en_route", "arrived"):
        hospital = picture.hospitals[patient.hospital_id].hospital.name
        return ("at_hospital" if patient.arrived_at else "on_the_way"), hospital
    return ("left_scene" if patient.status == "released" else "at_scene"), None


def person_out(picture: Picture, patient: Patient) -> PersonOut:
    whereabouts, hospital = _whereabouts(picture, patient)
    return PersonOut(
        patient_id=patient.id,
        number=patient.number,
        name=patient.name,
        name_confirmed=patient.name_confirmed,
        name_source=patient.name_source,
        age_years=patient.age_years,
        age_band=patient.age_band,
        sex=patient.sex,
        description=patient.description,
        whereabouts=whereabouts,
        hospital=hospital,
    )


def person_of(patient: Patient) -> Person:
    description = with_sex(patient.description, patient.sex)
    band = patient.age_band if patient.age_years is None and patient.child else None
    return Person(patient.name, description, patient.age_years, patient.name_confirmed, band)


def surviving(picture: Picture, patient_ids: list[int]) -> list[Patient]:
    """The patients with these ids, each once.

    A merged record gives the patient it was merged into. A record whose entry was undone is left out.
    """
    _ = picture.patients  # With the patients in the session, finding one needs no query.
    return list(dict.fromkeys(filter(None, (picture.find(Patient, each) for each in patient_ids))))
