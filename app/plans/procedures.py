"""The parts of a plan beyond its run cards: who does what, what is reported, and how patients are marked."""

from typing import Annotated, Literal

from pydantic import Field

from app.plans.fields import Count, Flag, Key, Label, Positive, Table, Text
from app.vocabulary import AreaKind, Category, Role

Measure = Literal[
    "first_patient",
    "first_departure",
    "all_extracted",
    "reds_transported",
    "all_transported",
    "hazards_cleared",
]


class Position(Table):
    label: Label
    call_sign: Label | None = None
    #: None for the one position at the top.
    reports_to: Key | None = None
    #: Where its checklist shows. Without one, it shows on its superior's board.
    board: Role | None = None
    checklist: list[Text] = Field(default_factory=list)


class ReportItem(Table):
    key: Key
    label: Label
    #: What the answer also sets: the rough count, the incident's location, a hazard, or an area of that kind.
    sets: Literal["estimate", "location", "hazard", AreaKind] | None = None


class Report(Table):
    label: Label
    items: Annotated[list[ReportItem], Field(min_length=1)]


class ProgressReport(Table):
    """Written from the live figures. Due at this interval, and when command or the level changes."""

    label: Label
    minutes: Positive


class Benchmark(Table):
    label: Label
    measure: Measure


class Channel(Table):
    label: Label
    positions: list[Key] = Field(default_factory=list)
    #: The channel or frequency, where the plan fixes it.
    preset: Label | None = None


class Notice(Table):
    """A call that someone must make and log."""

    text: Text
    board: Role = "dispatch"
    when: Literal["declared", "demobilizing"] = "declared"
    #: Once it is made, every board shows that protocols are open.
    opens_protocols: Flag = False


class LoadNotice(Table):
    """A call that Transportation logs for each load."""

    label: Label
    only_if_control_unreachable: Flag = False

    @property
    def to_do(self) -> str:
        """The label says that the call was made, so this is what to show until it is."""
        whom = self.label.removesuffix(" told")
        return f"Tell {whom}" if whom != self.label else f"Not yet: {self.label}"


class Ribbon(Table):
    label: Label
    colour: Literal["orange", "blue", "purple", "white"]


class HotZoneRibbons(Table):
    """The responsive go to decontamination first, and triage comes after it."""

    responsive: Ribbon
    unresponsive: Ribbon


class Marking(Table):
    #: One line for the triage board, on how a patient is marked.
    note: Text | None = None
    #: The stage from which a patient with no tag is flagged.
    tag_by: Literal["treatment", "loading"] | None = None
    hot_zone: HotZoneRibbons | None = None
    #: What marks a patient who has been decontaminated.
    clean: Label = "Decon done"
    #: With this, patients are numbered at funnel points: the first from 1, the next from this, and so on.
    funnel_block: Annotated[Positive, Field(ge=10)] | None = None
    #: One line for the black list, on what is done with the dead.
    dead: Text | None = None


class Thresholds(Table):
    """When an alert is raised. 0 switches that alert off."""

    red_wait_minutes: Count
    #: Reds beside an idle unit: this many of them, or any for this long.
    idle_reds: Count
    idle_minutes: Count
    retriage_minutes: dict[Category, Count]
    tourniquet_minutes: Count
    #: Whether a unit must always stand in the loading zone while patients wait.
    keep_loading_zone_filled: Flag
    #: A red in a vehicle that has not left.
    loaded_red_minutes: Count = 3
