"""An incident's rows in memory, as they were after one log entry.

A snapshot never changes, so threads share it. The next one is made by reading again only the rows that the
log says have changed, and it shares all the others.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from types import MappingProxyType
from typing import Any

from sqlalchemy import bindparam, select
from sqlalchemy.orm import Session

from app.models import Area, Assessment, Incident, LogEntry, Patient, Row, Statement
from app.plans import Plan
from app.services.caching import frozen_rows
from app.services.caching.frozen_rows import Tables, Values, frozen_row
from app.services.caching.frozen_values import freeze
from app.services.caching.log_digest import LogDigest
from app.services.storage.clock_setting import CORRECTED
from app.services.storage.erasures import ERASED
from app.services.storage.tables import INCIDENT_MODELS, MODELS

#: Parents come first. Assessments and statements are left out: they are many, and no board lists them.
SNAPSHOT_MODELS = [each for each in INCIDENT_MODELS if each not in (Assessment, Statement)]
#: These actions change rows and earlier entries without logging it, so everything is read again after one.
REWRITING = frozenset({ERASED, CORRECTED})
IDS_AT_ONCE = 500

#: The ids of rows that were added, edited or deleted, by model.
Touched = dict[type[Row], set[int]]

_ENTRIES_FROM = (
    frozen_rows.query(LogEntry)
    .where(LogEntry.incident_id == bindparam("incident"), LogEntry.sequence >= bindparam("first"))
    .order_by(LogEntry.sequence)
)


@dataclass(frozen=True)
class Snapshot:
    sequence: int
    #: When that entry was recorded. A restored database may reach the same number by another history.
    recorded_at: datetime
    plan: Plan
    tables: Tables
    digest: LogDigest
    #: The plan as the incident's row holds it.
    plan_copy: Mapping[str, Any] = field(default_factory=dict)


def load(session: Session, incident_id: int) -> Snapshot:
    """Reads the whole incident."""
    tables: dict[type[Row], Mapping[int, Any]] = {}
    for model in SNAPSHOT_MODELS:
        rows = frozen_rows.read(session, model, model.incident_id == incident_id)
        tables[model] = MappingProxyType({each["id"]: frozen_row(model, each, tables) for each in rows})
    digest = _digest_after(LogDigest(), _entries_from(session, incident_id, 1))
    plan_copy = session.scalar(select(Incident.plan_copy).where(Incident.id == incident_id))
    last, plan = digest.latest[-1], Plan.model_validate(plan_copy)
    return Snapshot(
        last.sequence, last.recorded_at, plan, MappingProxyType(tables), digest, freeze(plan_copy)
    )


def advance(session: Session, incident_id: int, base: Snapshot) -> Snapshot | None:
    """Brings `base` up to the last entry that the session sees. None if the log's past has changed."""
    known, *entries = _entries_from(session, incident_id, base.sequence)
    if known["recorded_at"] != base.recorded_at or any(each["action"] in REWRITING for each in entries):
        return None
    touched = touched_by((change["table"], change["id"]) for each in entries for change in each["changes"])
    if Patient in touched:  # Numbering a patient moves a funnel point's last number, which is not logged.
        touched[Area] |= {each.id for each in base.tables[Area].values() if each.kind == "funnel"}
    digest, tables = _digest_after(base.digest, entries), reread(session, base.tables, touched)
    last = digest.latest[-1]
    return replace(base, sequence=last.sequence, recorded_at=last.recorded_at, tables=tables, digest=digest)


def touched_by(keys: Iterable[tuple[str, int]]) -> Touched:
    """Each key is a table's name and a row's id."""
    touched: Touched = defaultdict(set)
    for table, row_id in keys:
        touched[MODELS[table]].add(row_id)
    return touched


def reread(session: Session, tables: Tables, touched: Touched) -> Tables:
    """New tables, in which the touched rows are as the session sees them.

    A row that links to a replaced row is replaced too, so that a patient never leads to an old load.
    """
    new_tables, replaced = dict(tables), dict(touched)
    for model in SNAPSHOT_MODELS:
        ids = touched.get(model, set())
        rows = {row.id: frozen_rows.values_of(model, row) for row in _linked_to(replaced, model, tables)}
        if ids or rows:
            replaced[model] = ids | rows.keys()
            stored = _read_rows(session, model, ids)
            rows = {row_id: values for row_id, values in rows.items() if row_id not in ids} | stored
            new_tables[model] = _table_with(model, new_tables, rows, deleted=ids - stored.keys())
    return MappingProxyType(new_tables)


def _linked_to(replaced: Touched, model: type[Row], tables: Tables) -> Iterator[Any]:
    for column, other in frozen_rows.links(model).values():
        if ids := replaced.get(other):
            yield from [row for row in tables[model].values() if getattr(row, column) in ids]


def _read_rows(session: Session, model: type[Row], ids: set[int]) -> dict[int, Values]:
    in_order, rows = sorted(ids), {}
    for start in range(0, len(in_order), IDS_AT_ONCE):
        for values in frozen_rows.read_by_id(session, model, in_order[start : start + IDS_AT_ONCE]):
            rows[values["id"]] = values
    return rows


def _table_with(
    model: type[Row], tables: Tables, rows: dict[int, Values], *, deleted: set[int]
) -> Mapping[int, Any]:
    table = MappingProxyType(tables[model]).copy()  # Far quicker than `dict()`, which goes key by key.
    highest_id = next(reversed(table), 0)
    put_back_by_undo = any(row_id < highest_id and row_id not in table for row_id in rows)
    for row_id in deleted:
        table.pop(row_id, None)
    for row_id in sorted(rows):
        table[row_id] = frozen_row(model, rows[row_id], tables)
    return MappingProxyType(dict(sorted(table.items())) if put_back_by_undo else table)


def _entries_from(session: Session, incident_id: int, first: int) -> Iterator[Values]:
    return frozen_rows.run(session, LogEntry, _ENTRIES_FROM, incident=incident_id, first=first)


def _digest_after(digest: LogDigest, entries: Iterable[Values]) -> LogDigest:
    for entry in entries:
        digest = digest.after(entry)
    return digest
