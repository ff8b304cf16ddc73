"""The socket that tells other software when to read again."""

import json

from fastapi import APIRouter, WebSocket

from app.live.frame import Frame, View
from app.routes import sockets
from app.routes.context import PathId, Server
from app.services.permissions import Caller, Can
from app.services.storage import epochs

router = APIRouter()


@router.websocket("/incidents/{incident_id}/live")
async def follow_incident(socket: WebSocket, incident_id: PathId, server: Server) -> None:
    def render(frame: Frame, _caller: Caller) -> View:
        incident = frame.picture(incident_id).incident
        # Until a restore, the message is exactly what the first release sent.
        restored = {} if incident.epoch == epochs.FIRST else {"epoch": incident.epoch}
        message = json.dumps({"sequence": incident.sequence} | restored)
        return View(incident.sequence, {"message": message})

    await sockets.serve(
        socket,
        server,
        incident_id=incident_id,
        admit=lambda caller: caller.require(Can.FOLLOW, incident_id),
        render=render,
        audience_of=lambda _: ("sequence", incident_id),
        wording=lambda view: view.panels.get("message"),
    )
