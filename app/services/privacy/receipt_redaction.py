"""Taking identities out of the answers that are saved for retries.

Each answer keeps its fields, so a retried request still gets a valid one.
"""

from collections.abc import Iterator
from typing import Any

from sqlalchemy import func, select, update
from sqlalchemy.orm import Session

from app.models import LogEntry, Receipt
from app.services.privacy import redaction

#: A saved answer does not name its table. Each kind that holds free text is recognized by a field that only
#: that kind has.
TABLE_BY_FIELD = {
    "injuries": "patients",
    "whereabouts": "patients",
    "enquirer": "missing_persons",
    "vitals": "care_notes",
    "query": "searches",
    "override_reason": "transports",
    "unable_reason": "requests",
    "note": "hospital_reports",
    "message": "all_calls",
    "raised_by": "hazards",
    "lines": "reports",
    "summary": "log_entries",
}
#: Lists in an answer that match no column. An import's `skipped` and `notes` quote the imported file.
EMPTIED = ("other_names", "skipped", "notes")


def strip_answer(value: Any, removed: set[str]) -> Any:
    """`removed` holds the texts that the incident's own rows have lost."""
    if isinstance(value, list):
        return [strip_answer(each, removed) for each in value]
    if not isinstance(value, dict):
        return value
    summary = value.get("summary")
    for field in value.keys() & TABLE_BY_FIELD.keys():
        value = redaction.strip_row(TABLE_BY_FIELD[field], value)
    value = value | {name: [] for name in EMPTIED if isinstance(value.get(name), list)}
    if isinstance(summary, str):  # The answer may lack the changes that show what its summary quotes.
        value["summary"] = redaction.LEFT_OUT if summary in removed else summary
    if value.get("name_confirmed"):
        value["name_confirmed"] = False
    return {name: each if name == "changes" else strip_answer(each, removed) for name, each in value.items()}


def _without_shared_notes(value: Any, removed: set[str]) -> Any:
    """A hospital's report, with its note, is the one text that an incident shows to those that overlap it."""
    if isinstance(value, list):
        return [_without_shared_notes(each, removed) for each in value]
    if not isinstance(value, dict):
        return value
    if "remaining" in value and value.get("note") in removed:
        return value | {"note": None}
    return {name: _without_shared_notes(each, removed) for name, each in value.items()}


def _texts(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, list | dict):
        for each in value.values() if isinstance(value, dict) else value:
            yield from _texts(each)


def texts_lost(before: Any, after: Any) -> set[str]:
    return {*_texts(before)} - {*_texts(after)}


def strip(session: Session, incident_id: int, removed: set[str]) -> None:
    """Takes one incident's identities out of its own saved answers, and out of every other incident's.

    The first release did not link an answer to its incident if the write changed nothing. Such an answer is
    stripped if it is an import's, or if it quotes one of the texts in `removed`.
    """
    owner = func.coalesce(Receipt.written_in, LogEntry.incident_id)
    query = select(Receipt.key_hash, Receipt.body, owner).outerjoin(LogEntry, LogEntry.id == Receipt.entry_id)
    edits = []
    for key_hash, body, owner_id in session.execute(query.execution_options(yield_per=500)):
        if owner_id == incident_id or (owner_id is None and _may_be_ours(body, removed)):
            stripped = strip_answer(body, removed)
        else:
            stripped = _without_shared_notes(body, removed)
        if stripped != body:
            edits.append({"key_hash": key_hash, "body": stripped})
    if edits:
        session.execute(update(Receipt), edits)


def _may_be_ours(body: Any, removed: set[str]) -> bool:
    an_import = isinstance(body, dict) and "skipped" in body
    return an_import or not removed.isdisjoint(texts_lost(body, strip_answer(body, removed)))
