"""Takes each running drill's steps as they fall due. Any number of these may share a database."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from app import clock
from app.database import Database, OperationalError
from app.models import Drill
from app.services.action import lock_incident
from app.services.drills import instructor, steps
from app.services.drills.turn import Turn
from app.services.storage.polling import polling

#: With no drill running, this costs one indexed read each time.
POLL_SECONDS = 1.0

logger = logging.getLogger(__name__)


def take_due_steps(database: Database) -> None:
    with database.read() as session:
        due = steps.due(session)
    for incident_id in due:
        try:
            with database.write() as session:
                steps.step_if_due(session, incident_id)
        except OperationalError:
            raise
        except Exception:  # The same step would fail again every second, with the clock running on.
            logger.exception("A drill could not take a step, and is paused")
            pause(database, incident_id, why="the computer could not take its turn")


def pause(database: Database, incident_id: int, *, why: str) -> None:
    with database.write() as session:
        incident = lock_incident(session, incident_id)
        turn = Turn(session, incident, session.get_one(Drill, incident_id), clock.now())
        with turn.acting("command", "Drill") as act:
            instructor.pause(act, why=why)


@contextmanager
def running(database: Database) -> Iterator[None]:
    failure = "The drills could not be run"
    with polling("drills", lambda: take_due_steps(database), seconds=POLL_SECONDS, failure=failure):
        yield
