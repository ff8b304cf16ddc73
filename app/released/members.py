"""The released members of the read path's classes, written in terms of the present ones."""

from collections.abc import Callable, Hashable, Iterable
from datetime import datetime
from typing import TYPE_CHECKING, Any, TypeVar

from app.services.caching.query_cache import FAR_PAST, Key, QueryCache, QueryRunner

if TYPE_CHECKING:
    from app.services.state.records import Records

T = TypeVar("T")


class Recollection:
    """The released base of every picture. `aliases.py` gives its members to `Records` too."""

    def __init__(self, now: datetime, memory: QueryCache | None = None) -> None:
        self.queries = QueryRunner(now, memory)

    @property
    def now(self) -> datetime:
        return self.queries.expiring_now()

    @now.setter
    def now(self, moment: datetime) -> None:
        self.queries.now = moment

    @property
    def instant(self) -> datetime:
        return self.queries.now

    @property
    def answers(self) -> dict[Key, Any]:
        return self.queries.answers

    def minutes_since(self, moment: datetime) -> int:
        return self.queries.minutes_since(moment)

    def minutes_until(self, moment: datetime) -> int:
        return self.queries.minutes_until(moment)

    def expire(self, moment: datetime = FAR_PAST) -> None:
        self.queries.keep_until(moment)

    def recall(self, key: Key) -> Any:
        return self.queries.ask(self, key)

    def piece(self, key: Key, make: Callable[[], T]) -> T:
        return self.queries.cached_part(self, key, make)

    def each(self, make: Callable[[Any], T], rows: Iterable[Hashable]) -> list[T]:
        return self.queries.map_rows(make, rows)


def _holds_frozen_rows(records: "Records") -> bool:
    return bool(records.source.tables)


session = property(lambda records: records.uncached_session())
copied = property(_holds_frozen_rows)
