"""Advice on random scenes, replayed load by load, with the rules' terms defined apart from the adviser's."""

from dataclasses import dataclass, replace
from functools import cache

from app.rules.advice import Proposal, Situation, advise
from tests.support.scenes import ALS, BLS, random_scene

SEEDS = range(3000)
#: Stretchers, of which red, and walking.
ROOM = {ALS: (2, 1, 5), BLS: (2, 1, 5), "ambus": (20, 4, 20), "bus": (0, 0, 40), "helicopter": (1, 1, 0)}
PLACE = {"red": "red", "gray": "red", "yellow": "yellow", "green": "green"}


def child(rider):
    return rider.triaged_as_child if rider.age_years is None else rider.age_years < 15


def level(hospital, *, for_child):
    return min(hospital.trauma_level or 9, (for_child and hospital.pediatric_trauma_level) or 9)


def needs(rider):
    return {*rider.needs, *(["pediatric"] if child(rider) else [])}


def specialties(hospital):
    for_children = hospital.pediatric_only or hospital.pediatric_trauma_level
    return {*hospital.capabilities, *(["pediatric"] if for_children else [])}


def left(hospital, colour):
    offered = hospital.places[colour].offered
    if offered is None:
        offered = 5 if colour != "red" else 2 if level(hospital, for_child=True) <= 3 else 0
    return offered - hospital.places[colour].sent


def taking(hospital, colour, riders):
    colours = ("yellow", "green") if hospital.places[colour].shared else (colour,)
    return sum(PLACE.get(each.category) in colours for each in riders)


def holds(hospital, riders):
    colours = {PLACE[each.category] for each in riders}
    return all(left(hospital, colour) >= taking(hospital, colour, riders) for colour in colours)


def may_enter(rider, hospital, kind):
    reachable = hospital.status != "closed" and (hospital.helipad or kind != "helicopter")
    return reachable and (child(rider) or not hospital.pediatric_only)


def suits(scene, rider, hospital, kind=ALS):
    needs_centre = scene.trauma and rider.category == "red"
    equipped = not needs_centre or level(hospital, for_child=child(rider)) <= 3
    return hospital.status == "open" and may_enter(rider, hospital, kind) and equipped


def loadable(scene, rider):
    urgent = any(each.category in ("red", "yellow") for each in scene.waiting)
    held = rider.contaminated or rider.trapped or (rider.category == "gray" and urgent)
    return rider.category in PLACE and not held


def has_room(kind, rider):
    stretchers, reds, walking = ROOM.get(kind, (0, 0, 0))
    return {"red": reds, "green": walking}.get(rider.category, stretchers) > 0


@dataclass(frozen=True)
class Step:
    seed: int
    scene: Situation
    load: Proposal
    #: False for a unit that was loaded already.
    new: bool
    #: By id, with the loads before this one counted as sent.
    hospitals: dict
    #: Who is fit to load and which units are free, once this load has gone.
    waiting: list
    free: list

    def __repr__(self):
        return f"seed {self.seed}: {self.load.reasons}"

    @property
    def lead(self):
        return self.load.riders[0]

    @property
    def hospital(self):
        return self.hospitals[self.load.hospital.id]

    @property
    def suitable(self):
        """The hospitals that suit everyone aboard."""
        riders, kind = self.load.riders, self.load.unit.kind
        return [h for h in self.hospitals.values() if all(suits(self.scene, r, h, kind) for r in riders)]


def _after(hospital, riders):
    places = {
        colour: replace(each, sent=each.sent + taking(hospital, colour, riders))
        for colour, each in hospital.places.items()
    }
    return replace(hospital, places=places)


@cache
def scenes():
    return [(seed, scene, advise(scene)) for seed in SEEDS for scene in [random_scene(seed)]]


def _replay(seed, scene, advice):
    hospitals = {each.id: each for each in scene.hospitals}
    waiting, free = [each for each in scene.waiting if loadable(scene, each)], scene.units
    for new, loads in ((False, advice.destinations), (True, advice.loads)):
        for load in loads:
            aboard = {each.id for each in load.riders}
            waiting = [each for each in waiting if each.id not in aboard]
            free = [each for each in free if each != load.unit]
            yield Step(seed, scene, load, new, hospitals, waiting, free)
            hospitals = hospitals | {load.hospital.id: _after(hospitals[load.hospital.id], load.riders)}


@cache
def _all_steps():
    return [step for each in scenes() for step in _replay(*each)]


def steps(where=lambda _step: True, *, new=None):
    """The loads that a rule speaks of. There must be enough of them for it to be tested at all."""
    found = [each for each in _all_steps() if new in (None, each.new) and where(each)]
    assert len(found) >= 20
    return found
