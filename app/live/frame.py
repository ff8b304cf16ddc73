"""One consistent look at the database, shared by everyone who is sent it."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any, TypeVar

from app.database import Session
from app.services.picture import Picture, picture_of

T = TypeVar("T")


@dataclass(frozen=True)
class View:
    """What one subscriber should be showing."""

    sequence: int
    panels: dict[str, str]


class Frame:
    def __init__(self, session: Session) -> None:
        self.session = session
        self._made: dict[Hashable, Any] = {}

    def once(self, key: Hashable, make: Callable[[], T]) -> T:
        if key not in self._made:
            self._made[key] = make()
        made: T = self._made[key]
        return made

    def picture(self, incident_id: int) -> Picture:
        return self.once(("picture", incident_id), lambda: picture_of(self.session, incident_id))
