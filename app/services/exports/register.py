"""The casualty register, one line for each patient, for both print and spreadsheets."""

from dataclasses import dataclass
from datetime import datetime

from app.models import Assessment, Patient
from app.services.exports.edition import Edition
from app.services.state.picture import Picture
from app.vocabulary import OUTCOME_WORDS, STATUS_WORDS, UNTRIAGED, Category


@dataclass(frozen=True)
class Line:
    patient: Patient
    colour: str
    initial: Category | None
    name: str | None
    #: Never None beside a name.
    name_status: str | None
    #: Names that gave way in a merge, each marked as unconfirmed.
    other_names: list[str]
    description: str | None
    injuries: str | None
    location: str | None
    former_tags: list[str]
    needs: list[str]
    flags: list[str]
    status: str
    unit: str | None
    hospital: str | None
    left_at: datetime | None


def lines(edition: Edition) -> list[Line]:
    initial = _initial_colours(edition.picture)
    return [_line(edition, each, initial.get(each.id)) for each in edition.picture.patients]


def _initial_colours(picture: Picture) -> dict[int, Category]:
    """By patient, the result that happened first, whatever order the results arrived in."""
    latest_first = sorted(
        picture.rows(Assessment), key=lambda each: (each.occurred_at, each.id), reverse=True
    )
    return {each.patient_id: each.category for each in latest_first if each.category}


def _flags(patient: Patient) -> list[str]:
    flags = {
        "Tag clash": patient.conflict,
        "Walk-in": patient.walk_in,
        "Trapped": patient.trapped,
        "Needs decon": patient.contaminated,
        "Death confirmed": patient.death_confirmed_at,
        "After closing": patient.late,
    }
    return [flag for flag, holds in flags.items() if holds]


def _line(edition: Edition, patient: Patient, initial: Category | None) -> Line:
    picture, load, name = edition.picture, patient.transport, edition.of(patient, "name")
    others = picture.other_names(patient) if edition.identities else []
    return Line(
        patient=patient,
        colour=patient.category or UNTRIAGED,
        initial=initial,
        name=name,
        name_status=name and ("Confirmed" if patient.name_confirmed else "Unconfirmed"),
        other_names=[f"{each} (unconfirmed)" for each in others],
        description=edition.of(patient, "description"),
        injuries=edition.of(patient, "injuries"),
        location=edition.of(patient, "location"),
        former_tags=picture.former_tags[patient.id],
        needs=[picture.plan.injury_types.get(each, each.capitalize()) for each in patient.needs],
        flags=_flags(patient),
        status=OUTCOME_WORDS[patient.outcome] if patient.outcome else STATUS_WORDS[patient.status],
        unit=load.unit.call_sign if load else None,
        hospital=picture.hospitals[patient.hospital_id].hospital.name if patient.hospital_id else None,
        left_at=load.departed_at if load else patient.released_at,
    )
