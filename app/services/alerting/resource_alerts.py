"""Alerts about a unit or a destination that cannot do what the record has it doing."""

from collections.abc import Iterator

from app.rules.alerts import Alert
from app.services.state import shared_units, status_board
from app.services.state.picture import Picture
from app.services.wording import name_patients


def busy_elsewhere(picture: Picture) -> Iterator[Alert]:
    busy = shared_units.busy_elsewhere(picture)
    for unit in picture.units if busy else ():
        if load := busy.get(unit.id):
            yield Alert(
                f"busy-{unit.id}-{load.transport_id}",
                f"{load.warning(unit.call_sign)} Check where it is.",
                ("dispatch", "staging", "transportation", "command"),
                urgent=True,
            )


def too_ill_for_a_shelter(picture: Picture) -> Iterator[Alert]:
    for hospital_id, line in picture.hospitals.items():
        sheltered = status_board.sent_to(picture, hospital_id) if line.destination.shelter else ()
        if ill := [each for each in sheltered if each.arrived_at and each.category in ("red", "yellow")]:
            yield Alert(
                f"shelter-{hospital_id}",
                f"Red or yellow, and at {line.hospital.name}, which is a shelter: {name_patients(ill)}.",
                ("transportation", "medical", "control"),
                urgent=True,
                covers=tuple(f"shelter-{hospital_id}-{each.id}-{each.category}" for each in ill),
            )
