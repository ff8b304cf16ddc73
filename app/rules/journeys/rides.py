"""A ride is one load's way to a hospital. It has a leg for each vehicle that carried it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from app.rules.journeys.words import follows, hospital_of, knew, saying
from app.rules.statements import Said, in_order


@dataclass(frozen=True, eq=False)
class Leg:
    #: The id of its transport.
    id: int
    opened: Said
    unit_id: int


@dataclass(frozen=True, eq=False)
class Ride:
    legs: list[Leg]
    #: What was said of any of its legs, in order.
    said: list[Said]
    #: Whatever gave it a hospital or took one away, in order.
    bounds: list[Said]
    #: Whatever shows that it left.
    departures: list[Said]
    #: The last cancellation, whether or not it stands.
    cancellation: Said | None
    cancelled: bool

    @property
    def id(self) -> int:
        return self.legs[0].id

    @property
    def hospital_id(self) -> int | None:
        return hospital_of(self.bounds[-1])

    def bound_for(self, moment: Said) -> int | None:
        """Its hospital when this was said. If it had none, the first that it was given afterward."""
        others = [each for each in self.bounds if each is not moment]
        known = [each for each in others if each is others[0] or follows(moment, each)]
        later = (hospital_of(each) for each in others if each not in known)
        return hospital_of(known[-1]) or next(filter(None, later), None)

    @property
    def disputed(self) -> list[Said]:
        """A cancellation and a departure that contradict each other, if there are any."""
        gone, cancellation = self.departures, self.cancellation
        if cancellation is None or not gone or (self.cancelled and knew(cancellation, gone[0])):
            return []
        return [cancellation, gone[0]]


def _leg(transport_id: int, said: Sequence[Said]) -> Leg:
    opened = saying(said, "opened")[0]
    return Leg(transport_id, opened, [opened, *saying(said, "unit")][-1].value["unit_id"])


def _ride(legs: list[Leg], said: list[Said]) -> Ride:
    """A load was opened before anything else was said of it, whatever the times say."""
    first, handovers = legs[0].opened, [each.opened for each in legs[1:]]
    named = [
        each
        for each in said
        if each.value["word"] == "bound" or (each is not first and hospital_of(each) is not None)
    ]
    departures = [each for each in said if each.value["word"] in ("departed", "arrived") or each in handovers]
    cancellation = next(reversed(saying(said, "cancelled")), None)
    cancelled = (
        cancellation is not None
        and not saying(said, "arrived")
        and all(said.index(each) < said.index(cancellation) for each in departures)
    )
    return Ride(legs, said, [first, *named], departures, cancellation, cancelled)


def rides(said_by_transport: Mapping[int, Sequence[Said]]) -> dict[int, Ride]:
    """By the id of each of its legs. A leg that took a load over names the ride's first leg as `after`."""
    legs = [
        _leg(transport_id, in_order(said))
        for transport_id, said in said_by_transport.items()
        if saying(said, "opened")
    ]
    legs.sort(key=lambda leg: (leg.opened.placed_at, leg.unit_id))
    chains = {leg.id: [leg] for leg in legs if not leg.opened.value.get("after")}
    for leg in legs:
        if leg.opened.value.get("after") in chains:
            chains[leg.opened.value["after"]].append(leg)
    found: dict[int, Ride] = {}
    for chain in chains.values():
        ride = _ride(chain, in_order(each for leg in chain for each in said_by_transport[leg.id]))
        found |= dict.fromkeys((leg.id for leg in chain), ride)
    return found
