"""A decision lapses with its evidence.

Each decision keeps the facts that it was made on, and they are compared with the present ones on reading. So
nothing that changes a patient or a report has to know of decisions, and undoing the change brings one back.
"""

from collections.abc import Mapping
from typing import Any

from sqlalchemy import select

from app.models import LogEntry, MatchDecision, Mention, MissingPerson, Patient, ReportPair
from app.rules.evidence import what_changed
from app.rules.likeness import Person
from app.services.caching.query_cache import cached_query
from app.services.reunification.whereabouts import person_of
from app.services.state.picture import Picture

#: In a decision's evidence, why it had lapsed when identities were erased. Afterward nothing would show it.
LAPSED = "lapsed"


def sought(report: MissingPerson) -> Person:
    return Person(report.name, report.description, report.age_years)


def _merged_ids(picture: Picture, patient: Patient) -> list[int]:
    return [patient.id, *(each.merged_id for each in picture.aliases[patient.id] if each.merged_id)]


def match_evidence(picture: Picture, report: MissingPerson, patient: Patient) -> dict[str, Any]:
    return {
        "report": sought(report)._asdict(),
        "patient": person_of(patient)._asdict(),
        "record_ids": _merged_ids(picture, patient),
        "sequence": picture.incident.sequence,
    }


def pair_evidence(first: MissingPerson, second: MissingPerson) -> dict[str, Any]:
    return {"first": sought(first)._asdict(), "second": sought(second)._asdict()}


@cached_query
def _decided_ids(picture: Picture) -> set[int]:
    found = (picture.find(Patient, row.patient_id) for row in picture.rows(MatchDecision))
    return {each for patient in found if patient for each in _merged_ids(picture, patient)}


@cached_query
def _last_splits(picture: Picture) -> dict[int, int]:
    """By record that has a decision, the last log entry that split it in two and has not been undone."""
    if not (ids := _decided_ids(picture)):
        return {}
    session = picture.uncached_session()
    entries = select(Mention.patient_id, LogEntry.sequence, LogEntry.action, LogEntry.undoes).join(LogEntry)
    wanted = Mention.patient_id.in_(ids), LogEntry.action.in_(("patient.split", "log.undone"))
    rows = session.execute(entries.where(*wanted).order_by(LogEntry.sequence.desc())).all()
    undone: set[int | None] = set()
    splits: dict[int, int] = {}
    for patient_id, sequence, action, undoes in rows:
        if sequence not in undone:
            undone.add(undoes)
            if action == "patient.split":
                splits.setdefault(patient_id, sequence)
    return splits


def _report_changed(then: Mapping[str, Any], report: MissingPerson) -> str | None:
    fact = what_changed(Person(**then), sought(report))
    return fact and f"the {fact} in report {report.id} changed"


def of_match(picture: Picture, decision: MatchDecision) -> str | None:
    """Why this decision no longer stands, in words that name nobody. None if it stands."""
    patient, then = picture.find(Patient, decision.patient_id), decision.evidence
    if patient is None:
        return "its record was taken back"
    if then is None:
        return None
    if LAPSED in then:
        return str(then[LAPSED])
    ids, splits = _merged_ids(picture, patient), _last_splits(picture)
    if not {*then["record_ids"]} <= {*ids} or any(splits.get(each, 0) > then["sequence"] for each in ids):
        return f"record {patient.number} proved to be two people"
    if fact := what_changed(Person(**then["patient"]), person_of(patient)):
        return f"the {fact} on record {patient.number} changed"
    return _report_changed(then["report"], picture.get(MissingPerson, decision.missing_person_id))


def of_pair(picture: Picture, pair: ReportPair) -> str | None:
    then = pair.evidence
    return (
        then.get(LAPSED)
        or _report_changed(then["first"], picture.get(MissingPerson, pair.first_id))
        or _report_changed(then["second"], picture.get(MissingPerson, pair.second_id))
    )


def every_lapse(picture: Picture) -> list[tuple[MatchDecision | ReportPair, str]]:
    """Each decision whose facts have changed, and why."""
    found: list[tuple[MatchDecision | ReportPair, str | None]] = [
        *((each, of_match(picture, each)) for each in picture.rows(MatchDecision)),
        *((each, of_pair(picture, each)) for each in picture.rows(ReportPair)),
    ]
    return [(decision, why) for decision, why in found if why]
