"""Restoring a backup, which replaces everything that the server holds."""

import os
import shutil
import sqlite3
import time
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from sqlalchemy import inspect, select, sql, text

from app import clock
from app.database import Database
from app.models import Base, Incident, ServerClock, SetupLink
from app.services.backups import archive, automatic, copying, locks, new_epoch
from app.services.backups.archive import Manifest
from app.services.backups.errors import BackupError, explained
from app.services.backups.shelf import UNPACKING, Shelf
from app.services.secrets import KEY_FILE
from app.services.storage import epochs, pins
from app.settings import Settings

#: A restore skips at least this many ids.
ID_GAP = pins.ID_GAP

_OTHER_CLIENTS = text(
    "SELECT count(*) FROM pg_stat_activity"
    " WHERE datname = current_database() AND pid <> pg_backend_pid() AND usename IS NOT NULL"
)


@dataclass(frozen=True)
class Restored:
    manifest: Manifest
    #: What was there before: a backup, or a folder with the files of a damaged database.
    kept: Path | None
    #: The incidents whose erased identities are back, by name.
    names_back: tuple[str, ...] = ()


def restore(shelf: Shelf, file: Path) -> Restored:
    """The file is checked and migrated as a copy, before anything else is touched."""
    with (
        explained(f"{file} could not be restored"),
        TemporaryDirectory(prefix=UNPACKING, dir=shelf.data_dir, ignore_cleanup_errors=True) as unpacked,
    ):
        folder = Path(unpacked)
        manifest = archive.unpack(file, folder)
        with _staged(folder) as staged:
            _check_copy(staged)
        with locks.no_server(shelf.data_dir), shelf.locked():
            with _staged(folder) as staged, staged.write() as session:
                new_epoch.begin(session, new_epoch.survey(shelf.database), manifest.made_at)
                incidents = session.scalars(select(Incident).order_by(Incident.id))
                names_back = tuple(each.name for each in incidents if epochs.names_are_back(each))
            return Restored(manifest, _replace_database_and_key(shelf, folder), names_back)


def _replace_database_and_key(shelf: Shelf, folder: Path) -> Path | None:
    with (folder / KEY_FILE).open("r+b") as key:
        os.fsync(key.fileno())
    if not copying.sqlite_file(shelf.database):
        _require_no_other_clients(shelf.database)
    kept = _back_up_present_database(shelf)
    copying.copy_in(folder / archive.DATABASE, shelf.database)
    (folder / KEY_FILE).replace(shelf.data_dir / KEY_FILE)
    (shelf.data_dir / automatic.STATE_FILE).unlink(missing_ok=True)
    archive.sync_folder(shelf.data_dir)
    return kept


def _staged(folder: Path) -> closing[Database]:
    return closing(Database(Settings(data_dir=folder, database_url=None)))


def _check_copy(staged: Database) -> None:
    staged.migrate()
    with staged.read() as session:
        for table in Base.metadata.sorted_tables:  # Fails if a table or a column is missing.
            session.execute(table.select().limit(1)).all()


def _require_no_other_clients(database: Database) -> None:
    """Refuses if anything else is connected to PostgreSQL.

    The lock file cannot show a server on another machine. This tries for a second, because the connections of
    a server that has just stopped can linger.
    """
    for _ in range(10):
        with database.read() as session:
            if not session.scalar(_OTHER_CLIENTS):
                return
        time.sleep(0.1)
    raise BackupError("A server or another program is connected to this database. Stop it, then restore.")


def _holds_anything(shelf: Shelf) -> bool:
    with shelf.database.read() as session:
        names = set(inspect(session.connection()).get_table_names())
        names &= Base.metadata.tables.keys() - {SetupLink.__tablename__, ServerClock.__tablename__}
        return any(session.scalar(sql.select(1).select_from(sql.table(each)).limit(1)) for each in names)


def _back_up_present_database(shelf: Shelf) -> Path | None:
    try:
        with explained("The present database cannot be read"):
            return shelf.add("before-restore", shelf.own_folder) if _holds_anything(shelf) else None
    except BackupError as error:
        cause = getattr(error.__cause__, "orig", error.__cause__)
        code = getattr(cause, "sqlite_errorcode", 0) & 0xFF
        live = copying.sqlite_file(shelf.database)
        if live and code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
            return _set_aside(shelf, live)
        raise BackupError(f"What is here now could not be kept, so it was not replaced. {error}") from error


def _set_aside(shelf: Shelf, live: Path) -> Path:
    """Moves a damaged database's files aside. They cannot be backed up, but may be worth salvaging."""
    shelf.database.close()
    folder = shelf.own_folder / f"damaged-{clock.now():%Y%m%d-%H%M%S}Z"
    folder.mkdir(parents=True, mode=0o700)
    for each in (live.with_name(live.name + suffix) for suffix in ("-wal", "-shm", "")):
        if each.exists():
            shutil.move(each, folder)
    if (shelf.data_dir / KEY_FILE).exists():
        shutil.copy(shelf.data_dir / KEY_FILE, folder)
    return folder
