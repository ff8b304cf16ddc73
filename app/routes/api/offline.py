"""What a device needs in order to carry on when it has no signal."""

from typing import Annotated

from fastapi import APIRouter, Query

from app import clock
from app.routes.api.scope import Triaging
from app.schemas.fields import MAX_ID
from app.schemas.roster import RosterOut, TimeOut
from app.services.casualties.offline_index import roster
from app.services.incident_clock import real_now

router = APIRouter(tags=["Offline"])


@router.get("/time")
async def server_time() -> TimeOut:
    """For correcting `occurred_at` on a device whose clock is wrong."""
    return TimeOut(now=real_now(), moved=clock.setting().moved)


@router.get("/incidents/{incident_id}/roster")
def list_roster(scope: Triaging, after: Annotated[int, Query(ge=0, le=MAX_ID)] = 0) -> RosterOut:
    """Each patient's tags, colour and stage: all of them, or those changed since log entry `after`."""
    with scope.view() as picture:
        return roster(picture, after=after)
