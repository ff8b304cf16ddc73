"""What an administrator sees of the backups, and removing those that hold erased identities."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from app.models import Incident, LogEntry
from app.schemas.upkeep import BackupOut, BackupsOut, BackupStatus
from app.services.backups import archive
from app.services.backups.archive import HeldIncident, Manifest
from app.services.backups.automatic import Keeper
from app.services.backups.errors import BackupError, explained
from app.services.backups.shelf import Shelf, occasion_of
from app.services.errors import NotFound
from app.services.storage import erasures


def _is_same(held: HeldIncident, incident: Incident) -> bool:
    """Another database may reuse the id. A correction moves the opening, but only by whole seconds."""
    fraction = incident.opened_at.microsecond
    moved = held.opened_at.microsecond == fraction and (fraction != 0 or held.name == incident.name)
    return held.id == incident.id and (moved or held.opened_at in incident.openings)


def _holds_names(manifest: Manifest, incident: Incident, erasure: LogEntry) -> bool:
    """Whether it holds the incident without this erasure. When it was made says nothing of that."""
    held = next((each for each in manifest.incidents if _is_same(each, incident)), None)
    if held is None:
        return False
    if manifest.erasures is not None:
        return erasures.mark_of(erasure.id, erasure.recorded_at) not in manifest.erasures
    # The first release made it. That can follow only an erasure by the same release, which has no epoch.
    # A restore may have given the erasure's number to another entry, so both signs must agree.
    later = held.sequence >= erasure.sequence and manifest.made_at >= erasure.recorded_at
    return erasure.epoch is not None or not later


def _describe_backups(shelf: Shelf) -> Iterator[tuple[Path, BackupOut]]:
    with shelf.database.read() as session:
        erased = erasures.last_entries(session)
    for path in shelf.files():
        manifest = None
        with suppress(BackupError):
            manifest = archive.read_manifest(path)
        try:
            size = path.stat().st_size
        except OSError:  # The file was deleted after it was listed.
            continue
        stale = any(manifest is None or _holds_names(manifest, *each) for each in erased.items())
        facts = {
            "name": path.name,
            "folder": str(path.parent),
            "occasion": occasion_of(path),
            "bytes": size,
            "made_at": manifest and manifest.made_at,
            "holds_erased_identities": stale,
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
