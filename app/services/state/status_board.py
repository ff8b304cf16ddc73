"""The hospital status board: what each hospital offered, was sent and has left."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta

from app import clock
from app.models import Hospital, HospitalReport, Incident, Listing, Patient
from app.rules import travel
from app.rules.capacity import NON_CRITICAL, Places, count_places, counts_against, place_colour
from app.rules.loads import Destination
from app.services.caching.query_cache import cached_query
from app.services.state import former_stays, shared_hospitals
from app.services.state.former_stays import FormerStay
from app.services.state.records import Records
from app.vocabulary import COLOURS, Category

#: Someone who has taken a place. Sending them on frees it no more than an outcome does.
Sent = Patient | FormerStay
#: The patients sent, by hospital and colour of place.
Arrivals = dict[tuple[int | None, Category | None], list[Sent]]


@dataclass(frozen=True)
class Line:
    hospital: Hospital
    destination: Destination
    #: The report that closed or diverted it, or else the latest. Each colour's figure has its own time.
    report: HospitalReport | None
    #: From the latest report.
    note: str | None
    disaster_plan: bool
    #: The time of the oldest figure or status still in use.
    figures_at: datetime | None
    stale: bool
    total_sent: int
    #: When it last gave a figure or a status.
    answered_at: datetime | None

    def answered_since(self, moment: datetime) -> bool:
        return self.answered_at is not None and self.answered_at >= moment


def lines(records: Records, *, without: Collection[int] = ()) -> dict[int, Line]:
    """By hospital id, nearest first. `without` names patients to leave out of the counts."""
    found = [
        line_without(records, each, without) if without else line_of(records, each)
        for each in _hospitals(records)
    ]
    found.sort(key=lambda line: (_minutes(line.destination), line.hospital.name.casefold()))
    return {line.hospital.id: line for line in found}


def line_without(records: Records, hospital_id: int, without: Collection[int]) -> Line:
    arrivals: Arrivals = defaultdict(list)
    ours = ever_sent_to(records, hospital_id)
    for patient in ours + _sent_by_others_to(records, hospital_id):
        if patient.id not in without:
            arrivals[hospital_id, place_colour(patient.category)].append(patient)
    hospital, listing, reports = _facts(records, hospital_id)
    return _line(records, hospital, listing, reports, arrivals, len(ours))


def line_on_or_off_board(records: Records, hospital: Hospital) -> Line:
    if hospital.id in _hospitals(records):
        return line_without(records, hospital.id, ())
    reports = shared_hospitals.reports_by_hospital(records).get(hospital.id, [])
    return _line(records, hospital, None, reports, defaultdict(list), 0)


@cached_query
def line_of(records: Records, hospital_id: int) -> Line:
    return line_without(records, hospital_id, ())


@cached_query
def _facts(records: Records, hospital_id: int) -> tuple[Hospital, Listing | None, list[HospitalReport]]:
    return (
        _hospitals(records)[hospital_id],
        _listings(records).get(hospital_id),
        shared_hospitals.reports_by_hospital(records)[hospital_id],
    )


@cached_query
def _listings(records: Records) -> dict[int, Listing]:
    return {listing.hospital_id: listing for listing in records.rows(Listing)}


def _by_hospital(patients: Iterable[Patient]) -> dict[int, list[Patient]]:
    found = defaultdict(list)
    for patient in patients:
        if patient.hospital_id:
            found[patient.hospital_id].append(patient)
    return found


@cached_query
def _sent(records: Records) -> dict[int, list[Patient]]:
    return _by_hospital(records.moved)


@cached_query
def sent_to(records: Records, hospital_id: int) -> list[Patient]:
    return _sent(records).get(hospital_id, [])


def ever_sent_to(records: Records, hospital_id: int) -> list[Sent]:
    """Those who are there or on the way, and those whom it has sent on."""
    return [*sent_to(records, hospital_id), *former_stays.sent_on_by(records, hospital_id)]


@cached_query
def _sent_by_others(records: Records) -> dict[int, list[Sent]]:
    patients = shared_hospitals.sent_by_others(records)
    present, former = _by_hospital(patients), former_stays.by_hospital(patients)
    return {key: [*present[key], *former[key]] for key in {*present, *former}}


@cached_query
def _sent_by_others_to(records: Records, hospital_id: int) -> list[Sent]:
    return _sent_by_others(records).get(hospital_id, [])


def _minutes(destination: Destination) -> float:
    return float("inf") if destination.travel_minutes is None else destination.travel_minutes


@cached_query
def _named(records: Records) -> set[int]:
    used = {each.hospital_id for each in records.transports if each.hospital_id}
    return {*_listings(records), *_sent(records), *former_stays.everywhere(records), *used}


@cached_query
def _hospitals(records: Records) -> dict[int, Hospital]:
    ids, drill = _named(records), records.incident.drill
    return {
        each.id: each
        for each in records.read_hospitals(ids)
        if each.id in ids or drill or not each.drill_only
    }


def _places(
    hospital_id: int, colour: Category, reports: list[HospitalReport], arrivals: Arrivals
) -> tuple[Places, list[Sent]]:
    """By the latest figure for this colour, with the patients who count against it."""
    offered, reported_at, shared = None, None, False
    for report in reports:
        shared = colour in NON_CRITICAL and report.non_critical is not None
        if (offered := report.non_critical if shared else getattr(report, colour)) is not None:
            reported_at = report.reported_at
            break
    sent = [
        patient for each in (NON_CRITICAL if shared else (colour,)) for patient in arrivals[hospital_id, each]
    ]
    places = count_places(offered, reported_at, (each.arrived_at for each in sent), shared=shared)
    return places, [each for each in sent if counts_against(reported_at, each.arrived_at)]


def _due(records: Records, now: datetime, patient: Sent, travel_minutes: float | None) -> float:
    """Whole minutes from now, so that advice does not waver from one second to the next."""
    settings = records.plan.transport
    trip = settings.unknown_travel_minutes if travel_minutes is None else travel_minutes
    if patient.arrived_at:
        return -clock.minutes_between(patient.arrived_at, now)
    # Another incident's loads are not read: its patients are taken to be a whole trip away.
    load = patient.transport if isinstance(patient, Patient) else None
    if load and load.departed_at and load.incident_id == records.incident.id:
        return max(0, trip - clock.minutes_between(load.departed_at, now))
    return trip


def position(place: Incident | Hospital) -> travel.Point | None:
    return None if place.latitude is None or place.longitude is None else (place.latitude, place.longitude)


def _line(
    records: Records,
    hospital: Hospital,
    listing: Listing | None,
    reports: list[HospitalReport],
    arrivals: Arrivals,
    total_sent: int,
) -> Line:
    now = records.expiring_now()
    latest = reports[0] if reports else None
    stated = next((each for each in reports if each.status), None)
    status = (stated.status if stated else None) or "open"
    report = latest if status == "open" else stated
    counted = {colour: _places(hospital.id, colour, reports, arrivals) for colour in COLOURS}
    places = {colour: each for colour, (each, _) in counted.items()}
    typed = listing.travel_minutes if listing else None
    scene, there = position(records.incident), position(hospital)
    estimate = travel.road_minutes(scene, there) if typed is None and scene and there else None
    destination = Destination(
        id=hospital.id,
        name=hospital.name,
        trauma_level=hospital.trauma_level,
        pediatric_trauma_level=hospital.pediatric_trauma_level,
        pediatric_only=hospital.pediatric_only,
        helipad=hospital.helipad,
        capabilities=tuple(hospital.capabilities),
        shelter=hospital.kind == "shelter",
        status=status,
        places=places,
        travel_minutes=estimate or typed,
        travel_estimated=estimate is not None,
        due={
            colour: [_due(records, now, each, estimate or typed) for each in sent]
            for colour, (_, sent) in counted.items()
        },
    )
    times = [each.reported_at for each in places.values() if each.reported_at]
    figures_at = min(times, default=report.reported_at if report else None)
    fresh_for = timedelta(minutes=records.plan.transport.report_stale_minutes)
    return Line(
        hospital=hospital,
        destination=destination,
        report=report,
        note=latest.note if latest else None,
        disaster_plan=next((each.disaster_plan for each in reports if each.disaster_plan is not None), False),
        figures_at=figures_at,
        stale=figures_at is not None and now - figures_at >= fresh_for,
        total_sent=total_sent,
        answered_at=max([*times, *([stated.reported_at] if stated else [])], default=None),
    )
