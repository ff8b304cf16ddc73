"""Add the evidence for decisions, and take invisible characters out of stored text"""

from collections import defaultdict
from typing import Any

import sqlalchemy as sa
from alembic import op

from app.rules.legible import legible, visible

revision = "0010"
down_revision = "0009"

#: Each column that is matched, and the column that holds its key.
KEYS = {"tag": "tag_key", "call_sign": "call_sign_key"}
KEYED_TABLES = {"patients": "tag", "aliases": "tag", "units": "call_sign"}
#: A plan is its author's file, and an account is found by its name exactly as it was typed.
LEFT_ALONE = {"alembic_version", "plans", "accounts"}
#: Stands in for text that held nothing visible.
UNKNOWN = "\ufffd"
ROWS_AT_ONCE = 500
FACTS = ("name", "description", "age_years")


def _create(table: str, *columns: sa.schema.SchemaItem) -> None:
    op.create_table(
        table,
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("incident_id", sa.Integer(), nullable=False),
        *columns,
        sa.Column("decided_by", sa.String(), nullable=False),
        sa.Column("decided_at", sa.DateTime(), nullable=False),
        sa.ForeignKeyConstraint(["incident_id"], ["incidents.id"], name=op.f(f"fk_{table}_incident_id")),
        sa.PrimaryKeyConstraint("id", name=op.f(f"pk_{table}")),
        sqlite_autoincrement=True,
    )
    op.create_index(op.f(f"ix_{table}_incident_id"), table, ["incident_id"])


def upgrade() -> None:
    _create(
        "tag_distinctions",
        sa.Column("patient_ids", sa.JSON(), nullable=False),
        sa.Column("shape", sa.String(), nullable=False),
    )
    _create(
        "report_pairs",
        *(sa.Column(name, sa.Integer(), nullable=False) for name in ("first_id", "second_id")),
        sa.Column("same", sa.Boolean(), nullable=False),
        sa.Column("evidence", sa.JSON(), nullable=False),
        *(
            sa.ForeignKeyConstraint([name], ["missing_persons.id"], name=op.f(f"fk_report_pairs_{name}"))
            for name in ("first_id", "second_id")
        ),
    )
    op.add_column("match_decisions", sa.Column("evidence", sa.JSON(none_as_null=True), nullable=True))
    op.add_column("receipts", sa.Column("written_in", sa.Integer(), nullable=True))
    op.add_column("receipts", sa.Column("sight", sa.String(), nullable=True))
    op.add_column("incidents", sa.Column("erased_in", sa.Integer(), nullable=True))
    op.execute(
        "UPDATE incidents SET erased_in = (SELECT max(sequence) FROM log_entries"
        " WHERE log_entries.incident_id = incidents.id AND action = 'incident.erased')"
    )
    connection, stored = op.get_bind(), sa.MetaData()
    stored.reflect(connection, only=lambda name, _: name not in LEFT_ALONE, resolve_fks=False)
    stars = _stars(connection, stored)
    for table in stored.tables.values():
        _tidy_table(connection, table, stars)
    _fill_evidence(connection, stored)


def _squeezed(key: str) -> str:
    return "".join(key.casefold().split())


def _stars(connection: sa.Connection, stored: sa.MetaData) -> dict[tuple[Any, ...], str]:
    """Two records whose keys differed only invisibly stay two. The one that changes gets a star: 104*."""
    keys = defaultdict(list)
    for name, column in KEYED_TABLES.items():
        table = stored.tables[name]
        query = sa.select(table.c.incident_id, table.c[KEYS[column]]).order_by(table.c.id)
        for incident_id, key in connection.execute(query.where(table.c[KEYS[column]].is_not(None))):
            keys[incident_id, column].append(key)
    stars = {}
    for (incident_id, column), held in keys.items():
        taken = set(held)
        for key in dict.fromkeys(each for each in held if visible(each) != each):
            plain, added = visible(key) or UNKNOWN, ""
            while plain + added in taken:
                added += "*"
            taken.add(plain + added)
            stars[incident_id, column, _squeezed(key)] = added
    return stars


def _tidied(value: Any, name: str, incident_id: int | None, stars: dict[tuple[Any, ...], str]) -> Any:
    """The log's copies of a row change just as the row does, so undo and the replay still work."""
    if isinstance(value, dict):
        return {key: _tidied(each, key, incident_id, stars) for key, each in value.items()}
    if isinstance(value, list):
        return [_tidied(each, name, incident_id, stars) for each in value]
    if not isinstance(value, str) or value.isascii():
        return value
    if (column := name.removesuffix("_key")) in KEYS and visible(value) != value:
        return (visible(value) or UNKNOWN) + stars.get((incident_id, column, _squeezed(value)), "")
    return value if legible(value) == value else legible(value).strip() or UNKNOWN


def _tidy_table(connection: sa.Connection, table: sa.Table, stars: dict[tuple[Any, ...], str]) -> None:
    texts = [each.name for each in table.columns if isinstance(each.type, sa.String | sa.JSON)]
    if not texts:
        return
    key, edits = next(iter(table.primary_key)), []
    query = sa.select(table).order_by(key).limit(ROWS_AT_ONCE)
    rows = connection.execute(query).mappings().all()
    while rows:
        for row in rows:
            tidied = {name: _tidied(row[name], name, row.get("incident_id"), stars) for name in texts}
            if changed := {name: value for name, value in tidied.items() if value != row[name]}:
                edits.append(table.update().where(key == row[key.name]).values(changed))
        rows = connection.execute(query.where(key > rows[-1][key.name])).mappings().all()
    for edit in edits:
        connection.execute(edit)


def _fill_evidence(connection: sa.Connection, stored: sa.MetaData) -> None:
    """Winds each incident's log back to its decisions, so one whose facts have changed since lapses too."""
    decisions, log = stored.tables["match_decisions"], stored.tables["log_entries"]
    for incident_id in connection.scalars(sa.select(decisions.c.incident_id).distinct()).all():
        rows: dict[tuple[str, int], dict[str, Any]] = {}
        for name in ("patients", "missing_persons", "match_decisions"):
            table = stored.tables[name]
            found = connection.execute(sa.select(table).where(table.c.incident_id == incident_id)).mappings()
            rows |= {(name, row["id"]): dict(row) for row in found}
        entries = sa.select(log.c.sequence, log.c.changes).where(log.c.incident_id == incident_id)
        for sequence, changes in connection.execute(entries.order_by(log.c.sequence.desc())).all():
            for change in changes:
                where = change["table"], change["id"]
                if change["before"] and change["table"] in ("patients", "missing_persons"):
                    rows[where] = rows.get(where, {}) | change["before"]
                elif change["table"] == "match_decisions" and change["after"] and where in rows:
                    evidence = _evidence(rows[where], rows, sequence)
                    connection.execute(
                        decisions.update().where(decisions.c.id == change["id"]).values(evidence=evidence)
                    )


def _evidence(decision: dict[str, Any], rows: dict[tuple[str, int], Any], sequence: int) -> dict[str, Any]:
    patient = rows.get(("patients", decision["patient_id"]), {})
    report = rows["missing_persons", decision["missing_person_id"]]
    confirmed = {"name_confirmed": bool(patient.get("name_confirmed_at"))}
    return {
        "report": {name: report[name] for name in FACTS},
        "patient": {name: patient.get(name) for name in FACTS} | confirmed,
        "record_ids": [decision["patient_id"]],
        "sequence": sequence,
    }
