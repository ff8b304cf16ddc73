"""What the adviser is told, and what it answers."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from app.plans.schema import Plan
from app.rules.loads import Destination, Rider


@dataclass(frozen=True)
class Carrier:
    id: int
    call_sign: str
    kind: str
    attendants: int | None = None
    #: Why it must be given no load, although it is staged.
    unavailable: str | None = None


@dataclass(frozen=True)
class Loaded:
    """A unit that has its patients, and lacks only a destination."""

    unit: Carrier
    riders: Sequence[Rider]


@dataclass(frozen=True)
class Situation:
    plan: Plan
    #: Everyone at the scene and in no vehicle. Within a colour, in transport order.
    waiting: Sequence[Rider]
    #: The units free now, the longest staged first.
    units: Sequence[Carrier]
    hospitals: Sequence[Destination]
    loaded: Sequence[Loaded] = ()
    trauma: bool = True
    #: Puts soonest care above staying within what hospitals offered.
    soonest_first: bool = False
    #: The patients who may have been exposed to haz-mat, while Command has yet to say.
    maybe_exposed: frozenset[int] = frozenset()


@dataclass(frozen=True)
class Proposal:
    unit: Carrier
    riders: Sequence[Rider]
    hospital: Destination
    #: The first is the whole load in a sentence, to be read aloud.
    reasons: list[str]
    #: Those that hold wherever the load goes, and those that come from its hospital.
    boarding_warnings: list[str]
    hospital_warnings: list[str]
    #: The hospital's warnings that only say what is assumed of it. A board says these once, for all loads.
    assumptions: list[str] = field(default_factory=list)

    @property
    def reason(self) -> str:
        """The one that says most about the choice of hospital."""
        return self.reasons[1]

    @property
    def warnings(self) -> list[str]:
        return self.boarding_warnings + self.hospital_warnings


@dataclass(frozen=True)
class Advice:
    #: Most urgent first. Each one's warnings assume that those before it are accepted.
    loads: list[Proposal]
    #: For the units that were already loaded.
    destinations: list[Proposal]
    #: By patient, why they are in no load.
    waiting: dict[int, str]
    #: By unit, why it has no load or, if it is already loaded, no destination.
    idle: dict[int, str]
    #: What the adviser lacks altogether.
    missing: list[str]
    #: False if it was cut short, and there are more loads.
    whole: bool = True
