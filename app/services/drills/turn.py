"""One step of a drill, in which the computer acts through the same services as a responder."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from functools import cached_property
from typing import TypeVar

from sqlalchemy.orm import Session

from app.models import Drill, Incident
from app.services.action import Action, acting
from app.services.drills.world import COMPUTER, World
from app.services.errors import ServiceError
from app.services.incident_clock import time_in
from app.services.permissions import Caller
from app.services.state.picture import Picture

T = TypeVar("T")


class Turn(World):
    def __init__(self, session: Session, incident: Incident, drill: Drill, real_moment: datetime) -> None:
        self.session, self.incident, self.real_moment = session, incident, real_moment
        super().__init__(self._look(), drill)

    def _look(self) -> Picture:
        return Picture(self.session, self.incident, now=time_in(self.incident, self.real_moment))

    @contextmanager
    def acting(self, role: str, name: str | None = None) -> Iterator[Action]:
        """A refusal takes back this one action, and the drill moves on."""
        player = Caller(f"{COMPUTER}{role}", f"{name or role.capitalize()} (computer)", "staff")
        with (
            suppress(ServiceError),
            self.session.begin_nested(),
            acting(
                self.session,
                self.incident,
                player,
                board=role,
                occurred_at=self.real_moment,
                seen=self.incident.sequence,
            ) as act,
        ):
            yield act
        self.picture = self._look()

    def note(self, **values: object) -> None:
        self.drill.progress = self.drill.progress | values

    def once(self, key: str, minute: float = 0) -> bool:
        """True the first time it is asked from that minute on."""
        if self.minute < minute or key in self.drill.progress["done"]:
            return False
        self.note(done=[*self.drill.progress["done"], key])
        return True

    @cached_property
    def is_demo(self) -> bool:
        """In the demo the computer leaves some of each job undone, for the visitor."""
        return bool(self.drill.progress.get("demo"))

    def share(self, jobs: list[T], *, spare: int) -> list[T]:
        return jobs[: max(0, len(jobs) - spare)] if self.is_demo else jobs
