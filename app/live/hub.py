"""Renders after each commit, off the event loop, and hands every subscriber its view."""

import asyncio
import logging
import random
import time
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, contextmanager, suppress

from app.database import Database, OperationalError
from app.live.frame import Frame, View
from app.live.subscription import Subscription
from app.services.access.sign_ins import identify
from app.services.caching.incident_cache import IncidentCache
from app.services.errors import ServiceError
from app.services.storage import change_counters

#: How soon a write made by another process is noticed. This process's own are noticed at once.
POLL_SECONDS = 0.1
#: PostgreSQL announces other processes' writes, so there the poll is only a fallback.
FALLBACK_SECONDS = 1.0
#: Everything is redrawn this often, which advances waiting times and is the browsers' heartbeat.
TICK_SECONDS = 5.0
#: A board that polls has no subscription between polls. Its incident's cache is kept this long for it.
LINGER_SECONDS = 15.0

#: An invitation or a sign-in can run out with nothing written, so each socket is checked again this often.
CHECK_SECONDS = 30.0
#: Drawing and writing share one core. While writes keep coming, the hub pauses after each drawing for this
#: share of the time that the drawing took.
REST = 1.0
#: The longest such pause, in seconds. The hub then waits up to as long again for queued writes to finish.
MOST_DEFERRED = 0.25

logger = logging.getLogger(__name__)


class Hub:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._subscriptions: set[Subscription] = set()
        self._wake = asyncio.Event()
        self._sequences: dict[int, int] = {}
        self._access: change_counters.Access | None = None
        self._caches: dict[int, IncidentCache] = {}
        self._next_tick = 0.0
        #: When each incident was last drawn.
        self._drawn_at: dict[int, float] = {}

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
        poll = FALLBACK_SECONDS if self._database.hears_others else POLL_SECONDS
        while True:
            with suppress(TimeoutError):
                idle = LINGER_SECONDS if self._caches else None
                async with asyncio.timeout(poll if self._subscriptions else idle):
                    await self._wake.wait()
            # Commits that land during the refresh set this again, and share the next one.
            self._wake.clear()
            if not self._subscriptions:
                self._drop_idle_caches()
                continue
            try:
                views, busy = await asyncio.to_thread(self._refresh, list(self._subscriptions))
                for subscription, view in views:
                    subscription.offer(view)
                if self._wake.is_set():
                    await self._pause_for_writes(busy)
            except OperationalError as error:  # The sockets stay open, and catch up when it is back.
                logger.error("The boards could not be refreshed: %s", error.orig)
                await asyncio.sleep(1)
                self._wake.set()
            except Exception:
                logger.exception("The boards could not be refreshed")
                await asyncio.sleep(1)

    async def _pause_for_writes(self, busy: float) -> None:
        await asyncio.sleep(min(busy * REST, MOST_DEFERRED))
        until = time.monotonic() + MOST_DEFERRED
        while len(self._database.writers) > 1 and time.monotonic() < until:
            await asyncio.sleep(0.01)

    def _refresh(
        self, subscriptions: list[Subscription]
    ) -> tuple[list[tuple[Subscription, View | None]], float]:
        """Gives the new views, and the seconds of work that they took."""
        now, began, views = time.monotonic(), time.thread_time(), list[tuple[Subscription, View | None]]()
        with self._database.read() as session:
            frame = Frame(session, self._caches)
            sequences, access = (
                change_counters.sequences(session),
                change_counters.access(session, self._access),
            )
            changed = {key for key, sequence in sequences.items() if self._sequences.get(key) != sequence}
            tick = now >= self._next_tick
            for each in subscriptions:
                touched = bool(changed) if each.incident_id is None else each.incident_id in changed
                if each.ended:
                    continue
                if (access.narrowed or now >= each.check_at) and not _still_allowed(frame, each, now):
                    views.append((each, None))
                elif tick or touched or each.view is None:
                    views.append((each, _view(frame, each)))
        self._sequences, self._access = sequences, access
        self._drawn_at |= {key: now for key in self._caches if frame.has_seen(key)}
        if tick:
            self._next_tick = now + TICK_SECONDS
            self._drop_idle_caches()
        return views, time.thread_time() - began

    def _drop_idle_caches(self) -> None:
        since = time.monotonic() - LINGER_SECONDS
        self._drawn_at = {key: moment for key, moment in self._drawn_at.items() if moment > since}
        self._caches = {key: each for key, each in self._caches.items() if key in self._drawn_at}


def _still_allowed(frame: Frame, subscription: Subscription, now: float) -> bool:
    credentials = subscription.credentials
    try:
        caller = subscription.caller = frame.once(credentials, lambda: identify(frame.session, credentials))
        subscription.admit(caller)
    except ServiceError:
        return False
    subscription.audience = subscription.audience_of(caller) if subscription.audience_of else subscription
    # At random, so that sockets that opened together are not all checked together.
    subscription.check_at = now + CHECK_SECONDS * random.uniform(0.5, 1)
    return True


def _view(frame: Frame, subscription: Subscription) -> View | None:
    """None closes the socket, so its board says that it is not live. The other boards carry on."""
    caller = subscription.caller
    try:
        return frame.once(subscription.audience, subscription.render, frame, caller) if caller else None
    except ServiceError:
        return None
    except OperationalError:
        raise
    except Exception:
        logger.exception("A board could not be drawn")
        return None
