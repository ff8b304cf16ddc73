"""Scenes for the transport adviser: small ones written out, and random ones from a seed."""

from dataclasses import replace
from itertools import count
from random import Random

from app.plans import builtin_plans
from app.rules.advice import Carrier, Loaded, Situation, advise
from app.rules.capacity import Places
from app.rules.loads import Destination, Rider

PLANS = builtin_plans()
ALS, BLS = "als_ambulance", "bls_ambulance"
COLOURS = ("red", "yellow", "green")
NEEDS = ("burn", "head", "obstetric")


def patient(category, **facts):
    return Rider(0, "", category, **facts)


def hospital(name, minutes, level=None, places=(9, 9, 9), sent=(0, 0, 0), **facts):
    figures = {colour: Places(*each) for colour, *each in zip(COLOURS, places, sent, strict=True)}
    return Destination(0, name, trauma_level=level, places=figures, travel_minutes=minutes, **facts)


def _riders(patients, numbers):
    riders = [each if isinstance(each, Rider) else patient(each) for each in patients]
    return [replace(each, id=n, label=str(n)) for each, n in zip(riders, numbers, strict=False)]


def scene(patients, units, hospitals, *, plan="kitsap", loaded=(), attendants=None, **facts):
    """Patients and units are numbered from 1, waiting and free ones first. `loaded` is (kind, patients)."""
    tags, kinds = count(1), [*units, *(kind for kind, _ in loaded)]
    carriers = [Carrier(n, f"Unit {n}", kind, attendants) for n, kind in enumerate(kinds, 1)]
    return Situation(
        plan=PLANS.get(plan) if isinstance(plan, str) else plan,
        waiting=_riders(patients, tags),
        units=carriers[: len(units)],
        hospitals=[replace(each, id=n) for n, each in enumerate(hospitals, 1)],
        loaded=[
            Loaded(unit, _riders(aboard, tags))
            for unit, (_, aboard) in zip(carriers[len(units) :], loaded, strict=True)
        ],
        **facts,
    )


def advised(*parts, **facts):
    return advise(scene(*parts, **facts))


def loads(*parts, **facts):
    """Each load as (unit, patients, hospital)."""
    given = advised(*parts, **facts)
    return [
        (each.unit.id, [rider.id for rider in each.riders], each.hospital.name)
        for each in (*given.destinations, *given.loads)
    ]


def destinations(*parts, **facts):
    return [name for _, _, name in loads(*parts, **facts)]


def _random_patient(chance, weights):
    return patient(
        chance.choices([*COLOURS, "gray", "black", None], weights)[0],
        age_years=chance.choice([None, None, 4, 14.9, 15, 40, 70]),
        triaged_as_child=chance.random() < 0.2,
        needs=tuple(each for each in NEEDS if chance.random() < 0.08),
        contaminated=chance.random() < 0.05,
        trapped=chance.random() < 0.05,
        retriaged=chance.random() < 0.8,
    )


def _random_places(chance):
    most, load = chance.choice([2, 6, 30]), chance.choice([0, 0, 2, 9])
    reported = chance.random() < 0.8
    places = {
        colour: Places(
            chance.randint(0, most) if reported and chance.random() < 0.9 else None, chance.randint(0, load)
        )
        for colour in COLOURS
    }
    if reported and chance.random() < 0.3:
        places["green"] = Places(chance.randint(0, most), places["yellow"].sent, shared=True)
        if chance.random() < 0.8:
            places["yellow"] = places["green"]
    return places


def _random_hospital(chance, name):
    places, children_only = _random_places(chance), chance.random() < 0.15
    arrivals = [chance.randint(-90, 5) for _ in range(9)]
    return Destination(
        0,
        name,
        trauma_level=None if children_only else chance.choice([1, 2, 3, 3, 4, None, None]),
        pediatric_trauma_level=chance.choice([1, 2, 3, None])
        if children_only or chance.random() < 0.2
        else None,
        pediatric_only=children_only,
        helipad=chance.random() < 0.5,
        capabilities=tuple(each for each in (*NEEDS, "pediatric") if chance.random() < 0.2),
        status=chance.choices(["open", "diverting", "closed"], [7, 2, 1])[0],
        places=places,
        travel_minutes=None if chance.random() < 0.1 else chance.randint(5, 60),
        due={colour: arrivals[: each.sent] for colour, each in places.items()},
    )


def random_scene(seed):
    chance = Random(seed)
    weights = [chance.choice([0, 3, 10]) for _ in COLOURS] + [0.7, 0.3, 0.3]
    kinds = [ALS, BLS, "ambus", "bus", "helicopter", "car", "engine"]
    fleet = [chance.choice([0.1, 1, 4]) for _ in kinds]

    def patients(most):
        return [_random_patient(chance, weights) for _ in range(chance.randint(most // 4, most))]

    return scene(
        patients(chance.choice([3, 12, 70])),
        chance.choices(kinds, fleet, k=chance.randint(0, 12)),
        [_random_hospital(chance, f"Hospital {letter}") for letter in "ABCDEFGH"[: chance.randint(0, 8)]],
        plan=chance.choice(sorted(PLANS)),
        loaded=[(kind, patients(4)) for kind in chance.choices(kinds, k=chance.choice([0, 0, 1, 3]))],
        attendants=chance.choice([None, 1, 4]),
        trauma=chance.random() < 0.8,
        soonest_first=chance.random() < 0.3,
    )
