"""Erasing the identities in a closed incident, for good, keeping its figures."""

import logging
import sqlite3
from contextlib import closing
from typing import Any

from sqlalchemy import inspect, select, text, update

from app.database import Database
from app.models import IncidentRow, LogEntry, Receipt
from app.services.action import Action
from app.services.backups import copying
from app.services.backups.errors import DATABASE_ERRORS
from app.services.errors import Impossible, Invalid
from app.services.privacy import receipt_redaction, redaction
from app.services.reunification import lapses
from app.services.storage.erasures import ERASED
from app.services.storage.tables import incident_models

ROWS_AT_ONCE = 500
#: How long `scrub` waits for readers. It is short, because every write is held up in the meantime.
PATIENCE_SECONDS = 3

logger = logging.getLogger(__name__)


def erase(act: Action, *, confirm: bool) -> LogEntry:
    """Changes rows by plain SQL, which the log's recorder does not see, so the old values are not logged."""
    if not act.incident.closed_at:
        raise Impossible("Close the incident before erasing its identities.")
    if not confirm:
        raise Invalid("confirm", "Erasing cannot be undone. Confirm that you mean it.")
    _keep_lapses(act)
    removed: set[str] = set()
    for model in incident_models():
        _strip_rows(act, model, removed)
    receipt_redaction.strip(act.session, act.incident.id, removed)
    act.incident.erased_in = act.incident.sequence + 1
    return act.witness(ERASED, "Identities erased")


def _keep_lapses(act: Action) -> None:
    """With the names gone from both sides, a lapsed decision would seem to stand again."""
    for decision, why in lapses.every_lapse(act.picture()):
        if decision.evidence:
            model, marked = type(decision), decision.evidence | {lapses.LAPSED: why}
            act.session.execute(update(model).where(model.id == decision.id).values(evidence=marked))


def _stripped(table: str, values: dict[str, Any]) -> dict[str, Any]:
    stripped = redaction.strip_row(table, values)
    if table == LogEntry.__tablename__:
        # The after-action report counts overrides by their having a reason.
        stripped |= {"reason": values["reason"] and redaction.LEFT_OUT, "undoable": False}
    return stripped


def _strip_rows(act: Action, model: type[IncidentRow], removed: set[str]) -> None:
    columns = [getattr(model, each.key) for each in inspect(model).column_attrs]
    query = select(*columns).where(model.incident_id == act.incident.id).order_by(model.id)
    last = 0
    while rows := act.session.execute(query.where(model.id > last).limit(ROWS_AT_ONCE)).mappings().all():
        edits, last = [], rows[-1]["id"]
        for row in rows:
            stripped = _stripped(model.__tablename__, dict(row))
            if changed := {name: value for name, value in stripped.items() if value != row[name]}:
                removed |= receipt_redaction.texts_lost({name: row[name] for name in changed}, changed)
                edits.append(changed | {"id": row["id"]})
        if edits:
            act.session.execute(update(model), sorted(edits, key=list))


def scrub(database: Database) -> bool:
    """Rewrites the database's files, where old values linger in unused space. False if it could not."""
    try:
        if live := copying.sqlite_file(database):
            with closing(sqlite3.connect(live, timeout=PATIENCE_SECONDS, isolation_level=None)) as file:
                file.execute("PRAGMA secure_delete=ON")
                file.execute("VACUUM")
                busy, *_ = file.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()
            return not busy
        with database.engine.connect().execution_options(isolation_level="AUTOCOMMIT") as connection:
            connection.detach()  # Keeps the timeout below from reaching the connection pool.
            connection.execute(text(f"SET lock_timeout = '{PATIENCE_SECONDS}s'"))
            tables = [each.__tablename__ for each in incident_models()]
            for table in (*tables, Receipt.__tablename__):  # ANALYZE replaces the values kept in statistics.
                connection.execute(text(f"VACUUM (FULL, ANALYZE) {table}"))
    except DATABASE_ERRORS as error:
        logger.error("The database's files could not be rewritten: %s", getattr(error, "orig", error))
        return False
    return True
