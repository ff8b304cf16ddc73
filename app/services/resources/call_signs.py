"""Finding a unit by its call sign, and telling apart two agencies' units that share one."""

from collections import Counter
from collections.abc import Collection, Iterable
from itertools import chain, count

from app.models import Unit
from app.rules.call_signs import call_sign_key, same_agency, with_agency


def by_key(units: Iterable[Unit]) -> dict[str, list[Unit]]:
    """The units that answer to each call sign, whether it is given plain or as the boards show it."""
    found: dict[str, list[Unit]] = {}
    for unit in units:
        for name in {unit.call_sign, unit.own_call_sign}:
            found.setdefault(call_sign_key(name), []).append(unit)
    return found


def namesakes(units: Iterable[Unit], call_sign: str) -> list[Unit]:
    return by_key(units).get(call_sign_key(call_sign), [])


def meant(
    units: Collection[Unit], call_sign: str, agency: str | None = None, *, arriving_as: str | None = None
) -> Unit | None:
    """The unit that an entry is about. `arriving_as` is the kind, if the entry checks a unit in.

    An entry with no agency is about any unit of that call sign. One with an agency is about that agency's,
    or else about an expected unit whose agency had not been given.
    """
    found = namesakes(units, call_sign)
    if agency is None:
        return min(found, key=lambda each: _likelihood(each, arriving=bool(arriving_as)), default=None)
    shown = call_sign_key(with_agency(call_sign, agency))
    own = (each for each in found if same_agency(each.mutual_aid, agency))
    spelled_out = (each for each in units if call_sign_key(each.call_sign) == shown)
    expected = (each for each in found if not each.mutual_aid and _expected(each))
    return next(chain(own, spelled_out, (each for each in expected if each.kind == arriving_as)), None)


def _expected(unit: Unit) -> bool:
    return not (unit.arrived_at or unit.released_at)


def _likelihood(unit: Unit, *, arriving: bool) -> tuple[bool, bool, bool, int]:
    return bool(unit.mutual_aid), bool(unit.released_at), _expected(unit) != arriving, unit.id


def free_key(call_sign: str, agency: str | None, taken: Collection[str]) -> str:
    """The first unit of a call sign has the plain key, so a paper register with no agencies finds it."""
    plain, shown = call_sign_key(call_sign), call_sign_key(with_agency(call_sign, agency))
    keys = chain((plain, shown), (f"{shown}#{number}" for number in count(2)))
    return next(each for each in keys if each not in taken)


def tell_apart(units: Collection[Unit]) -> None:
    """Writes the agency into a shared call sign, so that every board, picker and form shows it."""
    used = Counter(call_sign_key(each.own_call_sign) for each in units)
    for unit in units:
        own = unit.own_call_sign
        shown = with_agency(own, unit.mutual_aid) if used[call_sign_key(own)] > 1 else own
        if shown != unit.call_sign:
            unit.call_sign, unit.plain_call_sign = shown, own if shown != own else None
