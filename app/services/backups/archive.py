"""The backup file: a zip of a manifest, the database as SQLite, and the server's key."""

import hashlib
import os
import shutil
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib.metadata import version
from pathlib import Path
from typing import Literal

from pydantic import AwareDatetime, BaseModel, ValidationError
from sqlalchemy import select

from app import clock
from app.models import Incident
from app.services.backups import copying, revisions
from app.services.backups.errors import BackupError, explained
from app.services.secrets import KEY_FILE, private
from app.services.storage import erasures

VERSION = 1
MANIFEST, DATABASE = "manifest.json", "mci.sqlite3"
MEMBERS = (DATABASE, KEY_FILE)
MAX_MANIFEST_BYTES = 16 * 1024 * 1024
#: What reading a broken zip can raise, apart from `OSError`.
_BROKEN_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, RuntimeError, ValueError)


class Header(BaseModel):
    """What every version of the manifest will begin with."""

    format: Literal["mci-command-backup"]
    version: int


class HeldIncident(BaseModel):
    id: int
    name: str
    opened_at: AwareDatetime
    closed_at: AwareDatetime | None
    sequence: int


class Manifest(Header):
    made_at: AwareDatetime
    made_by_version: str
    revision: str
    incidents: list[HeldIncident]
    sha256: dict[str, str]
    #: The erasures that its database had been through. None in a backup that the first release made.
    erasures: list[str] | None = None


def _checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _make_manifest(folder: Path) -> Manifest:
    with copying.opened(folder / DATABASE) as copy:
        rows = copy.execute(select(*(getattr(Incident, each) for each in HeldIncident.model_fields)))
        return Manifest(
            format="mci-command-backup",
            version=VERSION,
            made_at=clock.now(),
            made_by_version=version("mci-command"),
            revision=revisions.revision_of(copy) or "",
            incidents=[HeldIncident(**each) for each in rows.mappings()],
            sha256={each: _checksum(folder / each) for each in MEMBERS},
            erasures=erasures.marks(copy),
        )


def pack(folder: Path, target: Path) -> Manifest:
    """Zips the database and the key in `folder`.

    The zip is renamed to `target` only once it is complete and on the disk.
    """
    manifest, partial = _make_manifest(folder), target.with_name(f"{target.name}.partial")
    try:
        with open(partial, "wb", opener=private) as file:
            with zipfile.ZipFile(
                file, "w", zipfile.ZIP_DEFLATED, compresslevel=1, strict_timestamps=False
            ) as archive:
                (folder / MANIFEST).write_text(manifest.model_dump_json(indent=1), encoding="utf-8")
                for name in (MANIFEST, *MEMBERS):
                    archive.write(folder / name, name)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(target)
    finally:
        with suppress(OSError):
            partial.unlink()
    sync_folder(target.parent)
    return manifest


def sync_folder(folder: Path) -> None:
    """Makes a rename in this folder survive a power cut. Windows has no way to do this."""
    with suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)


def _damaged(path: Path, how: str) -> BackupError:
    return BackupError(f"{path} is damaged: {how}. Try another copy, or an earlier backup.")


def _not_a_backup(path: Path) -> BackupError:
    return BackupError(f"{path} is not an MCI Command backup. One is a zip file made by `mci backup`.")


def _too_new(path: Path) -> BackupError:
    return BackupError(f"{path} was made by a newer MCI Command. Upgrade this one.")


@contextmanager
def _reading(path: Path) -> Iterator[zipfile.ZipFile]:
    with explained(f"{path} cannot be read"), path.open("rb") as file:
        start = file.read(64)
        if not zipfile.is_zipfile(file):
            ours = start.startswith(b"PK") and MANIFEST.encode() in start
            raise _damaged(path, "it is cut short") if ours or not start else _not_a_backup(path)
        try:
            with zipfile.ZipFile(file) as archive:
                yield archive
        except _BROKEN_ZIP_ERRORS as error:
            raise _damaged(path, "part of it cannot be unpacked") from error


def _manifest(path: Path, archive: zipfile.ZipFile) -> Manifest:
    if MANIFEST not in archive.namelist():
        raise _not_a_backup(path)
    with archive.open(MANIFEST) as member:
        content = member.read(MAX_MANIFEST_BYTES)
    try:
        header = Header.model_validate_json(content)
    except ValidationError as error:
        raise _not_a_backup(path) from error
    if header.version > VERSION:
        raise _too_new(path)
    try:
        return Manifest.model_validate_json(content)
    except ValidationError as error:
        raise _damaged(path, "its manifest is incomplete") from error


def read_manifest(path: Path) -> Manifest:
    with _reading(path) as archive:
        return _manifest(path, archive)


def unpack(path: Path, folder: Path) -> Manifest:
    """Unzips the database and the key into `folder`, and checks that neither is damaged."""
    with _reading(path) as archive:
        manifest = _manifest(path, archive)
        for name in MEMBERS:
            if archive.getinfo(name).file_size > shutil.disk_usage(folder).free:
                raise BackupError(f"There is no room to unpack {path} in {folder.parent}.")
            with archive.open(name) as member, open(folder / name, "wb", opener=private) as file:
                shutil.copyfileobj(member, file)
            if _checksum(folder / name) != manifest.sha256.get(name):
                raise _damaged(path, f"{name} does not match its checksum")
    with explained(f"{path} is damaged"), copying.opened(folder / DATABASE) as copy:
        if copy.exec_driver_sql("PRAGMA integrity_check(1)").scalar() != "ok":
            raise _damaged(path, "its database fails SQLite's check")
        revision = revisions.revision_of(copy)
    if revision not in revisions.known():
        raise _too_new(path) if revision else _not_a_backup(path)
    return manifest
