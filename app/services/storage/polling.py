"""Looking at the database every so often, in a thread that outlives any failure."""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from app.database import OperationalError

logger = logging.getLogger(__name__)


@contextmanager
def polling(name: str, look: Callable[[], None], *, seconds: float, failure: str) -> Iterator[None]:
    """`failure` is what the server's log says if `look` fails. The next look then waits ten times as long."""
    stop = threading.Event()

    def run() -> None:
        while not stop.wait(seconds):
            try:
                look()
            except OperationalError as error:
                logger.error("%s: %s", failure, error.orig)
                stop.wait(10 * seconds)
            except Exception:
                logger.exception(failure)
                stop.wait(10 * seconds)

    thread = threading.Thread(target=run, name=name, daemon=True)
    thread.start()
    try:
        yield
    finally:
        stop.set()
        thread.join(3)
