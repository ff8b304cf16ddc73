"""Many sockets in one process, and the time from sending a write until the last of them has it."""

import asyncio
import time
from bisect import bisect_left
from collections.abc import AsyncIterator, Callable
from contextlib import AsyncExitStack, asynccontextmanager
from dataclasses import dataclass
from random import Random

import httpx
from websockets.asyncio.client import ClientConnection, connect

from app.services.secrets import new_secret
from benchmarks.scale.crew import Write

MARK = b'data-sequence="'
PATIENCE_SECONDS = 60


@dataclass(frozen=True)
class Timing:
    """In milliseconds from just before the request is sent."""

    kind: str
    answered: float
    shown: float


class Boards:
    def __init__(self, client: httpx.AsyncClient) -> None:
        self._client = client
        #: For each socket, the sequence number and arrival time of each message.
        self._heard: list[list[tuple[int, float]]] = []
        self.bytes = 0

    async def listen(self, socket: ClientConnection) -> None:
        heard: list[tuple[int, float]] = []
        self._heard.append(heard)
        while True:
            message = await socket.recv(decode=False)
            start = message.rindex(MARK) + len(MARK)
            heard.append((int(message[start : message.index(b'"', start)]), time.perf_counter()))
            self.bytes += len(message)

    async def shown_at(self, sequence: int) -> float:
        async with asyncio.timeout(PATIENCE_SECONDS):
            while not all(heard and heard[-1][0] >= sequence for heard in self._heard):
                await asyncio.sleep(0.02)
        return max(heard[bisect_left(heard, (sequence,))][1] for heard in self._heard)

    async def send(self, write: Write) -> tuple[int, float, float]:
        """Gives its sequence number, and when it was sent and answered."""
        headers = {"Idempotency-Key": new_secret()} | (
            {"Authorization": f"Bearer {write.token}"} if write.token else {}
        )
        sent = time.perf_counter()
        response = await self._client.request(write.method, write.path, json=write.body, headers=headers)
        answered = time.perf_counter()
        if not response.is_success:
            raise SystemExit(f"{write.path} was refused: {response.text}")
        write.then(response.json())
        return int(response.headers["MCI-Sequence"]), sent, answered

    async def timing(self, write: Write, sequence: int, sent: float, answered: float) -> Timing:
        return Timing(write.kind, 1000 * (answered - sent), 1000 * (await self.shown_at(sequence) - sent))

    async def one_at_a_time(self, next_write: Callable[[], Write], count: int) -> list[Timing]:
        random, timings = Random(3), []
        for _ in range(count):
            await asyncio.sleep(random.uniform(0.02, 0.08))
            write = next_write()
            timings.append(await self.timing(write, *await self.send(write)))
        return timings

    async def steadily(
        self, next_write: Callable[[], Write], rate: int, seconds: int
    ) -> tuple[list[Timing], float]:
        """Each write leaves on time, whether or not the last was answered. Also gives the rate of answers."""
        began, sending = time.perf_counter(), []
        for number in range(rate * seconds):
            await asyncio.sleep(began + number / rate - time.perf_counter())
            write = next_write()
            sending.append((write, asyncio.create_task(self.send(write))))
        results = [(write, *await task) for write, task in sending]
        achieved = len(results) / (max(each[-1] for each in results) - began)
        return [await self.timing(*each) for each in results], achieved


@asynccontextmanager
async def watching(address: str, token: str, sockets: list[tuple[str, str]]) -> AsyncIterator[Boards]:
    async with AsyncExitStack() as stack:
        headers = {"Authorization": f"Bearer {token}"}
        client = httpx.AsyncClient(
            base_url=address, headers=headers, trust_env=False, timeout=PATIENCE_SECONDS
        )
        boards = Boards(await stack.enter_async_context(client))
        for path, secret in sockets:
            url, own = address.replace("http", "ws", 1) + path, {"Authorization": f"Bearer {secret}"}
            socket = await stack.enter_async_context(
                connect(url, additional_headers=own, proxy=None, max_size=None)
            )
            stack.callback(asyncio.create_task(boards.listen(socket)).cancel)
        await asyncio.sleep(0)
        await boards.shown_at(0)
        boards.bytes = 0
        yield boards
