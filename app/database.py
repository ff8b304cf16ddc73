"""Connections, transactions and migrations."""

import sqlite3
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any

from alembic import command
from alembic.config import Config
from sqlalchemy import URL, Connection, Engine, create_engine, event, make_url
from sqlalchemy.exc import OperationalError
from sqlalchemy.orm import Session

from app.paths import MIGRATIONS
from app.settings import Settings

__all__ = ["Database", "OperationalError", "Session"]


class Database:
    def __init__(self, settings: Settings) -> None:
        settings.data_dir.mkdir(parents=True, exist_ok=True, mode=0o700)
        default = URL.create("sqlite", database=str(settings.data_dir / "mci.sqlite3"))
        url = make_url(settings.database_url or default)
        # Parameters are hidden so that an error never puts a patient's name in the server's log.
        self.engine = create_engine(url, hide_parameters=True, pool_size=10, max_overflow=40)
        self.after_commit: list[Callable[[], None]] = []
        #: Every session's `info`. Services keep what they have read in `shared`.
        self._info: dict[str, Any] = {"shared": {}, "read": self.read}
        self._one_writer: AbstractContextManager[Any] = nullcontext()
        if url.get_backend_name() == "sqlite":
            _tune_sqlite(self.engine)
            # SQLite makes a second writer sleep and poll. A lock hands over at once.
            self._one_writer = threading.Lock()
            self._reader = self.engine
            self._writer: Engine = self.engine.execution_options(begin="BEGIN IMMEDIATE")
        else:
            self._reader = self.engine.execution_options(isolation_level="REPEATABLE READ")
            self._writer = self.engine

    @contextmanager
    def read(self) -> Iterator[Session]:
        """One consistent view: totals read here agree with each other, whatever is written meanwhile."""
        with Session(self._reader, autoflush=False, info=self._info) as session:
            yield session

    @contextmanager
    def write(self) -> Iterator[Session]:
        """The only place that commits. Listeners hear of a change once it is on disk."""
        info = self._info | {"writing": True}
        with (
            self._one_writer,
            Session(self._writer, expire_on_commit=False, info=info) as session,
            session.begin(),
        ):
            yield session
        for listener in self.after_commit:
            listener()

    def migrate(self) -> None:
        config = Config()
        config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
        with self._writer.begin() as connection:
            config.attributes["connection"] = connection
            command.upgrade(config, "head")

    def close(self) -> None:
        self.engine.dispose()


def _tune_sqlite(engine: Engine) -> None:
    @event.listens_for(engine, "connect")
    def configure(connection: sqlite3.Connection, _record: object) -> None:
        connection.isolation_level = None  # Transactions start in `begin` below, not in the driver.
        for pragma in ("busy_timeout=15000", "journal_mode=WAL", "synchronous=FULL", "foreign_keys=ON"):
            connection.execute(f"PRAGMA {pragma}")

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        connection.exec_driver_sql(connection.get_execution_options().get("begin", "BEGIN"))
