"""A drill that plays itself, through the same services as a responder, for `mci serve --demo`."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from app import clock
from app.database import Database
from app.demo.drill import Drill
from app.services.secrets import Keyring

STEP_SECONDS = 6.0
#: The drill stops by itself after an hour.
STEPS = 600

logger = logging.getLogger(__name__)


@contextmanager
def running_drill(database: Database, keyring: Keyring) -> Iterator[str]:
    """Gives the token of an invitation to the drill as Command."""
    drill = Drill.begin(database, clock.now() - timedelta(minutes=24))
    stop = threading.Event()

    def play() -> None:
        for _ in range(STEPS):
            if stop.wait(STEP_SECONDS):
                return
            try:
                drill.step(clock.now())
            except Exception:
                logger.exception("The drill could not take a step")

    token = drill.invite(keyring)
    threading.Thread(target=play, name="demo", daemon=True).start()
    try:
        yield token
    finally:
        stop.set()
