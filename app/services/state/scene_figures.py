"""How patients are moving through the scene, for Command and Medical."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from itertools import chain, product
from operator import attrgetter

from app.models import Patient
from app.rules.distribution import Layout, Site, lay_out
from app.rules.travel import bearing
from app.services.caching.query_cache import cached_query
from app.services.state.picture import Picture
from app.services.state.status_board import position
from app.vocabulary import PATIENT_STATUSES, UNTRIAGED, URGENCY, Category, PatientStatus

CHART_POINTS = 60
LONGEST_SHOWN = 12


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
    return patient.left_at


def _living_cells() -> Iterator[tuple[Category | None, PatientStatus]]:
    return ((category, status) for category in URGENCY if category != "black" for status in PATIENT_STATUSES)


@cached_query
def _at_scene(picture: Picture, category: Category | None, status: PatientStatus) -> list[Patient]:
    """Those of one colour and stage who came through the scene."""
    return [each for each in picture.cell(category, status) if not each.walk_in]


def _living(picture: Picture) -> Iterator[Patient]:
    return chain.from_iterable(_at_scene(picture, *cell) for cell in _living_cells())


def _when_all_happened(times: Iterable[datetime | None]) -> datetime | None:
    """None until every one of them has happened."""
    last = None
    for time in times:
        if time is None:
            return None
        last = max(last or time, time)
    return last


@cached_query
def _first_departure(picture: Picture) -> datetime | None:
    from_scene = (each for each in picture.transports if not each.from_hospital_id)
    return min(
        (each.departed_at for each in from_scene if each.departed_at and not each.cancelled_at),
        default=None,
    )


@cached_query
def _found_and_left(
    picture: Picture, category: Category | None, status: PatientStatus
) -> tuple[list[datetime], list[datetime]]:
    """When those of one colour and stage were found, and when they left, each in order."""
    patients = _at_scene(picture, category, status)
    left = [max(each.left_at, each.found_at) for each in patients if each.left_at]
    return sorted(map(attrgetter("found_at"), patients)), sorted(left)


@cached_query
def moments(picture: Picture) -> dict[str, datetime | None]:
    """When each thing that a benchmark can measure happened."""
    cells = [(category, status) for category in URGENCY for status in PATIENT_STATUSES]
    carried = (each for each in _living(picture) if each.category != "green" or each.trapped)
    reds = chain.from_iterable(_at_scene(picture, "red", status) for status in PATIENT_STATUSES)
    return {
        "first_patient": min(
            (found[0] for cell in cells if (found := _found_and_left(picture, *cell)[0])), default=None
        ),
        "first_departure": _first_departure(picture),
        "all_extracted": _when_all_happened(map(_extracted_at, carried)),
        "reds_transported": _when_all_happened(map(left_at, reds)),
        "all_transported": _when_all_happened(map(left_at, _living(picture))),
        "hazards_cleared": _when_all_happened([each.cleared_at for each in picture.hazards]),
    }


def benchmarks(picture: Picture) -> list[Benchmark]:
    reached = moments(picture)
    return [Benchmark(each.label, reached[each.measure]) for each in picture.plan.benchmarks]


def _extracted_at(patient: Patient) -> datetime | None:
    load = None if patient.earlier_steps else patient.transport
    return patient.admitted_at or (load.loaded_at if load else left_at(patient))


def on_scene_over_time(picture: Picture) -> list[Sample]:
    """Living patients found and not yet gone, by their present color, from opening to now or closing."""
    cells = [(category, *_found_and_left(picture, category, status)) for category, status in _living_cells()]
    cells = [(category, found, left) for category, found, left in cells if found]
    samples = []
    for moment in _chart_moments(picture, [times for _, found, left in cells for times in (found, left)]):
        living = reds = 0
        for category, found, left in cells:
            on_scene = bisect_right(found, moment) - bisect_right(left, moment)
            living += on_scene
            if category == "red":
                reds += on_scene
        samples.append(Sample(moment, living, reds))
    return samples


def _chart_moments(picture: Picture, sorted_times: list[list[datetime]]) -> list[datetime]:
    """Evenly spaced across the incident, and across any of these times that lie outside it."""
    firsts = [times[0] for times in sorted_times if times]
    lasts = [times[-1] for times in sorted_times if times]
    start = min([picture.incident.opened_at, *firsts])
    # Whole minutes keep the chart still between changes.
    until = picture.incident.closed_at or picture.expiring_now().replace(second=0, microsecond=0)
    end = max([until, start, *lasts])
    return [start + (end - start) * (step / CHART_POINTS) for step in range(CHART_POINTS + 1)]


def series(samples: list[Sample]) -> tuple[list[int], list[int]]:
    return [each.patients for each in samples], [each.reds for each in samples]


@cached_query
def _places(picture: Picture, category: Category | None, status: PatientStatus) -> dict[str | None, int]:
    """How many of one color and stage are at each place. A place's name is looked up once."""
    where = attrgetter("area_id", "location")
    patients = picture.cell(category, status)
    examples = {where(each): each for each in patients}
    places: Counter[str | None] = Counter()
    for key, count in Counter(map(where, patients)).items():
        places[picture.place_of(examples[key])] += count
    return places


def by_location(picture: Picture) -> list[tuple[str, Counter[str]]]:
    """Where the waiting patients are, the place with the most reds first."""
    spellings: dict[str, str] = {}
    places: dict[str, Counter[str]] = defaultdict(Counter)
    statuses: tuple[PatientStatus, ...] = ("scene", "treatment")
    for category, status in product(URGENCY, statuses):
        for name, count in _places(picture, category, status).items():
            place = name or "No location given"
            places[spellings.setdefault(place.casefold(), place)][category or UNTRIAGED] += count
    return sorted(places.items(), key=lambda item: (-item[1]["red"], -item[1].total(), item[0]))


def distribution(picture: Picture) -> Layout:
    scene = position(picture.incident)
    sites = []
    for hospital_id, line in picture.hospitals.items():
        there = position(line.hospital)
        direction = bearing(scene, there) if scene and there else None
        sites.append(Site(hospital_id, direction, line.destination.travel_minutes))
    return lay_out(sites)


@cached_query
def longest_waiting(picture: Picture, category: Category, status: PatientStatus) -> list[Patient]:
    """The first few of one colour and stage to be found."""
    return sorted(picture.cell(category, status), key=attrgetter("found_at"))[:LONGEST_SHOWN]


@cached_query
def longest_waits(picture: Picture) -> list[Patient]:
    """Reds, then yellows."""
    colours: tuple[Category, ...] = ("red", "yellow")
    both = (
        [*longest_waiting(picture, each, "scene"), *longest_waiting(picture, each, "treatment")]
        for each in colours
    )
    return [patient for each in both for patient in sorted(each, key=attrgetter("found_at"))][:LONGEST_SHOWN]
