"""Facts on which the last word stands: last in the order of statements, and not last to arrive."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import takewhile
from typing import Any, NamedTuple

from app.models import Incident, IncidentRow
from app.rules.statements import Said, in_order
from app.services.action import Action
from app.services.storage.baselines import baseline
from app.services.storage.statements import said_of

#: Ends the summary of an entry that was kept but does not stand.
OVERTAKEN = ". A later entry stands"


class Standing(NamedTuple):
    value: Any
    #: The first of the statements that have said so with none between them saying otherwise.
    first: Said


@dataclass(frozen=True)
class LastWord:
    """One fact. `key` tells apart the many of one kind that a subject may have, such as its positions."""

    fact: str
    #: Given the action, the subject and the key: what the rows hold, and since when if they know.
    read: Callable[[Action, Any, str], tuple[Any, datetime | None]]
    write: Callable[[Action, Any, str, Standing], None]

    def say(self, act: Action, subject: Incident | IncidentRow, value: Any, key: str = "") -> bool:
        """Keeps the statement, and writes what stands. False if a later one says otherwise."""
        earlier, (held, since) = self.history(act, subject, key), self.read(act, subject, key)
        if not earlier and value == held and act.seen is not None:
            return True  # Nobody has said otherwise, so there is nothing to keep or to log.
        if not earlier or earlier[-1].value["is"] != held:
            act.add(baseline(subject, self.fact, {"key": key, "is": held}, since, after=earlier))
        self.begin(act, subject, value, key)
        return bool(self._settle(act, subject, key) == value)

    def begin(self, act: Action, subject: Incident | IncidentRow, value: Any, key: str = "") -> None:
        """Keeps the statement alone. That is enough for a row that this action has made with the value."""
        act.say(subject, self.fact, {"key": key, "is": value})

    def history(self, act: Action, subject: Incident | IncidentRow, key: str = "") -> list[Said]:
        said = (each for each in said_of(act.session, subject, self.fact) if each.value["key"] == key)
        return in_order(said, lambda each: int(each.value["is"] is True))

    def is_overtaken(self, act: Action, subject: Incident | IncidentRow, key: str = "") -> bool:
        """Whether this action is placed before something that was already said."""
        return any(each.placed_at > act.placed_at for each in self.history(act, subject, key))

    def derive(self, act: Action, subject: Incident | IncidentRow) -> None:
        for key in dict.fromkeys(each.value["key"] for each in said_of(act.session, subject, self.fact)):
            self._settle(act, subject, key)

    def _settle(self, act: Action, subject: Incident | IncidentRow, key: str) -> Any:
        stands = _standing(self.history(act, subject, key))
        self.write(act, subject, key, stands)
        return stands.value


def _standing(ordered: Sequence[Said]) -> Standing:
    value = ordered[-1].value["is"]
    *_, first = takewhile(lambda each: each.value["is"] == value, reversed(ordered))
    return Standing(value, first)


def column(name: str) -> LastWord:
    """For a column that holds no time and no free text."""
    return LastWord(
        name,
        lambda _act, row, _key: (getattr(row, name), None),
        lambda _act, row, _key, stands: setattr(row, name, stands.value),
    )


def earliest(held: datetime | None, act: Action) -> datetime:
    """For something that happens once, however many people report it."""
    return held if held and held < act.placed_at else act.at
