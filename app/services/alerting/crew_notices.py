"""What a crew must be told. Each unit acknowledges for itself, and none of these names a patient."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from app.models import Acknowledgement, Patient, Unit
from app.rules.alerts import Alert
from app.services.action import Action
from app.services.caching.query_cache import cached_query
from app.services.state import exposure
from app.services.state.picture import Picture
from app.services.wording import plural

PROTECT = "Protect yourselves, and decontaminate the vehicle."


def _seat(unit_id: int) -> str:
    return f"crew-{unit_id}"


@cached_query
def _hazards(picture: Picture) -> list[Alert]:
    standing = () if picture.incident.closed_at else (each for each in picture.hazards if not each.cleared_at)
    return [Alert(f"hazard-{each.id}", f"Hazard: {each.text}", (), urgent=True) for each in standing]


def _carriers(patients: Iterable[Patient]) -> dict[int, list[int]]:
    """By unit, the patients who are in it or have been. A crew stays exposed after they have left it."""
    carried = defaultdict(list)
    for patient in patients:
        for unit_id in {leg.unit_id for leg in patient.journey() if leg.unit_id}:
            carried[unit_id].append(patient.id)
    return carried


def _exposure_alarms(
    kind: str, patients: Iterable[Patient], one: str, many: str
) -> Iterator[tuple[int, Alert]]:
    for unit_id, ids in _carriers(patients).items():
        who = f"{plural(len(ids), 'patient')} that you have or had"
        text = f"Haz-mat: {who} {many if ids[1:] else one} contaminated. {PROTECT}"
        yield unit_id, Alert(kind, text, (), urgent=True, covers=tuple(f"{kind}-{each}" for each in ids))


@cached_query
def _exposures(picture: Picture) -> dict[int, list[Alert]]:
    by_unit = defaultdict(list)
    for unit_id, alert in (
        *_exposure_alarms("dirty", picture.anyone_with("contaminated"), "is", "are"),
        *_exposure_alarms("doubt", exposure.in_doubt(picture), "may be", "may be"),
    ):
        by_unit[unit_id].append(alert)
    return by_unit


@cached_query
def unseen(picture: Picture, unit_id: int) -> list[Alert]:
    alerts, seat = (*_exposures(picture).get(unit_id, ()), *_hazards(picture)), _seat(unit_id)
    return [each for each in alerts if any((seat, one) not in picture.acknowledged for one in each.subjects)]


def acknowledge(act: Action, *, unit: Unit, key: str) -> None:
    """Does nothing if the alert has cleared or was acknowledged already."""
    picture, seat = act.view(), _seat(unit.id)
    if alert := next((each for each in unseen(picture, unit.id) if each.key == key), None):
        act.record("alert.acknowledged", f"Seen by {unit.call_sign}: {alert.text}", undoable=False)
        for subject in [each for each in alert.subjects if (seat, each) not in picture.acknowledged]:
            act.add(Acknowledgement(board=seat, alert=subject))
