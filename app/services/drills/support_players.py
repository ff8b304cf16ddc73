"""How the computer plays Command, those who supply the scene, and the hospitals."""

from itertools import count, islice

from sqlalchemy import select

from app.models import Admission, Invitation
from app.schemas.hospitals import ReportIn
from app.schemas.resources import FillIn, RequestIn
from app.services.alerting import board_alerts
from app.services.casualties import areas
from app.services.command import hazards_and_level, positions
from app.services.drills.scene_players import place_loads
from app.services.drills.turn import Turn
from app.services.resources import requests, units
from app.services.transport import departures_and_arrivals, hospital_control, hospitals
from app.vocabulary import Role

#: Minutes that a hospital takes to answer an all-call, and after which it reports without one.
ANSWERING, UNASKED = 1, 4
#: What the demo leaves alone.
SPARE_REQUESTS, SPARE_RESPONDING = 3, 2
CALL_SIGNS = {
    "als_ambulance": "Medic",
    "bls_ambulance": "Aid",
    "engine": "Engine",
    "chief": "Battalion",
    "bus": "Bus",
}


def do_chores(turn: Turn, roles: list[Role]) -> None:
    """What every role does: reads its broadcasts, makes its calls and passes requests on."""
    picture = turn.picture
    raised = list(hazards_and_level.alerts(picture))
    for role in roles:
        for alert in board_alerts.unseen(picture, raised, role) if role != "hospital" else ():
            with turn.acting(role) as act:
                board_alerts.acknowledge(act, board=role, key=alert.key)
    calls = [each for each in picture.notifications if each.board in roles and not each.done_at]
    for call in turn.share(calls, spare=SPARE_REQUESTS):
        if turn.since(call.due_at) >= 1:
            with turn.acting(call.board) as act:
                requests.tick_off(act, notification=call)
    for request in picture.requests:
        if request.awaiting and request.awaiting in roles and not request.cancelled_at:
            with turn.acting(request.awaiting) as act:
                requests.approve(act, request=request)


def play_command(turn: Turn) -> None:
    if turn.once("size-up"):
        with turn.acting("command") as act:
            holder = turn.scenario.units[0].call_sign
            positions.assign_position(act, key=next(iter(act.plan.positions)), holder=holder)
        for area in turn.scenario.areas:
            with turn.acting("command") as act:
                areas.open_area(act, entry=area)
    if turn.minute >= 1 and (level := turn.picture.upgrade):
        with turn.acting("command") as act:
            requests.declare_level(act, level_id=level.id)


def play_medical(turn: Turn) -> None:
    """Once each wave has been counted, it asks for what the plan's ratios say is short."""
    for number, wave in enumerate(turn.scenario.waves):
        if turn.once(f"needs {number}", wave.at + wave.over):
            for line in turn.picture.needs:
                if line.kind and line.short:
                    with turn.acting("medical") as act:
                        requests.request_units(act, wanted=RequestIn(kind=line.kind, quantity=line.short))


def play_dispatch(turn: Turn) -> None:
    owed = [each for each in turn.picture.orders if each.status in ("requested", "acknowledged")]
    for order in turn.share([each for each in owed if each.outstanding], spare=SPARE_REQUESTS):
        request = order.request
        if turn.since(request.passed_at or request.requested_at) >= 1:
            taken = {each.call_sign.casefold() for each in turn.picture.units}
            names = (f"{CALL_SIGNS.get(request.kind, order.label[:50])} {number}" for number in count(21))
            free = islice((each for each in names if each.casefold() not in taken), order.outstanding)
            with turn.acting("dispatch") as act:
                requests.fill(act, request=request, sent=FillIn(call_signs=list(free)))


def play_staging(turn: Turn) -> None:
    for unit in turn.share(turn.at_staging, spare=SPARE_RESPONDING if turn.minute > 15 else 0):
        first = turn.first_unit(unit)
        assignment = first.assignment if first and not unit.arrived_at else None
        with turn.acting("staging") as act:
            units.set_status(act, unit=unit, status="staged", assignment=assignment)


def play_control(turn: Turn) -> None:
    for number, wave in enumerate(turn.scenario.waves):
        if turn.once(f"all-call {number}", wave.at + 1):
            with turn.acting("control") as act:
                hospital_control.send_all_call(act, message=wave.news[:200].partition("\n")[0].strip())
    if turn.picture.control_places:
        place_loads(turn, "control")


def _played_hospitals(turn: Turn) -> set[int]:
    """People who have joined as hospitals hold those, and the computer keeps the others."""
    listed = set(turn.picture.hospitals)
    if "hospital" not in turn.drill.people:
        return listed
    used = select(Invitation.hospital_id).join(Admission).where(Invitation.revoked_at.is_(None))
    joined = set(turn.session.scalars(used.where(Invitation.incident_id == turn.incident.id))) - {None}
    return listed - joined if joined else set()


def play_hospitals(turn: Turn) -> None:
    """Arrivals come first, because a report is taken to allow for everyone who has arrived by its time."""
    played = _played_hospitals(turn)
    names = {key: line.hospital.name for key, line in turn.picture.hospitals.items()}
    for load in turn.at_hospitals:
        if load.hospital_id and load.hospital_id in played:
            with turn.acting("hospital", names[load.hospital_id]) as act:
                departures_and_arrivals.arrive(act, transport=load, hospital_id=None)
    reports = {key: _report(turn, key) for key in turn.hospitals if key in played}
    for key, report in reports.items():
        if report:
            with turn.acting("hospital", names[key]) as act:
                hospitals.record_report(act, hospital_id=key, report=report)


def _report(turn: Turn, hospital_id: int) -> ReportIn | None:
    line, calls = turn.picture.hospitals[hospital_id], turn.picture.all_calls
    asked = turn.since(calls[-1].sent_at) >= ANSWERING if calls else turn.minute >= UNASKED
    unanswered = asked and turn.owes_report(hospital_id)
    if line.destination.status != "open":
        return ReportIn(status=line.destination.status, note=line.note) if unanswered else None
    return ReportIn.model_validate(turn.free_places(hospital_id)) if unanswered or line.stale else None
