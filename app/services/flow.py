"""How patients are moving through the scene, for Command and Medical."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import datetime

from app.models import Patient
from app.rules.distribution import Layout, Site, lay_out
from app.rules.travel import bearing
from app.services.picture import Picture
from app.services.status_board import position
from app.vocabulary import UNTRIAGED

CHART_POINTS = 60


@dataclass(frozen=True)
class Benchmark:
    label: str
    reached_at: datetime | None


@dataclass(frozen=True)
class Sample:
    at: datetime
    patients: int
    reds: int


def left_at(patient: Patient) -> datetime | None:
    departed = patient.transport.departed_at if patient.transport else None
    return departed or patient.arrived_at or patient.released_at


def _living(picture: Picture) -> list[Patient]:
    return [patient for patient in picture.patients if patient.category != "black" and not patient.walk_in]


def _last(times: list[datetime | None]) -> datetime | None:
    """When the last one happened, provided that all have."""
    done = [time for time in times if time]
    return max(done) if done and len(done) == len(times) else None


def moments(picture: Picture) -> dict[str, datetime | None]:
    """When each thing that a benchmark can measure happened."""
    living = _living(picture)
    departures = [
        each.departed_at for each in picture.transports if each.departed_at and not each.cancelled_at
    ]
    carried = [each for each in living if each.category != "green" or each.trapped]
    return {
        "first_patient": min((each.found_at for each in picture.patients if not each.walk_in), default=None),
        "first_departure": min(departures, default=None),
        "all_extracted": _last([_extracted_at(each) for each in carried]),
        "reds_transported": _last([left_at(each) for each in living if each.category == "red"]),
        "all_transported": _last([left_at(each) for each in living]),
        "hazards_cleared": _last([each.cleared_at for each in picture.hazards]),
    }


def benchmarks(picture: Picture) -> list[Benchmark]:
    reached = moments(picture)
    return [Benchmark(each.label, reached[each.measure]) for each in picture.plan.benchmarks]


def _extracted_at(patient: Patient) -> datetime | None:
    return patient.admitted_at or (patient.transport.loaded_at if patient.transport else left_at(patient))


def on_scene_over_time(picture: Picture) -> list[Sample]:
    """Living patients found and not yet gone, by their present colour, from opening to now or closing."""
    stays = [(each.found_at, left_at(each), each.category == "red") for each in _living(picture)]
    times = [moment for found, left, _ in stays for moment in (found, left) if moment]
    start = min([picture.incident.opened_at, *times])
    # Whole minutes keep the chart still between changes.
    end = max([picture.incident.closed_at or picture.now.replace(second=0, microsecond=0), start, *times])
    samples = []
    for step in range(CHART_POINTS + 1):
        at = start + (end - start) * (step / CHART_POINTS)
        reds = [red for found, left, red in stays if found <= at and (left is None or left > at)]
        samples.append(Sample(at, len(reds), sum(reds)))
    return samples


def by_location(picture: Picture) -> list[tuple[str, Counter[str]]]:
    """Where the waiting patients are, the place with the most reds first."""
    spellings: dict[str, str] = {}
    places: dict[str, Counter[str]] = defaultdict(Counter)
    for patient in picture.waiting:
        place = picture.place_of(patient) or "No location given"
        places[spellings.setdefault(place.casefold(), place)][patient.category or UNTRIAGED] += 1
    return sorted(places.items(), key=lambda item: (-item[1]["red"], -item[1].total(), item[0]))


def distribution(picture: Picture) -> Layout:
    scene = position(picture.incident)
    sites = []
    for hospital_id, line in picture.hospitals.items():
        there = position(line.hospital)
        direction = bearing(scene, there) if scene and there else None
        sites.append(Site(hospital_id, direction, line.destination.travel_minutes))
    return lay_out(sites)
