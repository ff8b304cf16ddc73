"""One seed: a scene, everything that goes wrong during it, and the verdict."""

from datetime import timedelta
from pathlib import Path
from random import Random

from benchmarks.scene import work
from benchmarks.scene.rig import Phone, Rig, rig
from benchmarks.scene.truth import Verdict, judge
from benchmarks.scene.work import WORK, Scene
from tests.support.device import settle

PLANS = ("houston", "kitsap", "pierce", "birmingham")
STEPS = 32
#: In minutes, how wrong a phone's clock may be, and by how much someone may change the laptop's.
PHONE_ERRORS = (-40, -7, 0, 0, 7, 40)
LAPTOP_STEPS = (-60, -20, 20, 60, 40 * 24 * 60)


def _set_up(equipment: Rig, chance: Random) -> Scene:
    incident, on_paper = equipment.incident, chance.random() < 0.4
    hospitals = [incident.hospital()["id"] for _ in range(2)]
    staged = [incident.unit()["id"] for _ in range(3)]

    def phone(role: str) -> Phone:
        wrong = role != "command" and not on_paper
        return Phone(equipment, role, timedelta(minutes=chance.choice(PHONE_ERRORS) if wrong else 0))

    phones = [phone("treatment") for _ in range(3)]
    return Scene(
        equipment, chance, phones, phone("transportation"), phone("command"), hospitals, staged, on_paper
    )


def _go_wrong(scene: Scene) -> None:
    """Command is at the laptop, so its link is never cut."""
    chance = scene.chance
    for device in scene.devices[:-1]:
        if chance.random() < 0.12:
            device.online = not device.online
        if chance.random() < 0.04:
            device.answers_to_lose = 1
    if chance.random() < 0.05:
        scene.rig.laptop.step(minutes=chance.choice(LAPTOP_STEPS))
    for device in chance.sample(scene.devices, len(scene.devices)):
        device.sync(most=chance.choice([1, 3, None]))


def _play(scene: Scene) -> None:
    chance, backup = scene.chance, Path()
    backed_up, *restored = sorted(chance.sample(range(STEPS), chance.choice([1, 2, 2, 2, 3])))
    for step in range(STEPS):
        if step == backed_up and restored:
            backup = scene.rig.backups.make()
        elif step in restored:
            if scene.on_paper:  # Nothing can rank a time on paper against times from a wrong clock.
                scene.rig.laptop.error = timedelta()
            reboot = not scene.on_paper and chance.random() < 0.5
            scene.rig.restore(backup, fresh_machine=chance.random() < 0.5, reboot=reboot)
        scene.rig.laptop.wait(seconds=chance.randint(20, 120))
        _go_wrong(scene)
        (do,) = chance.choices([*WORK], [*WORK.values()]) if step > 2 else [work.find]
        do(scene)


def run(seed: int) -> Verdict:
    chance = Random(seed)
    with rig(PLANS[seed % len(PLANS)]) as equipment:
        scene = _set_up(equipment, chance)
        _play(scene)
        for finish in (work.type_up, work.untangle):
            equipment.laptop.wait(minutes=1)
            settle(*scene.devices)
            finish(scene)
        settle(*scene.devices)
        verdict = judge(scene.people, equipment.incident.get("/patients"), clocks_right=scene.on_paper)
        for device in scene.devices:
            stuck = (*device.lost, *device.outbox, *device.refused)
            verdict.faults += [f"Never recorded: {each.request}. {each.refusal}" for each in stuck]
    return verdict
