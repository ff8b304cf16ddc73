"""One open socket. It holds only the newest view, so a slow client queues nothing and delays no one."""

import asyncio
from collections.abc import AsyncIterator, Callable
from dataclasses import dataclass, field

from app.live.frame import Frame, View
from app.live.rows import without_repeats
from app.services.permissions import Caller
from app.services.sign_ins import Credentials


@dataclass(eq=False)
class Subscription:
    credentials: Credentials
    #: Raises a service error if this caller may not watch.
    admit: Callable[[Caller], None]
    render: Callable[[Frame, Caller], View]
    #: The one incident whose changes matter to it, or None if any might.
    incident_id: int | None
    caller: Caller | None = None
    view: View | None = None
    ended: bool = False
    _news: asyncio.Event = field(default_factory=asyncio.Event)

    def offer(self, view: View | None) -> None:
        """None ends the subscription."""
        self.view, self.ended = view, view is None
        self._news.set()

    async def changes(self) -> AsyncIterator[View]:
        """The whole view first, and after that only the panels that differ from those last given."""
        shown: dict[str, str] = {}
        while True:
            await self._news.wait()
            self._news.clear()
            if (view := self.view) is None:
                return
            changed = {
                name: without_repeats(shown.get(name, ""), html)
                for name, html in view.panels.items()
                if shown.get(name) != html
            }
            shown = view.panels
            yield View(view.sequence, changed)
