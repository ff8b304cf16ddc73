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


def _stripped(value: Any) -> Any:
    if isinstance(value, list):
        return [_stripped(each) for each in value]
    if not isinstance(value, dict):
        return value
    for field in value.keys() & TABLE_BY_FIELD.keys():
        value = redaction.strip_row(TABLE_BY_FIELD[field], value)
    value = value | {name: [] for name in EMPTIED if isinstance(value.get(name), list)}
    if value.get("name_confirmed"):
        value["name_confirmed"] = False
    return {name: each if name == "changes" else _stripped(each) for name, each in value.items()}


def _texts(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, list | dict):
        for each in value.values() if isinstance(value, dict) else value:
            yield from _texts(each)


def texts_lost(before: Any, after: Any) -> set[str]:
    return {*_texts(before)} - {*_texts(after)}


def strip(session: Session, incident_id: int, removed: set[str]) -> None:
    """Takes the identities out of one incident's saved answers.

    A write that changed nothing has no log entry to link its answer to an incident. Such an answer is
    stripped if it is an import's, or if it quotes one of the texts in `removed`.
    """
    ours = LogEntry.incident_id == incident_id
    began = select(func.min(LogEntry.recorded_at)).where(ours).scalar_subquery()
    query = select(Receipt.key_hash, Receipt.body, Receipt.entry_id).where(
        Receipt.entry_id.in_(select(LogEntry.id).where(ours))
        | (Receipt.entry_id.is_(None) & (Receipt.created_at >= began))
    )
    edits = []
    for key_hash, body, entry_id in session.execute(query.execution_options(yield_per=500)):
        stripped = _stripped(body)
        an_import = isinstance(body, dict) and "skipped" in body
        if stripped != body and (entry_id or an_import or _quotes_removed_text(body, stripped, removed)):
            edits.append({"key_hash": key_hash, "body": stripped})
    if edits:
        session.execute(update(Receipt), edits)


def _quotes_removed_text(body: Any, stripped: Any, removed: set[str]) -> bool:
    return not removed.isdisjoint(texts_lost(body, stripped))
