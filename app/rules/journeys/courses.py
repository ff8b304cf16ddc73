"""One patient's course: a stage from the scene to a hospital, and one more for each transfer.

Within a stage the times do not decide what belongs to it. So a load that is written up after the arrival
is still the way that the patient came.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from app.rules.journeys.rides import Leg, Ride
from app.rules.journeys.stays import Sighting, Stay, stays
from app.rules.journeys.words import follows, hospital_of, knew, saying
from app.rules.statements import TICK, Said, in_order


@dataclass(frozen=True, eq=False)
class Seat:
    """A patient's place on a ride."""

    said: Said
    ride: Ride
    #: The statement that took them off it, or that cancelled it.
    ended_by: Said | None


@dataclass(eq=False)
class Stage:
    #: None for the stage that starts at the scene.
    transfer: Said | None = None
    #: The one that stands comes last. More than one is a contradiction, and so is more than one stay.
    seats: list[Seat] = field(default_factory=list)
    seen: list[Said] = field(default_factory=list)
    stays: list[Stay] = field(default_factory=list)

    @property
    def seat(self) -> Seat | None:
        return self.seats[-1] if self.seats else None

    @property
    def stay(self) -> Stay | None:
        return self.stays[-1] if self.stays else None

    @property
    def bound_for(self) -> int | None:
        if self.seat:
            return self.seat.ride.hospital_id
        return hospital_of(self.transfer) if self.transfer else None

    @property
    def hospital_id(self) -> int | None:
        return self.stay.hospital_id if self.stay else self.bound_for

    @property
    def legs(self) -> list[Leg]:
        """From the vehicle that they boarded, to the one that the load was in when they arrived."""
        if self.seat is None:
            return []
        legs = self.seat.ride.legs
        first, *rest = legs[[each.id for each in legs].index(self.seat.said.value["transport_id"]) :]
        own = [each for each in self.stay.said if each in self.seen] if self.stay else []
        return [first, *(leg for leg in rest if not own or follows(own[0], leg.opened))]


@dataclass(frozen=True)
class Course:
    stages: list[Stage]
    #: Every seat that they were given and that no answer has withdrawn, including those that have ended.
    seats: list[Seat]
    said: list[Said]

    @property
    def recalled_from_id(self) -> int | None:
        """The last hospital that was told to expect them before their load was changed."""
        told = [hospital_of(each) for each in saying(self.said, "recalled")]
        reached = {stage.stay.expected_at_id for stage in self.stages if stage.stay}
        for seat in self.seats:
            ends = [stage.stay.said[0] for stage in self.stages if stage.seat is seat and stage.stay]
            end = seat.ended_by or next(iter(ends), None)
            bounds = [each for each in seat.ride.bounds[1:] if follows(each, seat.said)]
            told += [seat.ride.bound_for(seat.said)]
            told += [hospital_of(each) for each in bounds if end is None or follows(end, each)]
        reached |= {None, *(stage.hospital_id for stage in self.stages)}
        return next((each for each in reversed(told) if each not in reached), None)


def _seats(said: Sequence[Said], rides: Mapping[int, Ride]) -> Iterator[Seat]:
    """A patient who was on a load from its opening can be taken off by an entry of any time."""
    for each in saying(said, "boarded", "transferred"):
        if ride := rides.get(each.value.get("transport_id") or 0):
            later = said if each.value.get("first") else said[said.index(each) :]
            off = (one for one in saying(later, "taken_off") if rides.get(one.value["transport_id"]) is ride)
            yield Seat(each, ride, next(off, ride.cancellation if ride.cancelled else None))


def _moves(sightings: Sequence[Said], transfers: Sequence[Said]) -> Iterator[Said]:
    """The transfers that nobody recorded. One hospital said that they had left, and another has them."""
    for left, came in pairwise(each for each in sightings if hospital_of(each)):
        gone = left.value.get("outcome") in ("transferred", "discharged")
        recorded = any(
            hospital_of(came) == hospital_of(each) or left.placed_at <= each.placed_at <= came.placed_at
            for each in transfers
        )
        elsewhere = came.value["word"] == "arrived" and hospital_of(came) != hospital_of(left)
        if gone and elsewhere and not recorded:
            value = {"word": "transferred", "hospital_id": hospital_of(came), "from_id": hospital_of(left)}
            yield replace(came, value=value, placed_at=came.placed_at - TICK)


def _stage_of(sighting: Said, stages: Sequence[Stage]) -> Stage:
    """The stage that was under way when it was said, unless it is about the one before or after."""
    begun = [each for each in stages if not each.transfer or each.transfer.placed_at <= sighting.placed_at]
    now, ahead, there = begun[-1], stages[len(begun) :], hospital_of(sighting)
    if there and there == now.bound_for:
        return now
    if there and ahead and there == ahead[0].bound_for:
        return ahead[0]
    if now.transfer is None:
        return now
    if sighting.value.get("live"):
        news = sighting.sequence > now.transfer.sequence
    else:
        news = sighting.value["word"] == "arrived" and knew(sighting, now.transfer)
    return now if news or any(there == hospital_of(each) for each in now.seen) else begun[-2]


def _repeats(stage: Stage, later: Stage) -> bool:
    """Whether two people recorded one transfer."""
    if stage.transfer is None or later.transfer is None:
        return False
    reached = next(filter(None, map(hospital_of, reversed(stage.seen))), stage.bound_for)
    return reached == hospital_of(later.transfer) or not (stage.seen or knew(later.transfer, stage.transfer))


def _settle(stage: Stage, onward: Said | None, lost: Seat | None, withdrawn: set[int]) -> None:
    """`onward` is the transfer that ends the stage. `lost` is a seat that has ended, if they had one."""
    seat = stage.seat or lost
    together = [each for each in _arrivals_of_load(stage.seat) if each.serial not in withdrawn]
    stage.stays = stays(
        Sighting(each, seat.ride.bound_for(each) if seat else stage.bound_for)
        for each in in_order([*stage.seen, *together])
    )
    if onward and not stage.stays and (origin := onward.value.get("from_id") or stage.bound_for):
        stage.stays = [Stay(origin, None, [onward])]


def _one_for_each_ride(seats: Sequence[Seat]) -> list[Seat]:
    """Being put on a load a second time changes nothing."""
    first: dict[Ride, Seat] = {}
    for each in seats:
        first.setdefault(each.ride, each)
    return list(first.values())


def _arrivals_of_load(seat: Seat | None) -> list[Said]:
    if seat is None:
        return []
    arrivals = saying(seat.ride.said, "arrived")
    return [each for each in arrivals if seat.said.value.get("first") or follows(each, seat.said)]


def course(statements: Sequence[Said], rides: Mapping[int, Ride]) -> Course:
    withdrawn = {serial for each in saying(statements, "withdrawn") for serial in each.value["ids"]}
    said = in_order(each for each in statements if each.serial not in withdrawn)
    seats = list(_seats(said, rides))
    held = [each for each in seats if each.ended_by is None]
    transfers = [
        each
        for each in saying(said, "transferred")
        if not each.value.get("transport_id") or any(seat.said is each for seat in held)
    ]
    sightings = saying(said, "arrived", "outcome")
    stages = [Stage(seats=[each for each in held if each.said not in transfers])]
    for each in in_order([*transfers, *_moves(sightings, transfers)]):
        stages.append(Stage(each, [seat for seat in held if seat.said is each]))
    for each in sightings:
        _stage_of(each, stages).seen.append(each)
    joined = stages[:1]
    for stage in stages[1:]:
        if _repeats(joined[-1], stage):
            joined[-1].seats += stage.seats
            joined[-1].seen += stage.seen
        else:
            joined.append(stage)
    for stage, later in zip(joined, [*joined[1:], None], strict=True):
        stage.seats = _one_for_each_ride(stage.seats)
        lost = seats[-1] if seats and stage.transfer is None else None
        _settle(stage, later.transfer if later else None, lost, withdrawn)
    return Course(joined, seats, said)
