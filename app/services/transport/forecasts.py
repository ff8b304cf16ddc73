"""When the last red and the last patient will leave, and what more ambulances would change."""

from datetime import datetime, timedelta
from math import ceil

from app.models import Unit
from app.plans.contents import Vehicle
from app.rules.forecast import Clearance, clearance, typical_travel
from app.schemas.advice import ForecastOut, Outlook
from app.services.caching.query_cache import cached_query
from app.services.state.picture import Picture
from app.services.wording import plural
from app.vocabulary import UNTRIAGED

#: The numbers of extra ambulances that are tried.
EXTRA = (2, 5, 10)
#: An extra batch is offered only if it saves at least this many minutes more than a smaller one.
WORTH_MINUTES = 2


def _minutes_until_free(picture: Picture, unit: Unit, typical: float) -> float:
    settings, trip = picture.plan.transport, picture.trips.get(unit.id)
    if trip is None:
        return 0 if unit.arrived_at else settings.responding_minutes
    known = picture.hospitals[trip.hospital_id].destination.travel_minutes if trip.hospital_id else None
    travel = typical if known is None else known
    since = trip.ended_at or trip.departed_at or picture.expiring_now()
    legs = 1 if trip.ended_at else 2
    return max(
        0, legs * travel + settings.unloading_minutes - (picture.expiring_now() - since).total_seconds() / 60
    )


def _extra_kind(picture: Picture) -> tuple[str, Vehicle] | None:
    """The plan's ordinary ambulance: the first stretcher vehicle that its ratios ask for."""
    kinds = picture.plan.unit_kinds
    asked = [kind for ratio in picture.plan.ratios.values() if not ratio.group for kind in ratio.kinds]
    vehicles = ((kind, kinds[kind].vehicle) for kind in (*asked, *kinds))
    return next(((kind, each) for kind, each in vehicles if each and each.max_red), None)


def _at(picture: Picture, minutes: float | None) -> datetime | None:
    start = picture.expiring_now().replace(second=0, microsecond=0)
    return None if minutes is None else start + timedelta(minutes=ceil(minutes))


def _outlook(picture: Picture, extra: int, result: Clearance, *, reds: bool) -> Outlook:
    last_red = result.last_red if reds else None
    return Outlook(
        extra_ambulances=extra,
        last_red_minutes=None if last_red is None else ceil(last_red),
        last_red_at=_at(picture, last_red),
        last_patient_minutes=None if result.last_patient is None else ceil(result.last_patient),
        last_patient_at=_at(picture, result.last_patient),
    )


def _saves_enough_time(earlier: Clearance, later: Clearance) -> bool:
    pairs = ((earlier.last_red, later.last_red), (earlier.last_patient, later.last_patient))
    return any(new is not None and (old is None or old - new >= WORTH_MINUTES) for old, new in pairs)


@cached_query
def _fleet(picture: Picture, travel: float) -> list[tuple[Vehicle, float]]:
    return [
        (vehicle, _minutes_until_free(picture, unit, travel))
        for unit in picture.units_that_are("responding", "staged", "loaded", "en_route", "at_hospital")
        if (vehicle := picture.plan.unit_kinds[unit.kind].vehicle) and vehicle.advised
    ]


@cached_query
def forecast(picture: Picture) -> ForecastOut:
    settings = picture.plan.transport
    counts = picture.counts
    red, green = (counts.of(each, "scene", "treatment") for each in ("red", "green"))
    yellow = sum(counts.of(each, "scene", "treatment") for each in ("yellow", "gray", UNTRIAGED))
    living = red + yellow + green
    travel = typical_travel(settings, [line.destination for line in picture.hospitals.values()], red + yellow)
    fleet = _fleet(picture, travel)
    best = clearance(settings, fleet, red=red, yellow=yellow, green=green, travel=travel)
    present, more = _outlook(picture, 0, best, reds=red > 0), []
    extra_kind = _extra_kind(picture)
    for count in EXTRA if extra_kind and living else ():
        extra = [(extra_kind[1], settings.responding_minutes)] * count if extra_kind else []
        result = clearance(settings, [*fleet, *extra], red=red, yellow=yellow, green=green, travel=travel)
        if _saves_enough_time(best, result):
            best = result
            more.append(_outlook(picture, count, result, reds=red > 0))
    return ForecastOut(
        waiting=living,
        waiting_red=red,
        vehicles=len(fleet),
        present=present,
        with_more=more,
        kind=extra_kind[0] if extra_kind else None,
        assumptions=[
            f"The {living} now waiting can all be loaded, and no more are found. "
            "Untriaged and gray count as yellow.",
            f"{plural(len(fleet), 'vehicle')} shuttle, reds first. "
            "Units that Dispatch has not named are left out.",
            f"Loading takes {settings.loading_minutes} min, each way {travel:.0f} min "
            f"and unloading {settings.unloading_minutes} min.",
            f"Units still coming, and extra ones, reach the scene in {settings.responding_minutes} min.",
        ],
    )
