"""What a scenario file holds. Every time in it is in minutes of the drill."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, model_validator

from app.rules.triage import METHOD_NAMES, evaluate
from app.schemas.drills import Seed
from app.schemas.fields import Flag, Keywords, Line, Number, Prose, Whole, Word
from app.schemas.findings import Findings
from app.schemas.hospitals import HospitalFacts, PlaceCount, TravelMinutes
from app.schemas.scene import AreaIn
from app.vocabulary import Group, IncidentKind, Method

MOST_PATIENTS = 300
#: Up to this age the true colour is JumpSTART's, and above it START's.
OLDEST_CHILD = 8


def _in_order(pair: tuple[int, int]) -> tuple[int, int]:
    if pair[0] > pair[1]:
        raise ValueError("Put the smaller number first")
    return pair


Minute = Annotated[Number, Field(ge=0, le=600)]
Bound = Annotated[Whole, Field(ge=0, le=120)]
Span = Annotated[tuple[Bound, Bound], AfterValidator(_in_order)]


def method_for(age: int) -> Method:
    return "jumpstart" if age <= OLDEST_CHILD else "start"


class Part(BaseModel):
    model_config = ConfigDict(extra="forbid")


class Condition(Part):
    colour: Literal["red", "yellow", "green", "black"]
    findings: Findings

    def check(self, method: Method) -> None:
        name, outcome = METHOD_NAMES[method], evaluate(method, self.findings.given())
        if outcome.category is None:
            raise ValueError(f"{name} needs the finding {outcome.next_question}")
        if outcome.category != self.colour:
            raise ValueError(f"{name} makes these findings {outcome.category}, not {self.colour}")


class Worsening(Condition):
    #: Minutes after being found.
    after: Span
    sign: Line


class Case(Condition):
    """One patient for each of its injuries."""

    injuries: list[Line] = Field(min_length=1)
    ages: Span = (16, 79)
    needs: Keywords = Field(default_factory=list)
    tourniquet: Flag = False
    worsens: Worsening | None = None

    @model_validator(mode="after")
    def _true_to_the_tree(self) -> Self:
        for method in dict.fromkeys(map(method_for, self.ages)):
            self.check(method)
            if self.worsens:
                self.worsens.check(method)
        return self


class Wave(Part):
    at: Minute
    #: Its patients are found one by one, over this many minutes.
    over: Minute
    news: Prose
    locations: list[Line] = Field(min_length=1)
    patients: list[Case] = Field(min_length=1)


class Offer(Part):
    red: PlaceCount
    yellow: PlaceCount
    green: PlaceCount


class Diversion(Part):
    at: Minute
    note: Line


class MadeUpHospital(HospitalFacts):
    travel_minutes: TravelMinutes
    offer: Offer
    diverts: Diversion | None = None


class FirstUnit(Part):
    call_sign: Word
    kind: Word
    #: When it reaches the scene.
    at: Minute
    assignment: Group | None = None
    attendants: Annotated[Whole, Field(ge=0, le=100)] | None = None


class Scenario(Part):
    name: Line
    location: Line
    kind: IncidentKind = "trauma"
    hazmat: Flag = False
    seed: Seed = 1
    #: The drill ends then, if it has not already.
    minutes: Annotated[Whole, Field(ge=1, le=600)]
    areas: list[AreaIn] = Field(default_factory=list, max_length=30)
    units: list[FirstUnit] = Field(min_length=1, max_length=100)
    hospitals: list[MadeUpHospital] = Field(min_length=1, max_length=30)
    waves: list[Wave] = Field(min_length=1, max_length=20)

    @property
    def cases(self) -> list[Case]:
        return [case for wave in self.waves for case in wave.patients]

    @property
    def patient_count(self) -> int:
        return sum(len(case.injuries) for case in self.cases)

    @model_validator(mode="after")
    def _playable(self) -> Self:
        self.waves.sort(key=lambda wave: wave.at)
        if self.patient_count > MOST_PATIENTS:
            raise ValueError(f"It has {self.patient_count} patients, and the most is {MOST_PATIENTS}")
        if any(wave.at + wave.over >= self.minutes for wave in self.waves):
            raise ValueError("A wave runs past the end of the drill. Raise `minutes`")
        for names in ([each.call_sign for each in self.units], [each.name for each in self.hospitals]):
            keys = ["".join(each.casefold().split()) for each in names]
            if twice := [name for name, key in zip(names, keys, strict=True) if keys.count(key) > 1]:
                raise ValueError(f"{twice[0]} is listed twice")
        return self
