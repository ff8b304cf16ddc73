"""What an administrator sees of the backups, and removing those that hold erased identities."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from app.schemas.upkeep import BackupOut, BackupsOut, BackupStatus
from app.services.backups import archive
from app.services.backups.automatic import Keeper
from app.services.backups.errors import BackupError, explained
from app.services.backups.shelf import Shelf, occasion_of
from app.services.errors import NotFound
from app.services.storage.erasures import last_erasures


def _describe_backups(shelf: Shelf) -> Iterator[tuple[Path, BackupOut]]:
    with shelf.database.read() as session:
        erased = last_erasures(session)
    for path in shelf.files():
        manifest = None
        with suppress(BackupError):
            manifest = archive.read_manifest(path)
        try:
            size = path.stat().st_size
        except OSError:  # The file was deleted after it was listed.
            continue
        held = manifest.incidents if manifest else []
        stale = any(
            (last := erased.get((each.id, each.opened_at))) and manifest and manifest.made_at < last
            for each in held
        )
        facts = {
            "name": path.name,
            "folder": str(path.parent),
            "occasion": occasion_of(path),
            "bytes": size,
            "made_at": manifest and manifest.made_at,
            "holds_erased_identities": stale or (bool(erased) and manifest is None),
        }
        yield path, BackupOut.model_validate(facts)


def status(keeper: Keeper) -> BackupStatus:
    state = keeper.state
    return BackupStatus(problem=state.problem, tried_at=state.tried_at)


def overview(keeper: Keeper) -> BackupsOut:
    shelf = keeper.shelf
    return BackupsOut(
        **status(keeper).model_dump(),
        folder=str(shelf.folder),
        on_own_disk=shelf.settings.backup_dir is None,
        every_minutes=shelf.settings.backup_minutes,
        keep=shelf.settings.backup_keep,
        backups=[each for _, each in _describe_backups(shelf)],
    )


def find(shelf: Shelf, name: str) -> Path:
    found = next((each for each in shelf.files() if each.name == name), None)
    if found is None:
        raise NotFound("There is no such backup. It may have made way for a newer one.")
    return found


def holding_erased(shelf: Shelf) -> list[Path]:
    return [path for path, each in _describe_backups(shelf) if each.holds_erased_identities]


def purge(keeper: Keeper) -> None:
    """Deletes the backups that hold erased identities. A new one is made first, so one always remains."""
    with keeper.shelf.locked():
        if holding_erased(keeper.shelf):
            keeper.back_up("manual")
        for path in holding_erased(keeper.shelf):
            with explained(f"{path} could not be deleted"):
                path.unlink(missing_ok=True)
