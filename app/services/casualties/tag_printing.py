"""Giving out tag numbers for printing, so that no two sheets share one."""

import secrets

from sqlalchemy import select
from sqlalchemy.orm import Session

from app import clock
from app.models import TagRun
from app.rules import tag_numbers
from app.schemas.tag_runs import PER_SHEET, TagRunIn, TagRunOut
from app.services.errors import Forbidden, Invalid, NotFound, Unwise
from app.services.permissions import Caller, Can


def require_printer(caller: Caller) -> None:
    at_a_scene = any(caller.can(Can.ON_SCENE, incident_id) for incident_id in caller.invited)
    if not at_a_scene and caller.kind not in ("administrator", "staff"):
        raise Forbidden("Tags are printed by staff, and by those who work at a scene.")


def list_runs(session: Session) -> list[TagRunOut]:
    return [TagRunOut.model_validate(each) for each in session.scalars(select(TagRun).order_by(TagRun.id))]


def find_run(session: Session, run_id: int) -> TagRunOut:
    run = session.get(TagRun, run_id)
    if run is None:
        raise NotFound("There are no such tag sheets.")
    return TagRunOut.model_validate(run)


def _first_position(order: TagRunIn, printed: list[int]) -> int:
    if order.first:
        chosen = tag_numbers.position_of(order.first)
        if chosen is None:
            letters = " ".join(tag_numbers.LETTERS)
            raise Invalid(
                "first", f"Give a letter, or a letter and 100 to 999, like K200. Letters: {letters}"
            )
        return chosen
    if not printed:
        # The first letter is random, so that two separate servers seldom print the same tags.
        return secrets.randbelow(len(tag_numbers.LETTERS)) * len(tag_numbers.NUMBERS)
    free = tag_numbers.next_free(printed[-1] + 1, order.sheets * PER_SHEET, set(printed))
    if free is None:
        raise Invalid("first", "Too few numbers are left. Start at one whose tags have been used up.")
    return free


def make_run(session: Session, *, order: TagRunIn, made_by: str) -> TagRunOut:
    runs = list_runs(session)
    printed = [tag_numbers.position_of(tag) or 0 for run in runs for tag in run.tags]
    positions = tag_numbers.run_of(_first_position(order, printed), order.sheets * PER_SHEET)
    again = [tag_numbers.tag_at(each) for each in sorted(set(positions) & set(printed))]
    if again and not order.override_reason:
        which = again[0] if len(again) == 1 else f"{len(again)} of these, from {again[0]} to {again[-1]}"
        raise Unwise([f"Already printed: {which}. Two patients could be given the same tag."])
    run = TagRun(
        tags=[tag_numbers.tag_at(each) for each in positions],
        made_by=made_by,
        made_at=clock.now(),
        override_reason=order.override_reason if again else None,
    )
    session.add(run)
    session.flush()
    return TagRunOut.model_validate(run)
