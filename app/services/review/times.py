"""How long things took."""

from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from statistics import median_low

from app import clock
from app.models import Assessment, Patient, Transport
from app.schemas.review import Milestone, Point, Waits
from app.services.state import scene_figures
from app.services.state.picture import Picture
from app.vocabulary import CATEGORIES, PATIENT_STATUSES, UNTRIAGED, PatientStatus

SAMPLES = 120


def timed_from(picture: Picture) -> datetime:
    """An incident that was run on paper is opened after its first patient was found."""
    return min(
        [picture.incident.opened_at, *(each.found_at for each in picture.patients if not each.walk_in)]
    )


def milestones(picture: Picture) -> list[Milestone]:
    walk_ins = {each.id for each in picture.patients if each.walk_in}
    triaged = (each for each in picture.rows(Assessment) if each.category and each.patient_id not in walk_ins)
    reached = scene_figures.moments(picture)
    named = {
        "first_triage": ("First triage", min((each.occurred_at for each in triaged), default=None)),
        "first_transport": ("First transport", reached["first_departure"]),
        "last_red": ("Last red left", reached["reds_transported"]),
        "scene_clear": ("Scene clear", reached["all_transported"]),
    }
    start = timed_from(picture)
    return [
        Milestone(key=key, label=label, at=at, minutes=clock.minutes_between(start, at) if at else None)
        for key, (label, at) in named.items()
    ]


def waits(picture: Picture) -> list[Waits]:
    found = []
    for category in (*(each for each in CATEGORIES if each != "black"), None):
        patients = [each for each in picture.patients if each.category == category and not each.walk_in]
        minutes = [
            clock.minutes_between(each.found_at, left)
            for each in patients
            if (left := scene_figures.left_at(each))
        ]
        if patients:
            found.append(
                Waits(
                    category=category or UNTRIAGED,
                    left=len(minutes),
                    still_there=len(patients) - len(minutes),
                    shortest=min(minutes, default=None),
                    median=median_low(minutes) if minutes else None,
                    longest=max(minutes, default=None),
                )
            )
    return found


def _journey(picture: Picture, patient: Patient) -> list[tuple[PatientStatus, datetime]]:
    """Each stage and when it began. A time that was entered out of order gives way to the later stage's."""
    steps: list[tuple[PatientStatus, datetime | None]] = [
        ("scene", patient.found_at),
        ("treatment", patient.admitted_at),
        ("released", None if patient.transport else patient.released_at),
    ]
    for index, step in enumerate(patient.journey()):
        if step.transport_id and not index:
            steps.append(("loaded", picture.get(Transport, step.transport_id).loaded_at))
        steps.append(("en_route" if step.kind == "leg" else "arrived", step.began_at))
    journey: list[tuple[PatientStatus, datetime]] = []
    for stage, at in reversed(steps):
        if at:
            journey.insert(0, (stage, min(at, journey[0][1]) if journey else at))
    return journey


def sample_moments(picture: Picture) -> list[datetime]:
    """Evenly spaced, from the opening to the last thing that happened to a patient or a unit."""
    times = [at for patient in picture.patients for _, at in _journey(picture, patient)]
    times += [each.arrived_at for each in picture.units if each.arrived_at]
    times += [picture.incident.opened_at, *(each.requested_at for each in picture.requests)]
    start, end = min(times), max(times)
    return [start + (end - start) * step / SAMPLES for step in range(SAMPLES + 1)]


def running_totals(events: Mapping[str, Iterable[datetime]], moments: Sequence[datetime]) -> list[Point]:
    ordered = {name: sorted(times) for name, times in events.items()}
    return [
        Point(at=at, values={name: bisect_right(times, at) for name, times in ordered.items()})
        for at in moments
    ]


def stages(picture: Picture, moments: Sequence[datetime]) -> list[Point]:
    began: dict[str, list[datetime]] = {stage: [] for stage in PATIENT_STATUSES}
    ended: dict[str, list[datetime]] = {stage: [] for stage in PATIENT_STATUSES}
    for journey in (_journey(picture, each) for each in picture.patients):
        for index, (stage, at) in enumerate(journey):
            began[stage].append(at)
            if index:
                ended[journey[index - 1][0]].append(at)
    return [
        Point(at=came.at, values={stage: count - went.values[stage] for stage, count in came.values.items()})
        for came, went in zip(running_totals(began, moments), running_totals(ended, moments), strict=True)
    ]
