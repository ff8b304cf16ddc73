"""A red who is in a vehicle that has not left."""

from collections.abc import Iterator

from app.rules.alerts import Alert, Lead
from app.services.state.picture import Picture
from app.vocabulary import Role

BOARDS: tuple[Role, ...] = ("transportation", "medical", "command")


def reds_not_gone(picture: Picture) -> Iterator[Alert]:
    limit = picture.plan.alerts.loaded_red_minutes
    if picture.incident.closed_at or not limit:
        return
    for load in picture.open_loads:
        if load.status != "loaded" or load.from_hospital_id:
            continue
        reds = [each for each in picture.riders(load.id) if each.category == "red" and not each.arrived_at]
        if not reds or picture.minutes_since(load.loaded_at) < limit:
            continue
        unit, boards = load.unit.call_sign, BOARDS
        text = f"{unit} has not left, {limit} min after loading red {', '.join(each.label for each in reds)}."
        lead = Lead("Depart", action=f"transports/{load.id}/depart")
        if load.hospital_id is None:
            text, lead = f"{text} It has no hospital.", Lead("Destination", dialog=f"destination/{load.id}")
            boards = (*BOARDS, "control") if picture.control_places else BOARDS
        covers = tuple(f"not-gone-{load.id}-{each.id}" for each in reds)
        yield Alert(f"not-gone-{load.id}", text, boards, urgent=True, lead=lead, covers=covers)
