"""Backups, and erasing identities."""

from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, contextmanager
from functools import partial
from typing import Annotated

from fastapi import APIRouter, Depends, FastAPI, Query, Request
from fastapi.responses import FileResponse

from app.routes.api.scope import NOTHING, Administrator, Commanding, IncidentScope
from app.routes.context import Parts
from app.schemas.fields import Input
from app.schemas.upkeep import BackupsOut, BackupStatus, ErasedOut, EraseIn
from app.services.backups import automatic, listing
from app.services.backups.errors import BackupError
from app.services.backups.shelf import BackupSettings, Shelf
from app.services.errors import Impossible
from app.services.privacy import erasure


@asynccontextmanager
async def _backing_up(app: FastAPI) -> AsyncIterator[None]:
    parts: Parts = app.state.parts
    app.state.keeper = automatic.Keeper(Shelf(parts.database, parts.keyring.path.parent, BackupSettings()))
    with automatic.running(app.state.keeper):
        yield


router = APIRouter(tags=["Upkeep"], lifespan=_backing_up)


async def _keeper(request: Request) -> automatic.Keeper:
    keeper: automatic.Keeper = request.app.state.keeper
    return keeper


async def _administering(scope: Commanding) -> IncidentScope:
    scope.caller.require_account("administrator")
    return scope


Keeper = Annotated[automatic.Keeper, Depends(_keeper)]
Administering = Annotated[IncidentScope, Depends(_administering)]


@contextmanager
def _refusing() -> Iterator[None]:
    try:
        yield
    except BackupError as error:
        raise Impossible(str(error)) from error


@router.get("/backups")
def list_backups(_scope: Administrator, keeper: Keeper) -> BackupsOut:
    return listing.overview(keeper)


@router.get("/backups/status")
def backup_status(_scope: Administrator, keeper: Keeper) -> BackupStatus:
    """For a monitor: whether the last backup failed."""
    return listing.status(keeper)


@router.post("/backups", status_code=201)
def make_backup(_scope: Administrator, keeper: Keeper, body: Input = NOTHING) -> BackupsOut:
    """409 with the cause if it fails. A retry makes another."""
    with _refusing(), keeper.shelf.locked():
        keeper.back_up("manual")
    return listing.overview(keeper)


@router.get("/backups/download", response_class=FileResponse)
def download_backup(
    _scope: Administrator, keeper: Keeper, name: Annotated[str, Query(max_length=100)]
) -> FileResponse:
    """It holds every name on the server, and the key to every invitation."""
    path = listing.find(keeper.shelf, name)
    return FileResponse(path, media_type="application/zip", filename=path.name)


@router.post("/backups/purge")
def purge_backups(_scope: Administrator, keeper: Keeper, body: Input = NOTHING) -> BackupsOut:
    """Makes a new backup, then deletes those that still hold erased identities."""
    with _refusing():
        listing.purge(keeper)
    return listing.overview(keeper)


@router.post("/incidents/{incident_id}/erase")
def erase_identities(scope: Administering, keeper: Keeper, body: EraseIn) -> ErasedOut:
    """Removes names, descriptions and all free text from a closed incident. It cannot be undone."""
    with _refusing(), keeper.shelf.locked():  # No backup may begin before this and end after it.
        done = scope.act(
            body,
            partial(erasure.erase, confirm=body.confirm),
            lambda _, entry: ErasedOut(sequence=entry.sequence),
        )
        scrubbed = erasure.scrub(scope.server.database)
    holding = len(listing.holding_erased(keeper.shelf))
    return ErasedOut.model_validate(done).model_copy(
        update={"scrubbed": scrubbed, "backups_holding_identities": holding}
    )
