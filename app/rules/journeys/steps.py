"""A journey as people read it: legs in vehicles, and stays in hospitals or shelters."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from datetime import datetime
from typing import Any, Literal

from app.rules.journeys.courses import Course
from app.rules.journeys.trips import Trip
from app.vocabulary import Outcome

_TIMES = ("began_at", "ended_at")


@dataclass(frozen=True, slots=True)
class Step:
    kind: Literal["leg", "stay"]
    #: Where a leg was going, or where a stay was.
    hospital_id: int | None
    #: None for a leg whose vehicle has not left.
    began_at: datetime | None
    ended_at: datetime | None = None
    transport_id: int | None = None
    unit_id: int | None = None
    outcome: Outcome | None = None

    def stored(self) -> dict[str, Any]:
        values = asdict(self)
        return values | {name: values[name] and values[name].isoformat() for name in _TIMES}

    @classmethod
    def from_stored(cls, stored: Mapping[str, Any]) -> "Step":
        times = {name: stored[name] and datetime.fromisoformat(stored[name]) for name in _TIMES}
        return cls(**{**stored, **times})


def earlier_steps(course: Course, trips: Mapping[int, Trip]) -> Iterator[Step]:
    """Every step before the present leg and the present stay, which the patient's own columns hold."""
    for stage, onward in zip(course.stages, [*course.stages[1:], None], strict=True):
        stay, legs = stage.stay, stage.legs
        for leg in legs if onward else legs[:-1]:
            trip = trips[leg.id]
            ended_at = stay.began_at if stay and leg is legs[-1] else trip.handed_over_at
            yield Step("leg", stage.hospital_id, trip.departed_at, ended_at, leg.id, trip.unit_id)
        if stay and onward and onward.transfer:
            last = stay.last_outcome if stay.outcome in ("discharged", "transferred") else None
            left = last if last and not onward.seat else onward.transfer
            outcome: Outcome = "discharged" if stay.outcome == "discharged" else "transferred"
            yield Step(
                "stay", stay.hospital_id, stay.began_at, max(stay.began_at, left.occurred_at), outcome=outcome
            )
