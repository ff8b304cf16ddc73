"""Who holds each position, what is ticked and what each channel is called. On each, the last word stands."""

from datetime import datetime

from app.models import Incident, Posting, RadioChannel, Tick
from app.services.action import Action
from app.services.command.last_word import LastWord, Standing


def _posting(act: Action, key: str) -> Posting | None:
    return next((each for each in act.picture().postings if each.position == key), None)


def _read_holder(act: Action, _incident: Incident, key: str) -> tuple[str | None, datetime | None]:
    posting = _posting(act, key)
    return (posting.holder, posting.since) if posting else (None, None)


def _write_holder(act: Action, _incident: Incident, key: str, stands: Standing) -> None:
    posting, since = _posting(act, key), stands.first.occurred_at
    if posting and stands.value:
        posting.holder, posting.since = stands.value, since
    elif posting:
        act.session.delete(posting)
    elif stands.value:
        act.add(Posting(position=key, holder=stands.value, since=since))


def _tick(act: Action, key: str) -> Tick | None:
    """The key is the position, a space, and the item's number."""
    return next((each for each in act.picture().ticks if f"{each.position} {each.item}" == key), None)


def _read_tick(act: Action, _incident: Incident, key: str) -> tuple[bool, datetime | None]:
    tick = _tick(act, key)
    return tick is not None, tick.done_at if tick else None


def _write_tick(act: Action, _incident: Incident, key: str, stands: Standing) -> None:
    tick, first = _tick(act, key), stands.first
    if tick and stands.value:
        tick.done_by, tick.done_at = first.author or tick.done_by, first.occurred_at
    elif tick:
        act.session.delete(tick)
    elif stands.value:
        position, _, item = key.rpartition(" ")
        act.add(Tick(position=position, item=int(item), done_by=first.author, done_at=first.occurred_at))


def _channel(act: Action, key: str) -> RadioChannel | None:
    return next((each for each in act.picture().rows(RadioChannel) if each.key == key), None)


def _read_channel(act: Action, _incident: Incident, key: str) -> tuple[str | None, None]:
    channel = _channel(act, key)
    return channel.name if channel else None, None


def _write_channel(act: Action, _incident: Incident, key: str, stands: Standing) -> None:
    channel = _channel(act, key)
    if channel and stands.value:
        channel.name = stands.value
    elif channel:
        act.session.delete(channel)
    elif stands.value:
        act.add(RadioChannel(key=key, name=stands.value))


HOLDER = LastWord("holder", _read_holder, _write_holder)
TICKED = LastWord("ticked", _read_tick, _write_tick)
CHANNEL = LastWord("channel", _read_channel, _write_channel)
ALL = (HOLDER, TICKED, CHANNEL)
