"""Backs up by itself while an incident changes. Any number of these may share a data folder."""

import logging
import shutil
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from pathlib import Path

from pydantic import AwareDatetime, BaseModel, ValidationError

from app import clock
from app.schemas.upkeep import Occasion
from app.services.backups import locks
from app.services.backups.errors import BackupError, explained
from app.services.backups.shelf import UNPACKING, Shelf
from app.services.storage import change_counters

STATE_FILE = "backup-state.json"
LOOKS_PER_INTERVAL = 5

logger = logging.getLogger(__name__)


class State(BaseModel):
    """The last attempt. Workers share it through a file."""

    tried_at: AwareDatetime | None = None
    #: What the last good backup held.
    sequences: dict[int, int] = {}
    access: str = ""
    problem: str | None = None


class Keeper:
    def __init__(self, shelf: Shelf) -> None:
        self.shelf = shelf
        self._path = shelf.data_dir / STATE_FILE
        #: What a full disk would not take.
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

    def _fail(self, problem: str) -> None:
        self._save(self.state.model_copy(update={"tried_at": clock.now(), "problem": problem}))

    def _present(self) -> State:
        with explained("The database cannot be read"), self.shelf.database.read() as session:
            access = repr(change_counters.access_stamp(session)) if change_counters.open_ids(session) else ""
            return State(tried_at=clock.now(), sequences=change_counters.sequences(session), access=access)

    def _due(self) -> bool:
        last, interval = self.state, timedelta(minutes=self.shelf.settings.backup_minutes)
        if last.tried_at and last.tried_at <= clock.now() < last.tried_at + interval:
            return False
        now = self._present()
        return bool(last.problem) or (now.sequences, now.access) != (last.sequences, last.access)

    def back_up(self, occasion: Occasion) -> Path:
        """Within the shelf's lock. If the chosen folder fails, the data folder still gets a backup."""
        shelf = self.shelf
        try:
            present = self._present()
            made = shelf.add(occasion, shelf.folder)
        except BackupError as error:
            problem = str(error)
            if shelf.folder != shelf.own_folder:
                with suppress(BackupError):
                    shelf.add(occasion, shelf.own_folder)
                    problem += " A backup was kept on the server's own disk instead."
            self._fail(problem)
            raise BackupError(problem) from error
        self._save(present)
        return made

    def back_up_if_due(self) -> None:
        try:
            if self._due():
                with self.shelf.locked(wait=0):
                    if self._due():  # Unless another worker has just done it.
                        self.back_up("automatic")
        except locks.Busy:
            return
        except BackupError as error:
            logger.error("The automatic backup failed. %s", error)
            self._fail(str(error))
        except Exception:
            logger.exception("The automatic backup failed")
            self._fail("The backup failed unexpectedly. The server's log says why.")


@contextmanager
def running(keeper: Keeper) -> Iterator[None]:
    stop, minutes = threading.Event(), keeper.shelf.settings.backup_minutes

    def run() -> None:
        while minutes and not stop.wait(60 * minutes / LOOKS_PER_INTERVAL):
            keeper.back_up_if_due()

    thread = threading.Thread(target=run, name="backups", daemon=True)
    with locks.serving(keeper.shelf.data_dir):
        for abandoned in keeper.shelf.data_dir.glob(f"{UNPACKING}*"):  # By a restore that was killed.
            shutil.rmtree(abandoned, ignore_errors=True)
        thread.start()
        try:
            yield
        finally:
            stop.set()
            thread.join(3)
