"""Checking in several units from one line of text."""

from pydantic import TypeAdapter, ValidationError

from app.models import Unit
from app.rules.unit_names import Named, read_unit, read_units
from app.schemas.fields import Word
from app.schemas.resources import UnitIn
from app.schemas.unit_lists import MOST_UNITS, UnitListIn, UnitReading
from app.services.action import Action
from app.services.errors import Invalid
from app.services.resources import call_signs, double_booking, units
from app.services.state.picture import Picture

_CALL_SIGN: TypeAdapter[str] = TypeAdapter(Word)
#: A unit in one of these states is at the scene, so naming it again says nothing new.
HERE = ("staged", "assigned", "loaded")


def _read(picture: Picture, text: str) -> list[tuple[Named, Unit | None]]:
    """Each name, with the unit that already has it, whether that was entered as "M12" or as "Medic 12"."""
    names = read_units(picture.plan, text)
    if len(names) > MOST_UNITS:
        raise Invalid("call_signs", f"Enter at most {MOST_UNITS} units at a time.")
    listed = [(read_unit(picture.plan, each.own_call_sign), each) for each in picture.units]

    def known(name: Named) -> Unit | None:
        spellings = (
            name.typed,
            *(unit.own_call_sign for other, unit in listed if name.answers_to(other, unit.kind)),
        )
        found = (call_signs.meant(picture.units, each, arriving_as=name.kind) for each in spellings)
        return next(filter(None, found), None)

    return [(name, known(name)) for name in names]


def preview(picture: Picture, text: str) -> list[UnitReading]:
    return [
        UnitReading(
            typed=name.typed,
            call_sign=unit.call_sign if unit else name.call_sign,
            kind=unit.kind if unit else name.kind,
            status=picture.unit_status(unit) if unit else None,
        )
        for name, unit in _read(picture, text)
    ]


def _add(act: Action, name: Named, kind: str | None) -> Unit:
    if kind is None:
        raise Invalid("call_signs", f"Choose what kind of unit {name.typed} is.")
    try:
        call_sign = _CALL_SIGN.validate_python(name.called(kind))
    except ValidationError as error:
        raise Invalid("call_signs", "One of these is no call sign. Put a comma between units.") from error
    return units.add_unit(act, entry=UnitIn(call_sign=call_sign, kind=kind))


def check_in(act: Action, *, typed: UnitListIn) -> list[Unit]:
    """Stages each unit. One that is on the incident already keeps its kind."""
    read = _read(act.picture(), typed.call_signs)
    if not read:
        raise Invalid("call_signs", "Type the units' call signs, such as M12, M33, A8.")
    staged, here = [], []
    for name, unit in read:
        if unit is None:
            staged.append(_add(act, name, typed.kinds.get(name.typed, name.kind)))
        elif act.picture().unit_status(unit) in HERE:
            here.append(unit)
        else:
            staged.append(units.set_status(act, unit=unit, status="staged"))
    already = f"Here already: {', '.join(each.call_sign for each in here)}"
    if not staged:
        raise Invalid("call_signs", f"{already}. For another agency's, use Add a unit.")
    said = ", ".join(f"{each.call_sign} ({act.plan.kind_label(each.kind)})" for each in staged)
    act.record("unit.status", f"Staged: {said}" + (f". {already}" if here else ""))
    double_booking.check(act, staged, typed)
    return list(dict.fromkeys([*staged, *here]))
