"""Copying a whole database to a SQLite file, and back."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from sqlalchemy import JSON, URL, Connection, MetaData, NullPool, Table, Text, cast, create_engine, sql, text

from app.database import Database
from app.services.backups import revisions
from app.services.backups.errors import BackupError

ROWS_AT_ONCE = 200


def sqlite_file(database: Database) -> Path | None:
    """The database's file, or None on PostgreSQL."""
    url = database.engine.url
    return Path(url.database or "") if url.get_backend_name() == "sqlite" else None


@contextmanager
def opened(path: Path) -> Iterator[Connection]:
    """Opens a temporary copy in one transaction. The copy need not survive a power cut."""
    with create_engine(
        URL.create("sqlite", database=str(path)), poolclass=NullPool, hide_parameters=True
    ).begin() as connection:
        connection.exec_driver_sql("PRAGMA synchronous=OFF")
        yield connection


def tables_of(connection: Connection) -> list[Table]:
    """The tables as the database has them, which may differ from the models. Parents come first."""
    found = MetaData()
    found.reflect(connection)
    return [each for each in found.sorted_tables if each.name != "alembic_version"]


def _copy_rows(table: Table, source: Connection, target: Connection) -> None:
    """JSON is copied as text. That keeps the order of its keys, and keeps JSON's `null` apart from NULL."""
    as_text = {each.name for each in table.c if isinstance(each.type, JSON)}
    read = sql.select(*(cast(each, Text) if each.name in as_text else each for each in table.c))
    columns = [sql.column(each.name, None if each.name in as_text else each.type) for each in table.c]
    write, names = sql.table(table.name, *columns).insert(), table.c.keys()
    for rows in source.execute(read.execution_options(yield_per=ROWS_AT_ONCE)).partitions():
        target.execute(write, [dict(zip(names, row, strict=True)) for row in rows])


def last_ids(copy: Connection) -> dict[str, int]:
    """The highest id that each table has ever given out.

    A deleted row's id must not be given out again, because an undo can bring that row back.
    """
    counted = text(
        "SELECT name, coalesce((SELECT max(seq) FROM sqlite_sequence s WHERE s.name = m.name), 0)"
        " FROM sqlite_master m WHERE type = 'table' AND sql LIKE '%AUTOINCREMENT%'"
    )
    return {row[0]: row[1] for row in copy.execute(counted)}


def set_last_id(copy: Connection, table: str, last: int) -> None:
    copy.execute(text("DELETE FROM sqlite_sequence WHERE name = :table"), {"table": table})
    copy.execute(text("INSERT INTO sqlite_sequence VALUES (:table, :last)"), {"table": table, "last": last})


def copy_out(database: Database, path: Path) -> None:
    """Copies the database as it is at one moment. This only reads, so it holds up no write."""
    if live := sqlite_file(database):
        with closing(sqlite3.connect(live, timeout=15)) as connection:
            # A page-by-page copy would include deleted data. VACUUM INTO leaves it out.
            connection.execute("VACUUM INTO ?", (str(path),))
        return
    with database.read() as session, opened(path) as copy:
        source = session.connection()
        revision = revisions.revision_of(source)
        if revision is None or revision not in revisions.known():
            raise BackupError("This database was written by a newer MCI Command. Upgrade this one.")
        revisions.create_tables(copy, revision)
        for table in tables_of(copy):
            _copy_rows(table, source, copy)
        last = text("SELECT pg_sequence_last_value(pg_get_serial_sequence(:table, 'id')::regclass)")
        for name in last_ids(copy):
            set_last_id(copy, name, source.scalar(last, {"table": name}) or 0)


def copy_in(path: Path, database: Database) -> None:
    """Replaces everything, in one transaction. The copy must be fully migrated."""
    if live := sqlite_file(database):
        with closing(sqlite3.connect(path)) as source, closing(sqlite3.connect(live, timeout=15)) as file:
            source.backup(file)
        return
    database.migrate()
    with opened(path) as copy, database.write() as session:
        target, tables = session.connection(), tables_of(copy)
        for table in reversed(tables):
            target.execute(table.delete())
        for table in tables:
            _copy_rows(table, copy, target)
        # A failed transaction does not roll back a sequence, so a sequence is only ever moved forward.
        advance = text(
            "SELECT setval(counter, greatest(:last, pg_sequence_last_value(counter), 1))"
            " FROM CAST(pg_get_serial_sequence(:table, 'id') AS regclass) AS counter"
        )
        for name, last in last_ids(copy).items():
            target.execute(advance, {"table": name, "last": last})
