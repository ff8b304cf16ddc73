"""The adviser's reasons and warnings, in words that can be read aloud."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial

from app.rules import ratios
from app.rules.advice.choosing import Choice, Chooser, colour_of
from app.rules.advice.ledger import Ledger
from app.rules.advice.values import Carrier, Proposal, Situation
from app.rules.loads import Rider, is_child, load_warnings, trauma_level_for
from app.vocabulary import UNTRIAGED

MOST_NAMED = 4


def propose(
    situation: Situation, unit: Carrier, riders: Sequence[Rider], choice: Choice, *, urgent_waiting: bool
) -> Proposal:
    ledger = choice.ledger
    check = partial(
        load_warnings,
        situation.plan,
        kind=unit.kind,
        riders=riders,
        trauma=situation.trauma,
        urgent_waiting=urgent_waiting,
    )
    boarding = check(destination=None)
    there = check(destination=ledger.as_it_stands())[len(boarding) :]
    return Proposal(
        unit=unit,
        riders=riders,
        hospital=ledger.hospital,
        reasons=[_sentence(situation, unit, riders, ledger), *_reasons(situation, unit, riders, choice)],
        boarding_warnings=[*boarding, *_bus_warnings(situation, unit, riders)],
        hospital_warnings=[*there, *_unreported(ledger, riders)],
    )


def _who(riders: Sequence[Rider]) -> str:
    if len(riders) > MOST_NAMED:
        counts = Counter(each.category or UNTRIAGED for each in riders)
        return " and ".join(f"{count} {category}" for category, count in counts.items())
    *others, last = [f"{each.category or UNTRIAGED} {each.label}" for each in riders]
    return f"{', '.join(others)} and {last}" if others else last


def _sentence(situation: Situation, unit: Carrier, riders: Sequence[Rider], ledger: Ledger) -> str:
    hospital, colour = ledger.hospital, colour_of(riders[0])
    level = trauma_level_for(hospital, child=is_child(situation.plan, riders[0]))
    parts = [f"{unit.call_sign}: {_who(riders)} to {hospital.name}", *([f"level {level}"] if level else [])]
    if hospital.travel_minutes is None:
        parts.append("travel time unknown")
    else:
        parts.append(f"{'about ' if hospital.travel_estimated else ''}{hospital.travel_minutes:.0f} min")
    if hospital.places[colour].offered is None:
        parts.append(f"{colour} places not reported")
    else:
        parts.append(f"{max(0, ledger.left[colour])} of {ledger.offer[colour]} {colour} places left")
    return ", ".join(parts) + "."


def _reasons(situation: Situation, unit: Carrier, riders: Sequence[Rider], choice: Choice) -> Iterator[str]:
    plan, ledger, lead = situation.plan, choice.ledger, riders[0]
    kind, colour = plan.unit_kinds[unit.kind], colour_of(lead)
    level = trauma_level_for(ledger.hospital, child=is_child(plan, lead))
    if choice.drawbacks:
        yield "A last resort: no open hospital suits this load."
    elif choice.specialties:
        yield f"It has {' and '.join(sorted(choice.specialties))} care."
    elif kind.vehicle and kind.vehicle.needs_helipad and plan.transport.helicopters_go_far:
        yield "Helicopters go far, which leaves the near hospitals to ambulances."
    elif ledger.left[colour] <= 0:
        why = "Soonest care" if situation.soonest_first else "No place is left for it elsewhere"
        yield f"{why}; expect a wait of about {ledger.wait(colour):.0f} min."
    elif colour == "red" and situation.trauma and level and level > plan.transport.best_trauma_level:
        yield "The higher trauma centres are full or much further."
    elif colour == "green" and not ledger.trauma_centre:
        yield "It spares the trauma centres."
    else:
        yield "Soonest care among the suitable hospitals with places."
    if lead.category == "red" and not kind.als:
        yield "Not ALS, but better than waiting."


def _unreported(ledger: Ledger, riders: Sequence[Rider]) -> Iterator[str]:
    for colour in dict.fromkeys(colour_of(each) for each in riders):
        if ledger.hospital.places[colour].offered is None:
            sent = ledger.offer[colour] - ledger.left[colour]
            already = f", and {sent} are already counted" if sent else ""
            yield (
                f"{ledger.hospital.name} has not reported {colour} places: "
                f"{ledger.offer[colour]} are assumed{already}."
            )


def _bus_warnings(situation: Situation, unit: Carrier, riders: Sequence[Rider]) -> Iterator[str]:
    vehicle = situation.plan.unit_kinds[unit.kind].vehicle
    if vehicle is None or vehicle.stretchers or not vehicle.advised:
        return
    needed = ratios.needs(situation.plan, red=0, yellow=0, green=len(riders)).get("bus_attendants", 0)
    if (unit.attendants or 0) < needed:
        yield f"{unit.call_sign} has {unit.attendants or 'no'} attendants recorded, and needs {needed}."
    if unchecked := sum(not each.retriaged for each in riders):
        yield f"Not yet re-triaged: {unchecked} of the {len(riders)} aboard."


def why_waiting(situation: Situation, chooser: Chooser, riders: Sequence[Rider]) -> dict[int, str]:
    """For patients who are fit to load."""
    reasons = {}
    for rider in riders:
        if not chooser.ledgers:
            reasons[rider.id] = _no_hospital(situation)
        elif not chooser.candidates([rider])[1]:
            reasons[rider.id] = "The only hospitals that are not closed take children only."
        else:
            reasons[rider.id] = "Waiting for a unit: no free one can take them."
    return reasons


def why_idle(situation: Situation, loads: Sequence[Proposal]) -> dict[int, str]:
    used = {load.unit.id for load in loads}
    unserved = len(situation.waiting) > sum(len(load.riders) for load in loads)
    reasons = {}
    for unit in situation.units:
        vehicle = situation.plan.unit_kinds[unit.kind].vehicle
        if unit.id in used:
            continue
        if vehicle is None or not vehicle.advised:
            reasons[unit.id] = "Loads are not advised for this kind of unit."
        elif not unserved:
            reasons[unit.id] = "No one is left for it."
        elif vehicle.needs_helipad and not any(
            each.helipad and each.status != "closed" for each in situation.hospitals
        ):
            reasons[unit.id] = "No hospital on the board has a helipad."
        else:
            reasons[unit.id] = "No one who is waiting can go in it now."
    return reasons


def _no_hospital(situation: Situation) -> str:
    return "Every hospital on the board is closed." if situation.hospitals else "No hospital is on the board."


def what_is_missing(situation: Situation) -> list[str]:
    missing = []
    usable = [each for each in situation.hospitals if each.status != "closed"]
    if not usable:
        missing.append(_no_hospital(situation))
    elif all(places.offered is None for each in usable for places in each.places.values()):
        missing.append("No hospital has reported its places, so each is assumed to take a first wave.")
    vehicles = (situation.plan.unit_kinds[unit.kind].vehicle for unit in situation.units)
    if not any(vehicle and vehicle.advised for vehicle in vehicles):
        missing.append("No unit that carries patients is staged.")
    return missing
