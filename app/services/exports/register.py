"""The casualty register, one line for each patient, for both print and spreadsheets."""

from dataclasses import dataclass
from datetime import datetime

from app.models import Assessment, Patient
from app.rules.journeys.steps import Step
from app.services.exports.edition import Edition
from app.services.review.deaths import deaths
from app.services.state.picture import Picture
from app.vocabulary import DISPOSITION_WORDS, LIMB_WORDS, OUTCOME_WORDS, STATUS_WORDS, UNTRIAGED, Category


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
    #: When they left the scene.
    left_at: datetime | None
    died_at: datetime | None = None
    disposition: str | None = None
    #: Each one that is still on, with its limb and its time.
    tourniquets: str | None = None
    #: Every leg and stay, for a patient who has had more than one of either.
    journey: str | None = None


def lines(edition: Edition) -> list[Line]:
    initial = _initial_colours(edition.picture)
    died = deaths(edition.picture)
    return [
        _line(edition, each, initial.get(each.id), died.get(each.id)) for each in edition.picture.patients
    ]


def _initial_colours(picture: Picture) -> dict[int, Category]:
    """By patient, the result that happened first, whatever order the results arrived in."""
    latest_first = sorted(
        picture.rows(Assessment), key=lambda each: (each.occurred_at, each.id), reverse=True
    )
    return {each.patient_id: each.category for each in latest_first if each.category}


def _flags(patient: Patient) -> list[str]:
    flags = {
        "Tag clash": patient.conflict,
        "Whereabouts in doubt": patient.whereabouts_in_doubt,
        "Walk-in": patient.walk_in,
        "Trapped": patient.trapped,
        "Needs decon": patient.contaminated,
        "Death confirmed": patient.death_confirmed_at,
        "After closing": patient.late,
    }
    return [flag for flag, holds in flags.items() if holds]


def _tourniquets(edition: Edition, patient: Patient) -> str | None:
    since = {limb: datetime.fromisoformat(at) for limb, at in (patient.tourniquets or {}).items()}
    if not since and patient.tourniquet_at:
        since = {"": patient.tourniquet_at}
    limbs: dict[str, str] = dict(LIMB_WORDS.items())
    worn = sorted(since.items(), key=lambda each: each[1])
    return "; ".join(f"{limbs.get(limb, 'Limb not given')} {_time(edition, at)}" for limb, at in worn) or None


def _time(edition: Edition, moment: datetime | None) -> str:
    return f"{edition.local(moment):%H:%M}" if moment else ""


def _step(edition: Edition, step: Step) -> str:
    picture = edition.picture
    there = picture.hospital_names.get(step.hospital_id or 0, "an unknown hospital")
    what = f"{picture.call_signs[step.unit_id]} to {there}" if step.unit_id else f"At {there}"
    return f"{what}, {_time(edition, step.began_at)}-{_time(edition, step.ended_at)}"


def _left_at(patient: Patient) -> datetime | None:
    first = next(iter(patient.journey()), None)
    return first.began_at if first and first.kind == "leg" else patient.released_at


def _line(edition: Edition, patient: Patient, initial: Category | None, died_at: datetime | None) -> Line:
    picture, load, name = edition.picture, patient.transport, edition.of(patient, "name")
    others = picture.other_names(patient) if edition.identities else []
    released = patient.disposition if patient.status == "released" else None
    disposition = DISPOSITION_WORDS[released] if released else None
    steps = patient.journey() if patient.earlier_steps else []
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
        status=OUTCOME_WORDS[patient.outcome]
        if patient.outcome
        else disposition or STATUS_WORDS[patient.status],
        unit=load.unit.call_sign if load else None,
        hospital=picture.hospitals[patient.hospital_id].hospital.name if patient.hospital_id else None,
        left_at=_left_at(patient),
        died_at=died_at,
        disposition=disposition,
        tourniquets=_tourniquets(edition, patient),
        journey="; ".join(_step(edition, each) for each in steps) or None,
    )
