"""An incident's patients by colour and stage, and in transport order."""

from collections import Counter, defaultdict
from itertools import chain
from operator import attrgetter

from app.models import Patient
from app.rules.counts import Counts
from app.services.caching.query_cache import derived, remembered
from app.services.state.records import Records
from app.vocabulary import UNTRIAGED, URGENCY, Category, PatientStatus

MOVED: tuple[PatientStatus, ...] = ("loaded", "en_route", "arrived")


class Groups(Records):
    @derived
    def _cells(self) -> dict[tuple[Category | None, PatientStatus], list[Patient]]:
        cells = defaultdict(list)
        for patient in self.patients:
            cells[patient.cell].append(patient)
        return cells

    @remembered
    def cell(self, category: Category | None, status: PatientStatus) -> list[Patient]:
        """A write changes few of these, so what is made from the others stands."""
        return self._cells.get((category, status), [])

    @remembered
    def _cell_having(self, category: Category | None, status: PatientStatus, fact: str) -> list[Patient]:
        return [*filter(attrgetter(fact), self.cell(category, status))]

    @remembered
    def anyone_with(self, fact: str) -> list[Patient]:
        """Those for whom this column is set, in the order they were entered."""
        found = (self._cell_having(*each, fact) for each in self._cells)
        return sorted(chain.from_iterable(found), key=attrgetter("id"))

    @derived
    def moved(self) -> list[Patient]:
        cells = (self.cell(category, status) for category in URGENCY for status in MOVED)
        return sorted(chain.from_iterable(cells), key=attrgetter("id"))

    @derived
    def counts(self) -> Counts:
        cells = self._cells.items()
        return Counts(
            Counter({(category or UNTRIAGED, status): len(each) for (category, status), each in cells})
        )

    @remembered
    def in_order(self, category: Category | None, status: PatientStatus) -> list[Patient]:
        return sorted(self.cell(category, status), key=attrgetter("rank"))

    @remembered
    def waiting_as(self, category: Category | None) -> list[Patient]:
        """In transport order."""
        both = self.in_order(category, "treatment") + self.in_order(category, "scene")
        return sorted(both, key=attrgetter("rank"))

    @derived
    def waiting(self) -> list[Patient]:
        return [*chain.from_iterable(map(self.waiting_as, URGENCY))]

    @remembered
    def _having(self, category: Category | None, fact: str) -> list[Patient]:
        return [*filter(attrgetter(fact), self.waiting_as(category))]

    @remembered
    def waiting_with(self, fact: str) -> list[Patient]:
        """Those for whom this column is set, in transport order."""
        return [*chain.from_iterable(self._having(category, fact) for category in URGENCY)]
