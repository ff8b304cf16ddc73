"""Why a backup could not be made or used."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy.exc import SQLAlchemyError

DATABASE_ERRORS = (sqlite3.Error, SQLAlchemyError)


class BackupError(Exception):
    """Its message is written for an administrator."""


@contextmanager
def explained(what: str) -> Iterator[None]:
    """Turns a disk or database error into a `BackupError` that says `what`, and then the cause."""
    try:
        yield
    except OSError as error:
        raise BackupError(f"{what}: {error.strerror or error}.") from error
    except DATABASE_ERRORS as error:
        # Only the first line is kept, because PostgreSQL's later lines may quote a patient's row.
        cause = str(getattr(error, "orig", error)).partition("\n")[0]
        raise BackupError(f"{what}: {cause}.") from error
