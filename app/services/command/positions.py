"""The ICS chart, each position's checklist, and the radio channels."""

from app.models import Posting, RadioChannel
from app.plans import Plan
from app.rules import chart
from app.schemas.command import ChannelOut, ChecklistItem, ChecklistOut, PositionOut
from app.services.action import Action
from app.services.caching.query_cache import cached_query
from app.services.command.chart_facts import CHANNEL, HOLDER, TICKED
from app.services.command.last_word import OVERTAKEN
from app.services.errors import Forbidden, Impossible, NotFound
from app.services.permissions import COVERS
from app.services.state import staffed_boards
from app.services.state.picture import Picture
from app.vocabulary import Role


def _require_position(plan: Plan, key: str) -> None:
    if key not in plan.positions:
        raise NotFound(f"This plan has no such position. It has {', '.join(plan.positions)}.")


def posting_of(picture: Picture, key: str) -> Posting | None:
    return next((each for each in picture.postings if each.position == key), None)


@cached_query
def chart_of(picture: Picture) -> list[PositionOut]:
    plan, joined = picture.plan, staffed_boards.joined(picture)
    named = {each.position: each for each in picture.postings}
    present = {
        key for key, each in plan.positions.items() if each.board in joined and chart.leads_board(plan, key)
    }
    return [
        PositionOut(
            key=key,
            label=position.label,
            call_sign=position.call_sign,
            reports_to=position.reports_to,
            board=chart.board_of(plan, key),
            holder=named[key].holder if key in named else None,
            since=named[key].since if key in named else None,
            filled=key in named or key in present,
            done_by=chart.done_by(plan, key, {*named, *present}),
        )
        for key, position in plan.positions.items()
    ]


def post(act: Action, key: str, holder: str | None) -> bool:
    """False if a later entry names someone else."""
    return HOLDER.say(act, act.incident, holder, key)


def assign_position(act: Action, *, key: str, holder: str | None) -> str:
    plan = act.plan
    _require_position(plan, key)
    if chart.board_of(plan, key) not in act.caller.roles(act.incident.id):
        raise Forbidden("Only Command fills positions outside the Medical Branch.")
    held = posting_of(act.picture(), key)
    if (
        key == chart.top(plan)
        and held
        and held.holder != holder
        and not HOLDER.is_overtaken(act, act.incident, key)
    ):
        raise Impossible(f"{held.holder} has command. Transfer it, with a briefing.")
    unless = "" if post(act, key, holder) else OVERTAKEN
    label = plan.positions[key].label
    act.record("position.assigned", (f"{label}: {holder}" if holder else f"{label} is now empty") + unless)
    return key


def checklists(picture: Picture, board: Role) -> list[ChecklistOut]:
    """This board's checklists, then those of empty positions whose duties have passed to it."""
    plan, everyone = picture.plan, chart_of(picture)
    done = {(each.position, each.item): each for each in picture.ticks}
    found = []
    for position in everyone:
        own = position.board == board
        if (own or chart.board_of(plan, position.done_by) == board) and plan.positions[
            position.key
        ].checklist:
            items = [
                ChecklistItem(
                    number=number, text=text, done_by=tick and tick.done_by, done_at=tick and tick.done_at
                )
                for number, text in enumerate(plan.positions[position.key].checklist, 1)
                for tick in [done.get((position.key, number))]
            ]
            found.append(
                ChecklistOut(position=position.key, label=position.label, inherited=not own, items=items)
            )
    return sorted(found, key=lambda each: each.inherited)


def calls_for(picture: Picture, board: Role) -> set[Role]:
    """The boards whose calls show on this one: itself, and any empty one whose duties fall to it."""
    plan = picture.plan
    fallen = (each for each in chart_of(picture) if chart.leads_board(plan, each.key) and not each.filled)
    return {
        board,
        *(
            each.board
            for each in fallen
            if chart.board_of(plan, each.done_by) == board and each.board in COVERS[board]
        ),
    }


def tick(act: Action, *, key: str, number: int, done: bool) -> ChecklistOut:
    _require_position(act.plan, key)

    def visible() -> ChecklistOut | None:
        picture = act.picture()
        lists = (each for role in act.caller.roles(act.incident.id) for each in checklists(picture, role))
        return next((each for each in lists if each.position == key), None)

    position = act.plan.positions[key]
    if number > len(position.checklist):
        raise NotFound(f"{position.label}'s checklist has no item {number}.")
    if visible() is None:
        raise Forbidden("That checklist belongs to another board.")
    unless = "" if TICKED.say(act, act.incident, done, f"{key} {number}") else OVERTAKEN
    act.record(
        "checklist.ticked",
        f"{position.label}, {'done' if done else 'not done'}: {position.checklist[number - 1]}{unless}",
    )
    return next(
        each for each in checklists(act.picture(), chart.board_of(act.plan, key)) if each.position == key
    )


def channels(picture: Picture) -> list[ChannelOut]:
    named = {each.key: each.name for each in picture.rows(RadioChannel)}
    return [
        ChannelOut(key=key, label=each.label, positions=each.positions, name=named.get(key, each.preset))
        for key, each in picture.plan.channels.items()
    ]


def set_channel(act: Action, *, key: str, name: str) -> str:
    if key not in act.plan.channels:
        raise NotFound(f"This plan has no such channel. It has {', '.join(act.plan.channels)}.")
    unless = "" if CHANNEL.say(act, act.incident, name, key) else OVERTAKEN
    act.record("channel.set", f"Radio, {act.plan.channels[key].label}: {name}{unless}")
    return key
