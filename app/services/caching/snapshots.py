"""An incident's rows in memory, kept up to date by reading again only those that the log says have changed.

A snapshot is never altered, so threads share it, and it shares every unchanged row with the one before.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from itertools import compress, islice
from operator import attrgetter

from sqlalchemy import bindparam, select
from sqlalchemy.orm import Session

from app.models import Area, Assessment, Incident, LogEntry, Patient, Row
from app.plans import Plan
from app.services.caching import frozen_rows
from app.services.caching.frozen_rows import INCIDENT_MODELS, MODELS, Tables, Values
from app.services.caching.log_summary import Digest

#: Assessments are many, and no board lists them.
MIRRORED = [each for each in INCIDENT_MODELS if each is not Assessment]
#: After one of these, any row and any earlier entry may be different.
REWRITING = frozenset({"incident.erased"})
#: A reader whose transaction began a few writes ago still finds a snapshot that is not ahead of it.
KEPT_VERSIONS = 8
KEPT_INCIDENTS = 32
IDS_AT_ONCE = 500

Touched = dict[type[Row], set[int]]


@dataclass(frozen=True)
class Snapshot:
    sequence: int
    #: Of that entry. A restored database may reach the same number by another history.
    recorded_at: datetime
    plan: Plan
    tables: Tables
    digest: Digest


def touched_by(keys: Iterable[tuple[str, int]]) -> Touched:
    touched: Touched = defaultdict(set)
    for table, row_id in keys:
        touched[MODELS[table]].add(row_id)
    return touched


def _batches(ids: Iterable[int]) -> Iterator[list[int]]:
    remaining = iter(sorted(ids))
    while batch := list(islice(remaining, IDS_AT_ONCE)):
        yield batch


def _relinked(model: type[Row], tables: Tables, touched: Touched) -> dict[int, Values]:
    """Rows that have not changed themselves, and point to one that has."""
    found: dict[int, Values] = {}
    for column, other in frozen_rows.links(model).values():
        if ids := touched.get(other):
            linked = compress(
                rows := tables[model].values(), map(ids.__contains__, map(attrgetter(column), rows))
            )
            found |= {row.id: frozen_rows.values_of(model, row) for row in linked}
    return found


def updated(session: Session, tables: Tables, touched: Touched) -> Tables:
    tables, touched = dict(tables), dict(touched)
    for model in MIRRORED:
        fresh, ids = _relinked(model, tables, touched), touched.get(model, set())
        if not (fresh or ids):
            continue
        fresh = {key: values for key, values in fresh.items() if key not in ids}
        for batch in _batches(ids):
            fresh |= {each["id"]: each for each in frozen_rows.read_by_id(session, model, batch)}
        table = tables[model].copy()
        last = next(reversed(table), 0)
        restored = any(key < last and key not in table for key in fresh)
        for key in ids - fresh.keys():
            table.pop(key, None)
        table |= {key: frozen_rows.make(model, fresh[key], tables) for key in sorted(fresh)}
        tables[model], touched[model] = dict(sorted(table.items())) if restored else table, ids | fresh.keys()
    return tables


def _load(session: Session, incident_id: int) -> Snapshot:
    tables: Tables = {}
    for model in MIRRORED:
        rows = frozen_rows.read(session, model, model.incident_id == incident_id)
        tables[model] = {each["id"]: frozen_rows.make(model, each, tables) for each in rows}
    digest = Digest()
    for entry in _entries(session, incident_id, 1):
        digest = digest.after(entry)
    plan = Plan.model_validate(session.scalar(select(Incident.plan_copy).where(Incident.id == incident_id)))
    return Snapshot(digest.latest[-1].sequence, digest.latest[-1].recorded_at, plan, tables, digest)


_SINCE = (
    frozen_rows.query(LogEntry)
    .where(LogEntry.incident_id == bindparam("incident"), LogEntry.sequence >= bindparam("first"))
    .order_by(LogEntry.sequence)
)


def _entries(session: Session, incident_id: int, first: int) -> Iterator[Values]:
    return frozen_rows.run(session, LogEntry, _SINCE, incident=incident_id, first=first)


def advance(session: Session, incident_id: int, base: Snapshot) -> Snapshot | None:
    known, *entries = _entries(session, incident_id, base.sequence)
    if known["recorded_at"] != base.recorded_at or any(each["action"] in REWRITING for each in entries):
        return None
    touched = touched_by((change["table"], change["id"]) for each in entries for change in each["changes"])
    if Patient in touched:  # A funnel point's last number moves without being logged.
        touched[Area] |= {each.id for each in base.tables[Area].values() if each.kind == "funnel"}
    digest = base.digest
    for entry in entries:
        digest = digest.after(entry)
    last = digest.latest[-1]
    return Snapshot(
        last.sequence, last.recorded_at, base.plan, updated(session, base.tables, touched), digest
    )


def _shelf(session: Session) -> dict[int, tuple[Snapshot, ...]]:
    shelf: dict[int, tuple[Snapshot, ...]] = session.info["shared"].setdefault("snapshots", {})
    return shelf


def kept(session: Session, incident_id: int, sequence: int, recorded_at: datetime) -> Snapshot | None:
    versions = _shelf(session).get(incident_id, ())
    return next(
        (each for each in versions if (each.sequence, each.recorded_at) == (sequence, recorded_at)), None
    )


def snapshot(session: Session, incident_id: int, sequence: int, recorded_at: datetime) -> Snapshot:
    """The session must see the incident exactly as it was after this entry."""
    if made := kept(session, incident_id, sequence, recorded_at):
        return made
    shelf = _shelf(session)
    versions = shelf.get(incident_id, ())
    base = next((each for each in reversed(versions) if each.sequence <= sequence), None)
    made = advance(session, incident_id, base) if base else None
    if made is None:
        made, versions = _load(session, incident_id), () if base else versions
    # With no lock, two threads may each drop the other's work. That costs only time.
    shelf.pop(incident_id, None)
    older = versions[1 - KEPT_VERSIONS :]
    shelf[incident_id] = tuple(sorted((*older, made), key=lambda each: each.sequence))
    for unused in list(shelf)[:-KEPT_INCIDENTS]:
        shelf.pop(unused, None)
    return made
