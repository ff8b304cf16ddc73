"""What makes a load unwise. Each warning can be overridden with a reason."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from app.plans.contents import Vehicle
from app.plans.schema import Plan
from app.rules import ages
from app.rules.capacity import Places, competing, place_colour
from app.vocabulary import COLOURS, AgeBand, Category, HospitalStatus


@dataclass(frozen=True)
class Rider:
    id: int
    label: str
    category: Category | None
    age_years: float | None = None
    triaged_as_child: bool = False
    needs: tuple[str, ...] = ()
    contaminated: bool = False
    trapped: bool = False
    retriaged: bool = False
    age_band: AgeBand | None = None
    #: For the boards' mark. The rules ask `is_child`.
    child: bool = False


@dataclass(frozen=True)
class Destination:
    id: int
    name: str
    trauma_level: int | None = None
    pediatric_trauma_level: int | None = None
    pediatric_only: bool = False
    helipad: bool = False
    capabilities: tuple[str, ...] = ()
    status: HospitalStatus = "open"
    places: Mapping[Category, Places] = field(default_factory=lambda: dict.fromkeys(COLOURS, Places()))
    travel_minutes: float | None = None
    travel_estimated: bool = False
    #: When each patient counted in `places` arrives, in minutes from now. Negative for those already there.
    due: Mapping[Category, Sequence[float]] = field(default_factory=dict)
    shelter: bool = False


def is_child(plan: Plan, rider: Rider) -> bool:
    adult_age = plan.transport.adult_age
    return ages.is_child(
        rider.age_years, rider.age_band, adult_age=adult_age, by_triage=rider.triaged_as_child
    )


def trauma_level_for(destination: Destination, *, child: bool) -> int | None:
    """The best designation that applies: a children's designation does nothing for an adult."""
    levels = [destination.trauma_level, destination.pediatric_trauma_level if child else None]
    return min((level for level in levels if level), default=None)


def hold_reason(rider: Rider, *, urgent_waiting: bool) -> str | None:
    """Why this patient should not be loaded now. `urgent_waiting`: a red or yellow is left behind."""
    reasons = (
        (rider.category == "black", "is black"),
        (rider.category is None, "has not been triaged"),
        (rider.contaminated, "is awaiting decontamination"),
        (rider.trapped, "is still trapped"),
        (rider.category == "gray" and urgent_waiting, "is gray, and a red or yellow is waiting"),
    )
    return " and ".join(reason for applies, reason in reasons if applies) or None


def fits(vehicle: Vehicle, *, stretchers: int, walking: int) -> bool:
    """Stretchers and seats share the floor: half the stretchers leaves half the seats."""
    if stretchers > vehicle.stretchers or walking > vehicle.walking:
        return False
    used = stretchers * vehicle.walking + walking * vehicle.stretchers
    return used <= vehicle.stretchers * vehicle.walking


def unsuitable_reason(plan: Plan, rider: Rider, destination: Destination, *, trauma: bool) -> str | None:
    child = is_child(plan, rider)
    if destination.shelter and rider.category != "green":
        return "is a shelter"
    if destination.pediatric_only and not child:
        return "takes children only"
    level = trauma_level_for(destination, child=child)
    if trauma and rider.category == "red" and (level is None or level > plan.transport.lowest_trauma_level):
        return f"is not a trauma center of level {plan.transport.lowest_trauma_level} or better"
    return None


def load_warnings(
    plan: Plan,
    *,
    kind: str,
    riders: Sequence[Rider],
    destination: Destination | None,
    trauma: bool,
    urgent_waiting: bool,
) -> list[str]:
    """`destination.places` must not count these riders yet."""
    vehicle = plan.unit_kinds[kind].vehicle
    warnings = [
        f"{rider.label} {reason}."
        for rider in riders
        if (reason := hold_reason(rider, urgent_waiting=urgent_waiting))
    ]
    warnings += _vehicle_warnings(plan.kind_label(kind), vehicle, riders)
    if destination:
        if vehicle and vehicle.needs_helipad and not destination.helipad:
            warnings.append(f"{destination.name} has no helipad.")
        warnings += _hospital_warnings(plan, riders, destination, trauma=trauma)
        warnings += _capacity_warnings(riders, destination)
    return warnings


def _vehicle_warnings(label: str, vehicle: Vehicle | None, riders: Sequence[Rider]) -> Iterator[str]:
    if vehicle is None:
        yield f"This kind of unit ({label}) does not carry patients."
        return
    walking = sum(rider.category == "green" for rider in riders)
    stretchers = len(riders) - walking
    reds = sum(rider.category == "red" for rider in riders)
    if stretchers and not vehicle.stretchers:
        yield f"This unit ({label}) takes green patients only."
    elif not fits(vehicle, stretchers=stretchers, walking=walking):
        room = f"{vehicle.stretchers} on stretchers or " if vehicle.stretchers else ""
        yield (
            f"This unit ({label}) takes {room}{vehicle.walking} walking; "
            f"the load has {stretchers} on stretchers and {walking} walking."
        )
    if vehicle.stretchers and reds > vehicle.max_red:
        yield f"This unit ({label}) takes at most {vehicle.max_red} red; the load has {reds}."


def _hospital_warnings(
    plan: Plan, riders: Sequence[Rider], destination: Destination, *, trauma: bool
) -> Iterator[str]:
    if destination.status != "open":
        yield f"{destination.name} is {destination.status}."
    unsuited: dict[str, list[str]] = {}
    for rider in riders:
        if reason := unsuitable_reason(plan, rider, destination, trauma=trauma):
            unsuited.setdefault(reason, []).append(rider.label)
    for reason, labels in unsuited.items():
        yield f"{destination.name} {reason}, so it does not suit {', '.join(labels)}."


def _capacity_warnings(riders: Sequence[Rider], destination: Destination) -> Iterator[str]:
    aboard = Counter(place_colour(rider.category) for rider in riders)
    for colour in COLOURS:
        left = destination.places[colour].left
        wanted = sum(aboard[each] for each in competing(destination.places, colour))
        if aboard[colour] and left is not None and wanted > left:
            state = f"has only {left} left" if left > 0 else "is full"
            yield f"{destination.name} {state} for {colour}; this load has {wanted}."
