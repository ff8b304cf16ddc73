"""The caller, staff accounts and API tokens."""

from dataclasses import replace

from fastapi import APIRouter, HTTPException

from app.database import Session
from app.routes.api.scope import NOTHING, Administrator, Anyone, Scope
from app.routes.context import PathId
from app.routes.limits.guesses import TooManyGuesses
from app.schemas.access import (
    AccountEdit,
    AccountIn,
    AccountOut,
    CallerOut,
    CallSignIn,
    NewToken,
    PasswordChange,
    TokenIn,
    TokenOut,
)
from app.schemas.fields import Input
from app.services.access import accounts, sign_ins
from app.services.permissions import Caller
from app.services.secrets import new_secret
from app.vocabulary import InvitedRole

router = APIRouter(tags=["Access"])

_account = AccountOut.model_validate
_token = TokenOut.model_validate


def _caller(caller: Caller) -> CallerOut:
    roles: dict[int, list[InvitedRole]] = {key: [*sorted(held)] for key, held in caller.invited.items()}
    for incident_id in dict(caller.units):
        roles[incident_id].append("crew")
    return CallerOut(name=caller.name, kind=caller.kind, roles=roles)


def _sealed(scope: Scope, body: Input) -> Input:
    """A receipt keeps a quick hash of its request, against which a stolen database could test passwords.

    So it is given them sealed with the server's key.
    """
    passwords = {name: value for name, value in body.sent().items() if name.endswith("password") and value}
    seal = scope.server.keyring.token
    return body.model_copy(update={name: seal(f"password\n{value}") for name, value in passwords.items()})


@router.get("/me")
def get_caller(scope: Anyone) -> CallerOut:
    return _caller(scope.caller)


@router.put("/me/call-sign")
def set_call_sign(scope: Anyone, body: CallSignIn) -> CallerOut:
    def work(session: Session) -> CallerOut:
        sign_ins.set_call_sign(session, scope.caller, call_sign=body.call_sign)
        return _caller(replace(scope.caller, name=body.call_sign))

    return scope.write(body, work)


@router.put("/me/password")
def change_password(scope: Anyone, body: PasswordChange) -> AccountOut:
    def work(session: Session) -> AccountOut:
        return _account(accounts.change_password(session, scope.caller, change=body))

    try:
        with scope.server.throttle.guess(f"change {scope.caller.account_id}"):
            return scope.write(_sealed(scope, body), work)
    except TooManyGuesses as error:
        raise HTTPException(429, str(error), error.headers) from error


@router.get("/accounts")
def list_accounts(scope: Administrator) -> list[AccountOut]:
    with scope.server.database.read() as session:
        return [_account(each) for each in accounts.list_accounts(session)]


@router.post("/accounts", status_code=201)
def create_account(scope: Administrator, body: AccountIn) -> AccountOut:
    return scope.write(
        _sealed(scope, body), lambda session: _account(accounts.create_account(session, entry=body))
    )


@router.patch("/accounts/{account_id}")
def edit_account(scope: Administrator, account_id: PathId, body: AccountEdit) -> AccountOut:
    return scope.write(
        _sealed(scope, body),
        lambda session: _account(
            accounts.edit_account(session, scope.caller, account_id=account_id, edit=body)
        ),
    )


@router.get("/tokens")
def list_tokens(scope: Administrator) -> list[TokenOut]:
    with scope.server.database.read() as session:
        return [_token(each) for each in accounts.list_tokens(session)]


@router.post("/tokens", status_code=201)
def create_token(scope: Administrator, body: TokenIn) -> NewToken:
    """The token is given in this answer only."""
    # Derived from the idempotency key, so that a retry gets the same token without its being stored.
    secret = scope.server.keyring.token(f"{scope.caller.device}\n{scope.key or new_secret()}")
    made = scope.write(
        body, lambda session: _token(accounts.create_token(session, entry=body, secret=secret))
    )
    return NewToken(**_token(made).model_dump(), token=secret)


@router.post("/tokens/{token_id}/revoke")
def revoke_token(scope: Administrator, token_id: PathId, body: Input = NOTHING) -> TokenOut:
    return scope.write(body, lambda session: _token(accounts.revoke_token(session, token_id=token_id)))
