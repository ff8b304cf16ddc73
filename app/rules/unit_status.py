"""Where a unit is, from all that was said of it.

A statement's `status` is one that a person sets, or `called_up`, or `taken` when the unit is given a load,
or `baseline` for columns that were written with no statement. `broken` and `mended` say whether it can move,
and nothing of where it is.
"""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, replace
from datetime import datetime
from typing import Any

from app.rules.statements import Said, in_order, is_baseline
from app.vocabulary import Group

#: At the same instant the later in this list stands, so that no load is advised for a unit that is not free.
_PRECEDENCE = (
    *("baseline", "mended", "responding", "staged", "called_up"),
    *("assigned", "released", "taken", "broken"),
)
CONDITIONS = ("broken", "mended")


@dataclass(frozen=True)
class Whereabouts:
    """The columns of a unit that follow from its statements."""

    arrived_at: datetime | None = None
    staged_at: datetime | None = None
    called_up_at: datetime | None = None
    released_at: datetime | None = None
    assignment: Group | None = None
    area_id: int | None = None
    broken_at: datetime | None = None

    @property
    def as_of(self) -> datetime | None:
        times = (self.arrived_at, self.staged_at, self.called_up_at, self.released_at)
        return max(filter(None, times), default=None)

    def as_baseline(self) -> dict[str, Any]:
        held = {
            name: each.isoformat() if isinstance(each, datetime) else each
            for name, each in asdict(self).items()
        }
        return {"status": "baseline", "held": held}


def ordered(statements: Iterable[Said]) -> list[Said]:
    return in_order(statements, lambda each: _PRECEDENCE.index(each.value["status"]))


def moved(
    was: Whereabouts, status: str, at: datetime, assignment: Group | None = None, area_id: int | None = None
) -> Whereabouts:
    """A broken unit stays so until it is mended or checked in again. An order to it mends nothing."""
    if status in CONDITIONS:
        return replace(was, broken_at=(was.broken_at or at) if status == "broken" else None)
    if status == "responding":
        return Whereabouts()
    if status == "released":
        return Whereabouts(was.arrived_at, released_at=was.released_at or at, broken_at=was.broken_at)
    if assignment:
        return Whereabouts(arrived_at=was.arrived_at or at, assignment=assignment)
    queued = Whereabouts(arrived_at=was.arrived_at or at, staged_at=was.staged_at or at)
    if status in ("called_up", "taken"):
        queued = replace(queued, broken_at=was.broken_at)
    if status == "called_up":
        return replace(queued, called_up_at=was.called_up_at or at, area_id=area_id)
    return queued


def _only_adds(said: Said) -> bool:
    """Whether it put the unit on the incident, and was not dated."""
    return bool(said.value.get("joins")) and said.seen is not None


def whereabouts(history: Sequence[Said]) -> Whereabouts:
    state, taken, carried = Whereabouts(), False, False
    for each in history:
        value, status = each.value, each.value["status"]
        if is_baseline(value):
            held: dict[str, Any] = {
                name: datetime.fromisoformat(kept) if kept and name.endswith("_at") else kept
                for name, kept in value["held"].items()
            }
            state, taken = Whereabouts(**held), value.get("taken", False)
            continue
        if status in CONDITIONS:
            state = moved(state, status, each.occurred_at)
            continue
        if carried and not taken and _only_adds(each):
            continue  # It was added so that its trip could be written up, and what came of it stands.
        if taken and status != "taken":
            state = replace(state, staged_at=None)  # It rejoins the queue at the back.
        state = moved(state, status, each.occurred_at, value.get("assignment"), value.get("area_id"))
        taken = status == "taken"
        carried |= taken
    return state


def first_word_after_leaving(history: Sequence[Said], departed_at: datetime) -> Said | None:
    """The statement that shows the unit to have finished with its last load.

    The entry that put a unit on the incident does not, unless it was dated. A unit is often added only so
    that its load can be written up.
    """
    found = None
    for each in reversed(history):
        status = each.value["status"]
        if status == "taken" or each.placed_at < departed_at:
            break
        if not is_baseline(each.value) and not _only_adds(each) and status not in CONDITIONS:
            found = each
    return found
