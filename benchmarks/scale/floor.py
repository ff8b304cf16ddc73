"""The least that any server could do for a write: one durable SQLite commit, then 2 kB to every socket."""

import sqlite3
import sys
from contextlib import suppress

import uvicorn
from fastapi import FastAPI, Response, WebSocket, WebSocketDisconnect
from fastapi.concurrency import run_in_threadpool

from app.server import listen

app = FastAPI()
sockets: set[WebSocket] = set()
database = sqlite3.connect(sys.argv[1], check_same_thread=False)
database.executescript("PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; CREATE TABLE writes (body)")


def commit() -> int | None:
    with database:
        return database.execute("INSERT INTO writes VALUES ('red')").lastrowid


@app.post("/write")
async def write(response: Response) -> dict[str, int | None]:
    sequence = await run_in_threadpool(commit)
    message = f'<span data-sequence="{sequence}"></span>'.rjust(2048)
    for socket in list(sockets):
        await socket.send_text(message)
    response.headers["MCI-Sequence"] = str(sequence)
    return {"id": sequence}


@app.websocket("/live")
async def live(socket: WebSocket) -> None:
    await socket.accept()
    sockets.add(socket)
    with suppress(WebSocketDisconnect):
        await socket.send_text('<span data-sequence="0"></span>')
        await socket.receive_text()
    sockets.discard(socket)


if __name__ == "__main__":
    listener = listen("127.0.0.1", 0)
    print(f"http://127.0.0.1:{listener.getsockname()[1]}", flush=True)
    config = uvicorn.Config(app, log_level="warning", ws_per_message_deflate=False, timeout_keep_alive=75)
    uvicorn.Server(config).run([listener])
