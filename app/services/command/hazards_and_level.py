"""Hazards and changes of level, which go to every board until it has seen them."""

from collections.abc import Iterator
from dataclasses import dataclass

from app.models import Acknowledgement, Hazard
from app.rules.alerts import Alert
from app.services.action import Action
from app.services.command.last_word import OVERTAKEN, LastWord, Standing
from app.services.state import staffed_boards
from app.services.state.picture import Picture
from app.vocabulary import ROLES, Role


@dataclass(frozen=True)
class Broadcast:
    key: str
    text: str
    #: The boards and hospitals that have joined or are at work, and have not acknowledged it.
    unseen_by: list[str]


def _write_standing(_act: Action, hazard: Hazard, _key: str, stands: Standing) -> None:
    hazard.cleared_at = None if stands.value else stands.first.occurred_at


STANDS = LastWord("stands", lambda _act, row, _key: (not row.cleared_at, row.cleared_at), _write_standing)


def seat(board: str, hospital_id: int | None) -> str:
    """The key under which a board acknowledges an alert. Each hospital has its own."""
    return f"hospital-{hospital_id}" if board == "hospital" else board


def alerts(picture: Picture) -> Iterator[Alert]:
    incident = picture.incident
    if incident.closed_at:
        return
    for hazard in picture.hazards:
        if not hazard.cleared_at:
            yield Alert(f"hazard-{hazard.id}", f"Hazard: {hazard.text}", ROLES, urgent=True)
    if sequence := picture.level_changed_in:
        others: tuple[Role, ...] = tuple(role for role in ROLES if role != "command")
        news = f"declared {picture.level.label}" if picture.level else "withdrawn the level"
        yield Alert(f"level-{sequence}", f"Command has {news}.", others, urgent=True, news=True)


def current(picture: Picture) -> list[Broadcast]:
    invited = [each for each in picture.invitations if not each.revoked_at]
    # An invitation does not show that a board is staffed, since a printed sheet invites every role.
    working = staffed_boards.at_work(picture)
    seats: dict[str, tuple[str, str]] = {
        role: (role, role.capitalize()) for role in ROLES if role in working and role != "hospital"
    }
    for each in invited:
        if name := picture.hospital_names.get(each.hospital_id or 0):
            seats[seat("hospital", each.hospital_id)] = ("hospital", name)
    return [
        Broadcast(
            alert.key,
            alert.text,
            [
                name
                for key, (role, name) in seats.items()
                if role in alert.boards and (key, alert.key) not in picture.acknowledged
            ],
        )
        for alert in alerts(picture)
    ]


def add_hazard(act: Action, text: str) -> Hazard:
    """A hazard that already stands is not raised twice, nor is one that was cleared after this was said.

    The report is kept all the same, so that a late entry cannot clear a hazard that was seen after it.
    """
    alike = (each for each in act.picture().hazards if each.text.casefold() == text.casefold())
    for same in sorted(alike, key=lambda each: each.cleared_at is not None):
        if not same.cleared_at and not STANDS.history(act, same):
            STANDS.begin(act, same, True)
            return same
        if not same.cleared_at or same.cleared_at > act.placed_at or STANDS.is_overtaken(act, same):
            STANDS.say(act, same, True)
            return same
    hazard = act.add(Hazard(text=text, raised_by=act.caller.name, raised_at=act.at))
    # Only Command is taken to have seen its own hazard. Any other board may be open on several phones.
    if act.role == "command":
        act.add(Acknowledgement(board="command", alert=f"hazard-{hazard.id}"))
    return hazard


def raise_hazard(act: Action, *, text: str) -> Hazard:
    hazard = add_hazard(act, text)
    act.record("hazard.raised", f"Hazard: {text}{OVERTAKEN if hazard.cleared_at else ''}")
    return hazard


def clear_hazard(act: Action, *, hazard: Hazard) -> Hazard:
    if not hazard.cleared_at or act.seen != act.incident.sequence:
        STANDS.say(act, hazard, False)
    act.record("hazard.cleared", f"Hazard dealt with: {hazard.text}{'' if hazard.cleared_at else OVERTAKEN}")
    return hazard
