"""The one order of statements, and who had seen what. Every rule about what stands is built on these.

A statement is anything that someone said of a patient, a unit or a load. It gets its place in the order
once, when it is received, so the same statements give the same record in whatever order they arrive.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Any, TypeVar

#: The smallest step in the order.
TICK = timedelta(microseconds=1)
#: Marks a statement that stands in for changes that left none. Its value is the id of their row.
BASELINE = "baseline"

State = TypeVar("State")


def is_baseline(value: Mapping[str, Any]) -> bool:
    return BASELINE in value


def place(occurred_at: datetime, horizon: datetime | None) -> datetime:
    """`horizon` is the latest place of anything that the author had seen. It is None for a dated entry."""
    return occurred_at if horizon is None else max(occurred_at, horizon + TICK)


@dataclass(frozen=True, slots=True, eq=False)
class Said:
    """One statement, as the rules see it."""

    value: Mapping[str, Any]
    occurred_at: datetime
    placed_at: datetime
    device: str = ""
    author: str = ""
    #: The log entry that brought it. 0 if that is not known, which counts as seen by everyone.
    sequence: int = 0
    #: The last log entry that its author had seen. None if it was dated on purpose.
    seen: int | None = None
    #: Orders the statements that one log entry brought.
    serial: int = 0
    #: The id of the record that it was about, if that record has since been merged into another.
    about: int | None = None
    #: Its epoch, `sequence` and `seen` in each log that a restore lost. It had no `sequence` in one that it
    #: had not yet reached.
    former: Sequence[Sequence[int | None]] = ()


@dataclass(frozen=True, slots=True)
class Merge:
    said: Said
    kept: int
    gone: int


Danger = Callable[[Said], int]


def in_order(statements: Iterable[Said], danger: Danger = lambda _: 0) -> list[Said]:
    """The one that stands comes last.

    At the same instant, a device's later word corrects its earlier one. Between two devices, the more
    dangerous word comes last.
    """
    received = sorted(statements, key=lambda each: (each.sequence, each.serial))
    last_word = {(each.placed_at, each.occurred_at, each.device): each for each in received}

    def position(each: Said) -> tuple[datetime, datetime, int, str]:
        tie_break = danger(last_word[each.placed_at, each.occurred_at, each.device])
        return each.placed_at, each.occurred_at, tie_break, each.device

    return sorted(received, key=position)


def had_seen(reader: Said, other: Said) -> bool:
    """Whether the author of `reader` knew of `other`.

    Someone who dates an entry on purpose is taken to know what the record then held from before that time.
    Two entries that a restore lost are compared as the lost log had them, in whatever order they came back.
    """
    for epoch, sequence, seen in reader.former:
        if then := next((each[1] for each in other.former if each[0] == epoch), None):
            as_made = replace(reader, sequence=sequence or then + 1, seen=seen, former=())
            return had_seen(as_made, replace(other, sequence=then))
    if other.sequence > reader.sequence:
        return False
    # A device may have made a newer entry before this lost one came back.
    lost = any(sequence for _, sequence, _ in reader.former)
    if other.sequence == reader.sequence or (other.device == reader.device and not lost):
        return True
    return other.placed_at < reader.placed_at if reader.seen is None else other.sequence <= reader.seen


def fold(
    ordered: Sequence[Said],
    merges: Iterable[Merge],
    start: State,
    apply: Callable[[State, Said], State],
    join: Callable[[State, State], State],
) -> State:
    """What a run of statements comes to.

    Two records that were merged are followed apart, and joined at the first statement that knew of the
    merge. So a late entry about one of them counts as it would have if it had arrived in time.
    """
    pending = sorted(merges, key=lambda each: each.said.sequence)
    states: dict[int | None, State] = dict.fromkeys([None, *(each.gone for each in pending)], start)
    joined_to: dict[int | None, int] = {}

    def record_of(about: int | None) -> int | None:
        while about in joined_to:
            about = joined_to[about]
        return about if about in states else None

    def join_next() -> None:
        merge = pending.pop(0)
        kept = record_of(merge.kept)
        states[kept] = join(states[kept], states.pop(merge.gone))
        joined_to[merge.gone] = merge.kept

    for each in ordered:
        while any(merge.said.placed_at <= each.placed_at and had_seen(each, merge.said) for merge in pending):
            join_next()
        record = record_of(each.about)
        states[record] = apply(states[record], each)
    while pending:
        join_next()
    return states[None]


def unanswered(
    ordered: Sequence[Said],
    stands: Said,
    stance: Callable[[Said], Hashable],
    danger: Danger,
    merges: Iterable[Merge] = (),
) -> list[Said]:
    """The statements that disagree with the one that stands, and that nobody has knowingly overruled.

    A dated entry about the past is usually just history, so it counts only if it is the more dangerous.
    """
    merged_knowing = [each.said for each in merges]
    found = []
    for index, rival in enumerate(ordered):
        if stance(rival) == stance(stands) or (rival.seen is None and danger(rival) <= danger(stands)):
            continue
        later, merged = ordered[index + 1 :], merged_knowing
        if danger(rival) > danger(stands) and any(each.about == rival.about for each in later):
            # A danger within one of two merged records is not overruled by the merge, or by the other record.
            joined = [each for each in later if any(had_seen(each, merge) for merge in merged_knowing)]
            later, merged = [each for each in later if each.about == rival.about or each in joined], []
        # After a restore, a device's newer entry can be placed before an older one that has come back.
        own = (each for each in later if each.device == rival.device)
        corrected = any(not each.former or rival.seen is None or had_seen(each, rival) for each in own)
        if not corrected and not any(had_seen(each, rival) for each in (*later, *merged)):
            found.append(rival)
    return found
