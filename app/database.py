"""Connections, transactions and migrations."""

import sqlite3
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any

from alembic import command
from alembic.config import Config
from sqlalchemy import URL, Connection, Engine, create_engine, event, make_url
from sqlalchemy.exc import DataError, OperationalError
from sqlalchemy.exc import TimeoutError as PoolTimeout
from sqlalchemy.orm import Session

from app import postgres
from app.paths import MIGRATIONS
from app.settings import Settings

__all__ = ["DataError", "Database", "OperationalError", "PoolTimeout", "Session"]

BUSY_SECONDS = 15


class Database:
    def __init__(self, settings: Settings) -> None:
        settings.data_dir.mkdir(parents=True, exist_ok=True, mode=0o700)
        default = URL.create("sqlite", database=str(settings.data_dir / "mci.sqlite3"))
        url = postgres.completed(make_url(settings.database_url or default))
        backend = url.get_backend_name()
        pool = postgres.POOL if backend == "postgresql" else {"pool_size": 10, "max_overflow": 40}
        # Parameters are hidden so that an error never puts a patient's name in the server's log.
        self.engine = create_engine(url, hide_parameters=True, **pool)
        self.after_commit: list[Callable[[], None]] = []
        #: Every session's `info`. Services keep what they have read in `shared`.
        self._info: dict[str, Any] = {"shared": {}, "read": self.read}
        # SQLite makes a second writer sleep and poll, and on PostgreSQL each would hold a connection.
        # A lock hands over at once.
        self._one_writer = threading.Lock()
        #: The threads that are writing, or waiting their turn to.
        self.writers: set[int] = set()
        self._sharing = postgres.Sharing(self.engine) if backend == "postgresql" else None
        if backend == "sqlite":
            _tune_sqlite(self.engine)
            self._reader = self.engine
            self._writer: Engine = self.engine.execution_options(begin="BEGIN IMMEDIATE")
        else:
            self._reader = self.engine.execution_options(isolation_level="REPEATABLE READ")
            # Whatever the database's default, a writer must see what was committed while it waited.
            self._writer = self.engine.execution_options(isolation_level="READ COMMITTED")

    @property
    def hears_others(self) -> bool:
        """Whether, while `listening`, other processes' commits reach `after_commit` too."""
        return self._sharing is not None and self._sharing.can_listen

    def listening(self, key_mark: str) -> AbstractContextManager[None]:
        """`key_mark` is the same on servers that have the same key."""
        if self._sharing and self.hears_others:
            return self._sharing.listening(self._announce, key_mark)
        return nullcontext()

    @contextmanager
    def read(self) -> Iterator[Session]:
        """One consistent view: totals read here agree with each other, whatever is written meanwhile."""
        with Session(self._reader, autoflush=False, info=self._info) as session:
            yield session

    @contextmanager
    def write(self) -> Iterator[Session]:
        """The only place that commits, one writer at a time. Listeners hear once a change is on disk."""
        info = self._info | {"writing": True}
        with (
            self._in_line(),
            self._one_writer,
            Session(self._writer, expire_on_commit=False, info=info) as session,
            session.begin(),
        ):
            if self._sharing:
                self._sharing.take_turn(session.connection())
            yield session
        self._announce()

    @contextmanager
    def _in_line(self) -> Iterator[None]:
        self.writers.add(threading.get_ident())
        try:
            yield
        finally:
            self.writers.discard(threading.get_ident())

    def _announce(self) -> None:
        for listener in tuple(self.after_commit):
            listener()

    def migrate(self) -> None:
        """All or nothing, in a writer's turn: of two that start at once, one finds the work done."""
        config = Config()
        config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
        with self._writer.begin() as connection:
            if self._sharing:
                self._sharing.take_turn(connection, patient=True)
            config.attributes["connection"] = connection
            command.upgrade(config, "head")

    def close(self) -> None:
        self.engine.dispose()


def _use_write_ahead_log(connection: sqlite3.Connection) -> None:
    """When two processes open a new file at once, SQLite refuses one of them instead of waiting."""
    deadline = time.monotonic() + BUSY_SECONDS
    while True:
        try:
            connection.execute("PRAGMA journal_mode=WAL")
            return
        except sqlite3.OperationalError as error:
            if not error.sqlite_errorname.startswith("SQLITE_BUSY") or time.monotonic() > deadline:
                raise
            time.sleep(0.01)


def _tune_sqlite(engine: Engine) -> None:
    @event.listens_for(engine, "connect")
    def configure(connection: sqlite3.Connection, _record: object) -> None:
        connection.isolation_level = None  # Transactions start in `begin` below, not in the driver.
        connection.execute(f"PRAGMA busy_timeout={BUSY_SECONDS * 1000}")
        _use_write_ahead_log(connection)
        for pragma in ("synchronous=FULL", "foreign_keys=ON"):
            connection.execute(f"PRAGMA {pragma}")

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        connection.exec_driver_sql(connection.get_execution_options().get("begin", "BEGIN"))
