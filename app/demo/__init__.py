"""The drill behind `mci serve --demo`."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from app import clock
from app.database import Database
from app.demo.drill import HEAD_START, Drill
from app.demo.scenario import SCENARIO
from app.services.drills import runner
from app.services.drills.steps import STEP_SECONDS
from app.services.secrets import Keyring

#: The most steps that it takes before it ends by itself.
STEPS = int((SCENARIO.minutes - HEAD_START) * 60 / STEP_SECONDS)

logger = logging.getLogger(__name__)


@contextmanager
def running_drill(database: Database, keyring: Keyring) -> Iterator[str]:
    """Gives the token of an invitation to the drill as Command. Afterwards the drill is paused."""
    drill = Drill.begin(database, clock.now() - timedelta(minutes=HEAD_START))
    token = drill.invite(keyring)
    drill.carry_on()
    try:
        with runner.running(database):
            yield token
    finally:
        runner.pause(database, drill.incident_id, why="the demo was stopped")
