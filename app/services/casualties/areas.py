"""The scene's areas, who is in each, and numbering at funnel points."""

from collections import Counter

from app.models import Area, Patient
from app.plans import Plan
from app.rules import funnels
from app.rules.ribbons import RESERVE
from app.schemas.scene import AreaEdit, AreaIn, AreaOut
from app.services.action import Action
from app.services.casualties import facts, tags
from app.services.casualties.ribbon_numbers import is_for_ribbons
from app.services.errors import Impossible, Invalid
from app.services.state.picture import Picture
from app.services.storage import epochs, pins
from app.services.wording import unused_name
from app.vocabulary import HOLDING_AREAS, UNTRIAGED, AreaKind


def title(plan: Plan, area: Area) -> str:
    label = plan.areas[area.kind]
    return area.name if label.casefold() in area.name.casefold() else f"{label} {area.name}"


def describe(plan: Plan, area: Area) -> str:
    parts = [
        area.place,
        area.entry and f"in by {area.entry}",
        area.exit and f"out by {area.exit}",
        area.direction,
    ]
    said = ", ".join(part for part in parts if part)
    return f"{title(plan, area)}{': ' + said if said else ''}."


def find_area(act: Action, area_id: int, *kinds: AreaKind, field: str = "area_id") -> Area:
    area = act.get(Area, area_id, field=field)
    if area.kind not in kinds:
        wanted = " or ".join(act.plan.areas[kind].lower() for kind in kinds)
        raise Invalid(field, f"{area.name} is not a {wanted}.")
    return area


def _check_name(act: Action, area: Area) -> None:
    alike = (each for each in act.picture().areas_of(area.kind) if each is not area)
    if not area.closed and any(each.name.casefold() == area.name.casefold() for each in alike):
        raise Invalid("name", f"There is already one called {area.name}.")


def _funnel_numbers_in_use(picture: Picture) -> list[int]:
    return [number for each in picture.areas for number in (each.first_number, each.last_number) if number]


def open_area(act: Action, *, entry: AreaIn) -> Area:
    picture, block = act.picture(), act.plan.marking.funnel_block
    earlier = [each for each in picture.areas if each.kind == entry.kind]
    label = act.plan.areas[entry.kind]
    numbered = earlier or entry.kind in ("funnel", "division")
    area = Area(**entry.model_dump(exclude={"occurred_at"}))
    area.name = entry.name or (unused_name(label, [each.name for each in earlier]) if numbered else label)
    if entry.kind == "funnel":
        if block is None:
            raise Invalid("kind", "This plan uses no funnel points.")
        begun, lowest = _funnel_numbers_in_use(picture), epochs.lowest_new_number(act.incident)
        area.first_number = funnels.first_number(block, len(earlier), begun, lowest)
    act.add(area)
    _check_name(act, area)
    if area.kind == "treatment" and not earlier:
        for patient in picture.waiting:  # Treatment is usually at work before anyone puts it on the map.
            if patient.admitted_at and patient.area_id is None:
                patient.area_id = area.id
    numbers = f" Numbers start at {area.first_number}." if area.first_number else ""
    # Opening a funnel point cannot be undone, or its numbers would be handed out again.
    act.record("area.opened", f"Opened {describe(act.plan, area)}{numbers}", undoable=not area.first_number)
    return area


def place_area(act: Action, kind: AreaKind, place: str) -> None:
    """Sets an area's place from a report. A report names only one area of each kind."""
    if known := act.picture().areas_of(kind):
        known[0].place = place
    else:
        open_area(act, entry=AreaIn(kind=kind, place=place))


def edit_area(act: Action, *, area: Area, edit: AreaEdit) -> Area:
    picture, sent = act.picture(), edit.sent()
    inside = occupants(picture, area)
    if sent.get("closed") and area.kind in HOLDING_AREAS and inside:
        raise Impossible(f"{area.name} still holds {len(inside)}. Move them first.")
    moved = _found_in(picture, area) if area.kind == "division" and "name" in sent else []
    for name, value in sent.items():
        setattr(area, name, value)
    for patient in moved:
        patient.location = area.name
    _check_name(act, area)
    recon = f" Recon estimates {area.recon_total}." if area.recon_total is not None else ""
    said = f"Closed {title(act.plan, area)}" if area.closed else describe(act.plan, area) + recon
    act.record("area.changed", said, patients=moved)
    return area


def _found_in(picture: Picture, division: Area) -> list[Patient]:
    return [each for each in picture.patients if (each.location or "").casefold() == division.name.casefold()]


def occupants(picture: Picture, area: Area) -> list[Patient]:
    """Those there now. A division holds whoever was found in it and has not been moved."""
    if area.kind == "division":
        return [each for each in _found_in(picture, area) if each.status == "scene" and not each.area_id]
    if area.kind == "loading":
        return [
            each
            for each in picture.patients
            if each.transport and each.transport.area_id == area.id and each.status == "loaded"
        ]
    return [each for each in picture.waiting if each.area_id == area.id]


def _count_handled(picture: Picture, area: Area) -> int:
    if area.kind == "division":
        return len(_found_in(picture, area))
    if area.kind == "loading":
        return sum(
            each.transport is not None and each.transport.area_id == area.id for each in picture.patients
        )
    return sum(area.id in (each.area_id, each.funnel_id) for each in picture.patients)


def area_out(picture: Picture, area: Area) -> AreaOut:
    present = Counter(each.category or UNTRIAGED for each in occupants(picture, area))
    stored = {name: getattr(area, name) for name in AreaOut.model_fields if hasattr(area, name)}
    stored["closed"] = not picture.is_open(area)
    return AreaOut(
        **stored,
        description=describe(picture.plan, area),
        present=present,
        handled=_count_handled(picture, area),
    )


def usual_area(picture: Picture, patient: Patient) -> Area | None:
    """The area that Treatment puts this patient in when nobody chooses. None if there is no single one."""
    greens = picture.areas_of("green_area") if patient.category == "green" else []
    return next((each[0] for each in (greens, picture.areas_of("treatment")) if len(each) == 1), None)


def move_patient(act: Action, *, patient: Patient, area_id: int) -> Patient:
    area = find_area(act, area_id, *HOLDING_AREAS)
    if (patient.transport_id or patient.arrived_at) and act.knows_all_of(patient):
        raise Impossible(f"{patient.label} is on a load or at a hospital, so cannot be moved to {area.name}.")
    if area.kind == "morgue" and patient.category != "black" and act.knows_all_of(patient):
        raise Impossible(f"{patient.label} is not black. Re-triage them before moving them to {area.name}.")
    facts.say(act, patient, "place", did="move", received=area.kind != "morgue", area_id=area.id)
    summary = f"{patient.label} moved to {title(act.plan, area)}"
    if patient.area_id == area.id:
        patient.team_id = None
    else:
        summary += facts.OVERRULED
    act.record("patient.moved", summary, patients=[patient])
    return patient


def give_number(act: Action, patient: Patient, funnel_id: int) -> None:
    """The number becomes the tag. A tag, or a number that is already on their ribbon, is kept."""
    funnel = find_area(act, funnel_id, "funnel", field="funnel_id")
    block = act.plan.marking.funnel_block
    patient.funnel_id, lowest = funnel.id, epochs.lowest_new_number(act.incident)
    if patient.tag is None and (worn := pins.funnel_tag(act.session, patient)):
        tags.set_tag(act, patient, worn)
    written = patient.tag is None and is_for_ribbons(act.incident, patient.number)
    if written and tags.find_by_tag(act, str(patient.number)) is None:
        tags.set_tag(act, patient, str(patient.number))
    while patient.tag is None and block and funnel.first_number:
        begun = _funnel_numbers_in_use(act.picture())
        funnel.last_number = funnels.next_number(
            block, funnel.first_number, funnel.last_number, begun, lowest
        )
        free = not is_for_ribbons(act.incident, funnel.last_number) or funnel.last_number in RESERVE
        if free and tags.find_by_tag(act, str(funnel.last_number)) is None:
            tags.set_tag(act, patient, str(funnel.last_number))


def number_patient(act: Action, *, patient: Patient, funnel_id: int) -> Patient:
    before = patient.label
    give_number(act, patient, funnel_id)
    act.record("patient.edited", f"{before} passed the funnel point as {patient.label}", patients=[patient])
    return patient
