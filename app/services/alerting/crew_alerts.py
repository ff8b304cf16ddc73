"""Alerts that a crew's reports raise on other boards."""

from collections.abc import Iterator
from datetime import datetime
from itertools import chain
from operator import attrgetter

from app.models import Patient, Transport, Unit
from app.rules.alerts import Alert, Lead
from app.services.alerting.overdue_alerts import triage_stamp
from app.services.alerting.patient_alerts import ABOARD
from app.services.state.picture import Picture
from app.services.wording import name_patients
from app.vocabulary import UNTRIAGED, URGENCY, WORSE_ON_THE_WAY


def _at_hospital(key: str, text: str, hospital_id: int | None, *, urgent: bool = True) -> Iterator[Alert]:
    if hospital_id:
        yield Alert(f"{key}-at{hospital_id}", text, ("hospital",), urgent=urgent, hospital_id=hospital_id)


def breakdowns(picture: Picture) -> Iterator[Alert]:
    for unit in picture.units:
        if unit.broken_at:
            key = f"broken-{unit.id}-{unit.broken_at.timestamp():.3f}"
            if load := _left_aboard(picture, unit.id, unit.broken_at):
                yield from _stranded(picture, unit, load, key)
            else:
                text = f"{unit.call_sign} has broken down, and is out of service."
                yield Alert(key, text, ("transportation", "staging"))


def _left_aboard(picture: Picture, unit_id: int, broken_at: datetime) -> Transport | None:
    """Releasing a broken unit takes nobody out of it."""
    its = (each for each in picture.transports if each.unit_id == unit_id)
    out = (each for each in its if not (each.ended_at or each.cancelled_at))
    return next((each for each in out if not each.unit_freed_at or each.unit_freed_at >= broken_at), None)


def _stranded(picture: Picture, unit: Unit, load: Transport, key: str) -> Iterator[Alert]:
    aboard = name_patients([each for each in picture.riders(load.id) if not each.arrived_at])
    text = f"{unit.call_sign} has broken down with {aboard} aboard."
    yield Alert(
        key,
        f"{text} Send another unit.",
        ("transportation", "medical"),
        urgent=True,
        lead=Lead("Hand over" if load.departed_at else "Change unit", dialog=f"load/{load.id}?handover"),
        covers=(key, f"{key}-load{load.id}"),
    )
    yield Alert(f"{key}-told", text, ("staging", "control"), covers=(key, f"{key}-load{load.id}"))
    yield from _at_hospital(key, f"{text} Expect them later.", load.hospital_id)


def _got_worse_on(load: Transport, patient: Patient) -> bool:
    """What a crew said on the way to one hospital is no news on a transfer to the next."""
    old = load.from_hospital_id and patient.triaged_at and patient.triaged_at < load.loaded_at
    return patient.triage_reason == WORSE_ON_THE_WAY and not old


def worse(picture: Picture) -> Iterator[Alert]:
    on_board = (picture.cell(category, status) for category in URGENCY for status in ABOARD)
    for patient in sorted(chain.from_iterable(on_board), key=attrgetter("id")):
        if patient.transport and _got_worse_on(patient.transport, patient):
            key, was = f"worse-{triage_stamp(patient)}", patient.loaded_as or UNTRIAGED
            color = f"still {was}" if was == patient.category else f"now {patient.category}, loaded as {was}"
            text = f"{patient.label} on {patient.transport.unit.call_sign} is worse: {color}."
            yield Alert(key, text, ("transportation", "medical", "control"), True, patient.id)
            yield from _at_hospital(key, text, patient.hospital_id)


def diversions(picture: Picture) -> Iterator[Alert]:
    """A hospital is told that patients are no longer coming, but not where they have gone."""
    for load in picture.transports:
        if load.diversions and not load.cancelled_at:
            yield from _diverted(picture, load)


def _diverted(picture: Picture, load: Transport) -> Iterator[Alert]:
    turns, unit, names = load.diversions or [], load.unit.call_sign, picture.hospital_names
    last, who = turns[-1], name_patients(picture.carried_by(load))
    key, stands = f"diverted-{last['id']}", last["hospital_id"] == load.hospital_id
    left = f" from {names[last['from_id']]}" if last["from_id"] in names else ""
    text = f"{unit} diverted{left} to {names.get(last['hospital_id'], 'another hospital')} with {who}."
    if not stands:
        text += f" A later entry has it at {names.get(load.hospital_id or 0, 'no hospital')}. Ask the crew."
    if stands or not load.ended_at:
        yield Alert(key, text, ("transportation", "control"), urgent=not load.ended_at)
    if stands and not load.ended_at:
        yield from _at_hospital(key, f"{unit} is diverting to you with {who}.", load.hospital_id)
    for hospital_id, turn in {each["from_id"]: each for each in turns}.items():
        if hospital_id != load.hospital_id:
            text = f"{unit} has diverted. No longer coming: {who}."
            yield from _at_hospital(f"diverted-{turn['id']}-away", text, hospital_id)
