"""A ticket is the server's signed note of what one request did. The device keeps it with the request.

The key that signs it is in every backup, so a restored server can trust it about an entry that it lacks.
"""

import base64
import hmac
import re
import zlib
from collections import defaultdict
from datetime import datetime, timedelta
from typing import Any
from urllib.parse import quote

from pydantic import BaseModel
from pydantic_core import to_json
from sqlalchemy import bindparam, func, select

from app.models import Area, LogEntry, Mention, Patient, Unit
from app.schemas.fields import Input
from app.schemas.scene import AreaEdit, AreaIn
from app.services.action import Action
from app.services.errors import Invalid
from app.services.permissions import Can
from app.services.privacy import redaction
from app.services.secrets import Keyring
from app.services.storage import epochs
from app.services.storage.erasures import ERASED

HEADER, IN_ORDER, BEHIND = "MCI-Ticket", "MCI-In-Order", "MCI-Behind"
#: These are not sent again. An alert may sound twice, and an invitation would get another code.
NOT_RESENT = ("alert.", "clock.", "export.", "drill.", "invitation.made", ERASED)
#: A ticket travels in a header, so it notes the tags of no more patients than this, besides those it added.
MOST_NOTED = 100
#: Free text that any request may carry.
REASONS = ("reason", "override_reason")

_LAST_ABOUT = (
    select(func.max(LogEntry.sequence))
    .join(Mention)
    .where(Mention.patient_id.in_(bindparam("ids", expanding=True)))
    .group_by(Mention.patient_id)
)
_UNDO = re.compile(r"/log/(\d+)/undo$")

#: The first and last of each run of consecutive numbers.
Runs = list[tuple[int, int]]
#: An epoch, the entry's number in that log if it had one, and the last entry of it that the author had seen.
Former = tuple[int, int | None, int | None]


class Ticket(BaseModel):
    route: str
    opened_at: datetime
    #: The entry's place in each log that it has been in. The last is the log that gave this ticket.
    former: list[Former]
    device: str
    author: str
    role: str
    #: Its time and its place in the order, from the opening, so that they move with the incident's times.
    at: timedelta
    placed_at: timedelta
    #: By table, the ids of the rows that it added.
    made: dict[str, Runs] = {}
    #: The number and tag of each patient that it added, in the same order.
    numbers: Runs = []
    tags: list[str | None] = []
    #: By id, the tag of each other patient that it concerned.
    about: dict[int, str | None] = {}
    #: The last earlier entry about each of those patients, in the log that gave this ticket.
    after: list[int] = []
    #: By id, the call sign of each unit that it added or named.
    call_signs: dict[int, str] = {}
    #: By id, the first number of each funnel point that it opened.
    funnels: dict[int, int] = {}
    #: The number that it undid, as its request gave it.
    undoes: int | None = None
    #: A table, the id of a row that it first made, and the id of the row that stood for that after a restore.
    former_ids: list[tuple[str, int, int]] = []
    #: The fields of the request that may say who a patient is, each with what to send in its place.
    private: dict[str, Any] = {}
    #: Never stored or signed. Its sender would rather wait than have it recorded out of its first order.
    in_order: bool = False

    @property
    def epoch(self) -> int:
        return self.former[-1][0]

    @property
    def sequence(self) -> int:
        return self.former[-1][1] or 0

    @property
    def seen(self) -> int | None:
        return self.former[-1][2]

    @property
    def worn(self) -> dict[int, str | None]:
        """By id, the tag of every patient that it concerned or added."""
        return self.about | dict(zip(self.ids(Patient.__tablename__), self.tags, strict=True))

    def ids(self, table: str) -> list[int]:
        return spread(self.made.get(table, []))


def runs(numbers: list[int]) -> Runs:
    found: Runs = []
    for number in numbers:
        if found and found[-1][1] == number - 1:
            found[-1] = found[-1][0], number
        else:
            found.append((number, number))
    return found


def spread(found: Runs) -> list[int]:
    return [number for first, last in found for number in range(first, last + 1)]


def issue(act: Action, route: str, body: Input, former: list[Former], **more: Any) -> None:
    """Puts a ticket on the action's log entry. Call it when the service has finished."""
    if act.entry is None or act.recorder is None or act.entry.action.startswith(NOT_RESENT):
        return
    added = act.recorder.added()
    made: dict[str, list[int]] = defaultdict(list)
    for row in added:
        made[row.__tablename__].append(row.id)
    patients = [each for each in added if isinstance(each, Patient)]
    others = [each for each in act.mentioned if each not in patients][:MOST_NOTED]
    may_see_tags = act.can(Can.TRIAGE) or act.can(Can.RECEIVE)
    units = [each for each in (*added, _unit_named(act, body)) if isinstance(each, Unit)]
    undoes = _UNDO.search(route)
    ticket = Ticket(
        route=route,
        opened_at=epochs.known_opening(act.incident),
        former=[*former, (act.incident.epoch, act.incident.sequence + 1, act.seen)],
        device=act.caller.device,
        author=act.caller.name,
        role=act.role,
        at=act.at - act.incident.opened_at,
        placed_at=act.placed_at - act.incident.opened_at,
        made={table: runs(ids) for table, ids in made.items()},
        numbers=runs([each.number for each in patients]),
        tags=[each.tag for each in patients],
        about={each.id: each.tag if may_see_tags else None for each in others},
        after=_last_entries_about(act, act.mentioned[:MOST_NOTED] if act.remarks else others),
        call_signs={each.id: each.call_sign for each in units},
        funnels={
            each.id: each.first_number for each in added if isinstance(each, Area) and each.first_number
        },
        undoes=int(undoes[1]) if undoes else None,
        private=_private(act, body),
    )
    act.entry.ticket = ticket.model_copy(update=more).model_dump(mode="json", exclude_defaults=True)


def _last_entries_about(act: Action, patients: list[Patient]) -> list[int]:
    ids = {"ids": [each.id for each in patients]}
    return sorted(set(act.session.connection().scalars(_LAST_ABOUT, ids))) if patients else []


def _unit_named(act: Action, body: Input) -> Unit | None:
    unit_id = getattr(body, "unit_id", None)
    return act.session.get(Unit, unit_id) if unit_id else None


def _private(act: Action, body: Input) -> dict[str, Any]:
    """The fields that erasure would empty. None means that the field can be left out."""
    tables = {table for table, _ in (act.recorder.keys() if act.recorder else ())}
    tables.discard(Patient.__tablename__)
    # An area's name is a label, even when changing it moves patients.
    personal = act.mentioned and not isinstance(body, AreaIn | AreaEdit)
    about_patient = set(redaction.COLUMNS[Patient.__tablename__]) if personal else set()
    free_text = {*REASONS, *(name for table in tables for name in redaction.COLUMNS.get(table, ()))}
    private: dict[str, Any] = {}
    for name, value in body.sent().items():
        if value and name in about_patient | free_text:
            optional = name in about_patient and not type(body).model_fields[name].is_required()
            blank = redaction.LEFT_OUT if isinstance(value, str) else type(value)()
            private[name] = None if optional else blank
    return private


def headers_for(keyring: Keyring, entry: LogEntry) -> dict[str, str]:
    """What a device keeps with its request."""
    if entry.ticket is None:
        return {}
    text = base64.urlsafe_b64encode(zlib.compress(to_json(entry.ticket))).decode()
    private = quote(to_json(entry.ticket.get("private", {})))
    return {HEADER: f"{text}.{keyring.signature(text)}", "MCI-Private": private}


def verified(keyring: Keyring, sealed: str) -> Ticket | None:
    text, _, signature = sealed.partition(".")
    if not hmac.compare_digest(signature.encode(), keyring.signature(text).encode()):
        return None
    return Ticket.model_validate_json(zlib.decompress(base64.urlsafe_b64decode(text)))


def unseal(keyring: Keyring, sealed: str, route: str, *, in_order: bool = False) -> Ticket:
    ticket = verified(keyring, sealed)
    if ticket is None:
        raise Invalid(HEADER, "This ticket is damaged, or was given by a server with another key.")
    if ticket.route != route:
        raise Invalid(HEADER, "This ticket was given for a different request.")
    return ticket.model_copy(update={"in_order": in_order})
