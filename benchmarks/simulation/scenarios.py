"""The incidents that are simulated. Their fleets, hospitals and times are assumptions."""

from dataclasses import dataclass
from random import Random

from app.vocabulary import Category

FIRST_READY = 5
AMBULANCES_ARRIVE = (8, 40)
TRAVEL_SPREAD = 0.2


@dataclass(frozen=True)
class Hospital:
    minutes: int
    red: int
    yellow: int

    def places(self, colour: Category) -> int:
        return self.red if colour == "red" else self.yellow


def _hospitals(*rows: tuple[int, int, int]) -> tuple[Hospital, ...]:
    return tuple(Hospital(*row) for row in rows)


CITY = _hospitals(
    (8, 4, 6), (14, 4, 6), (20, 2, 5), (30, 2, 5), (45, 4, 8), (6, 0, 4), (10, 0, 4), (16, 0, 4), (22, 0, 6)
)
RURAL = _hospitals((15, 2, 5), (50, 4, 8), (70, 4, 8), (25, 0, 4), (40, 0, 4))


@dataclass(frozen=True)
class Scenario:
    name: str
    red: int
    yellow: int
    ambulances: int
    extraction_ends: int
    hospitals: tuple[Hospital, ...]


SCENARIOS = (
    Scenario("Bus", 8, 16, 10, 25, CITY),
    Scenario("Train", 22, 68, 25, 60, CITY),
    Scenario("Rural", 10, 20, 6, 30, RURAL),
    Scenario("Venue", 45, 40, 30, 45, CITY),
)


@dataclass(frozen=True)
class Patient:
    id: int
    colour: Category
    ready: float


@dataclass(frozen=True)
class Draw:
    """All that is left to chance, drawn before any policy runs so that each meets the same incident."""

    hospitals: tuple[Hospital, ...]
    patients: list[Patient]
    first_arrivals: list[float]
    #: The true minutes to each hospital. A policy knows only the nominal ones.
    travel: list[float]


def draw(scenario: Scenario, seed: int) -> Draw:
    chance = Random(seed)
    counts: dict[Category, int] = {"red": scenario.red, "yellow": scenario.yellow}
    colours = [colour for colour, count in counts.items() for _ in range(count)]
    return Draw(
        hospitals=scenario.hospitals,
        patients=[
            Patient(number, colour, chance.uniform(FIRST_READY, scenario.extraction_ends))
            for number, colour in enumerate(colours)
        ],
        first_arrivals=[chance.uniform(*AMBULANCES_ARRIVE) for _ in range(scenario.ambulances)],
        travel=[
            each.minutes * chance.uniform(1 - TRAVEL_SPREAD, 1 + TRAVEL_SPREAD) for each in scenario.hospitals
        ],
    )
