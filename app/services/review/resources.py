"""Hospitals against their offers, and requests against arrivals."""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime
from statistics import median_low

from app import clock
from app.models import HospitalReport, Patient
from app.rules.capacity import NON_CRITICAL, place_colour
from app.schemas.review import HospitalLoad, Load, Point, Supplied
from app.services.review.times import running_totals
from app.services.state import former_stays, shared_hospitals
from app.services.state.picture import Picture
from app.services.state.status_board import Sent, ever_sent_to
from app.vocabulary import COLOURS, Category


def _load(colours: tuple[Category, ...], reports: list[HospitalReport], patients: list[Sent]) -> Load:
    """A report gives places free at that moment, so the room in all includes those already arrived."""
    sent = [each for each in patients if place_colour(each.category) in colours]
    rooms = [
        free + sum(each.arrived_at is not None and each.arrived_at <= report.reported_at for each in sent)
        for report in reports
        if (free := report.non_critical if colours[1:] else getattr(report, colours[0])) is not None
    ]
    return Load(
        places="non-critical" if colours[1:] else colours[0], offered=max(rooms, default=None), sent=len(sent)
    )


def _first_hospital(patient: Patient) -> int | None:
    return next((each.hospital_id for each in patient.journey()), None)


def hospital_loads(picture: Picture) -> list[HospitalLoad]:
    found = []
    reported = shared_hospitals.reports_by_hospital(picture)
    walk_ins = Counter(_first_hospital(each) for each in picture.anyone_with("walk_in"))
    deaths = Counter(each.hospital_id for each in picture.anyone_with("died") if each.arrived_at)
    for hospital_id, line in picture.hospitals.items():
        reports = reported[hospital_id]
        patients = ever_sent_to(picture, hospital_id)
        pooled = all(line.destination.places[each].shared for each in NON_CRITICAL)
        groups: list[tuple[Category, ...]] = (
            [("red",), NON_CRITICAL] if pooled else [(each,) for each in COLOURS]
        )
        found.append(
            HospitalLoad(
                hospital_id=hospital_id,
                name=line.hospital.name,
                total_sent=line.total_sent,
                walk_ins=walk_ins[hospital_id],
                deaths=deaths[hospital_id],
                sent_on=len(former_stays.sent_on_by(picture, hospital_id)),
                loads=[_load(colours, reports, patients) for colours in groups],
            )
        )
    return found


def supplied(picture: Picture) -> list[Supplied]:
    found = []
    for kind in picture.plan.unit_kinds:
        orders = [each for each in picture.orders if each.request.kind == kind]
        took = [
            clock.minutes_between(order.request.requested_at, unit.arrived_at)
            for order in orders
            for unit in order.units
            if unit.arrived_at
        ]
        unasked = sum(
            each.kind == kind and not each.request_id and bool(each.arrived_at) for each in picture.units
        )
        if (requested := sum(each.asked for each in orders)) or unasked:
            found.append(
                Supplied(
                    kind=kind,
                    label=picture.plan.kind_label(kind),
                    requested=requested,
                    arrived=len(took),
                    unasked=unasked,
                    median_minutes=median_low(took) if took else None,
                )
            )
    return found


def supply(picture: Picture, moments: Sequence[datetime]) -> list[Point]:
    orders = picture.orders
    events = {
        "requested": [order.request.requested_at for order in orders for _ in range(order.asked)],
        "arrived": [unit.arrived_at for order in orders for unit in order.units if unit.arrived_at],
    }
    return running_totals(events, moments)
