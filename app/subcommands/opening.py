"""Opening the settings and the database, or ending the command with the reason that they cannot be."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import TypeVar

import typer
from alembic.util import CommandError
from pydantic import ValidationError
from pydantic_settings import BaseSettings
from sqlalchemy.exc import SQLAlchemyError

from app.database import Database
from app.plain_messages import plain_message
from app.services.backups import locks
from app.services.backups.errors import BackupError
from app.services.backups.shelf import BackupSettings, Shelf, migrate
from app.settings import Settings
from app.subcommands.failing import fail

AnySettings = TypeVar("AnySettings", bound=BaseSettings)


def read_settings(settings: type[AnySettings]) -> AnySettings:
    try:
        return settings()
    except ValidationError as error:
        fail(f"MCI_{str(error.errors()[0]['loc'][0]).upper()}: {plain_message(error.errors()[0])}.")


@contextmanager
def open_shelf(settings: Settings) -> Iterator[Shelf]:
    """The database as it is, with its backups. Whatever goes wrong with either ends the command."""
    chosen = read_settings(BackupSettings)
    try:
        with closing(Database(settings)) as database:
            yield Shelf(database, settings.data_dir, chosen)
    except BackupError as error:
        fail(str(error))
    except CommandError as error:
        fail(f"This database was written by a newer MCI Command. Upgrade this one. ({error})")
    except (OSError, ImportError, SQLAlchemyError) as error:
        where = "at MCI_DATABASE_URL" if settings.database_url else f"in {settings.data_dir}"
        fail(f"The database {where} cannot be opened: {getattr(error, 'orig', error)}")


def open_database(settings: Settings) -> Database:
    with open_shelf(settings) as shelf, locks.serving(settings.data_dir):
        if kept := migrate(shelf):
            typer.echo(f"The database was upgraded. A backup from before is at {kept}", err=True)
    return Database(settings)
