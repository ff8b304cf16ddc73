"""Pages, dialogs and the boards' sockets. A board acts by calling the API, not through these."""

from fastapi import APIRouter, Depends

from app.routes.context import current_caller
from app.routes.pages import (
    admin,
    boards,
    dialogs,
    drills,
    identity,
    imports,
    joining,
    paperwork,
    plans,
    review,
    service_worker,
    sign_in,
    tags,
)

_closed = APIRouter(dependencies=[Depends(current_caller)])
for _part in (
    service_worker,
    imports,
    paperwork,
    drills,
    review,
    admin,
    plans,
    joining,
    tags,
    identity,
    dialogs,
    boards,
):
    _closed.include_router(_part.router)

router = APIRouter(include_in_schema=False)
router.include_router(sign_in.router)
router.include_router(boards.socket_router)
router.include_router(_closed)
