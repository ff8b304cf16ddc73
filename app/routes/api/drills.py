"""Drills."""

from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from functools import partial
from typing import Annotated

from fastapi import APIRouter, Depends, FastAPI, Query

from app.database import Session
from app.models import LogEntry
from app.routes.api.scope import NOTHING, Allow, Commanding, Following, IncidentScope, Staff
from app.schemas.drills import AnswerOut, CuesOut, DrillIn, DrillOut, RoleIn, ScenarioOut, Score, SpeedIn
from app.schemas.fields import MAX_ID, Input
from app.services.action import Action
from app.services.drills import cues, instructor, library, preparing, runner, score
from app.services.drills.world import require_world
from app.services.permissions import Can
from app.vocabulary import Role


@asynccontextmanager
async def _running_drills(app: FastAPI) -> AsyncIterator[None]:
    with runner.running(app.state.parts.database):
        yield


router = APIRouter(tags=["Drills"], lifespan=_running_drills)
DRILL = "/incidents/{incident_id}/drill"

SeeingCounts = Annotated[IncidentScope, Depends(Allow(Can.SEE_COUNTS))]


def _instruct(scope: IncidentScope, body: Input, do: Callable[[Action], None]) -> DrillOut:
    return scope.act(body, do, lambda picture, _: instructor.overview(require_world(picture)))


@router.get("/scenarios")
def list_scenarios(_scope: Staff) -> list[ScenarioOut]:
    return library.listing()


@router.post("/drills", status_code=201)
def prepare_drill(scope: Staff, body: DrillIn) -> DrillOut:
    """Opens an incident with the scenario's hospitals and first units. Its clock waits for the start."""

    def work(session: Session) -> tuple[DrillOut, LogEntry | None]:
        act = preparing.prepare(session, scope.caller, order=body)
        return instructor.overview(require_world(act.picture())), act.entry

    return scope.logged_write(body, work)


@router.get(DRILL)
def get_drill(scope: Commanding) -> DrillOut:
    with scope.read() as picture:
        return instructor.overview(require_world(picture))


@router.post(f"{DRILL}/start")
def start_drill(scope: Commanding, body: Input = NOTHING) -> DrillOut:
    """Also resumes one that is paused."""
    return _instruct(scope, body, instructor.start)


@router.post(f"{DRILL}/pause")
def pause_drill(scope: Commanding, body: Input = NOTHING) -> DrillOut:
    return _instruct(scope, body, instructor.pause)


@router.post(f"{DRILL}/end")
def end_drill(scope: Commanding, body: Input = NOTHING) -> DrillOut:
    """Closes the incident too. Reopening it leaves the drill paused."""
    return _instruct(scope, body, instructor.end)


@router.put(f"{DRILL}/speed")
def set_drill_speed(scope: Commanding, body: SpeedIn) -> DrillOut:
    return _instruct(scope, body, partial(instructor.change_speed, speed=body.speed))


@router.put(f"{DRILL}/roles")
def hand_drill_role(scope: Commanding, body: RoleIn) -> DrillOut:
    return _instruct(
        scope, body, partial(instructor.hand_role, role=body.role, to_people=body.held_by == "people")
    )


@router.get(f"{DRILL}/cards")
def list_drill_cards(scope: Commanding) -> list[AnswerOut]:
    """Every patient, with their true colour."""
    with scope.read() as picture:
        return instructor.answers(require_world(picture))


@router.get(f"{DRILL}/cues")
def list_drill_cues(
    scope: Following,
    board: Role | None = None,
    hospital_id: Annotated[int | None, Query(ge=1, le=MAX_ID)] = None,
) -> CuesOut:
    """What a board is told of the made-up scene. Default: the caller's own board and hospital."""
    caller, incident_id = scope.caller, scope.incident_id
    board = board or caller.roles(incident_id)[0]
    caller.require_board(board, incident_id)
    if hospital_id:
        caller.require_hospital(hospital_id, incident_id)
    with scope.read() as picture:
        return cues.for_board(require_world(picture), board, hospital_id or caller.own_hospital(incident_id))


@router.get(f"{DRILL}/score")
def get_drill_score(scope: SeeingCounts) -> Score:
    """Until the drill has ended, only for Command."""
    with scope.read() as picture:
        world = require_world(picture)
        score.require_sight(world, scope.caller)
        return score.score(world)
