"""A frame is one consistent read of the database, from which every open board is drawn."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from app.database import Session
from app.live.rows import without_repeats
from app.services.caching.incident_cache import IncidentCache
from app.services.state.cached_picture import cached_picture_of
from app.services.state.picture import Picture, picture_of

T = TypeVar("T")
_NOT_MADE: Any = object()


@dataclass(frozen=True)
class View:
    """What one subscriber should be showing."""

    sequence: int
    panels: dict[str, str]
    #: The message that brings a board here, by the `mark` of the view that the board had before.
    messages: dict[Hashable, str | None] = field(default_factory=dict, compare=False)
    #: Stands for this view in `messages`, without keeping its HTML in memory.
    mark: object = field(default_factory=object, compare=False)
    #: Every panel, where `panels` has only those that changed.
    whole: dict[str, str] | None = field(default=None, compare=False)

    def since(self, shown: dict[str, str]) -> "View":
        """Only the panels that differ."""
        changed = {
            name: without_repeats(shown.get(name, ""), html)
            for name, html in self.panels.items()
            if shown.get(name) != html
        }
        return View(self.sequence, changed, whole=self.panels)


class Frame:
    def __init__(self, session: Session, notebooks: dict[int, IncidentCache] | None = None) -> None:
        """The second argument has a cache for each incident, which keeps earlier frames' answers."""
        self.session = session
        self._caches = notebooks
        self._pictures: dict[int, Picture] = {}
        self._made: dict[Hashable, Any] = {}

    def once(self, key: Hashable, make: Callable[..., T], *arguments: Any) -> T:
        """Calls `make` the first time that this frame is asked for `key`."""
        made: T = self._made.get(key, _NOT_MADE)
        if made is _NOT_MADE:
            made = self._made[key] = make(*arguments)
        return made

    def picture(self, incident_id: int) -> Picture:
        if incident_id not in self._pictures:
            cache = None if self._caches is None else self._caches.setdefault(incident_id, IncidentCache())
            self._pictures[incident_id] = cached_picture_of(self.session, incident_id, cache)
        return self._pictures[incident_id]

    def outline(self, incident_id: int) -> Picture:
        """For a list of incidents, where a closed one is not worth reading into memory."""
        picture = picture_of(self.session, incident_id)
        return picture if picture.incident.closed_at else self.picture(incident_id)

    def has_seen(self, incident_id: int) -> bool:
        return incident_id in self._pictures
