"""The whole incident as JSON. Any table of `IncidentRow`s is included, with no code of its own."""

from collections import defaultdict
from typing import Any

from pydantic_core import to_json
from sqlalchemy import inspect, select

from app.models import LogEntry, Mention, Patient, ReturnedEntry, Row
from app.models.reunification import ENQUIRY_TABLES
from app.services.exports.edition import Edition
from app.services.storage.tables import incident_models

FORMAT, VERSION = "mci-command-incident", 1


def _secret(table: str, column: str) -> bool:
    return column.endswith("_hash") or (table, column) in (("invitations", "seed"), ("log_entries", "ticket"))


def _values(edition: Edition, row: Row) -> dict[str, Any]:
    columns = (each.key for each in inspect(type(row)).column_attrs)
    values = {each: edition.of(row, each) for each in columns if not _secret(row.__tablename__, each)}
    if isinstance(row, Patient):
        values["name_confirmed"] = edition.identities and row.name_confirmed
        values["name_status"] = values["name"] and ("confirmed" if row.name_confirmed else "unconfirmed")
        values["status"], values["journey"] = row.status, [each.stored() for each in row.journey()]
    return values


def _log(edition: Edition) -> list[dict[str, Any]]:
    picture, mentioned = edition.picture, defaultdict(list)
    mentions = select(Mention).join(LogEntry).where(LogEntry.incident_id == picture.incident.id)
    for mention in picture.uncached_session().scalars(mentions.order_by(Mention.patient_id)):
        mentioned[mention.entry_id].append(mention.patient_id)
    entries: list[dict[str, Any]] = [
        _values(edition, each) | {"patient_ids": mentioned[each.id]} for each in picture.rows(LogEntry)
    ]
    for entry in entries:
        if not edition.enquiries and any(each["table"] in ENQUIRY_TABLES for each in entry["changes"]):
            entry["changes"] = []
    return entries


def _returned(edition: Edition) -> list[dict[str, Any]]:
    """The numbers that entries had in a log that a restore lost."""
    query = select(ReturnedEntry.__table__).where(ReturnedEntry.incident_id == edition.picture.incident.id)
    rows = edition.picture.uncached_session().execute(query.order_by(ReturnedEntry.sequence))
    return [dict(each) for each in rows.mappings()]


def as_json(edition: Edition) -> bytes:
    picture, counts = edition.picture, edition.picture.counts
    withheld = {LogEntry.__tablename__, *(() if edition.enquiries else ENQUIRY_TABLES)}
    document = {
        "format": FORMAT,
        "version": VERSION,
        "exported_at": picture.as_of,
        "identities": edition.identities,
        "enquiries": edition.enquiries,
        "incident": _values(edition, picture.incident),
        "counts": {"total": counts.total, "by_category": counts.by_category, "by_status": counts.by_status},
        "deaths": len(picture.anyone_with("died")),
        "hospitals": [_values(edition, line.hospital) for line in picture.hospitals.values()],
        "tables": {
            model.__tablename__: [_values(edition, row) for row in picture.rows(model)]
            for model in incident_models()
            if model.__tablename__ not in withheld
        }
        | {ReturnedEntry.__tablename__: _returned(edition)},
        "log": _log(edition),
    }
    return to_json(document, indent=1)
