"""Getting phones onto the server: its address on the command board, and the sheet of invitations."""

from fastapi import APIRouter, Request
from fastapi.responses import HTMLResponse

from app.routes.context import CurrentCaller, PathId, Server, reach_of
from app.routes.pages import boards
from app.routes.pages.screens import SCREENS, Showing
from app.routes.templating.environment import page
from app.services.access import invitations
from app.services.permissions import Can
from app.services.state.picture import picture_of

router = APIRouter(prefix="/incidents/{incident_id}")


@router.get("/command")
def command(request: Request, server: Server, caller: CurrentCaller, incident_id: PathId) -> HTMLResponse:
    """The address is no live panel, because it depends on how each browser came."""
    showing, socket_path = Showing(SCREENS["command"], incident_id), f"/incidents/{incident_id}/command/live"
    return boards._page(server, caller, showing, socket_path, reach=reach_of(request))


@router.get("/command/address")
def address(request: Request, caller: CurrentCaller, incident_id: PathId) -> HTMLResponse:
    caller.require(Can.COMMAND, incident_id)
    return page("joining/address.html", reach=reach_of(request))


@router.get("/invitations/sheet")
def sheet(request: Request, server: Server, caller: CurrentCaller, incident_id: PathId) -> HTMLResponse:
    caller.require(Can.COMMAND, incident_id)
    reach = reach_of(request)
    with server.database.read() as session:
        picture = picture_of(session, incident_id)
        cards = {
            place: found and invitations.opened(found, server.keyring, base_url=f"{reach.url}/")
            for place, found in invitations.sheet(picture, server.keyring).items()
        }
        return page("joining/sheet.html", p=picture, user=caller, cards=cards, reach=reach, site=server.site)
