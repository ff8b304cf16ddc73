"""Working out again what stands, after an undo, a merge or a split has removed or moved statements."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from typing import Any

from app.models import Incident, IncidentRow, Statement
from app.services.action import Action
from app.services.command.hazards_and_level import STANDS
from app.services.resources import derivers as resources
from app.services.storage.change_recorder import Change
from app.services.storage.tables import MODELS
from app.services.transport.hospitals import TRAVEL
from app.services.transport.journeys import saying, standing

#: By table and fact, the function that sets a row's columns from all that was said of that fact.
DERIVERS: dict[tuple[str, str], Callable[[Action, Any], None]] = {
    **resources.DERIVERS,
    ("listings", TRAVEL.fact): TRAVEL.derive,
    ("hazards", STANDS.fact): STANDS.derive,
    **{(table, saying.FACT): standing.after_undo for table in ("patients", "transports")},
}


def derive(act: Action, subject: Incident | IncidentRow, facts: Collection[str]) -> None:
    wanted = (
        each for (table, fact), each in DERIVERS.items() if table == subject.__tablename__ and fact in facts
    )
    for function in dict.fromkeys(wanted):
        function(act, subject)


def after_undo(act: Action, changes: Iterable[Change]) -> None:
    """A later statement may have changed nothing when it arrived, and stand now that this one has gone."""
    facts: dict[tuple[str, int], set[str]] = defaultdict(set)
    for change in changes:
        if change["table"] == Statement.__tablename__ and not (change["before"] and change["after"]):
            said = change["before"] or change["after"]
            facts[said["subject_table"], said["subject_id"]].add(said["fact"])
    for (table, row_id), named in facts.items():
        subject = act.session.get(MODELS[table], row_id)
        if isinstance(subject, Incident | IncidentRow):
            derive(act, subject, named)
