"""One consistent look at the database, shared by everyone who is sent it."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from app.database import Session
from app.live.rows import without_repeats
from app.services.state.cached_picture import Notebook, mirror_of
from app.services.state.picture import Picture, picture_of

T = TypeVar("T")


@dataclass(frozen=True)
class View:
    """What one subscriber should be showing."""

    sequence: int
    panels: dict[str, str]
    #: Its message, by what a subscriber showed before. Those with like boards share one.
    messages: dict[Hashable, str | None] = field(default_factory=dict, compare=False)
    mark: object = field(default_factory=object, compare=False)

    def since(self, shown: dict[str, str]) -> "View":
        """Only the panels that differ."""
        changed = {
            name: without_repeats(shown.get(name, ""), html)
            for name, html in self.panels.items()
            if shown.get(name) != html
        }
        return View(self.sequence, changed)


class Frame:
    def __init__(self, session: Session, notebooks: dict[int, Notebook] | None = None) -> None:
        """With `notebooks`, whatever earlier frames worked out is used where it still holds."""
        self.session = session
        self._notebooks = notebooks
        self._pictures: dict[int, Picture] = {}
        self._made: dict[Hashable, Any] = {}

    def once(self, key: Hashable, make: Callable[[], T]) -> T:
        if key not in self._made:
            self._made[key] = make()
        made: T = self._made[key]
        return made

    def picture(self, incident_id: int) -> Picture:
        if incident_id not in self._pictures:
            notebook = (
                None if self._notebooks is None else self._notebooks.setdefault(incident_id, Notebook())
            )
            self._pictures[incident_id] = mirror_of(self.session, incident_id, notebook)
        return self._pictures[incident_id]

    def outline(self, incident_id: int) -> Picture:
        """For a list of incidents, where a closed one is not worth reading into memory."""
        picture = picture_of(self.session, incident_id)
        return picture if picture.incident.closed_at else self.picture(incident_id)

    def has_seen(self, incident_id: int) -> bool:
        return incident_id in self._pictures
