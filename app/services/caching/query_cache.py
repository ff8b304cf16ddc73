"""Answers that last from one look at an incident to the next, while what they were made from is the same.

A query marked `remembered` or `derived` notes each other such query that it asks. The next time it is asked,
those are asked again first, and if they give what they gave before it is not run. An answer that comes out
equal to the last one is the last one, so a change spreads no further than it matters.
"""

from collections.abc import Callable, Hashable, Iterable
from datetime import UTC, datetime, timedelta
from functools import wraps
from typing import Any, Concatenate, Generic, ParamSpec, Self, TypeVar, cast, overload

from app import clock

#: How long an answer stands that used the time in a way that is not followed to the minute.
MOMENT = timedelta(seconds=4)
MINUTE = timedelta(minutes=1)
FAR_PAST, FAR_FUTURE = datetime.min.replace(tzinfo=UTC), datetime.max.replace(tzinfo=UTC)
#: Answers are dropped after going unused for between one and two of these.
SWEEP = timedelta(minutes=2)

T = TypeVar("T")
P = ParamSpec("P")
Key = tuple[Any, ...]
_UNKNOWN: Any = object()


class Answer:
    __slots__ = ("asked", "since", "until", "value")

    def __init__(self, since: datetime) -> None:
        self.value: Any = None
        self.asked: dict[Key, Any] = {}
        self.since, self.until = since, FAR_FUTURE


class _Results(dict[Hashable, Any]):
    def __init__(self, make: Callable[[Any], Any]) -> None:
        self._make = make

    def __missing__(self, row: Hashable) -> Any:
        result = self[row] = self._make(row)
        return result


class Memory:
    """For one thread."""

    def __init__(self) -> None:
        self._recent: dict[Key, Answer] = {}
        self._older: dict[Key, Answer] = {}
        self._results: dict[Callable[[Any], Any], _Results] = {}
        self._swept_at = clock.now()

    def get(self, key: Key) -> Answer | None:
        answer = self._recent.get(key)
        if answer is None and (answer := self._older.pop(key, None)):
            self._recent[key] = answer
        return answer

    def put(self, key: Key, answer: Answer) -> None:
        self._recent[key] = answer

    def results(self, make: Callable[[Any], Any]) -> _Results:
        return self._results.setdefault(make, _Results(make))

    def sweep(self) -> None:
        if not self._swept_at <= (now := clock.now()) < self._swept_at + SWEEP:
            self._older, self._recent, self._swept_at = self._recent, {}, now
            self._results = {}


class Recollection:
    """One look at an incident. With no memory, it only answers each query once."""

    def __init__(self, now: datetime, memory: Memory | None = None) -> None:
        self._now, self._memory = now, memory
        self.answers: dict[object, Any] = {}
        self._open: list[Answer] = []

    @property
    def now(self) -> datetime:
        self.expire(self._now + MOMENT)
        return self._now

    @now.setter
    def now(self, moment: datetime) -> None:
        self._now = moment

    @property
    def instant(self) -> datetime:
        """`now`, for a query that says itself when its answer expires."""
        return self._now

    def minutes_since(self, moment: datetime) -> int:
        minutes = clock.minutes_between(moment, self._now)
        self.expire(moment + MINUTE * (minutes + 1))
        return minutes

    def minutes_until(self, moment: datetime) -> int:
        """Rounded up, and 0 once it has come."""
        minutes = max(0, -((self._now - moment) // MINUTE))
        if minutes:
            self.expire(moment - MINUTE * (minutes - 1))
        return minutes

    def expire(self, moment: datetime = FAR_PAST) -> None:
        """The answer being worked out stands until then. By default it is worked out at every look."""
        if self._open and moment < self._open[-1].until:
            self._open[-1].until = moment

    def recall(self, key: Key) -> Any:
        """`key` is a query, then its arguments."""
        value = self.answers.get(key, _UNKNOWN)
        if value is _UNKNOWN:
            value = self._ask(key)
        if self._open:
            self._open[-1].asked[key] = value
        return value

    def piece(self, key: Key, make: Callable[[], T]) -> T:
        """Part of a larger answer, such as one row of a list. `key` must hold all that `make` closes over."""
        if self._memory is None:
            return make()
        answer = self._think(self._memory, key, make)
        if self._open:
            self._open[-1].asked.update(answer.asked)
            self.expire(answer.until)
        return cast(T, answer.value)

    def each(self, make: Callable[[Any], T], rows: Iterable[Hashable]) -> list[T]:
        """`map`, for a function of nothing but a row."""
        if self._memory is None:
            return [*map(make, rows)]
        return [*map(self._memory.results(make).__getitem__, rows)]

    def _ask(self, key: Key) -> Any:
        if self._memory is None:
            value = key[0](self, *key[1:])
        else:
            value = self._think(self._memory, key, lambda: key[0](self, *key[1:])).value
        self.answers[key] = value
        return value

    def _stands(self, answer: Answer) -> bool:
        if not answer.since <= self._now < answer.until:
            return False
        for key, before in answer.asked.items():
            value = self.answers.get(key, _UNKNOWN)
            if (self._ask(key) if value is _UNKNOWN else value) is not before:
                return False
        return True

    def _think(self, memory: Memory, key: Key, make: Callable[[], Any]) -> Answer:
        last = memory.get(key)
        if last and self._stands(last):
            return last
        answer = Answer(self._now)
        self._open.append(answer)
        try:
            value = make()
        finally:
            self._open.pop()
        answer.value = last.value if last and (last.value is value or last.value == value) else value
        memory.put(key, answer)
        return answer


Given = TypeVar("Given", bound=Recollection)


def remembered(query: Callable[Concatenate[Given, P], T]) -> Callable[Concatenate[Given, P], T]:
    """For a query whose answer no one changes. Its arguments are hashable, and given by position."""

    @wraps(query)
    def ask(records: Given, *arguments: Hashable) -> Any:
        return records.recall((query, *arguments))

    return cast(Callable[Concatenate[Given, P], T], ask)


class derived(Generic[T]):
    """`remembered`, as a property."""

    def __init__(self, query: Callable[[Any], T]) -> None:
        self.key, self.__doc__ = (query,), query.__doc__

    @overload
    def __get__(self, records: None, owner: type) -> Self: ...

    @overload
    def __get__(self, records: Recollection, owner: type) -> T: ...

    def __get__(self, records: Recollection | None, owner: type) -> Any:
        return self if records is None else records.recall(self.key)
