"""What a plan holds. A dump is complete in itself, so an incident can keep its own copy."""

from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from app.plans.fields import Count, Flag, Key, Label, Positive, Share, Table, Text, TraumaLevel
from app.plans.procedures import (
    Benchmark,
    Channel,
    LoadNotice,
    Marking,
    Notice,
    Position,
    ProgressReport,
    Report,
    Thresholds,
)
from app.vocabulary import COLOURS, AreaKind, Category, Group, Method, Role


class Vehicle(Table):
    """It takes `stretchers` lying or `walking` seated."""

    stretchers: Count
    walking: Count
    max_red: Count
    needs_helipad: Flag = False
    #: False for a vehicle whose trips are recorded but never proposed.
    advised: Flag = True

    @model_validator(mode="after")
    def _has_room(self) -> Self:
        if not self.stretchers and not self.walking:
            raise ValueError("stretchers and walking are both 0. Leave out the vehicle if it carries no one.")
        if self.max_red > self.stretchers:
            raise ValueError(f"max_red ({self.max_red}) is more than stretchers ({self.stretchers}).")
        return self


class UnitKind(Table):
    label: Label
    #: Other run card lines that a spare unit of this kind can fill.
    fills: list[Key] = Field(default_factory=list)
    als: Flag = False
    vehicle: Vehicle | None = None


class TaskForce(Table):
    label: Label
    units: Annotated[dict[Key, Positive], Field(min_length=1)]


class PerPatients(Table):
    """One more unit of a kind for each full `every` patients above `over`."""

    kind: Key
    every: Positive
    over: Count = 0


class Prompt(Table):
    text: Text
    #: A unit kind that can be requested from the prompt.
    kind: Key | None = None


class Level(Table):
    """Its resources are totals at this level, not additions to the one below."""

    id: Key
    label: Label
    #: None for a level that is only ever declared, never suggested.
    min_patients: Positive | None = None
    max_patients: Positive | None = None
    unconfirmed: Flag = False
    note: Text | None = None
    resources: dict[Key, Count] = Field(default_factory=dict)
    task_forces: dict[Key, Count] = Field(default_factory=dict)
    per_patients: list[PerPatients] = Field(default_factory=list)
    notifications: list[Text] = Field(default_factory=list)
    prompts: list[Prompt] = Field(default_factory=list)


class Term(Table):
    """One for every `per` patients of these colours together, rounded up."""

    per: Positive
    colours: Annotated[list[Literal["red", "yellow", "green"]], Field(min_length=1)]

    @model_validator(mode="after")
    def _each_colour_once(self) -> Self:
        if len(set(self.colours)) < len(self.colours):
            raise ValueError("colours lists a color twice, which would count its patients twice.")
        return self


class Ratio(Table):
    label: Label
    terms: Annotated[list[Term], Field(min_length=1)]
    minimum: Count = 0
    #: The unit kinds that meet the need. The first is the one to request.
    kinds: list[Key] = Field(default_factory=list)
    #: The group that a unit must be assigned to in order to count.
    group: Group | None = None


class TransportSettings(Table):
    adult_age: Positive
    best_trauma_level: TraumaLevel
    lowest_trauma_level: TraumaLevel
    further_minutes: Count
    first_wave: dict[Category, Count]
    place_busy_minutes: Positive
    red_weight: Positive
    loading_minutes: Count
    unloading_minutes: Count
    helicopters_go_far: Flag
    control_picks: Flag
    report_stale_minutes: Positive
    request_late_minutes: Positive
    #: Assumed for a hospital with neither a typed time nor coordinates.
    unknown_travel_minutes: Positive
    #: How long the forecast takes a unit to need to reach the scene.
    responding_minutes: Count
    #: Whether control asks for critical and non-critical places rather than for three colours.
    asks_critical: Flag

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.best_trauma_level > self.lowest_trauma_level:
            raise ValueError("best_trauma_level cannot be a larger number than lowest_trauma_level.")
        if set(self.first_wave) != set(COLOURS):
            raise ValueError(f"first_wave takes exactly these keys: {', '.join(COLOURS)}.")
        return self


class PlanContents(Table):
    """Each part is valid by itself. `Plan` also checks that they agree."""

    id: Key
    name: Label
    default_method: Method
    child_triage_age: Count
    #: Whether units sent before a level was declared count toward its run card.
    counts_initial_alarm: Flag
    below_levels: Label
    control_name: Label
    category_aliases: dict[Category, Label] = Field(default_factory=dict)
    red_or_yellow_share: Share | None = None
    #: What to say while no level is declared. Each text gives its own threshold.
    advisories: list[Prompt] = Field(default_factory=list)
    unit_kinds: dict[Key, UnitKind]
    task_forces: dict[Key, TaskForce] = Field(default_factory=dict)
    #: Smallest first.
    levels: Annotated[list[Level], Field(min_length=1)]
    ratios: dict[Key, Ratio]
    ratios_are_defaults: Flag
    transport: TransportSettings
    #: In the order of the chart, the top one first.
    positions: Annotated[dict[Key, Position], Field(min_length=1, max_length=100)]
    #: Whom each role asks for units. A role that is not here asks Dispatch.
    asks: dict[Role, Role]
    reports: dict[Key, Report]
    progress_report: ProgressReport | None = None
    benchmarks: list[Benchmark]
    channels: dict[Key, Channel]
    notices: list[Notice] = Field(default_factory=list)
    load_notice: LoadNotice | None = None
    #: Whether everyone who was notified is called back at the end.
    callbacks: Flag = False
    #: The plan's word for each kind of area.
    areas: dict[AreaKind, Label]
    litter_team_size: Positive
    #: Kinds of unit that staging is prompted to hold at the scene for their supplies.
    held_as_supplies: list[Key] = Field(default_factory=list)
    marking: Marking = Marking()
    #: What a patient can be marked as needing. Advice matches each key to hospitals' capabilities.
    injury_types: dict[Key, Label]
    register_name: Label
    alerts: Thresholds

    def level(self, level_id: str | None) -> Level | None:
        return next((level for level in self.levels if level.id == level_id), None)

    def kind_label(self, kind: str) -> str:
        return self.unit_kinds[kind].label if kind in self.unit_kinds else kind

    @field_validator("unit_kinds")
    @classmethod
    def _vehicles_first(cls, kinds: dict[str, UnitKind]) -> dict[str, UnitKind]:
        return dict(sorted(kinds.items(), key=lambda item: (item[1].vehicle is None, item[0] == "other")))

    @field_validator("levels")
    @classmethod
    def _carry_notifications_up(cls, levels: list[Level]) -> list[Level]:
        due: list[str] = []
        complete = []
        for level in levels:
            due = list(dict.fromkeys(due + level.notifications))
            complete.append(level.model_copy(update={"notifications": due}))
        return complete
