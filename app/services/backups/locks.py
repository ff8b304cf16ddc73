"""Locks between processes, each an empty SQLite file.

SQLite's locks can be shared or exclusive, work on every system, and end with the process that held them.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from pathlib import Path

from app.services.backups.errors import BackupError, explained


class Busy(BackupError):
    pass


@contextmanager
def _held(path: Path, begin: str, *, wait: float, busy: str) -> Iterator[None]:
    with explained(f"{path} cannot be opened"):
        lock = sqlite3.connect(path, timeout=wait, isolation_level=None, check_same_thread=False)
    with closing(lock):
        try:
            for statement in ("PRAGMA journal_mode=OFF", begin, "SELECT count(*) FROM sqlite_master"):
                lock.execute(statement).fetchall()
        except sqlite3.Error as error:
            if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
                raise Busy(busy) from error
            raise BackupError(f"{path} cannot be locked: {error}.") from error
        yield


def serving(data_dir: Path) -> AbstractContextManager[None]:
    """Held by every server process, for as long as it runs."""
    busy = f"A backup is being restored into {data_dir}. Start the server when that has finished."
    return _held(data_dir / "serving.lock", "BEGIN", wait=2, busy=busy)


def no_server(data_dir: Path) -> AbstractContextManager[None]:
    busy = f"A server is using {data_dir}. Stop it, then restore."
    return _held(data_dir / "serving.lock", "BEGIN EXCLUSIVE", wait=0, busy=busy)


def backing_up(data_dir: Path, *, wait: float = 60) -> AbstractContextManager[None]:
    busy = "Another backup is still being written. Try again when it has finished."
    return _held(data_dir / "backup.lock", "BEGIN EXCLUSIVE", wait=wait, busy=busy)
