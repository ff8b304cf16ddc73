"""The contradictions in a patient's course, and the ways to settle each."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Protocol

from app.rules.journeys.courses import Course, Seat, Stage
from app.rules.journeys.rides import Ride
from app.rules.journeys.stays import Stay
from app.rules.journeys.trips import arrived_before_boarding
from app.rules.journeys.words import knew, saying
from app.rules.questions import Choice, Question
from app.rules.statements import Said

TOPIC = "whereabouts"


class Scene(Protocol):
    """What the wording needs to know. It is asked only when there is a doubt."""

    def call_sign(self, ride: Ride) -> str: ...
    def unit(self, unit_id: int) -> str: ...
    def hospital(self, hospital_id: int | None) -> str: ...
    def abandoned(self, ride: Ride) -> bool:
        """Whether its unit has moved on, though nobody said that the load had left."""


@dataclass(frozen=True)
class Way:
    """One answer, and what it says of the record."""

    answer: str
    label: str
    wrong: Sequence[Said] = ()
    #: The ride that did leave.
    left: Ride | None = None
    #: The two stays that both happened, in order.
    moved: tuple[Stay, Stay] | None = None
    #: A ride, and the id of the unit that really has it.
    carrier: tuple[Ride, int] | None = None


@dataclass(frozen=True)
class Doubt:
    kind: str
    text: str
    about: Sequence[Said]
    ways: Sequence[Way] = field(default_factory=list)

    @property
    def key(self) -> list[str | int]:
        """An answer keeps this, so that the same thing is not asked twice."""
        return [self.kind, *sorted(each.serial for each in self.about)]

    @property
    def question(self) -> Question:
        choices = tuple(Choice(each.answer, each.label) for each in self.ways)
        stamp = f"{self.kind}-{int(max(each.placed_at for each in self.about).timestamp())}"
        return Question(TOPIC, self.text, choices, ("transportation", "medical"), stamp)


def _boardings(course: Course, seats: Sequence[Seat]) -> list[Said]:
    rides = {each.ride for each in seats}
    return [each.said for each in course.seats if each.ride in rides]


def _rode_or_not(course: Course, seat: Seat, scene: Scene, *, left: bool = False) -> list[Way]:
    unit = scene.call_sign(seat.ride)
    return [
        Way("aboard", f"Left on {unit}", left=seat.ride if left else None),
        Way("not-aboard", f"Did not leave on {unit}", _boardings(course, [seat])),
    ]


def _two_loads(course: Course, stage: Stage, scene: Scene) -> Iterator[Doubt]:
    if len(stage.seats) > 1:
        units, names, ways = [each.ride.legs[-1].unit_id for each in stage.seats], [], []
        for seat, unit_id in zip(stage.seats, units, strict=True):
            answer, name = f"unit-{unit_id}", scene.call_sign(seat.ride)
            if units.count(unit_id) > 1:
                answer, name = f"load-{seat.ride.id}", f"{name} for {scene.hospital(seat.ride.hospital_id)}"
                name += "" if seat.ride.departures else ", not yet left"
            names.append(name)
            others = [each for each in stage.seats if each is not seat]
            ways.append(Way(answer, f"On {name}", _boardings(course, others)))
        about = [each.said for each in stage.seats]
        yield Doubt("loads", f"Recorded on {' and on '.join(names)}. Which is right?", about, ways)


def _two_units(_course: Course, stage: Stage, scene: Scene) -> Iterator[Doubt]:
    """A crew left with its load. Someone who did not know that gave the load to another unit."""
    if stage.seat is None or stage.stay:
        return
    ride = stage.seat.ride
    for gone in ride.departures:
        crew_of, changes = gone.value.get("crew_of"), saying(ride.said, "unit")
        if crew_of not in (None, *(leg.unit_id for leg in ride.legs)) and changes:
            left, given = scene.unit(gone.value["crew_of"]), scene.call_sign(ride)
            ways = [
                Way(f"unit-{crew_of}", f"On {left}", carrier=(ride, gone.value["crew_of"])),
                Way(f"unit-{ride.legs[-1].unit_id}", f"On {given}"),
            ]
            if not knew(changes[-1], gone):
                yield Doubt(
                    "units", f"{left} reported leaving, but its load was changed to {given}.", [gone], ways
                )


def _put_on_a_gone_load(course: Course, stage: Stage, scene: Scene) -> Iterator[Doubt]:
    """Whoever added this patient to a load did not know that it had left. Nobody has seen them since."""
    seat = stage.seat
    if (
        seat
        and not (seat.said.value.get("first") or stage.seen)
        and _had_left_unknown_to(seat.said, seat.ride)
    ):
        text = f"Added to {scene.call_sign(seat.ride)}'s load after it had left."
        yield Doubt("on", text, [seat.said], _rode_or_not(course, seat, scene))


def _had_left_unknown_to(change: Said, ride: Ride) -> bool:
    gone = [each for each in ride.departures if each.placed_at < change.placed_at]
    return bool(gone) and not any(knew(change, each) for each in gone)


def _two_hospitals(_course: Course, stage: Stage, scene: Scene) -> Iterator[Doubt]:
    if len(stage.stays) > 1:
        ways = [
            Way(
                f"hospital-{stay.hospital_id}",
                f"Only at {scene.hospital(stay.hospital_id)}",
                [said for other in stage.stays if other is not stay for said in other.said],
            )
            for stay in stage.stays
        ]
        first, *_, last = sorted(stage.stays, key=lambda each: each.began_at)
        ways.append(Way("both", f"Went on to {scene.hospital(last.hospital_id)}", moved=(first, last)))
        places = " and at ".join(
            scene.hospital(each.hospital_id) + (" (died there)" if each.outcome == "died" else "")
            for each in stage.stays
        )
        about = [each.said[0] for each in stage.stays]
        yield Doubt("hospitals", f"Confirmed at {places}. The tag may be on two people.", about, ways)


def _times(course: Course, stage: Stage, scene: Scene) -> Iterator[Doubt]:
    if stage.seat and stage.stay and arrived_before_boarding(stage):
        there, unit = scene.hospital(stage.stay.hospital_id), scene.call_sign(stage.seat.ride)
        own = [each for each in stage.stay.said if each in stage.seen]
        ways = [*_rode_or_not(course, stage.seat, scene), Way("not-there", f"Has not reached {there}", own)]
        text = f"Confirmed at {there} before {unit} left with them. The tag may be on two people."
        yield Doubt("times", text, [stage.seat.said, stage.stay.said[0]], ways)


def _unchecked_tag(_course: Course, stage: Stage, scene: Scene) -> Iterator[Doubt]:
    stay = stage.stay
    if stay is None or stage.transfer or (stage.seat and stage.seat.ride.departures):
        return
    if all(each.value.get("unchecked") for each in stay.said):
        there = scene.hospital(stay.hospital_id)
        ways = [Way("there", f"At {there}"), Way("not-there", "Still at the scene", stay.said)]
        yield Doubt("tag", f"{there} reported this tag, but nobody saw them leave.", stay.said[:1], ways)


def _death(course: Course, stage: Stage, scene: Scene) -> Iterator[Doubt]:
    later = course.stages[course.stages.index(stage) + 1 :]
    if later and stage.stay and (died := stage.stay.last_outcome) and stage.stay.outcome == "died":
        there = scene.hospital(stage.stay.hospital_id)
        since = [said for each in later for said in (each.transfer, *each.seen) if said]
        ways = [Way("died", f"Died at {there}", since), Way("moved", "Was transferred alive", [died])]
        yield Doubt("death", f"{there} reported a death, but they are recorded as going on.", [died], ways)


def _uncertain_departure(course: Course, stage: Stage, scene: Scene) -> Iterator[Doubt]:
    if stage.stay or stage is not course.stages[-1]:
        return
    dropped = [each for each in course.seats if each.ended_by and each.ended_by is each.ride.cancellation]
    for seat in stage.seats or dropped[-1:]:
        ride = seat.ride
        if ride.disputed:
            text = f"{scene.call_sign(ride)}'s load was canceled, but is also recorded as gone."
            yield Doubt("canceled", text, ride.disputed, _rode_or_not(course, seat, scene, left=True))
        elif scene.abandoned(ride):
            text = f"{scene.call_sign(ride)} has made another trip since this load, which never departed."
            yield Doubt("abandoned", text, [seat.said], _rode_or_not(course, seat, scene, left=True))
        elif saying(ride.said, "crossed") and seat.ended_by is None:
            text = f"{scene.call_sign(ride)} is recorded on two trips at once."
            yield Doubt("crossed", text, [seat.said], _rode_or_not(course, seat, scene))


def _taken_off_a_gone_load(course: Course, stage: Stage, scene: Scene) -> Iterator[Doubt]:
    """Whoever took this patient off a load did not know that it had left or arrived."""
    seat = course.seats[-1] if course.seats and not (stage.seats or stage.stay or stage.transfer) else None
    if seat and seat.ended_by and seat.ended_by is not seat.ride.cancellation:
        earlier = [
            each for each in saying(seat.ride.said, "arrived") if each.placed_at < seat.ended_by.placed_at
        ]
        if earlier or _had_left_unknown_to(seat.ended_by, seat.ride):
            unit = scene.call_sign(seat.ride)
            ways = [
                Way("aboard", f"Left on {unit}", [seat.ended_by]),
                Way("not-aboard", "Still at the scene"),
            ]
            text = f"Taken off {unit}'s load after it had {'reached a hospital' if earlier else 'left'}."
            yield Doubt("off", text, [seat.ended_by], ways)


_FINDERS: tuple[Callable[[Course, Stage, Scene], Iterator[Doubt]], ...] = (
    _death,
    _two_hospitals,
    _two_loads,
    _times,
    _unchecked_tag,
    _uncertain_departure,
    _two_units,
    _put_on_a_gone_load,
    _taken_off_a_gone_load,
)


def doubt(course: Course, scene: Scene) -> Doubt | None:
    """The first that nobody has answered. The next is asked once that one is settled."""
    answered = [each.value.get("doubt") for each in saying(course.said, "withdrawn")]
    found = (each for finder in _FINDERS for stage in course.stages for each in finder(course, stage, scene))
    return next((each for each in found if each.key not in answered), None)
