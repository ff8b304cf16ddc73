"""What can say who a patient is, and how to take it out of a row or a log entry.

That is every name and description, and all free text, since anyone may type a name into a remark. Labels
stay: tags, call signs, keywords, and the names of the incident, its areas, hospitals and responders.
Nothing here changes its argument, and every result fits the column that it came from.
"""

import re
from collections.abc import Mapping
from typing import Any

from app.services.casualties.names import NAME_COLUMNS
from app.services.storage.change_recorder import Change

#: Replaces the text in a column that cannot be empty.
LEFT_OUT = "(left out)"

#: By table, the columns to empty.
COLUMNS: dict[str, tuple[str, ...]] = {
    "patients": (*NAME_COLUMNS, "description", "injuries", "location"),
    "care_notes": ("text",),
    "missing_persons": ("name", "description", "enquirer", "contact"),
    "searches": ("query",),
    "transports": ("override_reason",),
    "requests": ("note", "unable_reason"),
    "hospital_reports": ("note",),
    "all_calls": ("message",),
    "hazards": ("text",),
    "reports": ("answers", "lines"),
    "log_entries": ("reason",),
}
_REQUIRED = {("searches", "query"), ("hazards", "text")}
#: The parts of a merge record that are copies of rows, and their tables.
_MERGED = {
    **dict.fromkeys(("first", "second", "joined"), "patients"),
    **dict.fromkeys(("load_before", "load_after"), "transports"),
}
#: Matches the log summaries that quote free text, even with an undo's "Undone: " in front.
_QUOTING = re.compile(r"((?:\w+: )?(?:Hazard|Hazard dealt with|Seen on the \w+ board)): .*", re.DOTALL)


def strip_row(table: str, values: Mapping[str, Any]) -> dict[str, Any]:
    """`values` holds any of a row's columns, by attribute name."""
    return {column: strip_value(table, column, value) for column, value in values.items()}


def strip_value(table: str, column: str, value: Any) -> Any:
    if value is None:
        return None
    if (table, column) in _REQUIRED:
        return LEFT_OUT
    if column in COLUMNS.get(table, ()):
        return type(value)() if isinstance(value, list | dict) else None
    match table, column:
        case "assessments", "details":
            return {key: each for key, each in value.items() if key not in COLUMNS["patients"]}
        case "statements", "value":
            return strip_row("patients", value)
        case "aliases", "merge":
            return value | {
                key: strip_row(kind, value[key]) for key, kind in _MERGED.items() if value.get(key)
            }
        case "log_entries", "changes":
            return [strip_change(each) for each in value]
        case "log_entries", "summary":
            quoting = _QUOTING.fullmatch(value)
            return f"{quoting[1]}: {LEFT_OUT}" if quoting else value
    return value


def strip_change(change: Change) -> Change:
    """One item of a log entry's `changes`."""
    sides = (side for side in ("before", "after") if change[side])
    return change | {side: strip_row(change["table"], change[side]) for side in sides}
