"""Turning a cookie or a token into a caller, and signing browsers in and out."""

from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import timedelta

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app import clock
from app.models import Account, Admission, ApiToken, Invitation, SignIn
from app.services import invitations
from app.services.errors import Forbidden, NotSignedIn
from app.services.permissions import Caller
from app.services.secrets import digest, new_secret
from app.vocabulary import Role

#: Far longer than any incident: nobody is asked to sign in again in the middle of one.
LIFETIME = timedelta(days=30)


@dataclass(frozen=True)
class Credentials:
    bearer: str | None = None
    cookie: str | None = None


def identify(session: Session, credentials: Credentials) -> Caller:
    if credentials.bearer is not None:
        caller = _bearer(session, credentials.bearer)
    else:
        sign_in = _find(session, credentials.cookie)
        caller = _browser(session, sign_in) if sign_in else None
    if caller is None:
        raise NotSignedIn("Sign in, join with an invitation, or send a valid token.")
    return caller


def _find(session: Session, cookie: str | None) -> SignIn | None:
    if not cookie:
        return None
    return session.scalar(
        select(SignIn).where(SignIn.secret_hash == digest(cookie), SignIn.expires_at > clock.now())
    )


def _name(invitation: Invitation) -> str:
    return invitation.label or invitation.role.capitalize()


def _bearer(session: Session, secret: str) -> Caller | None:
    query = select(ApiToken).where(ApiToken.secret_hash == digest(secret), ApiToken.revoked_at.is_(None))
    if token := session.scalar(query):
        return Caller(f"token:{token.id}", token.name, token.kind)
    if invitation := invitations.find_by_token(session, secret):
        return _holding(Caller(f"invitation:{invitation.id}", _name(invitation)), [invitation])
    return None


def _browser(session: Session, sign_in: SignIn) -> Caller | None:
    account = session.get(Account, sign_in.account_id) if sign_in.account_id else None
    account = None if account is None or account.disabled else account
    used = select(Admission.invitation_id).where(Admission.sign_in_id == sign_in.id)
    held = list(session.scalars(invitations.in_force(Invitation.id.in_(used)).order_by(Invitation.id)))
    if account is None and not held:
        return None
    caller = Caller(
        device=f"browser:{sign_in.id}",
        name=sign_in.call_sign or (account.username if account else _name(held[-1])),
        kind=account.kind if account else None,
        account_id=account.id if account else None,
        sign_in_id=sign_in.id,
    )
    return _holding(caller, held)


def _holding(caller: Caller, held: list[Invitation]) -> Caller:
    invited: dict[int, frozenset[Role]] = defaultdict(frozenset)
    for invitation in held:
        invited[invitation.incident_id] |= {invitation.role}
    hospitals = frozenset((each.incident_id, each.hospital_id) for each in held if each.hospital_id)
    return replace(caller, invited=dict(invited), hospitals=hospitals)


def _renew(session: Session, cookie: str | None) -> tuple[SignIn, str]:
    """Keeps what the browser already holds, under a new secret, so that a planted cookie gains nothing."""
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
    session.merge(Admission(sign_in_id=sign_in.id, invitation_id=invitation.id))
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
