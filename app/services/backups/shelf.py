"""Writing backups, and managing the folders in which a server keeps them."""

import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

from pydantic import Field
from pydantic_settings import BaseSettings, SettingsConfigDict

from app import clock
from app.database import Database
from app.schemas.upkeep import Occasion
from app.services.backups import archive, copying, locks, revisions
from app.services.backups.archive import Manifest
from app.services.backups.errors import BackupError, explained
from app.services.secrets import KEY_FILE, Keyring

#: The name of a backup that the server made. A file with any other name is never listed, served or deleted.
_BACKUP_NAME = re.compile(r"mci-\d{8}-\d{6}-\d{3}Z-(automatic|manual|before-upgrade|before-restore)\.zip")
#: Begins the name of the folder in which a restore unpacks its file.
UNPACKING = "restoring-"


class BackupSettings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="MCI_", env_ignore_empty=True)

    backup_dir: Path | None = None
    backup_minutes: float = Field(default=5, ge=0, le=24 * 60)
    backup_keep: int = Field(default=24, ge=1, le=1000)


def occasion_of(path: Path) -> str | None:
    named = _BACKUP_NAME.fullmatch(path.name)
    return named[1] if named else None


def _backups_in(folder: Path) -> list[Path]:
    try:
        return [each for each in folder.iterdir() if occasion_of(each)]
    except OSError:
        return []


@dataclass(frozen=True)
class Shelf:
    """One server's backup folders, and the database that is backed up into them.

    Hold `locked` while writing or deleting a backup.
    """

    database: Database
    data_dir: Path
    settings: BackupSettings

    @property
    def own_folder(self) -> Path:
        """The backup folder on the server's own disk."""
        return self.data_dir / "backups"

    @property
    def folder(self) -> Path:
        """Where backups normally go, which may be another drive."""
        return self.settings.backup_dir or self.own_folder

    @property
    def _scratch(self) -> Path:
        return self.data_dir / "backup.tmp"

    @contextmanager
    def locked(self, *, wait: float = 60) -> Iterator[None]:
        with locks.backing_up(self.data_dir, wait=wait):
            shutil.rmtree(self._scratch, ignore_errors=True)  # Left by a process that was killed.
            for folder in {self.folder, self.own_folder}:
                with suppress(OSError):
                    for each in folder.glob("mci-*Z-*.zip.partial"):
                        each.unlink()
            yield

    @contextmanager
    def _working_folder(self) -> Iterator[Path]:
        """This is inside the data folder, so patients' names never reach the system's temporary folder."""
        self._scratch.mkdir(mode=0o700)
        try:
            yield self._scratch
        finally:
            shutil.rmtree(self._scratch, ignore_errors=True)

    def revision(self) -> str | None:
        with self.database.read() as session:
            return revisions.revision_of(session.connection())

    def write(self, target: Path) -> Manifest:
        with (
            explained(f"The database could not be copied in {self.data_dir}"),
            self._working_folder() as folder,
        ):
            copying.copy_out(self.database, folder / archive.DATABASE)
            shutil.copyfile(Keyring(self.data_dir).path, folder / KEY_FILE)
            with explained(f"The backup could not be written to {target.parent}"):
                return archive.pack(folder, target)

    def add(self, occasion: Occasion, folder: Path) -> Path:
        """Writes a backup in `folder`. Of those made for this occasion, only the newest are then kept."""
        if folder == self.own_folder:
            with explained(f"{folder} could not be made"):
                folder.mkdir(exist_ok=True, mode=0o700)
        elif not folder.is_dir():  # Creating the folder would hide that its drive has been unplugged.
            raise BackupError(f"The backup folder {folder} is not there. Plug its drive in, or create it.")
        now = self._time_for_name()
        target = folder / f"mci-{now:%Y%m%d-%H%M%S}-{now.microsecond // 1000:03d}Z-{occasion}.zip"
        self.write(target)
        others = (each for each in _backups_in(folder) if occasion_of(each) == occasion and each != target)
        for old in sorted(others, reverse=True)[self.settings.backup_keep - 1 :]:
            with suppress(OSError):  # Windows will not delete one that is being downloaded.
                old.unlink()
        return target

    def _time_for_name(self) -> datetime:
        """Later than every other name, so names are in the order of making even if the clock went back."""
        now = clock.now()
        for newest in self.files():
            with suppress(ValueError, OverflowError):
                named = datetime.strptime(newest.name[:24], "mci-%Y%m%d-%H%M%S-%f%z")
                return max(now, named + timedelta(milliseconds=1))
        return now

    def files(self) -> list[Path]:
        """Newest first."""
        found = {each.name: each for folder in (self.own_folder, self.folder) for each in _backups_in(folder)}
        return [found[name] for name in sorted(found, reverse=True)]


def back_up(shelf: Shelf, target: Path) -> Manifest:
    """Writes a backup to `target`. It may overwrite an earlier backup, but no other kind of file."""
    live = copying.sqlite_file(shelf.database)
    with explained("The database cannot be opened"):
        if (live and not live.exists()) or shelf.revision() is None:
            where = f"in {shelf.data_dir}. Check MCI_DATA_DIR" if live else "at MCI_DATABASE_URL"
            raise BackupError(f"There is nothing to back up {where}.")
    with explained(f"{target} cannot be written"):
        if target.is_dir():
            raise BackupError(f"{target} is a folder. Name a file, such as {target / 'mci-backup.zip'}.")
        if target.exists() and target.stat().st_size:
            try:
                archive.read_manifest(target)
            except BackupError as error:
                raise BackupError(f"{target} exists and is not a backup. Choose another name.") from error
    with shelf.locked():
        return shelf.write(target)


def migrate(shelf: Shelf) -> Path | None:
    """Migrates the database. An older one is backed up first, and that backup is returned.

    A database from a newer version is refused.
    """
    kept, revision = None, shelf.revision()
    if revision and revision not in revisions.known():
        raise BackupError(
            f"This database was written by a newer MCI Command (format {revision}, where this one reads up to"
            f" {revisions.known()[0]}). Upgrade this one. Nothing was changed."
        )
    if revision in (None, revisions.known()[0]):
        shelf.database.migrate()
        return None
    with shelf.locked():
        with shelf.database.write() as session:  # The write lock waits out another server's migration.
            if revisions.revision_of(session.connection()) == revision:
                kept = _back_up_before_upgrade(shelf)
        shelf.database.migrate()
    return kept


def _back_up_before_upgrade(shelf: Shelf) -> Path:
    try:
        return shelf.add("before-upgrade", shelf.own_folder)
    except BackupError as error:
        raise BackupError(f"The database was not upgraded, for want of a backup. {error}") from error
