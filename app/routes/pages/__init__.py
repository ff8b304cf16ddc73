"""Pages, dialogs and the boards' sockets. They only read: a board acts by calling the API."""

from fastapi import APIRouter, Depends

from app.routes.context import current_caller
from app.routes.pages import (
    boards,
    dialogs,
    drills,
    entrance,
    identity,
    imports,
    joining,
    office,
    paper,
    plans,
    review,
    tags,
    worker,
)

_closed = APIRouter(dependencies=[Depends(current_caller)])
for _part in (
    worker,
    imports,
    paper,
    drills,
    review,
    office,
    plans,
    joining,
    tags,
    identity,
    dialogs,
    boards,
):
    _closed.include_router(_part.router)

router = APIRouter(include_in_schema=False)
router.include_router(entrance.router)
router.include_router(boards.socket_router)
router.include_router(_closed)
