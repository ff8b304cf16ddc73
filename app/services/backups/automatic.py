"""Automatic backups while an incident is changing. Several processes may share one data folder."""

import logging
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from datetime import timedelta
from pathlib import Path

from pydantic import AwareDatetime, BaseModel, ValidationError

from app import clock
from app.schemas.upkeep import Occasion
from app.services.backups import locks
from app.services.backups.errors import BackupError, explained
from app.services.backups.shelf import UNPACKING, Shelf
from app.services.storage import change_counters
from app.services.storage.polling import polling

STATE_FILE = "backup-state.json"
LOOKS_PER_INTERVAL = 5

logger = logging.getLogger(__name__)


class State(BaseModel):
    """How the last attempt at a backup went. Worker processes share this through a file."""

    tried_at: AwareDatetime | None = None
    #: The end of each incident's log at the last good backup. With `access`, it shows whether anything has
    #: changed since.
    sequences: dict[int, int] = {}
    access: str = ""
    problem: str | None = None


class Keeper:
    """Makes a backup when one is due, and remembers how the last attempt went."""

    def __init__(self, shelf: Shelf) -> None:
        self.shelf = shelf
        self._path = shelf.data_dir / STATE_FILE
        #: The latest state, if it could not be written to the file, as when the disk is full.
        self._unsaved: State | None = None

    @property
    def state(self) -> State:
        try:
            shared = State.model_validate_json(self._path.read_bytes())
        except (OSError, ValidationError):
            shared = State()
        own = self._unsaved
        if own and own.tried_at and not (shared.tried_at and shared.tried_at > own.tried_at):
            return own
        return shared

    def _save(self, state: State) -> None:
        self._unsaved, draft = state, self._path.with_suffix(".tmp")
        with suppress(OSError):
            draft.write_text(state.model_dump_json(), encoding="utf-8")
            draft.replace(self._path)
            self._unsaved = None

    def _record_failure(self, problem: str) -> None:
        self._save(self.state.model_copy(update={"tried_at": clock.now(), "problem": problem}))

    def _current_state(self) -> State:
        with explained("The database cannot be read"), self.shelf.database.read() as session:
            access = repr(change_counters.access_stamp(session)) if change_counters.open_ids(session) else ""
            return State(tried_at=clock.now(), sequences=change_counters.sequences(session), access=access)

    def _is_due(self) -> bool:
        last, interval = self.state, timedelta(minutes=self.shelf.settings.backup_minutes)
        if last.tried_at and last.tried_at <= clock.now() < last.tried_at + interval:
            return False
        now = self._current_state()
        return bool(last.problem) or (now.sequences, now.access) != (last.sequences, last.access)

    def back_up(self, occasion: Occasion) -> Path:
        """Makes a backup, and records how it went. Call this inside `Shelf.locked`.

        If the backup folder cannot be written, the backup is saved in the data folder instead, and the
        problem is still raised.
        """
        shelf = self.shelf
        try:
            present = self._current_state()
            made = shelf.add(occasion, shelf.folder)
        except BackupError as error:
            problem = str(error)
            if shelf.folder != shelf.own_folder:
                with suppress(BackupError):
                    shelf.add(occasion, shelf.own_folder)
                    problem += " A backup was kept on the server's own disk instead."
            self._record_failure(problem)
            raise BackupError(problem) from error
        self._save(present)
        return made

    def back_up_if_due(self) -> None:
        try:
            if self._is_due():
                with self.shelf.locked(wait=0):
                    if self._is_due():  # Another worker may have just made the backup.
                        self.back_up("automatic")
        except locks.Busy:
            return
        except BackupError as error:
            logger.error("The automatic backup failed. %s", error)
            self._record_failure(str(error))
        except Exception:
            logger.exception("The automatic backup failed")
            self._record_failure("The backup failed unexpectedly. The server's log says why.")


@contextmanager
def running(keeper: Keeper) -> Iterator[None]:
    """Runs automatic backups in a thread, and holds the lock that stops a restore while a server is up."""
    seconds = 60 * keeper.shelf.settings.backup_minutes / LOOKS_PER_INTERVAL
    looking = polling(
        "backups", keeper.back_up_if_due, seconds=seconds, failure="The automatic backup failed"
    )
    with locks.serving(keeper.shelf.data_dir):
        for abandoned in keeper.shelf.data_dir.glob(f"{UNPACKING}*"):  # Left by a killed restore.
            shutil.rmtree(abandoned, ignore_errors=True)
        with looking if seconds else nullcontext():
            yield
