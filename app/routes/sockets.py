"""Serving one subscription: over a websocket, or one message at a time to a board that polls."""

import asyncio
from collections.abc import Callable, Hashable
from contextlib import suppress

from fastapi import HTTPException, WebSocket, WebSocketDisconnect, status
from fastapi.concurrency import run_in_threadpool
from fastapi.requests import HTTPConnection
from fastapi.responses import HTMLResponse, JSONResponse

from app.live.frame import Frame, View
from app.live.subscription import Subscription, Wording
from app.routes.context import Parts, credentials_of, current_caller
from app.routes.errors import STATUSES
from app.services.errors import ServiceError
from app.services.permissions import Caller
from app.services.state.picture import picture_of

#: Shorter than a board's own patience, so that no poll is still being served after it was given up.
POLL_PATIENCE_SECONDS = 7.0
NOT_DRAWN = "The board could not be drawn just now."


async def serve(
    socket: HTTPConnection,
    server: Parts,
    *,
    incident_id: int | None,
    admit: Callable[[Caller], None],
    render: Callable[[Frame, Caller], View],
    wording: Wording,
    follows_others: bool = False,
    audience_of: Callable[[Caller], Hashable] | None = None,
    greeting: str = "",
) -> HTMLResponse | None:
    """A plain request is answered with what a socket's first message would be, which ends in `greeting`."""

    def check() -> None:
        admit(current_caller(socket, server))
        if incident_id:
            with server.database.read() as session:
                picture_of(session, incident_id)

    def draw() -> None:
        with server.database.read() as session:
            render(Frame(session), current_caller(socket, server))

    subscription = Subscription(
        credentials_of(socket),
        admit,
        render,
        None if follows_others else incident_id,
        audience_of=audience_of,
        have=frozenset(filter(None, socket.query_params.get("have", "").split("."))),
    )
    try:
        await run_in_threadpool(check)
    except ServiceError as error:
        if not isinstance(socket, WebSocket):
            raise
        await socket.send_denial_response(JSONResponse({"detail": str(error)}, STATUSES[type(error)]))
        return None
    if not isinstance(socket, WebSocket):
        if message := await _first_message(server, subscription, wording):
            return HTMLResponse(message + greeting)
        await run_in_threadpool(draw)  # The hub does not say why it drew nothing. This raises the cause.
        raise HTTPException(status.HTTP_503_SERVICE_UNAVAILABLE, NOT_DRAWN)
    await socket.accept()
    with server.hub.subscribed(subscription):
        sending = asyncio.create_task(_send(socket, subscription, wording, greeting))
        try:
            while (await socket.receive())["type"] != "websocket.disconnect":
                pass  # Clients act through the API. Whatever they send here is ignored.
        finally:
            sending.cancel()
    return None


async def _first_message(server: Parts, subscription: Subscription, wording: Wording) -> str | None:
    """The hub draws it, so a poll has the same cache as the sockets, and costs little if nothing changed."""
    try:
        with server.hub.subscribed(subscription):
            async with asyncio.timeout(POLL_PATIENCE_SECONDS):
                return await anext(subscription.messages(wording), None)
    except TimeoutError:
        raise HTTPException(status.HTTP_503_SERVICE_UNAVAILABLE, NOT_DRAWN) from None


async def _send(socket: WebSocket, subscription: Subscription, wording: Wording, greeting: str) -> None:
    with suppress(WebSocketDisconnect, RuntimeError):  # The client left in the middle of a send.
        async for message in subscription.messages(wording):
            await socket.send_text(message + greeting)
            greeting = ""
        await socket.close(status.WS_1008_POLICY_VIOLATION)
