"""Random entries from three devices are lost, and come back in a random order."""

from random import Random

import pytest

from tests.support.device import Device

COLORS = ("red", "yellow", "green", "black")
FACTS = ("id", "number", "tag", "category", "conflict", "status", "tourniquet_at", "trapped", "hospital_id")


def record(incident):
    return [{name: each[name] for name in FACTS} for each in incident.get("/patients")]


def make_an_entry(chance, device, incident, hospital):
    patients, color = incident.get("/patients"), chance.choice(COLORS)
    waiting = [each["id"] for each in patients if each["status"] == "scene"]
    kind = chance.choice(["enter", "enter", "triage", "triage", "tourniquet", "trapped", "leave", "undo"])
    if kind == "enter" or not waiting:
        return device.enter("patients", category=color, tag=chance.choice([None, f"T{chance.randrange(8)}"]))
    patient = chance.choice(waiting)
    if kind == "triage":
        return device.enter("patients", patient, "triage", category=color)
    if kind == "tourniquet":
        return device.enter("patients", patient, "tourniquet", on=chance.random() < 0.6)
    if kind == "trapped":
        return device.enter("patients", patient, method="PATCH", trapped=chance.random() < 0.6)
    if kind == "leave":
        return device.enter(
            "departures", call_sign=f"Car {patient}", patient_ids=[patient], hospital_id=hospital
        )
    return device.journal and device.undo(device.journal[-1])


@pytest.mark.parametrize("seed", [10, 14])
def test_whatever_was_lost_comes_back_as_it_was(incident, backups, phone, seed):
    chance, hospital = Random(seed), incident.hospital()["id"]
    devices: list[Device] = [phone("medical") for _ in range(3)]
    for turn in range(30):
        if turn == 5:
            file = backups.make()
        device = chance.choice(devices)
        if chance.random() < 0.7:
            device.look()
        make_an_entry(chance, device, incident, hospital)
    before = record(incident)
    backups.restore(file, fresh_machine=seed % 2)

    while any(each.sync(most=chance.randint(1, 6)) for each in chance.sample(devices, 3)):
        pass
    assert [(each.request, each.refusal) for device in devices for each in device.lost] == []
    assert record(incident) == before
