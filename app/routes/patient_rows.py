"""A write changes one or two patients, so the rows of the others are not drawn again."""

from collections.abc import Callable, Hashable
from functools import lru_cache
from operator import itemgetter
from zoneinfo import ZoneInfo

from app import clock
from app.models import Patient
from app.services.picture import Picture

_scalars = itemgetter(*(column.key for column in Patient.__table__.columns if column.key != "needs"))


@lru_cache(maxsize=20_000)
def _slot(_key: Hashable) -> list[str]:
    return []


def patient_row(picture: Picture, patient: Patient, name: str, caller: Callable[[], str]) -> str:
    """For `{% call %}`. The body may show own columns, former tags, notes and waits, in the plan's words."""
    zone, now = picture.incident.timezone, picture.now
    key = (
        name,
        _scalars(vars(patient)),
        tuple(patient.needs),
        tuple(picture.former_labels(patient)),
        *(note.id for note in picture.notes.get(patient.id, ())),
        clock.minutes_between(patient.found_at, now),
        clock.minutes_between(patient.tourniquet_at or now, now),
        zone,
        picture.plan.id,
        now.astimezone(ZoneInfo(zone)).date(),
    )
    drawn = _slot(key)
    if not drawn:
        drawn.append(caller())
    return drawn[0]
