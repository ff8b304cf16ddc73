"""Feeds the incident's state to the rules about things left too long."""

from collections.abc import Iterator
from datetime import datetime
from itertools import chain
from operator import itemgetter

from app import clock
from app.models import Patient
from app.rules import alerts
from app.rules.alerts import Aged, Alert, Waiter
from app.services.caching.query_cache import FAR_FUTURE, MINUTE, SWEEP, remembered
from app.services.state.picture import Picture
from app.vocabulary import URGENCY, Category, Role

#: Who is told when this role leaves a request unanswered. Each of them can open that role's board.
CHASERS: dict[Role, tuple[Role, ...]] = {
    "dispatch": ("command",),
    "command": ("command",),
    "medical": ("medical", "command"),
}


def triage_stamp(patient: Patient) -> str:
    return f"{patient.id}-{patient.triaged_at.timestamp() if patient.triaged_at else 0:.3f}"


class _Descriptions(dict[Patient, tuple[Waiter, datetime]]):
    """Each holds until its patient next passes one of the plan's limits, which is all that the rules ask."""

    def __init__(self, picture: Picture) -> None:
        self.plan, self.areas = picture.plan, picture.area_names

    __eq__ = object.__eq__

    def describe(self, patient: Patient, now: datetime) -> tuple[Waiter, datetime]:
        limits = self.plan.alerts
        starts = (
            (patient.found_at, limits.idle_minutes),
            (patient.found_at, limits.red_wait_minutes),
            (patient.tourniquet_at, limits.tourniquet_minutes),
            (patient.triaged_at, limits.retriage_minutes.get(patient.category, 0) if patient.category else 0),
        )
        ahead = (due for start, minutes in starts if start and (due := start + MINUTE * minutes) > now)
        waiter = _waiter(now, self.areas, self.plan.areas["treatment"], patient)
        described = self[patient] = waiter, min(ahead, default=FAR_FUTURE)
        return described


@remembered
def _descriptions(picture: Picture) -> _Descriptions:
    picture.expire(picture.instant + SWEEP)  # Or it would keep every row that there has ever been.
    return _Descriptions(picture)


@remembered
def _waiters(picture: Picture, category: Category | None) -> list[Waiter]:
    known, now = _descriptions(picture), picture.instant
    described = [
        found if (found := known.get(each)) and now < found[1] else known.describe(each, now)
        for each in picture.waiting_as(category)
    ]
    picture.expire(min(map(itemgetter(1), described), default=FAR_FUTURE))
    return [*map(itemgetter(0), described)]


@remembered
def _past_a_limit(picture: Picture, category: Category | None) -> list[Waiter]:
    limit = picture.plan.alerts.retriage_minutes.get(category, 0) if category else 0
    return [
        each for each in _waiters(picture, category) if each.tourniquet or 0 < limit <= (each.triaged or 0)
    ]


@remembered
def _reds(picture: Picture, idle_units: int) -> list[Alert]:
    return list(alerts.reds_waiting(picture.plan.alerts, _waiters(picture, "red"), idle_units=idle_units))


@remembered
def _care(picture: Picture) -> list[Alert]:
    late = [each for category in URGENCY for each in _past_a_limit(picture, category)]
    return list(alerts.care_overdue(picture.plan.alerts, late))


def _waiter(now: datetime, areas: dict[int, str], treatment: str, patient: Patient) -> Waiter:
    def ago(moment: datetime | None) -> int | None:
        return clock.minutes_between(moment, now) if moment else None

    place = (
        areas[patient.area_id] if patient.area_id else treatment if patient.admitted_at else patient.location
    )
    return Waiter(
        id=patient.id,
        label=patient.label,
        category=patient.category,
        place=place or "the scene",
        waited=ago(patient.found_at) or 0,
        triaged=ago(patient.triaged_at),
        triage_stamp=triage_stamp(patient),
        tourniquet=ago(patient.tourniquet_at) if patient.category != "black" else None,
        in_treatment=patient.admitted_at is not None,
        loadable=not (patient.trapped or patient.contaminated),
    )


def overdue(picture: Picture) -> Iterator[Alert]:
    if picture.incident.closed_at:
        return
    plan = picture.plan
    waiters = [*chain.from_iterable(_waiters(picture, each) for each in URGENCY)]
    vehicles = (plan.unit_kinds[unit.kind].vehicle for unit in picture.queue)
    idle = sum(bool(each and each.advised and each.max_red) for each in vehicles)
    yield from _reds(picture, idle)
    yield from _care(picture)
    behind = [unit for unit in picture.queue if not unit.called_up_at]
    yield from alerts.loading_zone_empty(
        plan.alerts,
        waiters,
        in_zone=len(picture.queue) - len(behind) + len(picture.units_that_are("loaded")),
        next_up=(behind[0].id, behind[0].call_sign) if behind else None,
        trips=len(picture.transports),
    )
    if any(each.category != "black" for each in waiters):
        yield from alerts.reports_stale(plan.transport.report_stale_minutes, _reports(picture))
    for role, boards in CHASERS.items():
        late = plan.transport.request_late_minutes
        yield from alerts.requests_unanswered(late, _requests(picture, role), by=role, boards=boards)


@remembered
def _reports(picture: Picture) -> list[Aged]:
    return [
        Aged(hospital_id, f"{at.timestamp():.0f}", line.hospital.name, clock.minutes_between(at, picture.now))
        for hospital_id, line in picture.hospitals.items()
        if (at := line.figures_at) and line.destination.status == "open"
    ]


def _requests(picture: Picture, role: Role) -> list[Aged]:
    return [
        Aged(
            each.request.id,
            role,
            f"{each.unfilled} × {each.label}",
            clock.minutes_between(each.since, picture.now),
        )
        for each in picture.orders
        if each.status in ("proposed", "requested") and (each.request.awaiting or "dispatch") == role
    ]
