"""Accounts, tokens and invitations."""

from datetime import datetime
from typing import Annotated

from pydantic import Field

from app.schemas.fields import Flag, Id, Input, Maybe, Output, Printable, ShortLine, Word
from app.vocabulary import AccountKind, InvitedRole

SHORTEST_PASSWORD = 10

Password = Annotated[str, Field(min_length=SHORTEST_PASSWORD, max_length=200), Printable]


class AccountIn(Input):
    username: Word
    password: Password = Field(repr=False)
    kind: AccountKind = "staff"


class AccountEdit(Input):
    password: Password | None = Field(None, repr=False)
    kind: AccountKind | None = None
    disabled: Flag | None = None


class PasswordChange(Input):
    current_password: Annotated[str, Field(max_length=200, repr=False), Printable]
    password: Password = Field(repr=False)


class AccountOut(Output):
    id: int
    username: str
    kind: AccountKind
    disabled: bool


class TokenIn(Input):
    name: Word
    kind: AccountKind = "staff"


class TokenOut(Output):
    id: int
    name: str
    kind: AccountKind
    created_at: datetime
    revoked_at: datetime | None


class NewToken(TokenOut):
    token: str


class CallSignIn(Input):
    call_sign: ShortLine


class CallerOut(Output):
    name: str
    kind: AccountKind | None
    roles: dict[int, list[InvitedRole]] = Field(description="Roles held by invitation, by incident.")


class InvitationIn(Input):
    role: InvitedRole
    hospital_id: Id | None = Field(None, description="Required for the `hospital` role, and for no other.")
    label: Maybe[ShortLine] = Field(None, description="The call sign that those who join start with.")
    unit_id: Id | None = Field(None, description="Required for the `crew` role, and for no other.")


class InvitationOut(Output):
    id: int
    role: InvitedRole
    hospital_id: int | None
    label: str | None
    created_at: datetime
    revoked_at: datetime | None
    unit_id: int | None = None


class OpenInvitation(InvitationOut):
    url: str = Field(description="Signs a browser in and opens its board.")
    scan_url: str = Field(description="What its QR code holds: the same, but it first asks for a call sign.")
    code: str
    token: str


class AddressOut(Output):
    url: str
    host: str
    kind: str = Field(
        description="Such as `Hotspot`, `Wi-Fi`, `Ethernet` or `VPN`, judged by name and range."
    )
    interface: str


class NetworkOut(Output):
    url: str = Field(description="The address that invitations carry.")
    problem: str | None = Field(description="Why phones cannot reach it, and what to do.")
    addresses: list[AddressOut] = Field(description="All that are served, the likeliest first.")
    fingerprint: str | None = Field(
        description="SHA-256 of the local certificate authority, if one is in use."
    )
