"""One open socket. It holds only the newest view, so a slow client queues nothing and delays no one."""

import asyncio
from collections.abc import AsyncIterator, Callable, Hashable
from dataclasses import dataclass, field

from app.live import digests
from app.live.frame import Frame, View
from app.services.access.sign_ins import Credentials
from app.services.permissions import Caller

#: Turns what has changed into a message, or into None if there is nothing to say.
Wording = Callable[[View], str | None]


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
    #: Gives equal values for subscribers who see the same thing. Without it, a subscriber is alone.
    audience_of: Callable[[Caller], Hashable] | None = None
    audience: Hashable = None
    #: When its credentials are next looked up, by the monotonic clock.
    check_at: float = 0
    #: The digests of the panels that the subscriber had before it subscribed.
    have: frozenset[str] = frozenset()

    def offer(self, view: View | None) -> None:
        """None ends the subscription."""
        self.view, self.ended = view, view is None
        self._news.set()

    async def _views(self) -> AsyncIterator[tuple[View, View]]:
        """Pairs of the view that the subscriber has, and the newest one."""
        shown = View(0, {}, mark=None)
        while True:
            await self._news.wait()
            self._news.clear()
            if (view := self.view) is None:
                return
            if shown.mark is None and self.have:
                had = digests.among(view.panels, self.have)
                shown = View(0, had, mark=frozenset(had))
            yield shown, view
            shown = view

    async def changes(self) -> AsyncIterator[View]:
        """The whole view first, and after that only the panels that differ from those last given."""
        async for shown, view in self._views():
            yield view.since(shown.panels)

    async def messages(self, wording: Wording) -> AsyncIterator[str]:
        """The changes as messages. Subscribers who go from the same view to the same view share one."""
        async for shown, view in self._views():
            if shown.mark not in view.messages:
                view.messages[shown.mark] = wording(view.since(shown.panels))
            if message := view.messages[shown.mark]:
                yield message
