"""What is true in a drill at this minute, whatever the boards say."""

from datetime import datetime
from functools import cached_property
from random import Random

from app.models import Drill, Patient, Transport, Unit
from app.services.caching.query_cache import cached_query
from app.services.drills.cards import Card
from app.services.drills.scenario import FirstUnit, MadeUpHospital, Scenario
from app.services.errors import Impossible
from app.services.state import staffed_boards
from app.services.state.picture import Picture
from app.vocabulary import COLOURS, ROLES, Role

#: The device of every entry that the computer makes starts with this.
COMPUTER = "drill:"
#: Minutes that a requested unit takes to arrive, at least and at most, and that a crew spends handing over.
RESPONSE = (6, 14)
HANDOVER = 4


class World:
    def __init__(self, picture: Picture, drill: Drill) -> None:
        self.picture, self.drill = picture, drill

    @cached_property
    def scenario(self) -> Scenario:
        return Scenario.model_validate(self.drill.scenario_copy)

    @cached_property
    def cards(self) -> list[Card]:
        return [Card.model_validate(each) for each in self.drill.cards]

    def minute_of(self, moment: datetime) -> float:
        return (moment - self.picture.incident.opened_at).total_seconds() / 60

    @property
    def minute(self) -> float:
        return self.minute_of(self.picture.incident.closed_at or self.picture.expiring_now())

    def since(self, moment: datetime) -> float:
        return self.minute - self.minute_of(moment)

    @property
    def people(self) -> list[Role]:
        """Joining takes a role once. After that the instructor can hand it back."""
        newly = staffed_boards.joined(self.picture) - set(self.drill.progress["joined"])
        return [role for role in ROLES if role in self.drill.people or role in newly]

    @property
    def records(self) -> dict[str, Patient]:
        """By tag. Greens entered with no tag, as a group is, stand for the first walkers not entered."""
        picture = self.picture
        wearers = {
            tag.upper(): each
            for each in picture.patients
            for tag in (*picture.former_tags[each.id], each.tag)
            if tag
        }
        found = {card.tag: wearers[card.tag] for card in self.cards if card.tag in wearers}
        known = {each.id for each in found.values()}
        counted = (
            each
            for each in picture.patients
            if each.id not in known and each.category == "green" and (each.funnel_id or not each.tag)
        )
        walkers = (card.tag for card in self.cards if card.colour == "green" and card.tag not in wearers)
        return found | dict(zip(walkers, counted, strict=False))

    @property
    def untriaged(self) -> list[Card]:
        """Found, and not yet entered."""
        records, minute = self.records, self.minute
        return [card for card in self.cards if card.found_at <= minute and card.tag not in records]

    @property
    def worsened(self) -> list[tuple[Card, Patient]]:
        """Those still at the scene whom nobody has triaged since their condition changed."""
        records = self.records
        return [
            (card, patient)
            for card in self.cards
            if card.change and card.change.at <= self.minute and (patient := records.get(card.tag))
            if patient.waiting or patient.status == "loaded"
            if self.minute_of(patient.triaged_at or patient.found_at) < card.change.at
        ]

    def first_unit(self, unit: Unit) -> FirstUnit | None:
        return next((each for each in self.scenario.units if each.call_sign == unit.call_sign), None)

    def response_minutes(self, unit: Unit) -> float:
        return Random(f"{self.drill.seed} {unit.call_sign}").uniform(*RESPONSE)

    def travel_minutes(self, load: Transport) -> float:
        line = self.picture.hospitals.get(load.hospital_id or 0)
        known = line.destination.travel_minutes if line else None
        return self.picture.plan.transport.unknown_travel_minutes if known is None else known

    @property
    def at_staging(self) -> list[Unit]:
        """Units that have pulled in, new or back from a hospital, and are not yet checked in."""
        due = self.drill.progress["due"]
        new = self.picture.units_that_are("responding")
        return [each for each in new if due.get(str(each.id), float("inf")) <= self.minute] + [
            load.unit
            for load in self.picture.trips.values()
            if load.ended_at and self.since(load.ended_at) >= HANDOVER + self.travel_minutes(load)
        ]

    @property
    def at_hospitals(self) -> list[Transport]:
        """Loads that have pulled in, and are not yet confirmed."""
        return [
            load
            for load in self.picture.open_loads
            if load.hospital_id and load.departed_at and not load.ended_at
            if self.since(load.departed_at) >= self.travel_minutes(load)
        ]

    @property
    def hospitals(self) -> dict[int, MadeUpHospital]:
        """The scenario's, by id, while they are on the board."""
        pairs = zip(self.drill.progress["hospitals"], self.scenario.hospitals, strict=True)
        return {key: each for key, each in pairs if key in self.picture.hospitals}

    def free_places(self, hospital_id: int) -> dict[str, int]:
        offer = self.hospitals[hospital_id].offer
        there = [
            each.category
            for each in self.picture.patients
            if each.arrived_at and each.hospital_id == hospital_id
        ]
        return {colour: max(0, getattr(offer, colour) - there.count(colour)) for colour in COLOURS}

    def owes_report(self, hospital_id: int) -> bool:
        line, calls = self.picture.hospitals[hospital_id], self.picture.all_calls
        return line.answered_at is None or bool(calls and not line.answered_since(calls[-1].sent_at))

    @property
    def cleared(self) -> bool:
        """Everyone has been found, and everyone living is at a hospital or was released."""
        if self.minute < self.cards[-1].found_at or self.untriaged:
            return False
        return all(each.category == "black" for each in self.picture.unaccounted)


@cached_query
def world_of(picture: Picture) -> World | None:
    drill = (
        picture.uncached_session().get(Drill, picture.incident.id)
        if picture.incident.clock_segments
        else None
    )
    return World(picture, drill) if drill else None


def require_world(picture: Picture) -> World:
    world = world_of(picture)
    if world is None:
        raise Impossible("This incident follows no scenario. Set up a drill from the home page.")
    return world
