"""Backups, and erasing identities."""

from datetime import datetime
from typing import Literal

from pydantic import Field

from app.schemas.fields import Flag, Input, Output

Occasion = Literal["automatic", "manual", "before-upgrade", "before-restore"]


class BackupOut(Output):
    name: str
    folder: str
    occasion: Occasion
    bytes: int
    made_at: datetime | None = Field(description="Null if the file cannot be read.")
    holds_erased_identities: bool = Field(description="It is from before an erasure, or may be.")


class BackupStatus(Output):
    problem: str | None = Field(description="Why the last backup failed. Null if it did not.")
    tried_at: datetime | None


class BackupsOut(BackupStatus):
    folder: str
    on_own_disk: bool = Field(description="No folder has been chosen, so they are beside the database.")
    every_minutes: float = Field(description="0 if automatic backups are off.")
    keep: int
    backups: list[BackupOut] = Field(description="Newest first.")


class EraseIn(Input):
    confirm: Flag = Field(False, description="Must be true. Erasing cannot be undone.")


class ErasedOut(Output):
    sequence: int = Field(description="Of the log entry that records it.")
    scrubbed: bool = Field(
        False, description="The database's files were rewritten too. If they were busy, erase again."
    )
    backups_holding_identities: int = Field(0, description="`POST /backups/purge` deletes them.")
