"""Invitations to one incident in one role."""

from datetime import timedelta

from sqlalchemy import ColumnElement, Select, func, or_, select
from sqlalchemy.orm import Session

from app import clock
from app.models import Incident, Invitation, Unit
from app.schemas.access import InvitationIn, InvitationOut, OpenInvitation
from app.services.action import Action
from app.services.errors import Forbidden, Impossible, Invalid
from app.services.permissions import Caller, Can
from app.services.secrets import Keyring, digest, new_secret, plain_code
from app.services.state.picture import Picture
from app.services.transport import loads, vehicles
from app.services.wording import plural
from app.vocabulary import ROLES, InvitedRole

#: Invitations still work this long after closing, so that a phone that had no signal can send its entries.
AFTER_CLOSING = timedelta(hours=72)
#: Who handles a role's invitations, where that is not Command alone.
HANDLED_BY = {"hospital": Can.INVITE, "crew": Can.CALL_UP}


def in_sight(caller: Caller, incident_id: int, role: str) -> bool:
    """Whether the caller handles this role's invitations."""
    return caller.can(HANDLED_BY.get(role, Can.COMMAND), incident_id)


def require_sight(caller: Caller, incident_id: int, role: str) -> None:
    if not in_sight(caller, incident_id, role):
        raise Forbidden(
            "Only Command handles this invitation. Control also handles hospitals', "
            "and Transportation and Staging handle crews'."
        )


def _unit(act: Action, entry: InvitationIn) -> Unit | None:
    if (entry.role == "crew") != (entry.unit_id is not None):
        raise Invalid("unit_id", "Name a unit for the crew role, and for no other.")
    return vehicles.carrier(act, entry.unit_id) if entry.unit_id else None


def invite(act: Action, keyring: Keyring, *, entry: InvitationIn) -> Invitation:
    require_sight(act.caller, act.incident.id, entry.role)
    if (entry.role == "hospital") != (entry.hospital_id is not None):
        raise Invalid("hospital_id", "Name a hospital for the hospital role, and for no other.")
    hospital = loads.destination(act, entry.hospital_id) if entry.hospital_id else None
    unit, seed = _unit(act, entry), new_secret()
    invitation = Invitation(
        role=entry.role,
        hospital_id=entry.hospital_id,
        unit_id=unit.id if unit else None,
        label=entry.label or (hospital.name if hospital else unit.call_sign if unit else None),
        seed=seed,
        token_hash=digest(keyring.token(seed)),
        code_hash=digest(plain_code(keyring.code(seed))),
        created_at=act.at,
    )
    act.record("invitation.made", f"Invitation made for {title(invitation)}", undoable=False)
    return act.add(invitation)


def sheet(picture: Picture, keyring: Keyring) -> dict[tuple[InvitedRole, int | None], Invitation | None]:
    """A place for each role and each hospital on the board, with its invitation if it has one to print.

    An invitation with a call sign was made for one crew, so it is left off the sheet.
    """
    places: dict[tuple[InvitedRole, int | None], Invitation | None] = {
        **{(role, None): None for role in ROLES if role != "hospital"},
        **{("hospital", hospital_id): None for hospital_id in picture.hospitals},
    }
    for each in picture.invitations:
        place = (each.role, each.hospital_id)
        shared = each.hospital_id or not each.label
        if place in places and shared and not each.revoked_at and _made_here(each, keyring):
            places[place] = places[place] or each
    return places


def complete_sheet(act: Action, keyring: Keyring) -> list[Invitation]:
    places = sheet(act.picture(), keyring)
    whole = [
        found or invite(act, keyring, entry=InvitationIn(role=role, hospital_id=hospital_id))
        for (role, hospital_id), found in places.items()
    ]
    if missing := sum(found is None for found in places.values()):
        act.record("invitation.made", f"{plural(missing, 'invitation')} made for the sheet", undoable=False)
    return whole


def _made_here(invitation: Invitation, keyring: Keyring) -> bool:
    return digest(keyring.token(invitation.seed)) == invitation.token_hash


def title(invitation: Invitation) -> str:
    role = invitation.role.capitalize()
    return f"{invitation.label} ({role})" if invitation.label else role


def revoke(act: Action, *, invitation: Invitation) -> Invitation:
    invitation.revoked_at = invitation.revoked_at or act.at
    act.record("invitation.revoked", f"Invitation for {title(invitation)} revoked", undoable=False)
    return invitation


def opened(invitation: Invitation, keyring: Keyring, *, base_url: str) -> OpenInvitation:
    """The invitation with its link, token and short code."""
    if not _made_here(invitation, keyring):
        raise Impossible("This invitation was made on another server. It works, but cannot be shown here.")
    token = keyring.token(invitation.seed)
    return OpenInvitation(
        **InvitationOut.model_validate(invitation).model_dump(),
        url=f"{base_url}join/{token}",
        scan_url=f"{base_url}join/{token}?ask",
        code=keyring.code(invitation.seed),
        token=token,
    )


def in_force(*conditions: ColumnElement[bool]) -> Select[Invitation]:
    closed_at = func.coalesce(Incident.really_closed_at, Incident.closed_at)
    recent = or_(closed_at.is_(None), closed_at > clock.now() - AFTER_CLOSING)
    return select(Invitation).join(Incident).where(Invitation.revoked_at.is_(None), recent, *conditions)


def find_by_token(session: Session, token: str) -> Invitation | None:
    return session.scalar(in_force(Invitation.token_hash == digest(token)))


def find_by_code(session: Session, typed: str) -> Invitation | None:
    return session.scalar(in_force(Invitation.code_hash == digest(plain_code(typed))))
