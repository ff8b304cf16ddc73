"""Feeds the incident's state to the rules about things left too long."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from itertools import chain
from typing import NamedTuple

from app import clock
from app.models import Patient
from app.rules import alerts
from app.rules.alerts import Aged, Alert, Waiter
from app.services.caching.query_cache import FAR_FUTURE, MINUTE, UNUSED_KEPT_FOR, cached_query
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


class _KeptWaiter(NamedTuple):
    waiter: Waiter
    #: When the patient next passes one of the plan's limits. Until then the rules treat them the same.
    good_until: datetime


class _WaiterCache:
    """Describes a patient for the rules again only when they pass a limit, or their row changes."""

    def __init__(self, picture: Picture) -> None:
        self._plan, self._areas = picture.plan, picture.area_names
        self._kept: dict[Patient, _KeptWaiter] = {}

    def get(self, patient: Patient, now: datetime) -> _KeptWaiter:
        kept = self._kept.get(patient)
        if kept is None or now >= kept.good_until:
            waiter = _waiter(now, self._areas, self._plan.areas["treatment"], patient)
            kept = self._kept[patient] = _KeptWaiter(waiter, self._next_limit(patient, now))
        return kept

    def _next_limit(self, patient: Patient, now: datetime) -> datetime:
        limits = self._plan.alerts
        timers = (
            (patient.found_at, limits.idle_minutes),
            (patient.found_at, limits.red_wait_minutes),
            (patient.tourniquet_at, limits.tourniquet_minutes),
            (patient.triaged_at, limits.retriage_minutes.get(patient.category, 0) if patient.category else 0),
        )
        ends = (start + MINUTE * minutes for start, minutes in timers if start)
        return min((end for end in ends if end > now), default=FAR_FUTURE)


@cached_query
def _waiter_cache(picture: Picture) -> _WaiterCache:
    picture.queries.keep_until(picture.as_of + UNUSED_KEPT_FOR)  # Or it would hold every old row forever.
    return _WaiterCache(picture)


@cached_query
def _waiters(picture: Picture, category: Category | None) -> list[Waiter]:
    cache, now = _waiter_cache(picture), picture.as_of
    kept = [cache.get(patient, now) for patient in picture.waiting_as(category)]
    picture.queries.keep_until(min((each.good_until for each in kept), default=FAR_FUTURE))
    return [each.waiter for each in kept]


@cached_query
def _past_a_limit(picture: Picture, category: Category | None) -> list[Waiter]:
    limit = picture.plan.alerts.retriage_minutes.get(category, 0) if category else 0
    return [
        each for each in _waiters(picture, category) if each.tourniquet or 0 < limit <= (each.triaged or 0)
    ]


@cached_query
def _reds(picture: Picture, idle_units: int) -> list[Alert]:
    return list(alerts.reds_waiting(picture.plan.alerts, _waiters(picture, "red"), idle_units=idle_units))


@cached_query
def _care(picture: Picture) -> list[Alert]:
    late = [each for category in URGENCY for each in _past_a_limit(picture, category)]
    return list(alerts.care_overdue(picture.plan.alerts, [*late, *_riding_with_tourniquets(picture)]))


@cached_query
def _riding_with_tourniquets(picture: Picture) -> list[Waiter]:
    """A tourniquet's time runs on in a vehicle, where nobody is asked to re-triage."""
    cache, now = _waiter_cache(picture), picture.as_of
    riders = (each for each in picture.anyone_with("tourniquet_at") if each.status in ("loaded", "en_route"))
    kept = [cache.get(each, now) for each in riders]
    picture.queries.keep_until(min((each.good_until for each in kept), default=FAR_FUTURE))
    return [replace(each.waiter, triaged=None) for each in kept]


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
    vehicles = (
        plan.unit_kinds[unit.kind].vehicle for unit in picture.queue if unit.id not in picture.busy_elsewhere
    )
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


@cached_query
def _reports(picture: Picture) -> list[Aged]:
    return [
        Aged(
            hospital_id,
            f"{at.timestamp():.0f}",
            line.hospital.name,
            clock.minutes_between(at, picture.expiring_now()),
        )
        for hospital_id, line in picture.hospitals.items()
        if (at := line.figures_at) and line.destination.status == "open"
    ]


def _requests(picture: Picture, role: Role) -> list[Aged]:
    return [
        Aged(
            each.request.id,
            role,
            f"{each.unfilled} × {each.label}",
            clock.minutes_between(each.since, picture.expiring_now()),
        )
        for each in picture.orders
        if each.status in ("proposed", "requested") and (each.request.awaiting or "dispatch") == role
    ]
