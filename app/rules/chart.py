"""The chain of command: who does an empty position's duties, and whom a request goes to next."""

from collections.abc import Collection, Iterator

from app.plans.schema import Plan
from app.vocabulary import Role

#: These work elsewhere, so nobody at the scene inherits their duties.
OFF_SCENE: tuple[Role, ...] = ("dispatch", "control", "hospital")


def top(plan: Plan) -> str:
    return next(key for key, position in plan.positions.items() if position.reports_to is None)


def line_of(plan: Plan, key: str | None) -> Iterator[str]:
    """The position, then each of its superiors."""
    while key is not None:
        yield key
        key = plan.positions[key].reports_to


def board_of(plan: Plan, key: str) -> Role:
    return next((board for each in line_of(plan, key) if (board := plan.positions[each].board)), "command")


def leads_board(plan: Plan, key: str) -> bool:
    """Whether whoever joins its board is taken to hold it: the one keyed as the board, or else the first."""
    board = plan.positions[key].board
    on_board = [name for name, each in plan.positions.items() if each.board == board]
    return board is not None and key == (board if board in on_board else on_board[0])


def done_by(plan: Plan, key: str, filled: Collection[str]) -> str:
    """The position that does this one's duties: itself, or its nearest superior that is filled."""
    if board_of(plan, key) in OFF_SCENE:
        return key
    return next((each for each in line_of(plan, key) if each in filled), top(plan))


def next_approver(plan: Plan, role: Role, holds: Collection[Role]) -> Role | None:
    """Whom `role` asks, passing over roles that the same person holds. None is Dispatch."""
    approver = plan.asks.get(role)
    while approver in holds:
        approver = plan.asks.get(approver) if approver else None
    return approver
