"""Renders after each commit, off the event loop, and hands every subscriber its view."""

import asyncio
import logging
import time
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, contextmanager, suppress

from app.database import Database
from app.live.frame import Frame, View
from app.live.subscription import Subscription
from app.services import versions
from app.services.errors import ServiceError
from app.services.sign_ins import identify

#: How soon a write made by another process is noticed. This process's own are noticed at once.
POLL_SECONDS = 0.1
#: Everything is redrawn this often, which advances waiting times and is the browsers' heartbeat.
TICK_SECONDS = 5.0

logger = logging.getLogger(__name__)


class Hub:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._subscriptions: set[Subscription] = set()
        self._wake = asyncio.Event()
        self._sequences: dict[int, int] = {}
        self._access: object = None
        self._next_tick = 0.0

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        loop = asyncio.get_running_loop()

        def wake() -> None:
            loop.call_soon_threadsafe(self._wake.set)

        self._database.after_commit.append(wake)
        task = asyncio.create_task(self._run())
        try:
            yield
        finally:
            self._database.after_commit.remove(wake)
            task.cancel()
            with suppress(asyncio.CancelledError):
                await task

    @contextmanager
    def subscribed(self, subscription: Subscription) -> Iterator[None]:
        self._subscriptions.add(subscription)
        self._wake.set()
        try:
            yield
        finally:
            self._subscriptions.discard(subscription)

    async def _run(self) -> None:
        while True:
            with suppress(TimeoutError):
                async with asyncio.timeout(POLL_SECONDS if self._subscriptions else None):
                    await self._wake.wait()
            # Commits that land during the refresh set this again, and share the next one.
            self._wake.clear()
            try:
                await asyncio.to_thread(self._refresh, list(self._subscriptions), asyncio.get_running_loop())
            except Exception:
                logger.exception("The boards could not be refreshed")
                await asyncio.sleep(1)

    def _refresh(self, subscriptions: list[Subscription], loop: asyncio.AbstractEventLoop) -> None:
        """Each view is handed over as soon as it is drawn, and travels while the next is made."""
        with self._database.read() as session:
            frame = Frame(session)
            sequences, access = versions.sequences(session), versions.access_stamp(session)
            changed = {key for key, sequence in sequences.items() if self._sequences.get(key) != sequence}
            tick = time.monotonic() >= self._next_tick
            recheck = tick or access != self._access
            for each in subscriptions:
                touched = bool(changed) if each.incident_id is None else each.incident_id in changed
                if not each.ended and (recheck or touched or each.view is None):
                    loop.call_soon_threadsafe(each.offer, _view(frame, each, recheck=recheck))
        self._sequences, self._access = sequences, access
        if tick:
            self._next_tick = time.monotonic() + TICK_SECONDS


def _view(frame: Frame, subscription: Subscription, *, recheck: bool) -> View | None:
    """None closes the socket, so its board says that it is not live. The other boards carry on."""
    try:
        if recheck or subscription.caller is None:
            credentials = subscription.credentials
            subscription.caller = frame.once(credentials, lambda: identify(frame.session, credentials))
            subscription.admit(subscription.caller)
        return subscription.render(frame, subscription.caller)
    except ServiceError:
        return None
    except Exception:
        logger.exception("A board could not be drawn")
        return None
