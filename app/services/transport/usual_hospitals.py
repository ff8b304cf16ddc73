"""Filling an empty status board, so that a lone officer need not pick hospitals from the directory."""

from sqlalchemy import func, select

from app.models import Hospital, Incident, Listing
from app.services.action import Action
from app.services.errors import Impossible
from app.services.transport.hospitals import directory, put_on_board
from app.services.wording import plural

#: How many of the nearest are taken. A directory with no more than this many is taken whole.
NEAREST = 6


def _used_last_time(act: Action, known: list[Hospital]) -> list[Hospital]:
    """A real incident never follows a drill."""
    earlier = select(func.max(Listing.incident_id)).join(Incident).where(Incident.id != act.incident.id)
    earlier = earlier.where(Listing.hospital_id.in_(select(Hospital.id).where(~Hospital.drill_only)))
    last = act.session.scalar(earlier if act.incident.drill else earlier.where(~Incident.drill))
    used = set(act.session.scalars(select(Listing.hospital_id).where(Listing.incident_id == last)))
    return [each for each in known if each.id in used]


def _nearest(act: Action, known: list[Hospital]) -> list[Hospital]:
    """With the nearest trauma center that can take an adult red, however far it is."""
    scene, lowest = (act.incident.latitude, act.incident.longitude), act.plan.transport.lowest_trauma_level
    placed = [each for each in known if each.miles_from(*scene) is not None]
    for_reds = (
        each
        for each in placed
        if each.trauma_level and each.trauma_level <= lowest and not each.pediatric_only
    )
    return list(dict.fromkeys(filter(None, [*placed[:NEAREST], next(for_reds, None)])))


def usual(act: Action) -> list[Hospital]:
    """The nearest if the scene has a position, or else last time's, or else all of a short directory."""
    known = [each for each in directory(act.session, near=act.incident) if each.kind == "hospital"]
    return _nearest(act, known) or _used_last_time(act, known) or (known if len(known) <= NEAREST else [])


def put_up(act: Action) -> list[Hospital]:
    """Gives those that were not on the board yet."""
    on_board = act.picture().hospitals
    added = [each for each in usual(act) if each.id not in on_board]
    for hospital in added:
        put_on_board(act, hospital)
    return added


def add_usual(act: Action) -> None:
    added = put_up(act)
    if not act.picture().hospitals:
        raise Impossible("There are no usual hospitals yet. Use Add a hospital, and it is offered next time.")
    if added:
        names = ", ".join(each.name for each in added)
        act.record("hospital.listed", f"{plural(len(added), 'usual hospital')} put on the board: {names}")
