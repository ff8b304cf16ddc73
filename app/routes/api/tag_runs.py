"""Numbers for sheets of printed tags."""

from typing import Annotated

from fastapi import APIRouter, Depends

from app.routes.api.scope import Anyone, Scope
from app.schemas.tag_runs import TagRunIn, TagRunOut
from app.services.casualties import tag_printing

router = APIRouter(tags=["Printed tags"])


async def _printing(scope: Anyone) -> Scope:
    tag_printing.require_printer(scope.caller)
    return scope


Printing = Annotated[Scope, Depends(_printing)]


@router.get("/tag-runs")
def list_tag_runs(scope: Printing) -> list[TagRunOut]:
    with scope.server.database.read() as session:
        return tag_printing.list_runs(session)


@router.post("/tag-runs", status_code=201)
def make_tag_run(scope: Printing, order: TagRunIn) -> TagRunOut:
    """Sets aside numbers that no earlier run has. Starting among those needs a reason."""
    return scope.write(
        order, lambda session: tag_printing.make_run(session, order=order, made_by=scope.caller.name)
    )
