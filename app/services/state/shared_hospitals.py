"""What other incidents have sent to this one's hospitals, and have heard from them.

A closed incident reads this from the copy that it kept at closing, so its figures stand still.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import Any, TypeVar

from app.models import Closing, HospitalReport, IncidentRow, Patient, Transport
from app.rules.capacity import NON_CRITICAL, place_colour
from app.rules.statements import Said, in_order
from app.services.caching import frozen_rows
from app.services.caching.query_cache import cached_query
from app.services.state.concurrent_incidents import Concurrent, concurrent
from app.services.state.records import Records
from app.services.storage.change_recorder import revive, snapshot

R = TypeVar("R", bound=IncidentRow)

#: The columns that are copied at closing. A note is left out, since erasing its incident could not reach it.
_COPIED: dict[type[IncidentRow], tuple[str, ...]] = {
    Patient: ("hospital_id", "category", "arrived_at", "earlier_steps"),
    HospitalReport: (
        *("hospital_id", "red", "yellow", "green", "non_critical"),
        *("status", "disaster_plan", "reported_by", "reported_at"),
    ),
}
_CAUTION = {"closed": 2, "diverting": 1}


@cached_query
def sharing_incidents(records: Records) -> list[int]:
    """The other real incidents that ran at the same time as this one. A drill shares with none."""
    return [each.id for each in concurrent(records)]


@cached_query
def reports_by_hospital(records: Records) -> dict[int, list[HospitalReport]]:
    """The one that happened last comes first."""
    reports = defaultdict(list)
    for report in reversed(_in_order([*records.rows(HospitalReport), *_heard_by_others(records)])):
        reports[report.hospital_id].append(report)
    return reports


def _in_order(reports: Iterable[HospitalReport]) -> list[HospitalReport]:
    """Of two people's reports at the same instant, the one that offers less stands."""

    def caution(said: Said) -> int:
        report = said.value["report"]
        offered: int = sum(filter(None, (report.red, report.yellow, report.green, report.non_critical)))
        return _CAUTION.get(report.status, 0) * 1_000_000 - offered

    said = (
        Said({"report": each}, each.reported_at, each.reported_at, each.reported_by, serial=each.id)
        for each in reports
    )
    return [each.value["report"] for each in in_order(said, caution)]


def _heard_by_others(records: Records) -> list[HospitalReport]:
    if (kept := _kept(records, HospitalReport)) is not None:
        return kept
    return [
        each
        for other in concurrent(records)
        for each in records.read_reports_of(other.id)
        if other.shares(each.reported_at)
        if each.reported_at <= (records.incident.closed_at or each.reported_at)
    ]


def sent_by_others(records: Records) -> list[Patient]:
    """Other incidents' patients who are at a hospital or bound for one."""
    if (kept := _kept(records, Patient)) is not None:
        return kept
    return [
        patient
        for other in concurrent(records)
        for patient in records.read_sent_by(other.id)
        if _takes_a_place(records, other, patient)
    ]


def _sent_at(patient: Patient) -> datetime:
    return patient.transport.loaded_at if patient.transport else patient.found_at


def _takes_a_place(records: Records, other: Concurrent, patient: Patient) -> bool:
    until = records.incident.closed_at
    if (other.since and _sent_at(patient) < other.since) or (until and _sent_at(patient) > until):
        return False
    if patient.arrived_at or other.closed_at is None:
        return True
    # Nobody will confirm them now. A figure given since their incident closed allows for them.
    color = place_colour(patient.category) or "yellow"
    return not any(
        getattr(each, color) is not None or (color in NON_CRITICAL and each.non_critical is not None)
        for each in reports_by_hospital(records).get(patient.hospital_id or 0, ())
        if each.reported_at > other.closed_at
    )


def sent_anyone_since(records: Records, moment: datetime) -> bool:
    return any(_sent_at(each) >= moment for each in records.moved)


def to_keep(records: Records) -> dict[str, Any]:
    """For `Closing.shared`."""

    def copies(model: type[R], rows: Iterable[R]) -> list[dict[str, Any]]:
        return [{name: whole[name] for name in _COPIED[model]} for whole in map(snapshot, rows)]

    reports = _in_order(_heard_by_others(records))
    return {
        Patient.__tablename__: copies(Patient, sent_by_others(records)),
        HospitalReport.__tablename__: copies(HospitalReport, reports),
    }


@cached_query
def _copy(records: Records) -> Mapping[str, Any] | None:
    if records.incident.closed_at is None or records.alone:
        return None
    return next((each.shared for each in records.rows(Closing) if each.reopened_at is None), None)


@cached_query
def _kept(records: Records, model: type[Any]) -> list[Any] | None:
    """The copied rows. Their ids are negative, so that none is taken for a row of this incident."""
    if (copy := _copy(records)) is None:
        return None
    rows, blank = copy[model.__tablename__], frozen_rows.defaults(model)
    return [
        frozen_rows.frozen_row(model, blank | revive(model, each) | {"id": number}, {Transport: {}})
        for number, each in enumerate(rows, -len(rows))
    ]
