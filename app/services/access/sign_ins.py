"""Turning a cookie or a token into a caller, and signing browsers in and out."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import Any

from sqlalchemy import Connection, and_, bindparam, delete, exists, func, or_, select
from sqlalchemy.orm import Session

from app import clock
from app.models import Account, Admission, ApiToken, Incident, Invitation, SignIn
from app.services.access import invitations
from app.services.errors import Forbidden, NotSignedIn
from app.services.permissions import Caller
from app.services.secrets import digest, new_secret
from app.vocabulary import Role

#: It is stretched until the end of any incident that was running, so no wrong clock signs anyone out of one.
LIFETIME = timedelta(days=30)
#: The most that browsers allow. The server decides when a sign-in ends, because a phone's clock may jump.
COOKIE_LIFETIME = timedelta(days=400)


@dataclass(frozen=True)
class Credentials:
    bearer: str | None = None
    cookie: str | None = None


# These queries run on every request. For speed they are built once, and return plain rows.
_TOKEN = select(ApiToken.id, ApiToken.name, ApiToken.kind).where(
    ApiToken.secret_hash == bindparam("hash"), ApiToken.revoked_at.is_(None)
)
_CLOSED_AT = func.coalesce(Incident.really_closed_at, Incident.closed_at)
_RUNNING = or_(_CLOSED_AT.is_(None), bindparam("since") < _CLOSED_AT)
_JOINED = select(Invitation.incident_id).join(Admission).where(Admission.sign_in_id == SignIn.id)
_MID_INCIDENT = exists().where(
    _RUNNING, or_(Incident.opened_at < SignIn.expires_at, Incident.id.in_(_JOINED.correlate(SignIn)))
)
_CURRENT = and_(
    SignIn.secret_hash == bindparam("hash"),
    or_(SignIn.expires_at > bindparam("now"), _MID_INCIDENT.correlate(SignIn)),
)
_BROWSER = (
    select(SignIn.id, SignIn.call_sign, Account.id.label("account_id"), Account.username, Account.kind)
    .outerjoin(Account, and_(Account.id == SignIn.account_id, ~Account.disabled))
    .where(_CURRENT)
)
_IN_FORCE = (
    select(Invitation.id, Invitation.incident_id, Invitation.role, Invitation.hospital_id, Invitation.label)
    .add_columns(Invitation.unit_id)
    .join(Incident)
    .where(Invitation.revoked_at.is_(None), _RUNNING)
)
_INVITATION = _IN_FORCE.where(Invitation.token_hash == bindparam("hash"))
_ADMITTED = (
    _IN_FORCE.join(Admission, Admission.invitation_id == Invitation.id)
    .where(Admission.sign_in_id == bindparam("sign_in_id"))
    .order_by(Admission.turn, Invitation.id)
)


def identify(session: Session, credentials: Credentials) -> Caller:
    caller = None
    if credentials.bearer is not None:
        caller = _caller_from_token(session.connection(), credentials.bearer)
    elif credentials.cookie:
        caller = _caller_from_cookie(session.connection(), credentials.cookie)
    if caller is None:
        raise NotSignedIn("Sign in, join with an invitation, or send a valid token.")
    return caller


def _query_values(secret: str) -> dict[str, Any]:
    now = clock.now()
    return {"hash": digest(secret), "now": now, "since": now - invitations.AFTER_CLOSING}


def _find(session: Session, cookie: str | None) -> SignIn | None:
    return session.scalar(select(SignIn).where(_CURRENT), _query_values(cookie)) if cookie else None


def _name(invitation: Any) -> str:
    return str(invitation.label or invitation.role.capitalize())


def _caller_from_token(connection: Connection, secret: str) -> Caller | None:
    values = _query_values(secret)
    if token := connection.execute(_TOKEN, values).first():
        return Caller(f"token:{token.id}", token.name, token.kind)
    if invitation := connection.execute(_INVITATION, values).first():
        return _with_invitations(Caller(f"invitation:{invitation.id}", _name(invitation)), [invitation])
    return None


def _caller_from_cookie(connection: Connection, cookie: str) -> Caller | None:
    values = _query_values(cookie)
    sign_in = connection.execute(_BROWSER, values).first()
    if sign_in is None:
        return None
    held = connection.execute(_ADMITTED, values | {"sign_in_id": sign_in.id}).all()
    if sign_in.account_id is None and not held:
        return None
    caller = Caller(
        device=f"browser:{sign_in.id}",
        name=sign_in.call_sign or sign_in.username or _name(held[-1]),
        kind=sign_in.kind,
        account_id=sign_in.account_id,
        sign_in_id=sign_in.id,
    )
    return _with_invitations(caller, held)


def _with_invitations(caller: Caller, held: Sequence[Any]) -> Caller:
    invited: dict[int, frozenset[Role]] = {each.incident_id: frozenset() for each in held}
    for invitation in held:
        if invitation.role != "crew":
            invited[invitation.incident_id] |= {invitation.role}
    hospitals = frozenset((each.incident_id, each.hospital_id) for each in held if each.hospital_id)
    units = tuple((each.incident_id, each.unit_id) for each in held if each.unit_id)
    return replace(caller, invited=invited, hospitals=hospitals, units=units)


def _renew(session: Session, cookie: str | None) -> tuple[SignIn, str]:
    """Gives the browser a new secret, and keeps its account and invitations.

    If someone planted the old cookie in this browser, their copy of it stops working.
    """
    sign_in, secret = _find(session, cookie) or SignIn(), new_secret()
    sign_in.secret_hash, sign_in.expires_at = digest(secret), clock.now() + LIFETIME
    session.add(sign_in)
    session.flush()
    return sign_in, secret


def sign_in_account(session: Session, *, cookie: str | None, account_id: int) -> str:
    """Gives the new cookie."""
    sign_in, secret = _renew(session, cookie)
    if sign_in.account_id != account_id:
        sign_in.account_id, sign_in.call_sign = account_id, None
    return secret


def join(
    session: Session, *, cookie: str | None, invitation: Invitation, call_sign: str | None = None
) -> str:
    """Gives the new cookie."""
    sign_in, secret = _renew(session, cookie)
    sign_in.call_sign = call_sign or sign_in.call_sign
    last = session.scalar(select(func.max(Admission.turn)).where(Admission.sign_in_id == sign_in.id))
    session.merge(Admission(sign_in_id=sign_in.id, invitation_id=invitation.id, turn=(last or 0) + 1))
    return secret


def has_name(session: Session, *, cookie: str | None) -> bool:
    """Whether this browser already goes by a call sign or an account's name."""
    sign_in = _find(session, cookie)
    return bool(sign_in and (sign_in.call_sign or sign_in.account_id))


def set_call_sign(session: Session, caller: Caller, *, call_sign: str) -> None:
    sign_in = session.get(SignIn, caller.sign_in_id) if caller.sign_in_id else None
    if sign_in is None:
        raise Forbidden("Only a browser has a call sign. A token goes by its name.")
    sign_in.call_sign = call_sign


def sign_out(session: Session, *, cookie: str | None) -> None:
    session.execute(delete(SignIn).where(SignIn.secret_hash == digest(cookie or "")))
