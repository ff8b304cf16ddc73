"""Telling hospitals to expect no more. That holds until a later load or all-call."""

from app.rules.statements import in_order
from app.services.action import Action
from app.services.command.last_word import earliest
from app.services.storage.statements import said_of

_FACT = "stand_down"


def begin(act: Action) -> bool:
    """False if a load or an all-call has followed it."""
    picture, incident = act.picture(), act.incident
    act.say(incident, _FACT, {})
    needed = [each.loaded_at for each in picture.transports] + [each.sent_at for each in picture.all_calls]
    if any(moment > act.placed_at for moment in needed):
        return False
    incident.stood_down_at = earliest(incident.stood_down_at, act)
    return True


def lift(act: Action) -> None:
    """A load or an all-call that is recorded late lifts no stand-down that came after it."""
    incident = act.incident
    if (since := incident.stood_down_at) is None:
        return
    later = (
        each for each in in_order(said_of(act.session, incident, _FACT)) if each.placed_at > act.placed_at
    )
    incident.stood_down_at = next((each.occurred_at for each in later if each.occurred_at >= since), None)
