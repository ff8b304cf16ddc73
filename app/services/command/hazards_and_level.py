"""Hazards and changes of level, which go to every board until it has seen them."""

from collections.abc import Iterator
from dataclasses import dataclass

from app.models import Acknowledgement, Hazard
from app.rules.alerts import Alert
from app.services.action import Action
from app.services.command.last_word import earliest
from app.services.state import staffed_boards
from app.services.state.picture import Picture
from app.vocabulary import ROLES, Role


@dataclass(frozen=True)
class Broadcast:
    key: str
    text: str
    #: The boards and hospitals that have joined or are at work, and have not acknowledged it.
    unseen_by: list[str]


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
        yield Alert(f"level-{sequence}", f"Command has {news}.", others, urgent=True)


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
    """A hazard that already stands is not raised twice."""
    standing = (each for each in act.picture().hazards if not each.cleared_at)
    same = next((each for each in standing if each.text.casefold() == text.casefold()), None)
    if same:
        return same
    hazard = act.add(Hazard(text=text, raised_by=act.caller.name, raised_at=act.at))
    # Only Command is taken to have seen its own hazard. Any other board may be open on several phones.
    if act.role == "command":
        act.add(Acknowledgement(board="command", alert=f"hazard-{hazard.id}"))
    return hazard


def raise_hazard(act: Action, *, text: str) -> Hazard:
    act.record("hazard.raised", f"Hazard: {text}")
    return add_hazard(act, text)


def clear_hazard(act: Action, *, hazard: Hazard) -> Hazard:
    hazard.cleared_at = earliest(hazard.cleared_at, act)
    act.record("hazard.cleared", f"Hazard dealt with: {hazard.text}")
    return hazard
