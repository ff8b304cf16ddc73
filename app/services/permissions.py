"""Who a caller is, and what each role may do."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum
from functools import cache

from app.services.errors import Forbidden, NotFound
from app.vocabulary import ROLES, SOLO, AccountKind, InvitedRole, Role

#: A superior can do the work of everyone below, so that one person can hold several boards.
COVERS: dict[Role, tuple[Role, ...]] = {
    **{role: (role,) for role in ROLES},
    "command": ROLES,
    "medical": ("medical", "triage", "treatment", "transportation", "staging"),
}
ACCOUNT_ROLES: dict[AccountKind, Role] = {
    "administrator": "command",
    "staff": "command",
    "dispatcher": "dispatch",
}


class Can(Enum):
    """A permission within an incident: its wording in a refusal, and the roles that have it."""

    #: What any device needs to keep its clock and its outbox right, and to undo its own entries.
    CONNECT = ("use this incident", (*ROLES, "crew"))
    CREW = ("do a crew's work", ("crew",))
    #: Reunification has it too, so it must open nothing about a patient, nor any count by colour.
    FOLLOW = ("follow this incident", ROLES)
    SEE_COUNTS = ("see the counts", tuple(role for role in ROLES if role != "reunification"))
    REUNITE = ("do Reunification's work", ("reunification",))
    COMMAND = ("do Command's work", ("command",))
    DIRECT = ("do the Medical Branch Director's work", ("medical",))
    ON_SCENE = ("see or change the scene", ("triage", "treatment", "transportation", "staging"))
    REQUEST = ("request units", ("triage", "treatment", "transportation", "staging"))
    CALL_UP = ("call units up", ("transportation", "staging"))
    SEE_REQUESTS = ("see requests", ("triage", "treatment", "transportation", "staging", "dispatch"))
    DISPATCH = ("do Dispatch's work", ("dispatch",))
    MANAGE_UNITS = ("manage units", ("transportation", "staging", "dispatch"))
    TRIAGE = ("see or triage patients", ("triage", "treatment", "transportation"))
    SEE_NAMES = ("see patients' names", ("treatment", "transportation"))
    TREAT = ("do Treatment's work", ("treatment",))
    RELEASE = ("release a patient", ("treatment", "transportation"))
    TRANSPORT = ("do Transportation's work", ("transportation",))
    CONTROL = ("do hospital control's work", ("control",))
    PLACE = ("see hospitals and loads, or give destinations", ("transportation", "control"))
    RECEIVE = ("report for a hospital or confirm arrivals", ("transportation", "control", "hospital"))
    #: Without `COMMAND`, for hospitals only.
    INVITE = ("make invitations", ("control",))
    #: `invitations.in_sight` says which invitations.
    GIVE_CODES = ("give out invitations", ("control", "transportation", "staging"))
    SEE_LOG = ("see the timeline", ("treatment", "transportation"))
    UNDO_ANY = ("undo someone else's entry", ("medical",))

    def __init__(self, wording: str, roles: tuple[InvitedRole, ...]) -> None:
        self.wording = wording
        self.roles = roles


@cache
def _covered(invited: frozenset[Role], kind: AccountKind | None) -> tuple[Role, ...]:
    held = {*invited, *([ACCOUNT_ROLES[kind]] if kind else [])}
    return tuple(role for role in ROLES if any(role in COVERS[each] for each in held))


@dataclass(frozen=True)
class Caller:
    #: One browser or one token. It tells two phones apart and scopes idempotency keys.
    device: str
    #: The call sign, or failing that the name of the account, token or invitation.
    name: str
    kind: AccountKind | None = None
    account_id: int | None = None
    sign_in_id: int | None = None
    invited: Mapping[int, frozenset[Role]] = field(default_factory=dict)
    #: The incident and hospital of each `hospital` invitation held.
    hospitals: frozenset[tuple[int, int]] = frozenset()
    #: The incident and unit of each `crew` invitation held, ending with the one that was used last.
    units: tuple[tuple[int, int], ...] = ()

    def roles(self, incident_id: int) -> tuple[Role, ...]:
        """Every role of the incident's own that this caller can work in, most senior first."""
        return _covered(frozenset(self.invited.get(incident_id, ())), self.kind)

    def boards(self, incident_id: int) -> tuple[InvitedRole, ...]:
        """The roles, and then `crew`, which no superior covers."""
        roles = self.roles(incident_id)
        return (*roles, "crew") if self.units and self.own_unit(incident_id) else roles

    def can(self, permission: Can, incident_id: int) -> bool:
        return not set(permission.roles).isdisjoint(self.boards(incident_id))

    def require(self, permission: Can, incident_id: int) -> None:
        if not self.boards(incident_id):
            raise NotFound("There is no such incident, or you have not been invited to it.")
        if not self.can(permission, incident_id):
            raise Forbidden(f"Your role cannot {permission.wording}. Ask Command for an invitation.")

    def require_board(self, board: str, incident_id: int) -> None:
        self.require(Can.CONNECT, incident_id)
        if ("command" if board == SOLO else board) not in self.boards(incident_id):
            raise Forbidden(f"Your role cannot work the {board} board. Ask Command for an invitation.")

    def speaks_for(self, hospital_id: int | None, incident_id: int) -> bool:
        return (incident_id, hospital_id) in self.hospitals or self.can(Can.PLACE, incident_id)

    def own_hospital(self, incident_id: int) -> int | None:
        return min(
            (hospital for incident, hospital in self.hospitals if incident == incident_id), default=None
        )

    def own_units(self, incident_id: int) -> list[int]:
        return [unit for incident, unit in self.units if incident == incident_id]

    def own_unit(self, incident_id: int) -> int | None:
        """A phone that has moved to another unit shows that one, and can still send the first's entries."""
        return next(reversed(self.own_units(incident_id)), None)

    def require_hospital(self, hospital_id: int | None, incident_id: int) -> None:
        self.require(Can.RECEIVE, incident_id)
        if not self.speaks_for(hospital_id, incident_id):
            raise Forbidden("Your invitation is for your own hospital and its patients only.")

    def require_account(self, *kinds: AccountKind) -> None:
        if self.kind not in kinds:
            raise Forbidden(f"This needs an account of one of these kinds: {', '.join(kinds)}.")
