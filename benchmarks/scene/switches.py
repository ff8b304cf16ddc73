"""Switching off one rule of the record, to show that the simulator notices."""

import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any
from unittest.mock import patch

from app.rules import statements
from app.services.backups import new_epoch
from app.services.transport.journeys import timing

#: By number, what the rule says, the function that keeps it, and what is put in that function's place.
RULES: dict[int, tuple[str, Callable[..., Any], Callable[..., Any]]] = {
    1: (
        "What stands is derived from all statements, and not from the last to arrive",
        statements.in_order,
        lambda said, _danger=None: sorted(said, key=lambda each: (each.sequence, each.serial)),
    ),
    2: (
        "A statement is never placed before what its author had seen",
        statements.place,
        lambda occurred_at, _horizon: occurred_at,
    ),
    3: ("Danger is never overruled in silence", statements.unanswered, lambda *_: []),
    4: ("The present never refuses the past", timing.is_live, lambda _act: True),
    7: ("Nothing is numbered twice", new_epoch.begin, lambda *_: None),
}


@contextmanager
def switched_off(rule: int | None) -> Iterator[None]:
    """Replaces the function in every module that has imported it."""
    with ExitStack() as patches:
        if rule:
            _, keeper, stand_in = RULES[rule]
            for name, module in list(sys.modules.items()):
                if name.startswith("app.") and vars(module).get(keeper.__name__) is keeper:
                    patches.enter_context(patch.object(module, keeper.__name__, stand_in))
        yield
