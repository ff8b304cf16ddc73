"""Cheap questions that tell whether anything has changed, in this process or another."""

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.models import Account, ApiToken, Incident, Invitation, SignIn


def sequences(session: Session) -> dict[int, int]:
    return {row.id: row.sequence for row in session.execute(select(Incident.id, Incident.sequence))}


def access_stamp(session: Session) -> tuple[object, ...]:
    """Differs after a revocation, a sign-out or the disabling of an account."""
    counts = (
        func.count(Invitation.revoked_at),
        func.count(ApiToken.revoked_at),
        func.count(SignIn.id),
        func.count(Account.id).filter(Account.disabled),
    )
    return tuple(session.execute(select(*(select(each).scalar_subquery() for each in counts))).one())
