"""Giving out tag numbers for printing, so that no two sheets share one.

The runs are kept in a file beside the database. They describe paper that exists, so restoring an older
database must not make their numbers free again.
"""

import os
import secrets
from pathlib import Path

from pydantic import TypeAdapter, ValidationError

from app import clock
from app.database import Database
from app.rules import tag_numbers
from app.schemas.tag_runs import PER_SHEET, TagRunIn, TagRunOut
from app.services.errors import Forbidden, Impossible, Invalid, NotFound, Unwise
from app.services.permissions import Caller, Can
from app.settings import Settings

FILE = "printed-tags.json"
RUNS = TypeAdapter(list[TagRunOut])


def require_printer(caller: Caller) -> None:
    at_a_scene = any(caller.can(Can.ON_SCENE, incident_id) for incident_id in caller.invited)
    if not at_a_scene and caller.kind not in ("administrator", "staff"):
        raise Forbidden("Tags are printed by staff, and by those who work at a scene.")


def _path(database: Database) -> Path:
    url = database.engine.url
    beside = url.database if url.get_backend_name() == "sqlite" else None
    return Path(beside).with_name(FILE) if beside else Settings().data_dir / FILE


def list_runs(database: Database) -> list[TagRunOut]:
    try:
        return RUNS.validate_json(_path(database).read_bytes())
    except FileNotFoundError:
        return []
    except ValidationError:
        raise Impossible(
            f"{FILE} in the data folder is damaged. Move it away, and start with a letter not yet printed."
        ) from None


def find_run(database: Database, run_id: int) -> TagRunOut:
    run = next((each for each in list_runs(database) if each.id == run_id), None)
    if run is None:
        raise NotFound("There are no such tag sheets.")
    return run


def _save(path: Path, runs: list[TagRunOut]) -> None:
    draft = path.with_suffix(".new")
    try:
        with draft.open("wb") as file:
            file.write(RUNS.dump_json(runs))
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise Impossible(f"No sheets were made, because {FILE} cannot be written: {error.strerror}") from None


def _first(order: TagRunIn, printed: list[int]) -> int:
    if order.first:
        chosen = tag_numbers.position_of(order.first)
        if chosen is None:
            letters = " ".join(tag_numbers.LETTERS)
            raise Invalid(
                "first", f"Give a letter, or a letter and 100 to 999, like K200. Letters: {letters}"
            )
        return chosen
    if not printed:
        # At random, so that two servers left to themselves seldom print the same tags.
        return secrets.randbelow(len(tag_numbers.LETTERS)) * len(tag_numbers.NUMBERS)
    free = tag_numbers.next_free(printed[-1] + 1, order.sheets * PER_SHEET, set(printed))
    if free is None:
        raise Invalid("first", "Too few numbers are left. Start at one whose tags have been used up.")
    return free


def make_run(database: Database, *, order: TagRunIn, made_by: str) -> TagRunOut:
    """Call it within a write, which on SQLite keeps two callers from taking the same numbers."""
    runs = list_runs(database)
    printed = [tag_numbers.position_of(tag) or 0 for run in runs for tag in run.tags]
    positions = tag_numbers.run_of(_first(order, printed), order.sheets * PER_SHEET)
    again = [tag_numbers.tag_at(each) for each in sorted(set(positions) & set(printed))]
    if again and not order.override_reason:
        which = again[0] if len(again) == 1 else f"{len(again)} of these, from {again[0]} to {again[-1]}"
        raise Unwise([f"Already printed: {which}. Two patients could be given the same tag."])
    run = TagRunOut(
        id=len(runs) + 1,
        tags=[tag_numbers.tag_at(each) for each in positions],
        made_by=made_by,
        made_at=clock.now(),
        override_reason=order.override_reason if again else None,
    )
    _save(_path(database), [*runs, run])
    return run
