"""The patients whom a hospital has had and sent on. They still count as sent to it."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from app.models import Patient
from app.services.caching.query_cache import cached_query
from app.services.state.records import Records
from app.vocabulary import Category


@dataclass(frozen=True)
class FormerStay:
    patient: Patient
    arrived_at: datetime | None
    left_at: datetime | None

    @property
    def id(self) -> int:
        return self.patient.id

    @property
    def category(self) -> Category | None:
        return self.patient.category


def by_hospital(patients: Iterable[Patient]) -> dict[int, list[FormerStay]]:
    """One who has been to a hospital twice counts there once."""
    found = defaultdict(list)
    for patient in (each for each in patients if each.earlier_steps):
        stays = {step.hospital_id: step for step in patient.journey() if step.kind == "stay"}
        for hospital_id, step in stays.items():
            if hospital_id and hospital_id != patient.hospital_id:
                found[hospital_id].append(FormerStay(patient, step.began_at, step.ended_at))
    return found


@cached_query
def everywhere(records: Records) -> dict[int, list[FormerStay]]:
    return by_hospital(records.moved)


@cached_query
def sent_on_by(records: Records, hospital_id: int) -> list[FormerStay]:
    return everywhere(records).get(hospital_id, [])
