"""Visiting every time that an incident has stored. The tables' own description says where they are."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime
from functools import cache
from typing import Any

from sqlalchemy import JSON, Column, Connection, Table, bindparam, select, update

from app.models import Base, Incident
from app.models.base import UtcTime
from app.services.storage.tables import MODELS, columns

Move = Callable[[datetime], datetime]

ROWS_AT_ONCE = 500
#: These hold what a user's file said, or say what the times once were.
_LEFT_ALONE = {("incidents", "plan_copy"), ("incidents", "time_shifts"), ("drills", "scenario_copy")}
#: These hold the keys of alerts. Some keys have a time in them, as seconds since 1970.
_KEYS = {("acknowledgements", "alert"), ("referral_closures", "subjects"), ("patients", "questions")}
_SECONDS = re.compile(r"(?<![^-])\d{10}(\.\d+)?(?![^-])")
_ISO = re.compile(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d{6})?(\+00:00|Z)")


def rewrite(connection: Connection, incident_id: int, move: Move) -> None:
    """Uses plain SQL, which the log's recorder does not see. A row whose times stay is not written."""
    for table in Base.metadata.sorted_tables:
        owner = table.c.id if table is Incident.__table__ else table.c.get("incident_id")
        if owner is not None and (timed := [each for each in table.c if _may_hold_times(each)]):
            _rewrite_table(connection, table, timed, owner == incident_id, move)


def every_time(connection: Connection, incident_id: int) -> set[datetime]:
    found: set[datetime] = set()

    def note(moment: datetime) -> datetime:
        found.add(moment)
        return moment

    rewrite(connection, incident_id, note)
    return found


@cache
def _may_hold_times(column: Column[Any]) -> bool:
    place = column.table.name, column.name
    return place in _KEYS or (isinstance(column.type, UtcTime | JSON) and place not in _LEFT_ALONE)


def _rewrite_table(
    connection: Connection, table: Table, timed: list[Column[Any]], ours: Any, move: Move
) -> None:
    (key,) = table.primary_key
    query = select(key, *timed).where(ours).order_by(key).limit(ROWS_AT_ONCE)
    write, last = update(table).where(key == bindparam("row")), 0
    unique = [each for each in timed if (table.name, each.name) in _KEYS and not isinstance(each.type, JSON)]
    held_back: list[dict[str, Any]] = []
    while rows := connection.execute(query.where(key > last)).all():
        last = rows[-1][0]
        edits: dict[tuple[str, ...], list[dict[str, Any]]] = {}
        for row_id, *values in rows:
            pairs = zip(timed, values, strict=True)
            changed = {each.name: new for each, old in pairs if (new := _moved(each, old, move)) != old}
            if changed and unique:  # A key may become one that another row holds until its own turn.
                held_back.append(changed | {"row": row_id})
                changed = {each.name: f"moving {row_id}" for each in unique}
            if changed:
                edits.setdefault(tuple(changed), []).append(changed | {"row": row_id})
        for alike in edits.values():
            connection.execute(write, alike)
    for edit in held_back:
        connection.execute(write, edit)


def _moved(column: Column[Any], value: Any, move: Move) -> Any:
    place = column.table.name, column.name
    if value is None or not _may_hold_times(column):
        return value
    if isinstance(value, datetime):
        return move(value)
    if place == ("log_entries", "changes"):
        return [_moved_change(each, move) for each in value]
    return _within(value, move, _in_key if place in _KEYS else _in_text)


def _moved_change(change: dict[str, Any], move: Move) -> dict[str, Any]:
    """Goes by each column's type, so that a note which looks like a time stays as it was typed."""
    known = columns(MODELS[change["table"]])
    return change | {
        side: {
            name: _moved(known[name], each, move) if name in known else each for name, each in values.items()
        }
        for side in ("before", "after")
        if (values := change[side])
    }


def _within(value: Any, move: Move, in_string: Callable[[str, Move], str]) -> Any:
    if isinstance(value, dict):
        return {name: _within(each, move, in_string) for name, each in value.items()}
    if isinstance(value, list):
        return [_within(each, move, in_string) for each in value]
    return in_string(value, move) if isinstance(value, str) else value


def _in_text(text: str, move: Move) -> str:
    if written := _ISO.fullmatch(text):
        with suppress(ValueError, OverflowError):
            return move(datetime.fromisoformat(text)).isoformat().replace("+00:00", written[2])
    return text


def _in_key(key: str, move: Move) -> str:
    def moved(found: re.Match[str]) -> str:
        moment = datetime.fromtimestamp(float(found[0]), UTC)
        seconds = (move(moment) - moment).total_seconds()
        whole, point, fraction = found[0].partition(".")
        # A time that is not moved by whole seconds has a new key, and its alert is raised again.
        return f"{int(whole) + int(seconds)}{point}{fraction}" if seconds.is_integer() else found[0]

    return _SECONDS.sub(moved, key)
