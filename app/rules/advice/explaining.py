"""The adviser's reasons and warnings, in words that can be read aloud."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial

from app.rules import ratios
from app.rules.advice.choosing import Choice
from app.rules.advice.ledger import Ledger, colour_of
from app.rules.advice.region import Region
from app.rules.advice.values import Carrier, Proposal, Situation
from app.rules.loads import Rider, is_child, load_warnings, trauma_level_for
from app.vocabulary import UNTRIAGED

MOST_NAMED = 4


def propose(
    situation: Situation,
    region: Region,
    unit: Carrier,
    riders: Sequence[Rider],
    choice: Choice,
    *,
    urgent_waiting: bool,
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
    warnings = check(destination=ledger.as_it_stands())
    # Only a load made against advice can be unwise wherever it goes.
    loaded = any(each.unit is unit for each in situation.loaded)
    boarding = check(destination=None) if loaded else []
    unreported = dict(_unreported(ledger, riders))
    return Proposal(
        unit=unit,
        riders=riders,
        hospital=ledger.hospital,
        reasons=[
            _sentence(situation, unit, riders, ledger),
            *_reasons(situation, region, unit, riders, choice),
        ],
        boarding_warnings=[
            *boarding,
            *_exposure_warnings(situation, riders),
            *_bus_warnings(situation, unit, riders),
        ],
        hospital_warnings=[*warnings[len(boarding) :], *unreported],
        assumptions=[text for text, holds in unreported.items() if holds],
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
    parts = [f"{unit.call_sign}: {_who(riders)} to {hospital.name}", *([f"trauma {level}"] if level else [])]
    if hospital.travel_minutes is None:
        parts.append("travel time unknown")
    else:
        parts.append(f"{'about ' if hospital.travel_estimated else ''}{hospital.travel_minutes:.0f} min")
    if hospital.places[colour].offered is None:
        parts.append(f"{colour} beds not reported")
    else:
        parts.append(f"{max(0, ledger.left[colour])} of {ledger.offer[colour]} {colour} beds left")
    return ", ".join(parts) + "."


def _reasons(
    situation: Situation, region: Region, unit: Carrier, riders: Sequence[Rider], choice: Choice
) -> Iterator[str]:
    ledger, lead, kind = choice.ledger, riders[0], situation.plan.unit_kinds[unit.kind]
    helipad = bool(kind.vehicle and kind.vehicle.needs_helipad)
    hospital = "hospital with a helipad" if helipad else "hospital"
    if last_resort := region.shortlist(riders, helipad=helipad).drawbacks:
        yield f"A last resort: no open {hospital} suits this load."
    if choice.passed_over:
        other, why = choice.passed_over[0].hospital, choice.passed_over[1]
        # The status board does not count advice, so it may still show the place.
        advised_away = why.endswith("bed left") and (other.places[colour_of(lead)].left or 0) > 0
        yield f"Not {other.name}: {why}{' after the loads advised first' if advised_away else ''}."
    elif not last_resort:
        known = ledger.hospital.travel_minutes is not None
        yield f"{'The' if known else 'Taken to be the'} nearest open {hospital} that suits this load."
    if specialties := sorted(
        {each for rider in riders for each in region.profile(rider).wants} & ledger.specialties
    ):
        yield f"It has {' and '.join(specialties)} care."
    if ledger.left[colour_of(lead)] <= 0:
        yield _expected_wait(ledger.wait(colour_of(lead)))
    if lead.category == "red" and not kind.als:
        yield "Not ALS, but better than waiting."


def _expected_wait(minutes: float) -> str:
    if round(minutes):
        return f"Expect a wait of about {minutes:.0f} min for a bed."
    return "A bed is expected to be free again on arrival."


def _unreported(ledger: Ledger, riders: Sequence[Rider]) -> Iterator[tuple[str, bool]]:
    """Each warning, and whether the beds that are assumed would hold this load."""
    for colour, aboard in Counter(colour_of(each) for each in riders).items():
        if ledger.hospital.places[colour].offered is None:
            sent = ledger.offer[colour] - ledger.left[colour]
            taken = f", and earlier loads take {sent}" if sent else ""
            assumed = f"{ledger.offer[colour]} {'is' if ledger.offer[colour] == 1 else 'are'} assumed"
            text = f"{ledger.hospital.name} has not reported {colour} beds: {assumed}{taken}."
            yield text, aboard <= ledger.left[colour]


def _exposure_warnings(situation: Situation, riders: Sequence[Rider]) -> Iterator[str]:
    if doubted := [each for each in riders if each.id in situation.maybe_exposed]:
        yield f"Haz-mat: {_who(doubted)} may be contaminated. Command has not yet said who was exposed."


def _bus_warnings(situation: Situation, unit: Carrier, riders: Sequence[Rider]) -> Iterator[str]:
    vehicle = situation.plan.unit_kinds[unit.kind].vehicle
    if vehicle is None or vehicle.stretchers or not vehicle.advised:
        return
    needed = ratios.needs(situation.plan, red=0, yellow=0, green=len(riders)).get("bus_attendants", 0)
    if (unit.attendants or 0) < needed:
        yield f"{unit.call_sign} has {unit.attendants or 'no'} attendants recorded, and needs {needed}."
    if unchecked := sum(not each.retriaged for each in riders):
        yield f"Not yet re-triaged: {unchecked} of the {len(riders)} aboard."
