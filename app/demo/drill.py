"""A drill that is already under way, in which the computer always leaves the visitor something to do."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from random import Random

from app import clock, models
from app.database import Database
from app.demo.scenario import SCENARIO_ID
from app.plans import builtin_plans
from app.schemas.access import InvitationIn
from app.schemas.drills import DrillIn
from app.services.access import invitations
from app.services.action import lock_incident
from app.services.drills import preparing, steps
from app.services.drills.scenario import MOST_PATIENTS
from app.services.drills.scene_players import SPARE_INCOMING, SPARE_UNITS
from app.services.drills.support_players import CALL_SIGNS, SPARE_REQUESTS
from app.services.drills.turn import Turn
from app.services.drills.world import COMPUTER
from app.services.incident_clock import set_speed
from app.services.permissions import Caller
from app.services.secrets import Keyring

__all__ = [
    "CALL_SIGNS",
    "HEAD_START",
    "MOST_PATIENTS",
    "SPARE_INCOMING",
    "SPARE_REQUESTS",
    "SPARE_UNITS",
    "Drill",
]

#: Minutes of the drill that have been played when the visitor comes.
HEAD_START = 24


@dataclass
class Drill:
    database: Database
    incident_id: int
    at: datetime
    random: Random = field(default_factory=lambda: Random(7))
    steps: int = 0

    @classmethod
    def begin(cls, database: Database, at: datetime) -> "Drill":
        """Opens the drill at `at` and plays its first 24 minutes. It then waits for `step` or `carry_on`."""
        plan = max(builtin_plans().values(), key=lambda each: len(each.levels))
        order = DrillIn(scenario=SCENARIO_ID, plan=plan.id, occurred_at=at)
        with database.write() as session:
            caller = Caller(f"{COMPUTER}command", "Command (computer)", "staff")
            drill = cls(database, preparing.prepare(session, caller, order=order).incident.id, at)
        with drill._turn() as turn:
            turn.drill.state = "running"
            turn.note(demo=True)
            set_speed(turn.incident, 1, at)
        for minute in (*range(0, HEAD_START - 4, 2), *range(HEAD_START - 4, HEAD_START)):
            drill.step(at + timedelta(minutes=minute))
        return drill

    @contextmanager
    def _turn(self) -> Iterator[Turn]:
        with self.database.write() as session:
            incident = lock_incident(session, self.incident_id)
            yield Turn(session, incident, session.get_one(models.Drill, self.incident_id), self.at)

    def step(self, at: datetime) -> None:
        self.at, self.steps = at, self.steps + 1
        with self._turn() as turn:
            if turn.drill.state == "running":
                steps.play(turn)

    def carry_on(self) -> None:
        """From now on the runner takes its steps."""
        with self._turn() as turn:
            turn.drill.next_step_at = clock.now()

    def invite(self, keyring: Keyring) -> str:
        with self._turn() as turn, turn.acting("command") as act:
            invitation = invitations.invite(act, keyring, entry=InvitationIn(role="command"))
        return keyring.token(invitation.seed)
