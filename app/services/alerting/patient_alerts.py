"""Alerts about patients and the loads that carry them."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain
from operator import attrgetter

from app.models import Patient
from app.rules.alerts import Alert
from app.services.alerting.overdue_alerts import triage_stamp
from app.services.state.picture import Picture
from app.services.state.scene_figures import left_at
from app.services.wording import name_patients
from app.vocabulary import RECORDED_LATE, UNTRIAGED, URGENCY, WORSE_ON_THE_WAY, PatientStatus

ABOARD: tuple[PatientStatus, ...] = ("loaded", "en_route")


def changed_aboard(picture: Picture) -> Iterator[Alert]:
    on_board = (picture.cell(category, status) for category in URGENCY for status in ABOARD)
    for patient in sorted(chain.from_iterable(on_board), key=attrgetter("id")):
        if patient.triage_reason == WORSE_ON_THE_WAY:
            continue  # The crew's own alert says so.
        if patient.transport and not patient.arrived_at and patient.category != patient.loaded_as:
            yield Alert(
                f"aboard-{triage_stamp(patient)}",
                f"{patient.label} on {patient.transport.unit.call_sign} was loaded as "
                f"{patient.loaded_as or UNTRIAGED} and is now {patient.category or UNTRIAGED}. "
                "Check the unit and the hospital.",
                ("transportation", "medical", "control"),
                urgent=patient.category != "green",
                patient_id=patient.id,
            )


def turned_away(picture: Picture) -> Iterator[Alert]:
    """A hospital has closed or diverted since a load was given to it."""
    hospitals = picture.hospitals
    for load in picture.open_loads:
        line = hospitals[load.hospital_id] if load.hospital_id and not load.ended_at else None
        if line and line.report and (status := line.destination.status) != "open":
            said = f"{line.hospital.name} is {status}."
            if said not in load.warnings or load.override_reason == RECORDED_LATE:
                text = f"{said} {load.unit.call_sign} is bound for it."
                yield Alert(
                    f"away-{load.id}-{line.report.id}", text, ("transportation", "control"), urgent=True
                )


def went_astray(picture: Picture) -> Iterator[Alert]:
    """Someone has turned up where they were not sent, or without being recorded as leaving."""
    # Those who came in one vehicle make one alert, so that a bus does not bury the board.
    parties: dict[tuple[str, int, str], list[Patient]] = defaultdict(list)
    for patient in [each for each in picture.moved if each.expected_at_id or not each.transport_id]:
        if patient.arrived_at and patient.hospital_id and not patient.walk_in:
            planned = picture.hospitals.get(patient.expected_at_id or 0)
            elsewhere = planned and planned.hospital.id != patient.hospital_id
            if elsewhere or not (patient.transport_id or patient.released_at):
                instead = f"instead of {planned.hospital.name}" if planned else "with no recorded transport"
                party = f"load{patient.transport_id}" if patient.transport_id else str(patient.id)
                parties[party, patient.hospital_id, instead].append(patient)
    for (party, hospital_id, instead), patients in parties.items():
        yield Alert(
            f"astray-{party}-{hospital_id}-{patients[0].expected_at_id}-{len(patients)}",
            f"{name_patients(patients)} arrived at {picture.hospitals[hospital_id].hospital.name} {instead}.",
            ("transportation", "control"),
        )


def clashes(picture: Picture) -> Iterator[Alert]:
    for patient in picture.anyone_with("conflict"):
        yield Alert(
            f"clash-{triage_stamp(patient)}",
            f"Tag {patient.label} was entered twice and may be two people.",
            ("triage", "treatment", "medical"),
            patient_id=patient.id,
        )


def walkers_with_red_findings(picture: Picture) -> Iterator[Alert]:
    for patient in picture.waiting_with("triage_warning"):
        yield Alert(
            f"walker-{triage_stamp(patient)}",
            f"{patient.label}: {patient.triage_warning}",
            ("triage", "treatment"),
            urgent=True,
            patient_id=patient.id,
        )


def recheck(picture: Picture) -> Iterator[Alert]:
    """Gray and unconfirmed black patients may be alive. They come up once no red or yellow needs fetching."""
    unsure = picture.waiting_as("gray") + picture.waiting_as("black")
    if not unsure or picture.cell("red", "scene") or picture.cell("yellow", "scene"):
        return
    # Once the last of them has left, everyone is looked at once more.
    urgent = [
        left_at(each) for each in picture.patients if each.category in ("red", "yellow") and not each.walk_in
    ]
    cleared_at = max(filter(None, urgent), default=None) if all(urgent) else None
    due = [
        each
        for each in unsure
        if not each.death_confirmed_at
        if not each.retriaged or (cleared_at and each.triaged_at and each.triaged_at < cleared_at)
    ]
    if due:
        stage = "gone" if all(urgent) else "cared"
        yield Alert(
            f"recheck-{stage}",
            f"No red or yellow is waiting for care. Recheck {name_patients(due)}: they may be alive.",
            ("triage", "treatment", "medical"),
            patient_id=due[0].id,
            covers=tuple(f"recheck-{stage}-{each.id}" for each in due),
        )
