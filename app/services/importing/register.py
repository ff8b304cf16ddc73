"""Bringing a paper casualty register into an incident, as one action."""

from collections.abc import Sequence
from dataclasses import replace

from app.models import Assessment, Patient
from app.schemas.imports import Imported, RegisterOptions
from app.services import loads, patients, tags, triage
from app.services.action import Action
from app.services.importing import register_trips
from app.services.importing.lines import account, batches, summary
from app.services.importing.register_review import MARK, PatientLine, arrives, review
from app.services.importing.tables import Table
from app.services.picture import Picture

REASON = "From a paper register"


def _assessment(act: Action, line: PatientLine) -> Assessment:
    it = line.casualty
    details = it.entry.model_dump(include=patients.DETAILS | patients.STATES, exclude_defaults=True)
    if it.entry.tag:
        details["tag_key"] = it.entry.tag.casefold()
    assessment = triage.assess(act, it.entry, details=details | {MARK: line.fingerprint})
    assessment.incident_id, assessment.occurred_at = (
        act.incident.id,
        it.found or it.left or it.arrived or act.at,
    )
    if assessment.category:
        assessment.reason = REASON
    return assessment


def _add(act: Action, lines: Sequence[PatientLine], riding: dict[PatientLine, int]) -> list[Patient]:
    entries = [_assessment(act, line) for line in lines]
    added = [
        patients.draft_patient(act, entry, line.casualty.entry.tag)
        for entry, line in zip(entries, lines, strict=True)
    ]
    for line, patient in zip(lines, added, strict=True):
        if line.casualty.gone:
            register_trips.send(patient, line, riding.get(line))
            patient.contaminated = bool(line.casualty.entry.contaminated)
        elif line.casualty.stage == "released":
            patient.released_at = act.at
        elif line.casualty.stage in ("in treatment", "treatment"):
            patient.admitted_at = patient.found_at
    act.session.add_all(added)
    act.session.flush()
    for entry, patient in zip(entries, added, strict=True):
        entry.patient_id = patient.id
    act.session.add_all(entries)
    act.session.flush()
    return added


def _update(act: Action, picture: Picture, line: PatientLine, patient: Patient, load_id: int | None) -> None:
    entry, tag = _assessment(act, line), line.casualty.entry.tag
    if line.answer == "clash":  # It may be someone else's row, so nothing in it is taken for this patient's.
        triage.contest(triage.assessments_of(act.session, patient), entry)
        triage.attach(replace(act, at=entry.occurred_at), patient, entry)
        patients.apply_states(patient, entry)
        return
    patients.fill_blanks(patient, entry.details)
    if tag and not patient.tag:
        tags.set_tag(act, patient, tag)
    if line.answer == "paper":
        entry.occurred_at = act.at
    elif line.answer == "board" and patient.category:  # Kept with no colour, so that it is not asked again.
        entry.category, entry.reason = None, f"{REASON}; the colour on the boards was kept"
    if line.answer or (entry.category and not patient.category):
        triage.attach(replace(act, at=line.casualty.found or patient.found_at), patient, entry)
    if line.casualty.gone and patient.waiting:
        register_trips.send(patient, line, load_id)
    else:
        arrived = line.casualty.arrived if arrives(line, patient) else None
        register_trips.complete(picture, patient, line, arrived=arrived)


def apply(act: Action, table: Table, options: RegisterOptions) -> Imported:
    picture = act.picture()
    reviewed = review(picture, table, options)
    result = account(table, reviewed)
    lines = [line for line in reviewed if isinstance(line, PatientLine) and line.wanted]
    _ = picture.trips, picture.aboard  # As they were before the import.
    sure = [line for line in lines if line.answer != "clash"]
    leaving = [line for line in sure if line.casualty.gone and (not line.known or line.known.waiting)]
    for hospital_id in sorted({line.hospital.id for line in sure if line.hospital}):
        loads.destination(act, hospital_id)
    riding, touched = register_trips.record_trips(act, picture, leaving), []
    for batch in batches([line for line in lines if line.fate == "add"]):
        touched += _add(act, batch, riding)
    for batch in batches([line for line in lines if line.fate == "update"]):
        for line in batch:
            if patient := line.known or tags.find_by_tag(act, line.label):
                _update(act, picture, line, patient, riding.get(line))
                touched.append(patient)
        act.session.flush()
    act.record("patient.imported", summary("Paper register", result), patients=touched)
    return result
