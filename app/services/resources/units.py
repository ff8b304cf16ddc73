"""Units joining the incident and changing state."""

from app.models import Unit
from app.plans import Plan
from app.schemas.resources import SetStatus, UnitEdit, UnitIn
from app.services.action import Action
from app.services.casualties.areas import find_area
from app.services.errors import Impossible, Invalid
from app.services.state.picture import Picture
from app.services.state.unit_needs import counts_toward_card
from app.vocabulary import Group


def check_kind(plan: Plan, kind: str) -> None:
    if kind not in plan.unit_kinds:
        raise Invalid("kind", f"This plan has no kind called {kind}. It has {', '.join(plan.unit_kinds)}.")


def can_fill(plan: Plan, kind: str, line: str) -> bool:
    return kind == line or line in plan.unit_kinds[kind].fills


def call_sign_key(call_sign: str) -> str:
    return "".join(call_sign.casefold().split())


def find_unit(act: Action, call_sign: str) -> Unit | None:
    return next(
        (each for each in act.picture().units if each.call_sign_key == call_sign_key(call_sign)), None
    )


def new_unit(act: Action, *, call_sign: str, kind: str, initial_alarm: bool = False) -> Unit:
    check_kind(act.plan, kind)
    unit = Unit(
        call_sign=call_sign, call_sign_key=call_sign_key(call_sign), kind=kind, initial_alarm=initial_alarm
    )
    return act.add(unit)


def add_unit(act: Action, *, entry: UnitIn) -> Unit:
    check_kind(act.plan, entry.kind)
    unit = find_unit(act, entry.call_sign)
    if unit is None:
        initial = act.incident.level is None if entry.initial_alarm is None else entry.initial_alarm
        unit = new_unit(act, call_sign=entry.call_sign, kind=entry.kind, initial_alarm=initial)
        Owed(act.picture()).match(unit)
    elif act.picture().unit_status(unit) not in ("responding", "released"):
        raise Invalid("call_sign", f"{unit.call_sign} is already on this incident.")
    elif entry.initial_alarm is not None:
        unit.initial_alarm = entry.initial_alarm
    unit.kind, unit.mutual_aid = entry.kind, entry.mutual_aid or unit.mutual_aid
    unit.attendants = unit.attendants if entry.attendants is None else entry.attendants
    return set_status(act, unit=unit, status=entry.status, assignment=entry.assignment)


class Owed:
    """What Dispatch still owes, less the units matched to it since."""

    def __init__(self, picture: Picture) -> None:
        self._plan = picture.plan
        self._left = {each.request: each.outstanding for each in picture.orders}

    def match(self, unit: Unit) -> None:
        """Counts an arriving unit against an open request for its kind, so that it is not counted twice."""
        if counts_toward_card(self._plan, unit):
            owed = (request for request, left in self._left.items() if left)
            if fitting := [request for request in owed if can_fill(self._plan, unit.kind, request.kind)]:
                request = min(fitting, key=lambda request: request.kind != unit.kind)
                unit.request_id = request.id
                self._left[request] -= 1


def draft_unit(act: Action, entry: UnitIn, owed: Owed) -> Unit:
    """A new unit as `add_unit` makes it, but not yet stored, so that many can be stored at once."""
    unit = Unit(
        **entry.model_dump(include={"call_sign", "kind", "mutual_aid", "attendants"}),
        incident_id=act.incident.id,
        call_sign_key=call_sign_key(entry.call_sign),
        initial_alarm=act.incident.level is None if entry.initial_alarm is None else entry.initial_alarm,
    )
    place(act, unit, entry.status, entry.assignment)
    owed.match(unit)
    return unit


def place(act: Action, unit: Unit, status: SetStatus, assignment: Group | None) -> None:
    if status == "released":
        unit.assignment, unit.released_at = None, unit.released_at or act.at
    elif status == "responding":
        unit.assignment, unit.arrived_at, unit.released_at = None, None, None
    else:
        put_on_scene(act, unit, assignment)
        if assignment:
            unit.staged_at = None


def put_on_scene(act: Action, unit: Unit, assignment: Group | None = None) -> None:
    unit.arrived_at = unit.arrived_at or act.at
    unit.assignment, unit.released_at = assignment, None
    unit.staged_at = unit.staged_at or act.at


def leave_loading_zone(unit: Unit) -> None:
    unit.called_up_at = unit.area_id = None


def call_up(act: Action, *, unit: Unit, area_id: int | None) -> Unit:
    picture = act.picture()
    if trip := picture.trips.get(unit.id):
        raise Impossible(f"{unit.call_sign} is {'on a trip' if trip.departed_at else 'already loaded'}.")
    if unit.released_at:
        raise Impossible(f"{unit.call_sign} has been released. Check it in again first.")
    if act.plan.unit_kinds[unit.kind].vehicle is None:
        raise Impossible(f"{unit.call_sign} carries no patients.")
    only = picture.areas_of("loading")
    area = find_area(act, area_id, "loading") if area_id else only[0] if len(only) == 1 else None
    put_on_scene(act, unit)
    unit.called_up_at, unit.area_id = unit.called_up_at or act.at, area.id if area else None
    act.record("unit.called_up", f"{unit.call_sign} called up to {area.name if area else 'the loading zone'}")
    return unit


def set_status(act: Action, *, unit: Unit, status: SetStatus, assignment: Group | None = None) -> Unit:
    if status == "assigned" and assignment is None:
        raise Invalid("assignment", "Say which group the unit is assigned to: triage, treatment or supplies.")
    trip = act.picture().trip_of(unit)
    if trip and trip.departed_at is None:
        raise Impossible(f"{unit.call_sign} is loaded. Send it off or cancel the load first.")
    if trip:
        trip.unit_freed_at = act.at
    if trip or status != "staged" or assignment:
        unit.staged_at = None  # It rejoins the queue at the back.
    leave_loading_zone(unit)
    place(act, unit, status, assignment)
    if status in ("released", "responding"):
        state: str = status
    elif assignment:
        state = "held as supplies" if assignment == "supplies" else f"assigned to {assignment}"
    else:
        state = "back in staging" if trip else "staged"
    act.record("unit.status", f"{unit.call_sign} ({act.plan.kind_label(unit.kind)}) {state}")
    return unit


def edit_unit(act: Action, *, unit: Unit, edit: UnitEdit) -> Unit:
    before, sent = unit.call_sign, edit.sent()
    if "kind" in sent:
        check_kind(act.plan, edit.kind)
    if "call_sign" in sent:
        if find_unit(act, edit.call_sign) not in (None, unit):
            raise Invalid("call_sign", f"{edit.call_sign} is already on this incident.")
        unit.call_sign_key = call_sign_key(edit.call_sign)
    for name, value in sent.items():
        setattr(unit, name, value)
    alarm = ", first alarm" if unit.initial_alarm else ""
    act.record(
        "unit.edited", f"{before} corrected to {unit.call_sign} ({act.plan.kind_label(unit.kind)}{alarm})"
    )
    return unit
