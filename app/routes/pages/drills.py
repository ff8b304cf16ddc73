"""A drill's patient cards and its score. The instructor's page is a live screen."""

from fastapi import APIRouter
from fastapi.responses import HTMLResponse

from app.routes.context import CurrentCaller, PathId, Server
from app.routes.templating import barcodes
from app.routes.templating.environment import page
from app.services.drills import instructor, score
from app.services.drills.world import require_world
from app.services.permissions import Can
from app.services.state.picture import picture_of

router = APIRouter(prefix="/incidents/{incident_id}/drill")


@router.get("/cards")
def patient_cards(server: Server, caller: CurrentCaller, incident_id: PathId) -> HTMLResponse:
    caller.require(Can.COMMAND, incident_id)
    with server.database.read() as session:
        world = require_world(picture_of(session, incident_id))
        answers = instructor.answers(world)
        return page("drills/cards.html", user=caller, world=world, answers=answers, barcodes=barcodes)


@router.get("/score")
def drill_score(server: Server, caller: CurrentCaller, incident_id: PathId) -> HTMLResponse:
    caller.require(Can.SEE_COUNTS, incident_id)
    with server.database.read() as session:
        world = require_world(picture_of(session, incident_id))
        score.require_sight(world, caller)
        return page("drills/score.html", user=caller, world=world, score=score.score(world))
