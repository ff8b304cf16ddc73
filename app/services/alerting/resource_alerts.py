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
        # A load from the scene draws a warning before it leaves, but a transfer draws none.
        unwarned = (each for each in sheltered if each.arrived_at or each.earlier_steps)
        if ill := [each for each in unwarned if each.category in ("red", "yellow")]:
            where = "at" if all(each.arrived_at for each in ill) else "sent to"
            yield Alert(
                f"shelter-{hospital_id}",
                f"Red or yellow, and {where} {line.hospital.name}, which is a shelter: {name_patients(ill)}.",
                ("transportation", "medical", "control"),
                urgent=True,
                covers=tuple(f"shelter-{hospital_id}-{each.id}-{each.category}" for each in ill),
            )
