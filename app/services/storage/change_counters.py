"""Cheap questions that tell whether anything has changed, in this process or another."""

from dataclasses import dataclass

from sqlalchemy import bindparam, func, select
from sqlalchemy.orm import Session

from app.models import Account, ApiToken, Incident, Invitation, SignIn

_SEQUENCES = select(Incident.id, Incident.sequence)
_OPEN = select(Incident.id).where(Incident.closed_at.is_(None))
_ACCESS = select(
    *(
        select(each).scalar_subquery()
        for each in (
            func.count(Invitation.revoked_at),
            func.count(ApiToken.revoked_at),
            func.count(Account.id).filter(Account.disabled),
            func.count(SignIn.id),
            func.max(SignIn.id),
            func.count(SignIn.id).filter(SignIn.id <= bindparam("known")),
        )
    )
)


@dataclass(frozen=True)
class Access:
    shut_out: tuple[int, ...]
    sign_ins: int
    last_sign_in: int
    #: Someone has been shut out or has signed out since the last look.
    narrowed: bool


def sequences(session: Session) -> dict[int, int]:
    return {row.id: row.sequence for row in session.connection().execute(_SEQUENCES)}


def open_ids(session: Session) -> list[int]:
    return list(session.connection().scalars(_OPEN))


def access(session: Session, before: Access | None) -> Access:
    known = {"known": before.last_sign_in if before else 0}
    *shut_out, sign_ins, last, remaining = session.connection().execute(_ACCESS, known).one()
    narrowed = before is None or (tuple(shut_out), remaining) != (before.shut_out, before.sign_ins)
    return Access(tuple(shut_out), sign_ins, last or 0, narrowed)


def access_stamp(session: Session) -> tuple[object, ...]:
    """Differs after a revocation, a sign-out or the disabling of an account."""
    now = access(session, None)
    return *now.shut_out, now.sign_ins
