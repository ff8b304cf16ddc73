"""Whatever the adviser has just said can be done, on random scenes in a real incident."""

from random import Random

import pytest

from app.plans import builtin_plans
from tests.support.driving import ok

SEEDS = range(6)
COLOURS = ("red", "red", "red", "yellow", "yellow", "yellow", "green", "green", "gray", "black", None)
KINDS = ("als_ambulance", "als_ambulance", "bls_ambulance", "bls_ambulance", "ambus", "bus", "helicopter")


def add_hospital(incident, random, name):
    hospital = incident.post(
        "/hospitals",
        name=name,
        trauma_level=random.choice((1, 2, 3, 4, None)),
        pediatric_only=name != "A" and random.random() < 0.2,
        helipad=random.random() < 0.5,
        capabilities=random.choice(([], ["burn"])),
        travel_minutes=random.choice((None, 6, 15, 40)),
    )
    names = random.choice(((), ("red",), ("critical", "non_critical"), *[("red", "yellow", "green")] * 3))
    status = random.choice(("open", "open", "diverting", "open" if name == "A" else "closed"))
    incident.report(hospital, status=status, **{each: random.randint(0, 3) for each in names})


@pytest.fixture(params=SEEDS)
def scene(request, open_incident):
    """Places are scarce, so that much of the advice carries warnings."""
    random, plans = Random(request.param), list(builtin_plans())
    incident = open_incident(plans[request.param % len(plans)], kind=random.choice(("trauma", "medical")))
    incident.patch("", soonest_care_first=random.random() < 0.3)
    for name in "ABCD"[: random.randint(1, 4)]:
        add_hospital(incident, random, name)
    for _ in range(random.randint(6, 14)):
        incident.patient(
            random.choice(COLOURS),
            age_years=random.choice((None, 6, 40)),
            needs=random.choice(([], [], ["burn"])),
            contaminated=random.random() < 0.1,
            trapped=random.random() < 0.1,
        )
    incident.post("/patients/greens", count=random.randint(1, 12))
    for kind in ("als_ambulance", *random.choices(KINDS, k=random.randint(2, 5))):
        incident.unit(kind)
    return incident


def order_by_hand(scene, advised):
    order = {name: advised[name] for name in ("unit_id", "patient_ids", "hospital_id")}
    return scene.send("POST", "/transports", **order, override_reason=" ".join(advised["warnings"]) or None)


def accept_and_leave_to_control(scene, advised):
    """The board shows, and sends, only the warnings that hold wherever the load goes."""
    (hospital,) = (each["name"] for each in scene.get("/hospitals") if each["id"] == advised["hospital_id"])
    shown = [each for each in advised["warnings"] if not each.startswith(f"{hospital} ")]
    ok(scene.try_accept(advised, hospital_id=None, warnings=shown))


def test_fresh_advice_is_never_refused(scene):
    advice = scene.advice()
    loads = advice["loads"]
    placed = [each for load in loads for each in load["patient_ids"]]
    everyone = [*placed, *(each["patient_id"] for each in advice["waiting"])]
    assert loads and sorted(everyone) == sorted(each["id"] for each in scene.get("/waiting"))

    for take in (scene.try_accept, lambda advised: order_by_hand(scene, advised)):
        for run in (*([each] for each in loads), loads):
            entries = []
            for advised in run:
                answer = take(advised)
                assert sorted(ok(answer)["patient_ids"]) == sorted(advised["patient_ids"])
                assert answer.json()["hospital_id"] == advised["hospital_id"]
                entries.append(answer.headers["MCI-Sequence"])
            for sequence in reversed(entries):
                scene.undo(sequence)

    for advised in loads:
        accept_and_leave_to_control(scene, advised)
    for advised in scene.advice()["destinations"]:
        order = {name: advised[name] for name in ("hospital_id", "warnings")}
        scene.post(f"/transports/{advised['transport_id']}/destination", **order)
    assert sorted(each["id"] for each in scene.get("/patients") if each["hospital_id"]) == sorted(placed)
