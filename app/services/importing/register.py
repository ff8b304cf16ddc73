"""Bringing a paper casualty register into an incident, as one action."""

from collections.abc import Sequence
from dataclasses import replace

from app.models import Assessment, Patient, Statement
from app.rules.facts import FACTS, Entry
from app.rules.statements import Said
from app.schemas.imports import Imported, RegisterOptions
from app.services.action import Action
from app.services.casualties import facts, patient_entry, ribbon_numbers, tags, triage
from app.services.importing import register_trips
from app.services.importing.bulk import Batch, Values
from app.services.importing.lines import account, batches, summary, undoable
from app.services.importing.register_review import FILLED, MARK, PatientLine, arrives, review
from app.services.importing.register_rows import RELEASED
from app.services.importing.tables import Table
from app.services.state.picture import Picture
from app.services.transport import loads
from app.vocabulary import OUTCOME_WORDS

REASON = "From a paper register"
ENTERED = patient_entry.DETAILS | patient_entry.STATES
OUTCOMES = {words.lower(): outcome for outcome, words in OUTCOME_WORDS.items()}


def _entry(act: Action, line: PatientLine) -> Values:
    """The row as an assessment's columns."""
    it = line.casualty
    details = it.entry.model_dump(include=ENTERED, exclude_unset=True) | {MARK: line.fingerprint}
    if it.entry.tag:
        details["tag_key"] = it.entry.tag.casefold()
    return {
        "category": it.entry.category,
        "findings": {},
        "reason": REASON if it.entry.category else "Not yet triaged",
        "details": details,
        "author": act.caller.name,
        "device": act.caller.device,
        "occurred_at": it.found or it.left or it.arrived or act.at,
        "log_sequence": act.incident.sequence + 1,
    }


def _patient(
    act: Action, line: PatientLine, entry: Values, load_id: int | None, number: int | None
) -> Values:
    it = line.casualty
    patient = patient_entry.draft_patient(act, entry, it.entry.tag, number)
    if it.gone:
        patient |= register_trips.journey(line, load_id, it.entry.category)
        patient["contaminated"] = bool(it.entry.contaminated)
        patient["outcome"] = OUTCOMES.get(it.stage) if it.arrived else None
    elif it.stage in RELEASED:
        patient["released_at"], patient["disposition"] = it.left or act.at, RELEASED[it.stage]
    elif it.stage in ("in treatment", "treatment"):
        patient["admitted_at"] = patient["found_at"]
    return patient


def _add(batch: Batch, lines: Sequence[PatientLine], riding: dict[PatientLine, int]) -> None:
    entries = {line: _entry(batch.act, line) for line in lines}
    written = {line: line.casualty.ribbon for line in lines if line.casualty.ribbon}
    kept = dict(zip(written, ribbon_numbers.claim(batch.act, written.values()), strict=True))
    added = [
        _patient(batch.act, line, entry, riding.get(line), kept.get(line)) for line, entry in entries.items()
    ]
    batch.patient_ids = batch.insert(Patient, added)
    for entry, patient_id in zip(entries.values(), batch.patient_ids, strict=True):
        entry["patient_id"] = patient_id
    batch.insert(Assessment, list(entries.values()))


def _fill_in(dated: Action, patient: Patient, line: PatientLine, entry: Assessment) -> None:
    """What the paper adds is placed at the paper's time, so a later entry that is on its way outranks it."""
    for name in (*FILLED, "needs", *line.dangers):
        fact = FACTS[name]
        if value := fact.entered(Entry(entry.details)):
            held = {column: getattr(patient, column) for column in fact.blank}
            if (filled := fact.apply(held, Said(value, dated.at, dated.at))) != held:
                facts.write(patient, filled)
                about = {"subject_table": patient.__tablename__, "subject_id": patient.id}
                said = Statement(**about, fact=name, value=dict(value), **dated.stamp())
                said.incident_id = dated.incident.id
                dated.session.add(said)  # A flush for each would be too slow.


def _update(act: Action, picture: Picture, line: PatientLine, patient: Patient, load_id: int | None) -> None:
    entry, tag = Assessment(**_entry(act, line)), line.casualty.entry.tag
    if line.answer == "clash":  # It may be someone else's row, so nothing in it is taken for this patient's.
        triage.contest(triage.assessments_of(act.session, patient), entry)
        triage.attach(replace(act, at=entry.occurred_at), patient, entry)
        return
    if tag and not patient.tag:
        tags.set_tag(act, patient, tag)
    if line.answer == "paper":
        entry.occurred_at, entry.placed_at, entry.seen = act.at, act.placed_at, act.seen
    elif line.answer == "board" and patient.category:  # Kept with no colour, so that it is not asked again.
        entry.category, entry.reason = None, f"{REASON}; the color on the boards was kept"
    if line.answer or (entry.category and not patient.category):
        triage.attach(replace(act, at=line.casualty.found or patient.found_at), patient, entry)
    _fill_in(replace(act, at=entry.occurred_at, seen=None, horizon=None), patient, line, entry)
    if line.casualty.gone and patient.waiting:
        for name, value in register_trips.journey(line, load_id, patient.category).items():
            setattr(patient, name, value)
    else:
        arrived = line.casualty.arrived if arrives(line, patient) else None
        if patient.earlier_steps is None:
            register_trips.complete(picture, patient, line, arrived=arrived)
        elif arrived or (line.hospital and not patient.hospital_id):
            register_trips.say_completion(act, patient, line, arrived=arrived)


def apply(act: Action, table: Table, options: RegisterOptions) -> tuple[Batch, Imported]:
    picture = act.picture()
    reviewed = review(picture, table, options)
    result = account(table, reviewed)
    lines = [line for line in reviewed if isinstance(line, PatientLine) and line.wanted]
    _ = picture.trips, picture.aboard  # As they were before the import.
    sure = [line for line in lines if line.answer != "clash"]
    leaving = [line for line in sure if line.casualty.gone and (not line.known or line.known.waiting)]
    for hospital_id in sorted({line.hospital.id for line in sure if line.hospital}):
        loads.destination(act, hospital_id)
    batch, touched = Batch(act), []
    riding = register_trips.record_trips(batch, picture, leaving)
    _add(batch, [line for line in lines if line.fate == "add"], riding)
    for some in batches([line for line in lines if line.fate == "update"]):
        for line in some:
            if patient := line.known or tags.find_by_tag(act, line.label):
                _update(act, picture, line, patient, riding.get(line))
                touched.append(patient)
        act.session.flush()
    act.record(
        "patient.imported", summary("Paper register", result), patients=touched, undoable=undoable(lines)
    )
    return batch, result
