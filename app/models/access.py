"""Who may come in. Every secret is stored as a hash."""

from datetime import datetime
from typing import Any

from sqlalchemy import JSON, ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from app.models.base import Base, IncidentRow, Row
from app.vocabulary import AccountKind, InvitedRole


class Account(Row):
    __tablename__ = "accounts"

    username: Mapped[str]
    username_key: Mapped[str] = mapped_column(unique=True)
    password_hash: Mapped[str]
    kind: Mapped[AccountKind]
    disabled: Mapped[bool] = mapped_column(default=False)


class ApiToken(Row):
    __tablename__ = "api_tokens"

    name: Mapped[str]
    kind: Mapped[AccountKind]
    secret_hash: Mapped[str] = mapped_column(unique=True)
    created_at: Mapped[datetime]
    revoked_at: Mapped[datetime | None]


class SetupLink(Base):
    """The first run's link, good until an administrator exists."""

    __tablename__ = "setup_links"

    secret_hash: Mapped[str] = mapped_column(primary_key=True)


class Invitation(IncidentRow):
    __tablename__ = "invitations"

    role: Mapped[InvitedRole]
    #: The one hospital that a `hospital` invitation speaks for.
    hospital_id: Mapped[int | None] = mapped_column(ForeignKey("hospitals.id"))
    #: The unit that a `crew` invitation speaks for. It is no foreign key, so a check-in can still be undone.
    unit_id: Mapped[int | None]
    label: Mapped[str | None]
    #: With the server's key, this gives the link and the code again. Alone it gives nothing.
    seed: Mapped[str]
    token_hash: Mapped[str] = mapped_column(unique=True)
    code_hash: Mapped[str] = mapped_column(unique=True)
    created_at: Mapped[datetime]
    revoked_at: Mapped[datetime | None]


class SignIn(Row):
    """One browser. It may hold an account, any number of invitations, or both."""

    __tablename__ = "sign_ins"

    secret_hash: Mapped[str] = mapped_column(unique=True)
    account_id: Mapped[int | None] = mapped_column(ForeignKey("accounts.id"))
    call_sign: Mapped[str | None]
    expires_at: Mapped[datetime]


class Admission(Base):
    """A browser has used an invitation."""

    __tablename__ = "admissions"

    sign_in_id: Mapped[int] = mapped_column(ForeignKey("sign_ins.id", ondelete="CASCADE"), primary_key=True)
    invitation_id: Mapped[int] = mapped_column(ForeignKey("invitations.id"), primary_key=True)
    #: Highest for the invitation that this browser used last.
    turn: Mapped[int] = mapped_column(default=0, server_default="0")


class Receipt(Base):
    """The answer given to a write, kept under its idempotency key."""

    __tablename__ = "receipts"

    key_hash: Mapped[str] = mapped_column(primary_key=True)
    request_hash: Mapped[str]
    body: Mapped[Any] = mapped_column(JSON, nullable=False)
    entry_id: Mapped[int | None] = mapped_column(ForeignKey("log_entries.id"))
    #: The incident that it was written in, and the roles of the caller who was given this answer.
    #: Both are None outside an incident, and for an answer that the first release stored.
    written_in: Mapped[int | None]
    sight: Mapped[str | None]
    created_at: Mapped[datetime]
