"""The same dated entries about loads and whereabouts give the same record in any order."""

import os
from datetime import UTC, datetime, timedelta
from random import Random

import pytest

from tests.support.driving import ok

SEEDS = range(int(os.environ.get("MCI_JOURNEY_SEEDS", "4")))
PATIENTS, UNITS, HOSPITALS = range(3), range(4), range(3)
NOW = datetime.now(UTC)


def random_entries(chance):
    """Each is `(kind, minutes ago, load, patient, unit, hospital)`. A load's own entries are after it."""
    minutes = iter(sorted(chance.sample(range(5, 120, 4), 11), reverse=True))
    kinds = ["load", "load", *chance.choices(KINDS, k=9)]
    return [
        (
            kind,
            next(minutes),
            chance.randrange(2),
            chance.choice(PATIENTS),
            chance.choice(UNITS[2:]),
            chance.choice(HOSPITALS),
        )
        if index > 1
        else (kind, next(minutes), index, chance.sample(PATIENTS, 2), index, chance.choice(HOSPITALS))
        for index, kind in enumerate(kinds)
    ]


OF_A_LOAD = ("depart", "arrive", "arrive at", "divert", "cancel", "add", "remove", "hand over")
KINDS = (*OF_A_LOAD, "confirm", "confirm at", "confirm at", "transfer", "outcome")


def send(incident, rows, entry):
    kind, minutes, load, patient, unit, hospital = entry
    there, by = rows["hospitals"][hospital], rows["units"][unit]
    if kind == "load":
        body = {
            "unit_id": by,
            "patient_ids": [rows["patients"][each] for each in patient],
            "hospital_id": there,
        }
        verb, path = "POST", "/transports"
    else:
        who, trip = rows["patients"][patient], f"/transports/{rows['loads'].get(load)}"
        verb, path, body = {
            "depart": ("POST", f"{trip}/depart", {}),
            "arrive": ("POST", f"{trip}/arrive", {}),
            "arrive at": ("POST", f"{trip}/arrive", {"hospital_id": there}),
            "divert": ("PATCH", trip, {"hospital_id": there}),
            "cancel": ("POST", f"{trip}/cancel", {}),
            "add": ("PATCH", trip, {"add_patient_ids": [who]}),
            "remove": ("PATCH", trip, {"remove_patient_ids": [who]}),
            "hand over": ("POST", f"{trip}/handover", {"unit_id": by}),
            "confirm": ("POST", f"/patients/{who}/arrive", {}),
            "confirm at": ("POST", f"/patients/{who}/arrive", {"hospital_id": there}),
            "transfer": ("POST", f"/patients/{who}/transfer", {"hospital_id": there}),
            "outcome": (
                "PUT",
                f"/hospitals/{there}/patients/{who}/outcome",
                {"outcome": ("died", "admitted")[load]},
            ),
        }[kind]
    made = ok(incident.send(verb, path, **body, occurred_at=(NOW - timedelta(minutes=minutes)).isoformat()))
    if kind == "load":
        rows["loads"][load] = made["id"]


def shuffled(chance, entries):
    """An entry that names a load cannot be sent before the load has an id."""
    waiting, sent = list(entries), []
    while waiting:
        made = {each[2] for each in sent if each[0] == "load"}
        entry = chance.choice([each for each in waiting if each[0] not in OF_A_LOAD or each[2] in made])
        waiting.remove(entry)
        sent.append(entry)
    return sent


def record(incident, hospitals, entries):
    rows = {
        "patients": [each["id"] for each in incident.post("/patients/greens", count=len(PATIENTS))],
        "units": [incident.unit()["id"] for _ in UNITS],
        "hospitals": hospitals,
        "loads": {},
    }
    for entry in entries:
        send(incident, rows, entry)
    names = {each["id"]: each["call_sign"] for each in incident.get("/units")}
    return [
        (
            [each[name] for name in ("status", "hospital_id", "arrived_at", "outcome")],
            [asked["text"] for asked in each["questions"]],
            [
                step | {"unit_id": names.get(step["unit_id"]), "transport_id": None}
                for step in incident.get(f"/patients/{each['id']}/journey")
            ],
        )
        for each in incident.get("/patients")
    ]


@pytest.mark.parametrize("seed", SEEDS)
def test_dated_entries_give_the_same_journeys_and_questions_in_any_order(open_incident, admin, seed):
    chance = Random(seed)
    hospitals = [
        ok(admin.post("/api/v1/hospitals", json={"name": f"Hospital {each}"}))["id"] for each in HOSPITALS
    ]
    entries = random_entries(chance)
    in_time = record(open_incident(), hospitals, entries)
    for _ in range(2):
        order = shuffled(chance, entries)
        assert record(open_incident(), hospitals, order) == in_time, order
