"""Keeping what is said of where a unit is, and writing what stands."""

from dataclasses import asdict, fields, replace
from datetime import datetime
from typing import Any

from sqlalchemy import select

from app.models import Area, Transport, Unit
from app.rules import unit_status as rules
from app.rules.statements import Said
from app.rules.unit_status import Whereabouts
from app.services.action import Action
from app.services.storage.baselines import baseline
from app.services.storage.statements import said_of

FACT = "status"


def history(act: Action, unit: Unit) -> list[Said]:
    return rules.ordered(said_of(act.session, unit, FACT))


def author_knew(act: Action, unit: Unit) -> bool:
    """Only someone who had the unit's present state in front of them is refused for contradicting it."""
    return act.seen == act.incident.sequence or act.had_seen_each(history(act, unit))


def held_by(unit: Unit) -> Whereabouts:
    return Whereabouts(**{each.name: getattr(unit, each.name) for each in fields(Whereabouts)})


def write(unit: Unit, state: Whereabouts) -> None:
    for name, value in asdict(state).items():
        setattr(unit, name, value)


def say(act: Action, unit: Unit, status: str, **more: Any) -> bool:
    """Keeps the statement, and writes what stands. False if it is not the last word."""
    earlier, trip, held = history(act, unit), act.picture().trip_of(unit), held_by(unit)
    if held != _with_trip(rules.whereabouts(earlier), trip):
        value = held.as_baseline() | {"taken": trip is not None}
        act.add(baseline(unit, FACT, value, held.as_of, after=earlier))
    said = act.say(unit, FACT, {"status": status} | {name: each for name, each in more.items() if each})
    if status not in ("taken", *rules.CONDITIONS):
        _end_past_trips(act, unit, act.at)
    return _settle(act, unit, trip)[-1].serial == said.id


def derive(act: Action, unit: Unit) -> None:
    """Call it also when a load departs, since the unit may already have been reported back."""
    _settle(act, unit, act.picture().trip_of(unit))


def derive_after_undo(act: Action, unit: Unit) -> None:
    """An undo that takes a unit away from its load is left as it is, for the undo's checks to refuse."""
    trip, held = act.picture().trip_of(unit), held_by(unit)
    if not (trip and (held.called_up_at or held.released_at or held.assignment or not held.arrived_at)):
        _settle(act, unit, trip)


def _settle(act: Action, unit: Unit, trip: Transport | None) -> list[Said]:
    said = history(act, unit)
    if trip and trip.departed_at and (back := rules.first_word_after_leaving(said, trip.departed_at)):
        trip.unit_freed_at, trip = back.occurred_at, None
    if said:
        state = _with_trip(rules.whereabouts(said), trip)
        if state.area_id and act.session.get(Area, state.area_id) is None:  # Its loading area was undone.
            state = replace(state, area_id=None)
        write(unit, state)
    return said


def _with_trip(state: Whereabouts, trip: Transport | None) -> Whereabouts:
    """While a load holds a unit, nothing that was said can put the unit anywhere else."""
    if trip:
        return rules.moved(state, "taken", trip.loaded_at)
    return rules.moved(state, "released", state.broken_at) if state.broken_at else state


def _end_past_trips(act: Action, unit: Unit, moment: datetime) -> None:
    """A late word may show that the unit was back sooner than the record had it."""
    spanning = Transport.departed_at < moment, Transport.unit_freed_at > act.placed_at
    for trip in act.session.scalars(select(Transport).where(Transport.unit_id == unit.id, *spanning)):
        trip.unit_freed_at = moment
