"""What responders do. Each step changes the truth, and has one device record it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from random import Random
from typing import Any

from benchmarks.scene.rig import Phone, Rig
from benchmarks.scene.truth import Person
from tests.support.device import Entry

COLORS = ("green", "yellow", "red", "black")
LIMBS = ("left_arm", "left_leg")
MOST_PEOPLE = 6


@dataclass
class Scene:
    rig: Rig
    chance: Random
    phones: list[Phone]
    transportation: Phone
    command: Phone
    hospitals: list[int]
    staged: list[int]
    #: Whether some looks go on paper first. Otherwise the clocks are wrong.
    on_paper: bool
    people: list[Person] = field(default_factory=list)
    #: Looks that have yet to be typed: whom, the color, and the time that was written down.
    paper: list[tuple[Person, str, str]] = field(default_factory=list)

    @property
    def devices(self) -> list[Phone]:
        return [*self.phones, self.transportation, self.command]

    def pick(
        self, devices: list[Phone], wanted: Callable[[Person], Any] = lambda each: each.status == "scene"
    ) -> tuple[Person, Phone, Entry] | None:
        """Someone, and a device that can open their record."""
        pairs = [
            (person, device, record)
            for person in filter(wanted, self.people)
            for device in devices
            if (record := person.known_to(device))
        ]
        return self.chance.choice(pairs) if pairs else None


def find(scene: Scene) -> None:
    """Now and then the tag is already on someone whom another phone found."""
    if len(scene.people) >= MOST_PEOPLE:
        look(scene)
        return
    chance, number = scene.chance, len(scene.people) + 1
    phone, person = chance.choice(scene.phones), Person(f"Spot {number}", f"T{number}", chance.choice(COLORS))
    alone = [each for each in scene.people if each.tag and not each.twin and phone not in each.found_by]
    alone = [each for each in alone if each.status == "scene" and all(e[0] is not each for e in scene.paper)]
    if alone and chance.random() < 0.25 and not _others_have_seen(scene, twin := chance.choice(alone)):
        person.tag, person.twin, twin.twin = twin.tag, twin, person
    elif chance.random() < 0.25:
        person.tag = None
    scene.people.append(person)
    person.found_by[phone] = phone.enter(
        "patients", tag=person.tag, category=person.color, location=person.spot
    )
    if person.tag is None and chance.random() < 0.6:
        other = chance.choice([each for each in scene.phones if each is not phone])
        person.found_by[other] = other.enter("patients", category=person.color, location=person.spot)


def _others_have_seen(scene: Scene, person: Person) -> bool:
    """Another phone's entries about a tag would leave no way to tell its two wearers apart."""
    found = list(person.found_by.values())
    others = (each for each in scene.devices if each not in person.found_by)
    return any(
        entry in made.path or entry in made.body.get("patient_ids", ())
        for device in others
        for made in (*device.outbox, *device.journal)
        for entry in found
    )


def look(scene: Scene) -> None:
    """A merge keeps the more urgent color, so someone with two records only gets worse."""
    if not (picked := scene.pick(scene.phones)):
        return
    person, phone, record = picked
    twice = len(person.found_by) > 1
    person.color = (
        "red" if twice and person.color != "black" else person.color if twice else scene.chance.choice(COLORS)
    )
    if scene.on_paper and not (twice or person.twin) and scene.chance.random() < 0.3:
        scene.paper.append((person, person.color, phone.now().isoformat()))
    else:
        phone.enter("patients", record, "triage", category=person.color)


def type_up(scene: Scene) -> None:
    for person, color, written in list(scene.paper):
        if record := person.known_to(scene.command):
            scene.paper.remove((person, color, written))
            scene.command.enter("patients", record, "triage", category=color, dated=written)


def tourniquet(scene: Scene) -> None:
    if picked := scene.pick(scene.phones):
        (person, phone, record), limb = picked, scene.chance.choice(LIMBS)
        on = limb not in person.tourniquets or len(person.found_by) > 1
        (person.tourniquets.add if on else person.tourniquets.discard)(limb)
        phone.enter("patients", record, "tourniquet", limb=limb, on=on)


def still_green(scene: Scene) -> None:
    """Someone passes a list of greens without looking at anyone."""
    if picked := scene.pick(scene.phones):
        picked[1].enter("treatment", "recheck", patient_ids=[picked[2]])


def slip(scene: Scene) -> None:
    """A wrong tap, and then Undo."""
    if picked := scene.pick(scene.phones, lambda each: each.status == "scene" and not each.tangled):
        _, phone, record = picked
        phone.undo(phone.enter("patients", record, "triage", category=scene.chance.choice(COLORS)))


def _free_to_go(person: Person) -> bool:
    return person.status == "scene" and not person.tangled


def walk_away(scene: Scene) -> None:
    if picked := scene.pick(scene.phones, _free_to_go):
        person, phone, record = picked
        person.status = "released"
        phone.enter("patients", record, "release", disposition="walked_away")


def load(scene: Scene) -> None:
    officer, riders = scene.transportation, {}
    for _ in range(2):
        if scene.staged and (picked := scene.pick([officer], _free_to_go) or _on_its_list(scene)):
            riders[picked[0]] = picked[2]
    if not riders:
        return
    order = {"unit_id": scene.staged.pop(), "hospital_id": scene.chance.choice(scene.hospitals)}
    made = officer.enter(
        "transports", **order, patient_ids=[*riders.values()], depart=True, override_reason="Nearest"
    )
    for person in riders:
        person.status, person.hospital_id, person.load = "en_route", order["hospital_id"], made


def _on_its_list(scene: Scene) -> tuple[Person, Phone, Entry] | None:
    """With no signal, Transportation still has the list that it last heard."""
    for person in filter(_free_to_go, scene.people):
        first = next(iter(person.found_by.values()))
        if first.answer and not person.twin and len(person.found_by) == 1:
            return person, scene.transportation, first
    return None


def arrive(scene: Scene) -> None:
    """The hospital may tell Command before the load itself has been heard of."""
    if not (
        picked := scene.pick([scene.transportation, scene.command], lambda each: each.status == "en_route")
    ):
        return
    person, device, record = picked
    person.status, person.confirmed_by = "arrived", device
    if person.load and device is scene.transportation:
        for each in scene.people:
            if each.load is person.load and each.status == "en_route":
                each.status, each.confirmed_by = "arrived", device
        device.enter("transports", person.load, "arrive")
    else:
        device.enter("patients", record, "arrive", hospital_id=person.hospital_id)


def transfer(scene: Scene) -> None:
    arrived = [each for each in scene.people if each.status == "arrived" and each.load]
    person = scene.chance.choice(arrived) if arrived else None
    if person and (device := person.confirmed_by) and (record := person.known_to(device)):
        person.hospital_id = next(each for each in scene.hospitals if each != person.hospital_id)
        person.status, person.load = "en_route", None
        device.enter("patients", record, "transfer", hospital_id=person.hospital_id)


def untangle(scene: Scene) -> None:
    """Command splits a tag clash, or merges two records, once it can see both entries."""
    tangled = [each for each in scene.people if each.tangled]
    records = scene.rig.incident.get("/patients") if tangled else []
    for person in tangled:
        own = [each for each in records if each["location"] == person.spot]
        entries = [*person.found_by.values(), *(person.twin.found_by.values() if person.twin else ())]
        if not all(each.answer for each in entries):
            continue
        scene.command.sync()
        if person.twin and own and own[0]["conflict"]:
            split = scene.command.enter("patients", entries[0], "split")
            # As Command would, it reads the new record to learn which of the two that is.
            leaves = person if split.answer and split.answer["location"] == person.spot else person.twin
            leaves.new_record = split
            person.sorted_at = person.twin.sorted_at = scene.rig.laptop.true_time()
        elif len(own) == 2:
            scene.command.enter("patients", entries[0], "merge", other_id=entries[1], override_reason="One")
            person.sorted_at = scene.rig.laptop.true_time()
        scene.command.look()


#: How often each happens, against the others.
WORK: dict[Callable[[Scene], None], int] = {
    find: 5,
    look: 7,
    type_up: 1,
    tourniquet: 4,
    still_green: 1,
    slip: 1,
    walk_away: 1,
    load: 2,
    arrive: 3,
    transfer: 1,
    untangle: 2,
}
