"""What can say who a patient is, and how to take it out of a row or a log entry.

That is every name and description, and all free text, since anyone may type a name into a remark. Labels
stay: tags, call signs, keywords, and the names of the incident, its areas, hospitals and responders.
Nothing here changes its argument, and every result fits the column that it came from.
"""

from collections.abc import Mapping
from typing import Any

from app.models import Row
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
#: In a JSON column, a key with one of these names holds free text, however deep it is.
_FREE_TEXT = frozenset(
    column for table, columns in COLUMNS.items() for column in columns if table != "reports"
)
_NESTED = {
    ("assessments", "details"),
    ("statements", "value"),
    ("match_decisions", "evidence"),
    ("report_pairs", "evidence"),
}
#: The columns of a log entry that say whether its summary quotes free text.
SUMMARY_SOURCES = ("summary", "action", "changes", "undoes")


def strip_row(table: str, values: Mapping[str, Any]) -> dict[str, Any]:
    """`values` holds any of a row's columns, by attribute name."""
    return {column: strip_value(table, column, value, values) for column, value in values.items()}


def strip_value(table: str, column: str, value: Any, row: Row | Mapping[str, Any] | None = None) -> Any:
    """Without its `row`, nothing shows that a log entry's summary is safe, so it is left out."""
    if value is None:
        return None
    if (table, column) in _REQUIRED:
        return LEFT_OUT
    if column in COLUMNS.get(table, ()):
        return type(value)() if isinstance(value, list | dict) else None
    if (table, column) in _NESTED:
        stripped = _strip_keys(value)
        # An entry's details hold only what was entered, so a key with nothing in it is dropped.
        return {key: stripped[key] for key in value if table != "assessments" or key not in _FREE_TEXT}
    match table, column:
        case "patients", "questions" if isinstance(value, list):  # As an answer gives them.
            return [each for each in value if each["topic"] not in COLUMNS[table]]
        case "patients", "questions":  # Nothing is left to ask about a fact that is gone.
            return {topic: each for topic, each in value.items() if topic not in COLUMNS[table]} or None
        case "aliases", "merge":
            return dict(_strip_keys(value)) | {
                key: strip_row(kind, value[key]) for key, kind in _MERGED.items() if value.get(key)
            }
        case "log_entries", "changes":
            return [strip_change(each) for each in value]
        case "log_entries", "summary":
            entry = {name: getattr(row, name) for name in SUMMARY_SOURCES} if isinstance(row, Row) else row
            return _strip_summary(entry) if entry and entry.keys() >= {*SUMMARY_SOURCES} else LEFT_OUT
    return value


def _strip_keys(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: None if key in _FREE_TEXT else _strip_keys(each) for key, each in value.items()}
    return [_strip_keys(each) for each in value] if isinstance(value, list) else value


def _is_of_a_hazard(change: Change) -> bool:
    """A late entry about a hazard may add a statement and leave the hazard's own row as it was."""
    row = change["before"] or change["after"] or {}
    return "hazards" in (change["table"], row.get("subject_table"))


def _strip_summary(entry: Mapping[str, Any]) -> str:
    """A summary quotes free text only if it is of a hazard or an alert. Its action and changes say which."""
    changes = entry["changes"]
    match entry["action"]:
        case "hazard.raised":
            return f"Hazard: {LEFT_OUT}"
        case "hazard.cleared":
            return f"Hazard dealt with: {LEFT_OUT}"
        case "alert.acknowledged":
            seat = next(
                (each["after"]["board"] for each in changes if each["table"] == "acknowledgements"), ""
            )
            return f"Seen on the {seat.partition('-')[0] or 'same'} board: {LEFT_OUT}"
        case "log.undone" if any(map(_is_of_a_hazard, changes)):
            return f"Entry {entry['undoes']} undone, about a hazard: {LEFT_OUT}"
    return str(entry["summary"])


def strip_change(change: Change) -> Change:
    """One item of a log entry's `changes`."""
    sides = (side for side in ("before", "after") if change[side])
    return change | {side: strip_row(change["table"], change[side]) for side in sides}
