"""Staff accounts, the first-run link and API tokens."""

from functools import cache

from argon2 import PasswordHasher
from argon2.exceptions import VerificationError
from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app import clock
from app.models import Account, ApiToken, SetupLink, SignIn
from app.rules.legible import visible
from app.schemas.access import AccountEdit, AccountIn, PasswordChange, TokenIn
from app.services.errors import Forbidden, Impossible, Invalid, NotFound
from app.services.permissions import Caller
from app.services.secrets import digest, new_secret

_hasher = PasswordHasher()


def list_accounts(session: Session) -> list[Account]:
    return list(session.scalars(select(Account).order_by(Account.username_key)))


def has_administrator(session: Session) -> bool:
    return any(each.kind == "administrator" and not each.disabled for each in list_accounts(session))


def find_account(session: Session, username: str) -> Account | None:
    as_typed = select(Account).where(Account.username_key == username.strip().casefold())
    as_seen = select(Account).where(Account.username_key == visible(username).casefold())
    return session.scalar(as_typed) or session.scalar(as_seen)


def create_account(session: Session, *, entry: AccountIn) -> Account:
    if find_account(session, entry.username):
        raise Invalid("username", f"There is already an account called {entry.username}.")
    account = Account(
        username=entry.username,
        username_key=entry.username.casefold(),
        password_hash=_hasher.hash(entry.password),
        kind=entry.kind,
    )
    session.add(account)
    session.flush()
    return account


def edit_account(session: Session, caller: Caller, *, account_id: int, edit: AccountEdit) -> Account:
    account = session.get(Account, account_id)
    if account is None:
        raise NotFound("There is no such account.")
    had_administrator = has_administrator(session)
    account.kind = edit.kind or account.kind
    account.disabled = account.disabled if edit.disabled is None else edit.disabled
    if had_administrator and not has_administrator(session):
        raise Impossible("This is the only administrator. Make another one first.")
    if edit.password:
        _set_password(session, account, edit.password, caller)
    return account


def change_password(session: Session, caller: Caller, *, change: PasswordChange) -> Account:
    account = session.get(Account, caller.account_id) if caller.account_id else None
    if account is None:
        raise Forbidden("Only someone signed in with an account has a password to change.")
    if not _matches(account.password_hash, change.current_password):
        raise Invalid("current_password", "This is not your present password.")
    _set_password(session, account, change.password, caller)
    return account


def _set_password(session: Session, account: Account, password: str, caller: Caller) -> None:
    """Also signs out the account's other browsers, in case someone else knew the old password."""
    account.password_hash = _hasher.hash(password)
    session.execute(
        delete(SignIn).where(SignIn.account_id == account.id, SignIn.id != (caller.sign_in_id or 0))
    )


def _matches(password_hash: str, password: str) -> bool:
    try:
        return _hasher.verify(password_hash, password)
    except VerificationError:
        return False


@cache
def _decoy_hash() -> str:
    return _hasher.hash(new_secret())


def check_password(session: Session, *, username: str, password: str) -> Account:
    account = find_account(session, username) if username.isprintable() else None
    # An unknown name takes as long as a wrong password, so timing does not reveal which names exist.
    matches = _matches(account.password_hash if account else _decoy_hash(), password)
    if account is None or not matches or account.disabled:
        raise Invalid("password", "That username and password do not match an account.")
    return account


def issue_setup_link(session: Session) -> str | None:
    """Replaces the secret of the first-run link. Returns None if there is already an administrator."""
    session.execute(delete(SetupLink))
    if has_administrator(session):
        return None
    secret = new_secret()
    session.add(SetupLink(secret_hash=digest(secret)))
    return secret


def check_setup_link(session: Session, secret: str) -> SetupLink:
    link = session.get(SetupLink, digest(secret))
    if link is None or has_administrator(session):
        raise NotFound("This setup link has been used or replaced. Sign in, or use the link printed last.")
    return link


def create_administrator(session: Session, *, secret: str, entry: AccountIn) -> Account:
    session.delete(check_setup_link(session, secret))
    return create_account(session, entry=entry.model_copy(update={"kind": "administrator"}))


def list_tokens(session: Session) -> list[ApiToken]:
    return list(session.scalars(select(ApiToken).order_by(ApiToken.id)))


def create_token(session: Session, *, entry: TokenIn, secret: str) -> ApiToken:
    token = ApiToken(name=entry.name, kind=entry.kind, secret_hash=digest(secret), created_at=clock.now())
    session.add(token)
    session.flush()
    return token


def revoke_token(session: Session, *, token_id: int) -> ApiToken:
    token = session.get(ApiToken, token_id)
    if token is None:
        raise NotFound("There is no such token.")
    token.revoked_at = token.revoked_at or clock.now()
    return token
