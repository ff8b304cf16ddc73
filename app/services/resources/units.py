"""Units joining the incident and changing state."""

from functools import partial

from app.models import Unit
from app.plans import Plan
from app.rules.call_signs import call_sign_key as call_sign_key
from app.rules.call_signs import same_agency
from app.rules.unit_status import moved
from app.schemas.resources import SetStatus, UnitEdit, UnitIn, UnitStatusIn
from app.services.action import Action
from app.services.casualties.areas import find_area
from app.services.command.last_word import OVERTAKEN
from app.services.errors import Impossible, Invalid
from app.services.resources import call_signs, double_booking, unit_details, unit_status
from app.services.state.picture import Picture
from app.services.state.unit_needs import counts_toward_card
from app.vocabulary import Group


def check_kind(plan: Plan, kind: str) -> None:
    if kind not in plan.unit_kinds:
        raise Invalid("kind", f"This plan has no kind called {kind}. It has {', '.join(plan.unit_kinds)}.")


def can_fill(plan: Plan, kind: str, line: str) -> bool:
    return kind == line or line in plan.unit_kinds[kind].fills


def find_unit(act: Action, call_sign: str) -> Unit | None:
    return call_signs.meant(act.picture().units, call_sign)


def new_unit(
    act: Action, *, call_sign: str, kind: str, initial_alarm: bool = False, mutual_aid: str | None = None
) -> Unit:
    check_kind(act.plan, kind)
    others = act.picture().units
    key = call_signs.free_key(call_sign, mutual_aid, {each.call_sign_key for each in others})
    unit = Unit(call_sign=call_sign, call_sign_key=key, kind=kind, initial_alarm=initial_alarm)
    unit.mutual_aid = mutual_aid
    call_signs.tell_apart([*others, unit])
    return act.add(unit)


def already_here(unit: Unit) -> str:
    return f"{unit.call_sign} is already on this incident"


def add_unit(act: Action, *, entry: UnitIn) -> Unit:
    check_kind(act.plan, entry.kind)
    arriving_as = entry.kind if entry.status in ("staged", "assigned") else None
    known = call_signs.meant(act.picture().units, entry.call_sign, entry.mutual_aid, arriving_as=arriving_as)
    details = entry.model_dump(include={*unit_details.DETAILS} - {"call_sign"}, exclude_none=True)
    if known is None:
        initial = act.incident.level is None if entry.initial_alarm is None else entry.initial_alarm
        named = entry.model_dump(include={"call_sign", "kind", "mutual_aid"})
        unit = new_unit(act, **named, initial_alarm=initial)
        unit.attendants = entry.attendants
        Owed(act.picture()).match(unit)
        for name, value in details.items():
            unit_details.DETAILS[name].begin(act, unit, value)
    else:
        unit = known
        here = act.picture().unit_status(unit) not in ("responding", "released")
        if here and unit_status.author_knew(act, unit):
            raise Invalid("call_sign", f"{already_here(unit)}. If this is another one, give its agency.")
        unit_details.describe(act, unit, details)
    _set_status(act, unit, entry.status, entry.assignment, joins=known is None)
    double_booking.check(act, [unit], entry)
    return unit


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


def draft_unit(act: Action, entry: UnitIn, owed: Owed, keys: set[str] | None = None) -> Unit:
    """A new unit as `add_unit` makes it, but not yet stored, so that many can be stored at once.

    `keys` are the call sign keys in use, and gain this unit's.
    """
    keys = set() if keys is None else keys
    unit = Unit(
        **entry.model_dump(include={"call_sign", "kind", "mutual_aid", "attendants"}),
        incident_id=act.incident.id,
        call_sign_key=call_signs.free_key(entry.call_sign, entry.mutual_aid, keys),
        initial_alarm=act.incident.level is None if entry.initial_alarm is None else entry.initial_alarm,
    )
    keys.add(unit.call_sign_key)
    place(act, unit, entry.status, entry.assignment)
    owed.match(unit)
    return unit


def place(act: Action, unit: Unit, status: SetStatus, assignment: Group | None) -> None:
    if unit.id is None:
        unit_status.write(unit, moved(unit_status.held_by(unit), status, act.at, assignment))
    else:
        unit_status.say(act, unit, status, assignment=assignment)


def put_on_scene(act: Action, unit: Unit, assignment: Group | None = None) -> None:
    """With no assignment, it is being given a load. A later word of the unit then ends that trip."""
    unit_status.say(act, unit, "assigned" if assignment else "taken", assignment=assignment)
    act.afterward.append(partial(unit_status.derive, act, unit))


def leave_loading_zone(unit: Unit) -> None:
    unit.called_up_at = unit.area_id = None


def call_up(act: Action, *, unit: Unit, area_id: int | None) -> Unit:
    picture = act.picture()
    if unit_status.author_knew(act, unit):
        if trip := picture.trips.get(unit.id):
            raise Impossible(f"{unit.call_sign} is {'on a trip' if trip.departed_at else 'already loaded'}.")
        if unit.released_at:
            raise Impossible(f"{unit.call_sign} has been released. Check it in again first.")
    if act.plan.unit_kinds[unit.kind].vehicle is None:
        raise Impossible(f"{unit.call_sign} carries no patients.")
    only = picture.areas_of("loading")
    area = find_area(act, area_id, "loading") if area_id else only[0] if len(only) == 1 else None
    stands = unit_status.say(act, unit, "called_up", area_id=area and area.id)
    summary = f"{unit.call_sign} called up to {area.name if area else 'the loading zone'}"
    act.record("unit.called_up", summary + _unless_overtaken(act, unit, stands=stands))
    return unit


def report_status(act: Action, *, unit: Unit, report: UnitStatusIn) -> Unit:
    set_status(act, unit=unit, status=report.status, assignment=report.assignment)
    double_booking.check(act, [unit], report)
    return unit


def set_status(act: Action, *, unit: Unit, status: SetStatus, assignment: Group | None = None) -> Unit:
    return _set_status(act, unit, status, assignment, joins=False)


def _set_status(act: Action, unit: Unit, status: SetStatus, assignment: Group | None, *, joins: bool) -> Unit:
    if status == "assigned" and assignment is None:
        raise Invalid("assignment", "Say which group the unit is assigned to: triage, treatment or supplies.")
    trip = act.picture().trip_of(unit)
    if trip and trip.departed_at is None and unit_status.author_knew(act, unit):
        raise Impossible(f"{unit.call_sign} is loaded. Send it off or cancel the load first.")
    stands = unit_status.say(act, unit, status, assignment=assignment, joins=joins)
    if status in ("released", "responding"):
        state: str = status
    elif assignment:
        state = "held as supplies" if assignment == "supplies" else f"assigned to {assignment}"
    else:
        state = "back in staging" if trip and not trip.holds_unit else "staged"
    summary = f"{unit.call_sign} ({act.plan.kind_label(unit.kind)}) {state}"
    act.record("unit.status", summary + _unless_overtaken(act, unit, stands=stands))
    return unit


def _unless_overtaken(act: Action, unit: Unit, *, stands: bool) -> str:
    if not stands:
        return OVERTAKEN
    return ". It still has its load" if act.picture().trip_of(unit) else ""


def edit_unit(act: Action, *, unit: Unit, edit: UnitEdit) -> Unit:
    before, sent = unit.call_sign, edit.sent()
    if "kind" in sent:
        check_kind(act.plan, edit.kind)
    if sent.keys() & {"call_sign", "mutual_aid"}:
        call_sign, agency = sent.get("call_sign", unit.own_call_sign), sent.get("mutual_aid", unit.mutual_aid)
        for other in call_signs.namesakes(act.picture().units, call_sign):
            if other is not unit and same_agency(other.mutual_aid, agency):
                raise Invalid("call_sign", f"{already_here(other)}. Give each of the two its agency.")
    stands = unit_details.describe(act, unit, sent)
    alarm = ", first alarm" if unit.initial_alarm else ""
    summary = f"{before} corrected to {unit.call_sign} ({act.plan.kind_label(unit.kind)}{alarm})"
    act.record("unit.edited", summary + ("" if stands else OVERTAKEN))
    return unit
