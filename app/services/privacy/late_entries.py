"""Keeping erased identities erased, when an entry that holds them arrives afterward."""

from collections import defaultdict
from typing import Any

from sqlalchemy import select, text, update
from sqlalchemy.orm import Session

from app.models import Incident, LogEntry
from app.services.action import Action
from app.services.incident_clock import time_in
from app.services.privacy import receipt_redaction, redaction
from app.services.storage.change_recorder import Change
from app.services.storage.erasures import ERASED
from app.services.storage.tables import MODELS


def prepare(session: Session, incident: Incident) -> None:
    """Call before an action, or SQLite would leave what `strip` replaces in its files' unused space."""
    if incident.erased_in and session.get_bind().dialect.name == "sqlite":
        session.execute(text("PRAGMA secure_delete=ON"))


def predates_erasure(act: Action) -> bool:
    """Names can be entered again only in a reopened incident, by someone who knows of the erasure."""
    incident, entry = act.incident, act.entry
    if not incident.erased_in or (entry and entry.action == ERASED):
        return False
    if incident.closed_at and (entry is None or entry.late):
        return True
    if act.seen is not None:
        return act.seen < incident.erased_in
    erasure = LogEntry.incident_id == incident.id, LogEntry.sequence == incident.erased_in
    return act.at <= time_in(
        incident, act.session.scalars(select(LogEntry.recorded_at).where(*erasure)).one()
    )


def strip(act: Action, answer: Any) -> Any:
    """Takes the identities out of a finished action's rows and log entry. Gives its answer without them.

    Its colors, times and whereabouts are kept. This runs in its transaction, so nobody reads the rest.
    """
    removed: set[str] = set()
    if entry := act.entry:
        _strip_rows(act.session, entry.changes)
        logged = {name: getattr(entry, name) for name in redaction.SUMMARY_SOURCES}
        stripped = redaction.strip_row(LogEntry.__tablename__, logged)
        stripped["reason"] = entry.reason and redaction.LEFT_OUT
        removed = receipt_redaction.texts_lost(entry.summary, stripped["summary"])
        act.session.connection().execute(update(LogEntry).where(LogEntry.id == entry.id).values(stripped))
        for name, value in stripped.items():
            setattr(entry, name, value)
    return receipt_redaction.strip_answer(answer, removed)


def _strip_rows(session: Session, changes: list[Change]) -> None:
    """Only the columns that this action wrote, since the others may hold a name that was entered anew."""
    edits = defaultdict(list)
    for change in changes:
        written = change["after"] or {}
        stripped = redaction.strip_row(change["table"], written)
        if changed := {name: value for name, value in stripped.items() if value != written[name]}:
            edits[change["table"]].append(changed | {"id": change["id"]})
    for table, rows in edits.items():
        session.execute(update(MODELS[table]), sorted(rows, key=list))
