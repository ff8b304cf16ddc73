"""An incident's patients by colour and stage, and in transport order."""

from collections import Counter, defaultdict
from itertools import chain
from operator import attrgetter

from app.models import Patient
from app.rules.counts import Counts
from app.services.caching.query_cache import cached_query, cached_query_property
from app.services.state.records import Records
from app.vocabulary import UNTRIAGED, URGENCY, Category, PatientStatus

MOVED: tuple[PatientStatus, ...] = ("loaded", "en_route", "arrived")


class PatientGroups(Records):
    @cached_query_property
    def _cells(self) -> dict[tuple[Category | None, PatientStatus], list[Patient]]:
        cells = defaultdict(list)
        for patient in self.patients:
            cells[patient.cell].append(patient)
        return cells

    @cached_query_property
    def _cells_in_use(self) -> set[tuple[Category | None, PatientStatus]]:
        return set(self._cells)

    @cached_query
    def cell(self, category: Category | None, status: PatientStatus) -> list[Patient]:
        """The patients of one color at one stage.

        A write changes one or two cells. Whatever is computed cell by cell is kept for all the others.
        """
        return self._cells.get((category, status), [])

    @cached_query
    def _cell_having(self, category: Category | None, status: PatientStatus, fact: str) -> list[Patient]:
        return [*filter(attrgetter(fact), self.cell(category, status))]

    @cached_query
    def anyone_with(self, fact: str) -> list[Patient]:
        """Those for whom this column is set, in the order they were entered."""
        found = (self._cell_having(*each, fact) for each in self._cells_in_use)
        return sorted(chain.from_iterable(found), key=attrgetter("id"))

    @cached_query_property
    def moved(self) -> list[Patient]:
        cells = (self.cell(category, status) for category in URGENCY for status in MOVED)
        return sorted(chain.from_iterable(cells), key=attrgetter("id"))

    @cached_query_property
    def counts(self) -> Counts:
        cells = self._cells.items()
        return Counts(
            Counter({(category or UNTRIAGED, status): len(each) for (category, status), each in cells})
        )

    @cached_query
    def in_order(self, category: Category | None, status: PatientStatus) -> list[Patient]:
        return sorted(self.cell(category, status), key=attrgetter("rank"))

    @cached_query
    def waiting_as(self, category: Category | None) -> list[Patient]:
        """In transport order."""
        both = self.in_order(category, "treatment") + self.in_order(category, "scene")
        return sorted(both, key=attrgetter("rank"))

    @cached_query_property
    def waiting(self) -> list[Patient]:
        return [*chain.from_iterable(map(self.waiting_as, URGENCY))]

    @cached_query
    def _having(self, category: Category | None, fact: str) -> list[Patient]:
        return [*filter(attrgetter(fact), self.waiting_as(category))]

    @cached_query
    def waiting_with(self, fact: str) -> list[Patient]:
        """Those for whom this column is set, in transport order."""
        return [*chain.from_iterable(self._having(category, fact) for category in URGENCY)]
