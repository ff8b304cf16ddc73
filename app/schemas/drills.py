"""Drills: setting one up, running it and its score."""

from typing import Annotated, Literal

from pydantic import Field

from app.models.drill import DrillState
from app.schemas.fields import MAX_ID, Flag, Input, Maybe, Output, Whole, Word
from app.schemas.incidents import Zone
from app.vocabulary import Category, Role

Seed = Annotated[Whole, Field(ge=0, le=MAX_ID)]
Speed = Annotated[Whole, Field(ge=1, le=120)]


class DrillIn(Input):
    scenario: Maybe[Word] = Field(None, description="The id of a shipped scenario.")
    scenario_file: Annotated[str, Field(max_length=256_000)] | None = Field(
        None, description="The text of your own scenario, which is used instead."
    )
    plan: Word
    people: list[Role] = Field(default_factory=list, max_length=20, description="The roles that people hold.")
    seed: Seed | None = Field(None, description="Default: the scenario's.")
    speed: Speed = 1
    printed_cards: Flag = Field(False, description="Triage reads paper, so its board shows no card.")
    timezone: Maybe[Zone] = None


class SpeedIn(Input):
    speed: Speed


class RoleIn(Input):
    role: Role
    held_by: Literal["people", "computer"]


class ScenarioOut(Output):
    id: str
    name: str
    briefing: str
    patients: int
    minutes: int = Field(description="The longest that it runs.")


class EventOut(Output):
    minute: float
    text: str


class DrillOut(Output):
    id: int = Field(description="The incident's.")
    scenario: str
    briefing: str
    seed: int
    state: DrillState
    speed: int
    printed_cards: bool
    minute: float
    people: list[Role]
    patients: int
    found: int
    entered: int
    coming: list[EventOut]


class CardOut(Output):
    tag: str
    age: int
    location: str
    injuries: str
    tourniquet: bool
    sign: str | None = Field(description="What has changed, once a patient has worsened.")
    findings: list[str]


class AnswerOut(Output):
    card: CardOut
    found_minute: float
    colour: Category
    worse_card: CardOut | None
    worse_minute: float | None
    worse_colour: Category | None


class CueOut(Output):
    key: str
    text: str
    patient_id: int | None = None
    unit_id: int | None = None


class CuesOut(Output):
    state: DrillState
    cues: list[CueOut]
    cards: list[CardOut] = Field(description="For Triage: the next patients.")


class Tally(Output):
    given: int
    right: int
    over: int
    under: int


class Unnoticed(Output):
    card: CardOut
    minute: float
    given: Category | None
    true: Category


class Decision(Unnoticed):
    verdict: Literal["right", "over", "under"]
    author: str
    by_computer: bool


class Milestone(Output):
    name: str
    minute: float | None = Field(description="Null if it was not reached.")


class Wait(Output):
    """From being found to leaving the scene, by true colour."""

    colour: Category
    patients: int
    gone: int
    median_minutes: float | None
    longest_minutes: float | None


class PlacesScore(Output):
    colours: list[Category] = Field(description="Two where yellows and greens share their beds.")
    offered: int | None
    sent: int
    over: int


class HospitalScore(Output):
    id: int
    name: str
    places: list[PlacesScore]
    sent_while_shut: int = Field(description="Patients who left for it while it was diverting or closed.")


class Score(Output):
    ended: bool
    minutes: float
    people: list[Role] = Field(description="The roles that people held at any time while it ran.")
    patients: int = Field(description="Those who were there to be found.")
    by_people: Tally
    by_computer: Tally
    mistakes: list[Decision]
    unnoticed: list[Unnoticed] = Field(description="Worsened at the scene, and never triaged again.")
    missed: list[CardOut] = Field(description="There to be found, and never entered.")
    unmatched: list[str] = Field(description="Records with no card's tag, which cannot be scored.")
    times: list[Milestone]
    waits: list[Wait]
    hospitals: list[HospitalScore]
