"""What lets several servers share one PostgreSQL: one writer at a time, and word of each commit."""

import logging
import secrets
import threading
import zlib
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from typing import Any

from sqlalchemy import URL, Connection, Engine, event, text
from sqlalchemy.engine import ExceptionContext

#: The first halves of the advisory locks' keys. PostgreSQL keeps each database's locks apart.
WRITER_LOCK, KEY_LOCK = 0x4D434901, 0x4D434902
CHANNEL = "mci_commits"
RETRY_SECONDS = 0.5
#: Writers queue in their own process, so nearly all of these serve reads. One more listens.
POOL = {"pool_size": 10, "max_overflow": 0, "pool_pre_ping": True}

#: Each end gives up in about ten seconds on a machine that has vanished. The URL may say otherwise.
_CONNECTION = {
    "application_name": "mci",
    "client_encoding": "utf8",
    "connect_timeout": "5",
    "keepalives_idle": "5",
    "keepalives_interval": "2",
    "keepalives_count": "3",
    "tcp_user_timeout": "10000",
}
_SESSION = """
    SET tcp_keepalives_idle = 5; SET tcp_keepalives_interval = 2; SET tcp_keepalives_count = 3;
    SET tcp_user_timeout = 10000; SET lock_timeout = '15s';
    SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'
"""
#: A server that freezes in its turn loses it. The notification is sent only if the transaction commits.
_TURN = text(
    "SELECT set_config('idle_in_transaction_session_timeout', '60s', true), "
    f"pg_advisory_xact_lock({WRITER_LOCK}, 0), pg_notify('{CHANNEL}', :sender)"
)
_OTHER_KEYS = f"""
    SELECT count(*) FROM pg_locks JOIN pg_database ON pg_database.oid = database
    WHERE locktype = 'advisory' AND datname = current_database() AND classid = {KEY_LOCK} AND objid <> %s::oid
"""
KEYS_DIFFER = (
    "Another server on this database has a different server.key, so neither can show the other's "
    "invitations. Copy one server's server.key into the data folder of the rest, and restart them."
)

logger = logging.getLogger(__name__)


def completed(url: URL) -> URL:
    """Hosting services write `postgres://`, and name no driver."""
    if url.drivername in ("postgres", "postgresql"):
        url = url.set(drivername="postgresql+psycopg")
    if url.drivername != "postgresql+psycopg":
        return url
    return url.set(query={**_CONNECTION, **url.query})


def _configure(connection: Any, _record: object) -> None:
    with connection.cursor() as cursor:
        cursor.execute(_SESSION)
    connection.commit()


def _without_values(context: ExceptionContext) -> None:
    """After its first line, PostgreSQL's message quotes the row, which may hold a patient's name."""
    for error in filter(None, (context.original_exception, context.sqlalchemy_exception)):
        error.args = tuple(each.partition("\n")[0] if isinstance(each, str) else each for each in error.args)


class Sharing:
    def __init__(self, engine: Engine) -> None:
        self._engine, self._sender = engine, secrets.token_hex(8)
        #: Other drivers wait for notifications in other ways, so their servers poll.
        self.can_listen = engine.driver == "psycopg"
        event.listen(engine, "connect", _configure)
        if not event.contains(engine.dialect, "handle_error", _without_values):
            event.listen(engine.dialect, "handle_error", _without_values)

    def take_turn(self, connection: Connection, *, patient: bool = False) -> None:
        """Waits until no other server is writing. Each later statement sees all that the others wrote.

        Incidents share hospitals, tag numbers, accounts and idempotency keys. With one lock for them all,
        there is no order of locks to get wrong, and every rule holds just as it does on SQLite.
        """
        if patient:
            connection.exec_driver_sql("SET LOCAL lock_timeout = 0")
        connection.execute(_TURN, {"sender": self._sender})

    @contextmanager
    def listening(self, heard: Callable[[], None], key_mark: str) -> Iterator[None]:
        """Calls `heard` after others' commits, and on each connection, as some may have been missed."""
        stop = threading.Event()
        mark = zlib.crc32(key_mark.encode()) >> 1
        threading.Thread(target=self._persist, args=(heard, mark, stop), name="listen", daemon=True).start()
        try:
            yield
        finally:
            stop.set()

    def _persist(self, heard: Callable[[], None], mark: int, stop: threading.Event) -> None:
        dialect, lost = self._engine.dialect, False
        arguments, options = dialect.create_connect_args(self._engine.url)
        while not stop.is_set():
            try:
                with closing(dialect.connect(*arguments, **options, autocommit=True)) as connection:
                    _join(connection, mark)
                    if lost:
                        logger.warning("The database is back.")
                    lost = False
                    self._listen(connection, heard, stop)
            except Exception as error:
                if not (lost or stop.is_set()):
                    logger.warning("The database is out of reach. Trying again until it answers: %s", error)
                lost = True
                stop.wait(RETRY_SECONDS)

    def _listen(self, connection: Any, heard: Callable[[], None], stop: threading.Event) -> None:
        news = True
        while not stop.is_set():
            if news:
                heard()
            senders = {each.payload for each in connection.notifies(timeout=RETRY_SECONDS, stop_after=1)}
            news = bool(senders - {self._sender})


def _join(connection: Any, mark: int) -> None:
    """Each server holds a lock named after its key, which shows whether they agree with nothing stored."""
    connection.execute(_SESSION)
    connection.execute(f"SELECT pg_advisory_lock_shared({KEY_LOCK}, %s::integer)", [mark])
    if connection.execute(_OTHER_KEYS, [mark]).fetchone()[0]:
        logger.warning(KEYS_DIFFER)
    connection.execute(f"LISTEN {CHANNEL}")
