"""The two baselines, and the product's own advice."""

from collections import Counter
from collections.abc import Callable
from functools import partial

from app.plans import builtin_plans
from app.rules.advice import Carrier, Situation, advise
from app.rules.capacity import Places
from app.rules.loads import Destination, Rider
from app.vocabulary import COLOURS, Category
from benchmarks.simulation.engine import Order, Policy, Present, Trip

#: Every built-in plan gives the same advice for ambulances.
PLAN = builtin_plans()["houston"]
TRAUMA_LEVEL = 2

#: The patients sent so far, by hospital and colour.
Sent = Counter[tuple[int, Category]]


def _suitable(present: Present, colour: Category) -> list[int]:
    able = [number for number, each in enumerate(present.hospitals) if each.places(colour)]
    return sorted(able, key=lambda number: present.hospitals[number].minutes)


def _nearest(present: Present, colour: Category, _sent: Sent) -> int:
    return _suitable(present, colour)[0]


def _careful(present: Present, colour: Category, sent: Sent) -> int:
    shares = {
        each: sent[each, colour] / present.hospitals[each].places(colour)
        for each in _suitable(present, colour)
    }
    return next((each for each, share in shares.items() if share < 1), min(shares, key=shares.__getitem__))


def _baseline(pick: Callable[[Present, Category, Sent], int], present: Present) -> list[Order]:
    """One red with one yellow, or else two yellows."""
    reds = [each for each in present.waiting if each.colour == "red"]
    yellows = [each for each in present.waiting if each.colour == "yellow"]
    sent = Counter(
        (trip.order.hospital, each.colour) for trip in present.trips for each in trip.order.patients
    )
    orders = []
    for ambulance in present.ambulances:
        if not (reds or yellows):
            break
        load = [(reds or yellows).pop(0), *yellows[:1]]
        del yellows[:1]
        orders.append(Order(ambulance, load, pick(present, load[0].colour, sent)))
        sent.update((orders[-1].hospital, each.colour) for each in load)
    return orders


def _due(present: Present, trip: Trip) -> float:
    """As the status board reckons it: in whole minutes, and by the nominal trip until it has arrived."""
    if trip.arrives is not None:
        return -int(present.now - trip.arrives)
    return max(0, present.hospitals[trip.order.hospital].minutes - int(max(0, present.now - trip.departs)))


def _destination(present: Present, number: int) -> Destination:
    hospital = present.hospitals[number]
    due: dict[Category, list[float]] = {colour: [] for colour in COLOURS}
    for trip in present.trips:
        for patient in trip.order.patients if trip.order.hospital == number else ():
            due[patient.colour].append(_due(present, trip))
    offers = {"red": hospital.red, "yellow": hospital.yellow, "green": 0}
    return Destination(
        id=number,
        name=f"Hospital {number}",
        trauma_level=TRAUMA_LEVEL if hospital.red else None,
        places={colour: Places(offers[colour], len(due[colour])) for colour in COLOURS},
        travel_minutes=hospital.minutes,
        due=due,
    )


def _advised(present: Present, *, soonest_first: bool) -> list[Order]:
    """Every load that is advised is accepted."""
    patients = {each.id: each for each in present.waiting}
    situation = Situation(
        plan=PLAN,
        waiting=[Rider(each.id, str(each.id), each.colour) for each in present.waiting],
        units=[Carrier(each, f"Medic {each}", "als_ambulance") for each in present.ambulances],
        hospitals=[_destination(present, number) for number in range(len(present.hospitals))],
        soonest_first=soonest_first,
    )
    return [
        Order(load.unit.id, [patients[each.id] for each in load.riders], load.hospital.id)
        for load in advise(situation).loads
    ]


POLICIES: dict[str, Policy] = {
    "Nearest": partial(_baseline, _nearest),
    "Careful": partial(_baseline, _careful),
    "Advice": partial(_advised, soonest_first=False),
    "Soonest care first": partial(_advised, soonest_first=True),
}
