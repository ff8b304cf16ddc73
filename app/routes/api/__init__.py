"""The JSON API. The boards act through it too, so it does all that they do."""

from fastapi import APIRouter, Depends
from fastapi.security import HTTPBearer

from app.routes.api import (
    access,
    advice,
    backups,
    clocks,
    command,
    crews,
    drills,
    exports,
    exposure,
    hospitals,
    identity,
    imports,
    incidents,
    invitations,
    journeys,
    live,
    offline,
    own_patients,
    patients,
    protocols,
    questions,
    receiving,
    resources,
    reunification,
    review,
    scene,
    tag_runs,
    transports,
    treatment,
    twins,
    unit_lists,
)
from app.routes.context import current_caller

# HTTPBearer only tells the reference page about tokens. `current_caller` is what closes every route.
_CLOSED = [Depends(HTTPBearer(auto_error=False)), Depends(current_caller)]

router = APIRouter(prefix="/api/v1")
# Routes are tried in order, so the busiest come first.
for _part in (
    identity,
    patients,
    treatment,
    transports,
    incidents,
    imports,
    resources,
    unit_lists,
    hospitals,
    offline,
    questions,
    advice,
    command,
    scene,
    receiving,
    own_patients,
    exposure,
    journeys,
    crews,
    reunification,
    twins,
    invitations,
    protocols,
    exports,
    review,
    drills,
    backups,
    tag_runs,
    clocks,
    access,
):
    router.include_router(_part.router, dependencies=_CLOSED)
router.include_router(live.router)
