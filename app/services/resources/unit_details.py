"""A unit's call sign, agency, kind and crew. On each, the last word stands."""

from collections.abc import Mapping
from typing import Any

from app.models import Unit
from app.services.action import Action
from app.services.command.last_word import LastWord, Standing, column
from app.services.resources import call_signs


def _rename(act: Action, unit: Unit, _key: str, stands: Standing) -> None:
    if stands.value != unit.own_call_sign:
        everyone = act.picture().units
        taken = {each.call_sign_key for each in everyone if each is not unit}
        unit.call_sign, unit.plain_call_sign = stands.value, None
        unit.call_sign_key = call_signs.free_key(stands.value, unit.mutual_aid, taken)
        call_signs.tell_apart(everyone)


def _set_agency(act: Action, unit: Unit, _key: str, stands: Standing) -> None:
    if stands.value != unit.mutual_aid:
        unit.mutual_aid = stands.value
        call_signs.tell_apart(act.picture().units)


DETAILS = {
    each.fact: each
    for each in (
        LastWord("mutual_aid", lambda _act, unit, _key: (unit.mutual_aid, None), _set_agency),
        LastWord("call_sign", lambda _act, unit, _key: (unit.own_call_sign, None), _rename),
        *map(column, ("kind", "attendants", "initial_alarm", "request_id")),
    )
}


def describe(act: Action, unit: Unit, values: Mapping[str, Any]) -> bool:
    """False if a later entry says otherwise about any of them."""
    stood = [each.say(act, unit, values[name]) for name, each in DETAILS.items() if name in values]
    return all(stood)
