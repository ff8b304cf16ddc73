"""Times the transport advice for 1,000 patients, 150 units and 40 hospitals."""

import platform
import time
from dataclasses import dataclass, replace
from random import Random
from statistics import median

from app.plans import builtin_plans
from app.rules.advice import Carrier, Situation, advise
from app.rules.capacity import Places
from app.rules.loads import Destination, Rider
from app.vocabulary import COLOURS, SPECIALTIES, Category

PATIENTS, UNITS, HOSPITALS = 1000, 150, 40
SEEDS, REPEATS = 5, 9
TARGET_MS = 50


@dataclass(frozen=True)
class Mix:
    categories: dict[Category | None, int]
    kinds: dict[str, int]
    #: The share of patients who are children, and the share who need a specialty.
    special: float
    #: The most patients of each colour that a hospital has already been sent.
    sent: int


USUAL = Mix(
    {"red": 20, "yellow": 30, "green": 45, "black": 3, None: 2},
    {"als_ambulance": 40, "bls_ambulance": 50, "bus": 5, "ambus": 2, "helicopter": 3},
    special=0.1,
    sent=2,
)
AWKWARD = Mix(
    {"red": 15, "yellow": 40, "green": 45},
    {"als_ambulance": 25, "bls_ambulance": 25, "bus": 10, "ambus": 25, "helicopter": 15},
    special=0.5,
    sent=12,
)
MIXES = {
    "Usual": USUAL,
    "Hospitals overfull": replace(USUAL, sent=60),
    "Awkward": AWKWARD,
    "Awkward and overfull": replace(AWKWARD, sent=60),
}


def _hospital(chance: Random, number: int, mix: Mix) -> Destination:
    sent = {colour: chance.randint(mix.sent // 4, mix.sent) for colour in COLOURS}
    return Destination(
        id=number,
        name=f"Hospital {number}",
        trauma_level=chance.choice([1, 2, 3, 3, 4, None]),
        pediatric_only=chance.random() < mix.special / 3,
        helipad=chance.random() < 0.5,
        capabilities=tuple(each for each in SPECIALTIES if chance.random() < 0.2),
        status="diverting" if chance.random() < 0.1 else "open",
        places={colour: Places(chance.choice([None, *range(15)]), sent[colour]) for colour in COLOURS},
        travel_minutes=chance.randint(5, 70),
        due={colour: [chance.randint(-60, 5) for _ in range(sent[colour])] for colour in COLOURS},
    )


def _patient(chance: Random, number: int, mix: Mix) -> Rider:
    (category,) = chance.choices(list(mix.categories), list(mix.categories.values()))
    return Rider(
        id=number,
        label=str(number),
        category=category,
        age_years=8 if chance.random() < mix.special else 40,
        needs=(chance.choice(SPECIALTIES),) if chance.random() < mix.special else (),
    )


def scene(mix: Mix, seed: int, *, soonest_first: bool) -> Situation:
    chance = Random(seed)
    kinds = chance.choices(list(mix.kinds), list(mix.kinds.values()), k=UNITS)
    return Situation(
        plan=builtin_plans()["houston"],
        waiting=[_patient(chance, number, mix) for number in range(PATIENTS)],
        units=[Carrier(number, f"Unit {number}", kind) for number, kind in enumerate(kinds)],
        hospitals=[_hospital(chance, number, mix) for number in range(HOSPITALS)],
        soonest_first=soonest_first,
    )


def _timed(situation: Situation) -> tuple[float, float]:
    """Median milliseconds of processor time and of wall time."""
    cpu, wall = [], []
    for _ in range(REPEATS):
        cpu_start, wall_start = time.process_time(), time.perf_counter()
        advise(situation)
        cpu.append(time.process_time() - cpu_start)
        wall.append(time.perf_counter() - wall_start)
    return 1000 * median(cpu), 1000 * median(wall)


def main() -> None:
    print(f"Python {platform.python_version()}. The slowest of {SEEDS} scenes, each a median of {REPEATS}.\n")
    print(f"| Mix | Soonest care first | CPU ms | Wall ms | CPU under {TARGET_MS} ms |\n{'|---' * 5}|")
    for name, mix in MIXES.items():
        for soonest_first in (False, True):
            times = [_timed(scene(mix, seed, soonest_first=soonest_first)) for seed in range(SEEDS)]
            cpu, wall = (max(column) for column in zip(*times, strict=True))
            mode, verdict = "on" if soonest_first else "off", "met" if cpu < TARGET_MS else "MISSED"
            print(f"| {name} | {mode} | {cpu:.0f} | {wall:.0f} | {verdict} |")


if __name__ == "__main__":
    main()
