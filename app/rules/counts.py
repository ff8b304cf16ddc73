"""Counting patients. Every board and the API count here, so they cannot disagree."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from app.vocabulary import CATEGORIES, PATIENT_STATUSES, UNTRIAGED, Category, PatientStatus

#: Has not left: a loaded vehicle is still at the scene.
ON_SCENE: tuple[PatientStatus, ...] = ("scene", "treatment", "loaded")


@dataclass(frozen=True)
class Counts:
    cells: Counter[tuple[str, PatientStatus]]

    @property
    def total(self) -> int:
        return self.cells.total()

    @property
    def by_category(self) -> dict[str, int]:
        return {name: self.of(name, *PATIENT_STATUSES) for name in (*CATEGORIES, UNTRIAGED)}

    @property
    def by_status(self) -> dict[str, int]:
        return {
            wanted: sum(count for (_, status), count in self.cells.items() if status == wanted)
            for wanted in PATIENT_STATUSES
        }

    def of(self, category: str, *statuses: PatientStatus) -> int:
        return sum(self.cells[category, status] for status in statuses)

    def on_scene(self, *categories: str) -> int:
        return sum(self.of(category, *ON_SCENE) for category in categories)


def tally(patients: Iterable[tuple[Category | None, PatientStatus]]) -> Counts:
    return Counts(Counter((category or UNTRIAGED, status) for category, status in patients))
