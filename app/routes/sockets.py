"""Serving one subscription over a websocket."""

import asyncio
from collections.abc import Callable, Hashable
from contextlib import suppress

from fastapi import WebSocket, WebSocketDisconnect, status
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import JSONResponse

from app.live.frame import Frame, View
from app.live.subscription import Subscription, Wording
from app.routes.context import Parts, credentials_of, current_caller
from app.routes.errors import STATUSES
from app.services.errors import ServiceError
from app.services.permissions import Caller
from app.services.state.picture import picture_of


async def serve(
    socket: WebSocket,
    server: Parts,
    *,
    incident_id: int | None,
    admit: Callable[[Caller], None],
    render: Callable[[Frame, Caller], View],
    wording: Wording,
    follows_others: bool = False,
    audience_of: Callable[[Caller], Hashable] | None = None,
) -> None:
    def check() -> None:
        admit(current_caller(socket, server))
        if incident_id:
            with server.database.read() as session:
                picture_of(session, incident_id)

    try:
        await run_in_threadpool(check)
    except ServiceError as error:
        await socket.send_denial_response(JSONResponse({"detail": str(error)}, STATUSES[type(error)]))
        return
    await socket.accept()
    subscription = Subscription(
        credentials_of(socket),
        admit,
        render,
        None if follows_others else incident_id,
        audience_of=audience_of,
    )
    with server.hub.subscribed(subscription):
        sending = asyncio.create_task(_send(socket, subscription, wording))
        try:
            while (await socket.receive())["type"] != "websocket.disconnect":
                pass  # Clients act through the API. Whatever they send here is ignored.
        finally:
            sending.cancel()


async def _send(socket: WebSocket, subscription: Subscription, wording: Wording) -> None:
    with suppress(WebSocketDisconnect, RuntimeError):  # The client left in the middle of a send.
        async for message in subscription.messages(wording):
            await socket.send_text(message)
        await socket.close(status.WS_1008_POLICY_VIOLATION)
