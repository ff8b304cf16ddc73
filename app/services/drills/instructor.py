"""What an instructor does, and sees."""

from app import clock
from app.models import Drill
from app.schemas.drills import AnswerOut, DrillOut, EventOut
from app.services.action import Action
from app.services.command import incidents
from app.services.drills.world import World, require_world
from app.services.errors import Impossible
from app.services.incident_clock import set_speed
from app.services.state import staffed_boards
from app.services.wording import plural
from app.vocabulary import ROLES, Role


def _unfinished(act: Action) -> Drill:
    drill = require_world(act.picture()).drill
    if drill.state == "ended":
        raise Impossible("This drill has ended. Set up another, or reopen the incident to go on with it.")
    return drill


def start(act: Action) -> None:
    drill = _unfinished(act)
    if drill.state != "running":
        verb = "started" if drill.state == "ready" else "resumed"
        drill.state, drill.next_step_at = "running", clock.now()
        set_speed(act.incident, drill.speed, clock.now())
        act.witness(f"drill.{verb}", f"Drill {verb}")


def pause(act: Action, *, why: str | None = None) -> None:
    drill = _unfinished(act)
    if drill.state == "running":
        drill.state, drill.next_step_at = "paused", None
        set_speed(act.incident, 0, clock.now())
        act.witness("drill.paused", f"Drill paused: {why}" if why else "Drill paused")


def change_speed(act: Action, *, speed: int) -> None:
    drill = _unfinished(act)
    if speed != drill.speed:
        drill.speed = speed
        if drill.state == "running":
            drill.next_step_at = clock.now()
            set_speed(act.incident, speed, clock.now())
        act.witness("drill.speed", f"Drill set to {speed}× speed")


def end(act: Action, *, why: str | None = None) -> None:
    """Closing the incident is what stops a drill, whoever does it."""
    if require_world(act.picture()).drill.state != "ended":
        unaccounted = len(act.picture().unaccounted)
        incidents.close_incident(act, override_reason="The drill ended")
        left = f", with {plural(unaccounted, 'patient')} unaccounted for" if unaccounted else ""
        act.witness("drill.ended", f"Drill ended{f' because {why}' if why else ''}{left}")


def settle_roles(world: World) -> list[Role]:
    """Stores what joining has changed, and for the score, which roles people have held while it ran."""
    drill, people = world.drill, world.people
    drill.people = list(people)
    held = {*drill.progress["ever_held"], *(people if drill.state == "running" else ())}
    joined = sorted(staffed_boards.joined(world.picture))
    drill.progress = drill.progress | {"joined": joined, "ever_held": sorted(held)}
    return people


def hand_role(act: Action, *, role: Role, to_people: bool) -> None:
    drill = _unfinished(act)
    people = settle_roles(require_world(act.picture()))
    if (role in people) != to_people:
        drill.people = [each for each in ROLES if (to_people if each == role else each in people)]
        act.witness(
            "drill.roles", f"{role.capitalize()} handed to {'people' if to_people else 'the computer'}"
        )


def coming(world: World) -> list[EventOut]:
    scenario = world.scenario
    events: list[tuple[float, str]] = [
        (scenario.minutes, "The drill ends, if the scene is not cleared sooner")
    ]
    for wave in scenario.waves[1:]:
        count = sum(len(case.injuries) for case in wave.patients)
        events.append((wave.at, f"{plural(count, 'more patient')}. {wave.news}"))
    for each in scenario.hospitals:
        if each.diverts:
            events.append((each.diverts.at, f"{each.name} diverts: {each.diverts.note}"))
    records = world.records
    for card in world.cards:
        gone = card.tag in records and records[card.tag].status in ("en_route", "arrived", "released")
        if card.change and not gone:
            events.append((card.change.at, f"{card.tag} worsens from {card.colour} to {card.change.colour}"))
    ahead = (each for each in sorted(events) if each[0] > world.minute and world.drill.state != "ended")
    return [EventOut(minute=minute, text=text) for minute, text in ahead]


def overview(world: World) -> DrillOut:
    drill = world.drill
    return DrillOut(
        id=drill.incident_id,
        scenario=world.scenario.name,
        briefing=world.scenario.waves[0].news,
        seed=drill.seed,
        state=drill.state,
        speed=drill.speed,
        printed_cards=drill.printed_cards,
        minute=round(world.minute, 2),
        people=world.people,
        patients=len(world.cards),
        found=sum(card.found_at <= world.minute for card in world.cards) if drill.state != "ready" else 0,
        entered=len(world.records),
        coming=coming(world),
    )


def answers(world: World) -> list[AnswerOut]:
    return [
        AnswerOut(
            card=card.face(-1),
            found_minute=card.found_at,
            colour=card.colour,
            worse_card=card.face(card.change.at) if card.change else None,
            worse_minute=card.change.at if card.change else None,
            worse_colour=card.change.colour if card.change else None,
        )
        for card in world.cards
    ]
