"""Keeps a query's answer from one read of an incident to the next, for as long as it is still right.

While a cached query runs, every other cached query that it asks is noted, with the answer that it gave.
At the next read those are asked first. If they all give the same answers, and the kept answer has not
expired, the query is not run again.
"""

from collections.abc import Callable, Hashable, Iterable
from datetime import UTC, datetime, timedelta
from functools import wraps
from typing import Any, Concatenate, Generic, ParamSpec, Protocol, Self, TypeVar, cast, overload

from app import clock

FAR_PAST, FAR_FUTURE = datetime.min.replace(tzinfo=UTC), datetime.max.replace(tzinfo=UTC)
MINUTE = timedelta(minutes=1)
#: How long an answer is kept if it used the exact time. It is under the hub's tick, so each tick renews it.
EXACT_TIME_KEPT_FOR = timedelta(seconds=4)
#: An answer that nobody has asked for in this long is set aside, and after as long again it is dropped.
UNUSED_KEPT_FOR = timedelta(minutes=2)

T = TypeVar("T")
P = ParamSpec("P")
#: A query's function and then its arguments, or the name of a part and then all that it is drawn from.
Key = tuple[Any, ...]
_NOT_ASKED: Any = object()


class Answer:
    """What a query gave, and the conditions under which it is still right."""

    __slots__ = ("asked", "since", "until", "value")

    def __init__(self, since: datetime) -> None:
        self.value: Any = None
        #: The queries that it asked, in order, and what each one gave.
        self.asked: dict[Key, Any] = {}
        self.since, self.until = since, FAR_FUTURE


class _ResultsByRow(dict[Hashable, Any]):
    """Calls a function the first time that a row is looked up."""

    def __init__(self, make: Callable[[Any], Any]) -> None:
        self._make = make

    def __missing__(self, row: Hashable) -> Any:
        result = self[row] = self._make(row)
        return result


class QueryCache:
    """The answers kept for one incident. It has no lock, so only one thread at a time may use it."""

    def __init__(self) -> None:
        self._recent: dict[Key, Answer] = {}
        self._set_aside: dict[Key, Answer] = {}
        self._results_by_function: dict[Callable[[Any], Any], _ResultsByRow] = {}
        self._tidied_at = clock.now()

    def get(self, key: Key) -> Answer | None:
        answer = self._recent.get(key)
        if answer is None and (answer := self._set_aside.pop(key, None)):
            self._recent[key] = answer
        return answer

    def put(self, key: Key, answer: Answer) -> None:
        self._recent[key] = answer

    def results(self, make: Callable[[Any], Any]) -> _ResultsByRow:
        return self._results_by_function.setdefault(make, _ResultsByRow(make))

    def drop_unused(self) -> None:
        now = clock.now()
        if not self._tidied_at <= now < self._tidied_at + UNUSED_KEPT_FOR:
            self._set_aside, self._recent, self._tidied_at = self._recent, {}, now
            self._results_by_function = {}


class QueryRunner:
    """Runs the cached queries of one read, each at most once. With no cache, it keeps nothing afterward.

    A query is a function of its `subject`, which is the picture that owns this runner. The subject is
    passed in each time, because holding it would make a cycle that keeps old rows in memory.
    """

    def __init__(self, now: datetime, cache: QueryCache | None = None) -> None:
        self.now, self._cache = now, cache
        #: What each query has given in this read.
        self.answers: dict[Key, Any] = {}
        #: The answers that are being computed. Each was asked for by the one before it.
        self._running: list[Answer] = []

    def keep_until(self, moment: datetime) -> None:
        """The answer that is being computed expires at this moment, or sooner."""
        if self._running and moment < self._running[-1].until:
            self._running[-1].until = moment

    def do_not_keep(self) -> None:
        """The answer that is being computed will be computed again at every read."""
        self.keep_until(FAR_PAST)

    def expiring_now(self) -> datetime:
        """The exact time. The answer that is being computed expires in a few seconds."""
        self.keep_until(self.now + EXACT_TIME_KEPT_FOR)
        return self.now

    def minutes_since(self, moment: datetime) -> int:
        """Whole minutes. The answer that is being computed expires when this number changes."""
        minutes = clock.minutes_between(moment, self.now)
        self.keep_until(moment + MINUTE * (minutes + 1))
        return minutes

    def minutes_until(self, moment: datetime) -> int:
        """Like `minutes_since`, but rounded up, and 0 once the moment has come."""
        minutes = max(0, -((self.now - moment) // MINUTE))
        if minutes:
            self.keep_until(moment - MINUTE * (minutes - 1))
        return minutes

    def ask(self, subject: object, key: Key) -> Any:
        """Answers a query, and notes that the answer being computed depends on it."""
        value = self.answers.get(key, _NOT_ASKED)
        if value is _NOT_ASKED:
            value = self._first_answer(subject, key)
        if self._running:
            self._running[-1].asked[key] = value
        return value

    def cached_part(self, subject: object, key: Key, make: Callable[[], T]) -> T:
        """Caches a panel, or one row of a panel. `key` must hold everything that `make` closes over.

        A part cannot be run again from its key alone. So whatever holds it takes over what it depends on.
        """
        if self._cache is None:
            return make()
        answer = self._kept_or_computed(subject, self._cache, key, make)
        if self._running:
            self._running[-1].asked.update(answer.asked)
            self.keep_until(answer.until)
        return cast(T, answer.value)

    def map_rows(self, make: Callable[[Any], T], rows: Iterable[Hashable]) -> list[T]:
        """Like `map`, with each result kept. `make` must use nothing but the frozen row that it is given."""
        if self._cache is None:
            return [make(row) for row in rows]
        results = self._cache.results(make)
        return [results[row] for row in rows]

    def _first_answer(self, subject: object, key: Key) -> Any:
        if self._cache is None:
            value = key[0](subject, *key[1:])
        else:
            value = self._kept_or_computed(subject, self._cache, key, lambda: key[0](subject, *key[1:])).value
        self.answers[key] = value
        return value

    def _kept_or_computed(
        self, subject: object, cache: QueryCache, key: Key, compute: Callable[[], Any]
    ) -> Answer:
        kept = cache.get(key)
        if kept and self._is_still_right(subject, kept):
            return kept
        answer = Answer(self.now)
        self._running.append(answer)
        try:
            answer.value = compute()
        finally:
            self._running.pop()
        # Answers are compared with `is`. Reusing the old object when the new one is equal to it lets
        # every query that depends on this one keep its own answer.
        if kept and (kept.value is answer.value or kept.value == answer.value):
            answer.value = kept.value
        cache.put(key, answer)
        return answer

    def _is_still_right(self, subject: object, kept: Answer) -> bool:
        if not kept.since <= self.now < kept.until:
            return False
        for key, then in kept.asked.items():
            value = self.answers.get(key, _NOT_ASKED)
            if value is _NOT_ASKED:
                value = self._first_answer(subject, key)
            if value is not then:
                return False
        return True


class HasQueries(Protocol):
    queries: QueryRunner


Subject = TypeVar("Subject", bound=HasQueries)


def cached_query(query: Callable[Concatenate[Subject, P], T]) -> Callable[Concatenate[Subject, P], T]:
    """Its arguments must be hashable and given by position. Callers share its answer, and never change it."""

    @wraps(query)
    def ask(subject: Subject, *arguments: Hashable) -> Any:
        return subject.queries.ask(subject, (query, *arguments))

    return cast(Callable[Concatenate[Subject, P], T], ask)


class cached_query_property(Generic[T]):
    """A `cached_query` that has no arguments, and is read as an attribute."""

    def __init__(self, query: Callable[[Any], T]) -> None:
        self.key, self.__doc__ = (query,), query.__doc__

    @overload
    def __get__(self, subject: None, owner: type) -> Self: ...

    @overload
    def __get__(self, subject: HasQueries, owner: type) -> T: ...

    def __get__(self, subject: HasQueries | None, owner: type) -> Any:
        return self if subject is None else subject.queries.ask(subject, self.key)
