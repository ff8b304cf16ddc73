"""The demo's scenario, and its hospitals and patients as inputs to the services."""

from random import Random

from app.schemas.hospitals import HospitalFacts, HospitalIn, ReportIn
from app.schemas.patients import PatientIn
from app.services.drills.cards import deal
from app.services.drills.library import builtin_scenarios

SCENARIO_ID = "train_collision"
SCENARIO = builtin_scenarios()[SCENARIO_ID]

SCENE = (40.0, -100.0)
HOSPITALS = [
    (
        HospitalIn(**each.model_dump(include=set(HospitalFacts.model_fields)), drill_only=True),
        ReportIn(**each.offer.model_dump(), travel_minutes=each.travel_minutes),
    )
    for each in SCENARIO.hospitals
]
CASES: list[tuple[dict[str, object], list[str]]] = [
    (each.findings.given(), each.injuries) for each in SCENARIO.cases
]
CASE_WEIGHTS = tuple(len(injuries) for _, injuries in CASES)
NEEDS = {injury: each.needs for each in SCENARIO.cases for injury in each.injuries if each.needs}
LOCATIONS = tuple(place for wave in SCENARIO.waves for place in wave.locations)
AREAS = tuple(SCENARIO.areas)


def patient(random: Random, number: int) -> PatientIn:
    card = random.choice(deal(SCENARIO, SCENARIO.seed))
    return card.entry(0, "start").model_copy(update={"tag": f"D{100 + number}"})
