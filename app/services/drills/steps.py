"""One step of a drill. It is decided under the incident's lock from what is stored, so it is taken once."""

from collections.abc import Callable
from datetime import datetime, timedelta

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app import clock
from app.models import Drill, Incident, LogEntry
from app.schemas.hospitals import ReportIn
from app.services.action import lock_incident
from app.services.drills import instructor, scene_players, support_players
from app.services.drills.turn import Turn
from app.services.incident_clock import set_speed
from app.services.transport import hospitals
from app.vocabulary import ROLES, Role

#: Real seconds between steps at normal speed. A faster drill steps sooner, but at most once a second.
STEP_SECONDS = 5.0
#: A step this late means that no server was running, and that time is not counted against the players.
OUTAGE = timedelta(seconds=30)

PLAYERS: dict[Role, Callable[[Turn], None]] = {
    "command": support_players.play_command,
    "medical": support_players.play_medical,
    "dispatch": support_players.play_dispatch,
    "staging": support_players.play_staging,
    "triage": scene_players.play_triage,
    "treatment": scene_players.play_treatment,
    "transportation": scene_players.play_transportation,
    "control": support_players.play_control,
}


def due(session: Session) -> list[int]:
    return list(session.scalars(select(Drill.incident_id).where(Drill.next_step_at <= clock.now())))


def step_if_due(session: Session, incident_id: int) -> None:
    incident = lock_incident(session, incident_id)
    drill, now = session.get_one(Drill, incident_id), clock.now()
    if drill.next_step_at is None or drill.next_step_at > now:
        return
    if now - drill.next_step_at > OUTAGE:
        _skip_outage(session, incident, drill.next_step_at, now, speed=drill.speed)
    drill.next_step_at = now + timedelta(seconds=max(1.0, STEP_SECONDS / drill.speed))
    play(Turn(session, incident, drill, now))


def _skip_outage(session: Session, incident: Incident, start: datetime, end: datetime, *, speed: int) -> None:
    """The pause begins after the last entry, so no time already recorded is changed by it."""
    last = session.scalar(select(func.max(LogEntry.recorded_at)).where(LogEntry.incident_id == incident.id))
    set_speed(incident, 0, max(start, last or start))
    set_speed(incident, speed, end)


def play(turn: Turn) -> None:
    if newly := [role for role in turn.people if role not in turn.drill.people]:
        with turn.acting("command", "Drill") as act:
            act.witness("drill.roles", f"Taken by those who joined: {', '.join(map(str.capitalize, newly))}")
    people = instructor.settle_roles(turn)
    _unfold(turn)
    support_players.play_hospitals(turn)
    for role, player in PLAYERS.items():
        if role not in people:
            player(turn)
    support_players.do_chores(turn, [role for role in ROLES if role not in people])
    _set_arrivals(turn)
    if (cleared := turn.cleared) or turn.minute >= turn.scenario.minutes:
        with turn.acting("command", "Drill") as act:
            instructor.end(
                act, why="everyone living is at a hospital or released" if cleared else "its time is up"
            )


def _unfold(turn: Turn) -> None:
    """What the scenario has in store happens whoever holds the roles."""
    for number, wave in enumerate(turn.scenario.waves):
        if turn.once(f"news {number}", wave.at):
            with turn.acting("dispatch", "Drill") as act:
                act.witness("drill.news", wave.news)
    for key, each in turn.hospitals.items():
        if each.diverts and turn.once(f"diverts {key}", each.diverts.at):
            report = ReportIn(status="diverting", note=each.diverts.note)
            with turn.acting("hospital", each.name) as act:
                hospitals.record_report(act, hospital_id=key, report=report)


def _set_arrivals(turn: Turn) -> None:
    """The minute at which each responding unit will pull in."""
    known = turn.drill.progress["due"]
    arrivals = {}
    for unit in turn.picture.units_that_are("responding"):
        first = turn.first_unit(unit)
        minute = first.at if first else turn.minute + turn.response_minutes(unit)
        arrivals[str(unit.id)] = known.get(str(unit.id), minute)
    turn.note(due=arrivals)
