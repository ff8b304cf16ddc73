"""Why a patient is in no load, why a unit has none, and what the adviser lacks altogether."""

from collections.abc import Sequence

from app.rules.advice.region import Region
from app.rules.advice.values import Carrier, Proposal, Situation
from app.rules.loads import Rider

CHILDREN_ONLY = "The only hospitals that are not closed take children only."
SHELTERS_ONLY = "Only a shelter could take them, and a shelter is for greens."


def _no_hospital(situation: Situation) -> str | None:
    if any(each.status != "closed" for each in situation.hospitals):
        return None
    return "Every hospital on the board is closed." if situation.hospitals else "No hospital is on the board."


def _has_shelter(situation: Situation) -> bool:
    return any(each.shelter for each in situation.hospitals if each.status != "closed")


def _nowhere_to_go(situation: Situation, unit: Carrier) -> str | None:
    vehicle = situation.plan.unit_kinds[unit.kind].vehicle
    if reason := _no_hospital(situation):
        return reason
    helipads = (each.helipad for each in situation.hospitals if each.status != "closed")
    if vehicle and vehicle.needs_helipad and not any(helipads):
        return "No hospital with a helipad is taking patients."
    return None


def _is_advised(situation: Situation, unit: Carrier) -> bool:
    vehicle = situation.plan.unit_kinds[unit.kind].vehicle
    return vehicle is not None and vehicle.advised


def why_waiting(situation: Situation, region: Region, riders: Sequence[Rider]) -> dict[int, str]:
    """For patients who are fit to load."""
    nowhere = _no_hospital(situation) or (SHELTERS_ONLY if _has_shelter(situation) else CHILDREN_ONLY)
    return {
        each.id: "Waiting for a unit: none is left that can take them."
        if region.profile(each).fit
        else nowhere
        for each in riders
    }


def why_idle(
    situation: Situation, loads: Sequence[Proposal], destinations: Sequence[Proposal]
) -> dict[int, str]:
    used = {each.unit.id for each in (*loads, *destinations)}
    unserved = len(situation.waiting) > sum(len(load.riders) for load in loads)
    reasons = {}
    for unit in situation.units:
        if unit.unavailable:
            reasons[unit.id] = unit.unavailable
        elif not _is_advised(situation, unit):
            reasons[unit.id] = "Loads are not advised for this kind of unit."
        elif not unserved:
            reasons[unit.id] = "No one is left for it."
        else:
            reasons[unit.id] = _nowhere_to_go(situation, unit) or "No one who is waiting can go in it now."
    for load in situation.loaded:
        unfit = (
            SHELTERS_ONLY if _has_shelter(situation) else "Every hospital it can go to takes children only."
        )
        stuck = _nowhere_to_go(situation, load.unit) or unfit
        reasons[load.unit.id] = stuck if load.riders else "No one is aboard."
    return {unit_id: reason for unit_id, reason in reasons.items() if unit_id not in used}


def what_is_missing(situation: Situation) -> list[str]:
    missing = []
    usable = [each for each in situation.hospitals if each.status != "closed"]
    if reason := _no_hospital(situation):
        missing.append(reason)
    elif all(places.offered is None for each in usable for places in each.places.values()):
        missing.append("No hospital has reported its beds, so each is assumed to take a first wave.")
    if not any(_is_advised(situation, unit) and not unit.unavailable for unit in situation.units):
        missing.append("No unit that carries patients is staged.")
    return missing
