"""The only routes open to a stranger: setup, signing in, joining, the certificate and the health check."""

import re
from pathlib import Path
from typing import Annotated

from fastapi import APIRouter, Form, Request, Response
from fastapi.responses import HTMLResponse, RedirectResponse
from pydantic import ValidationError

from app.models import Invitation
from app.network import local_authority
from app.plain_messages import plain_message
from app.routes.context import COOKIE, Parts, Server, address_of, cookie_of
from app.routes.limits.guesses import TooManyGuesses
from app.routes.templating.environment import page
from app.schemas.access import AccountIn, CallSignIn
from app.services.access import accounts, invitations, sign_ins
from app.services.errors import Invalid, NotFound
from app.services.storage import change_counters

router = APIRouter()

Typed = Annotated[str, Form()]
Refusal = (Invalid, ValidationError, TooManyGuesses)


@router.get("/healthz")
def health(server: Server) -> dict[str, str]:
    with server.database.read() as session:
        change_counters.access_stamp(session)
    return {"status": "ok"}


def _enter(request: Request, cookie: str, destination: str) -> Response:
    # Only a plain path on this server: anything else could lead the user to another site.
    response = RedirectResponse(
        destination if re.fullmatch(r"(/[\w-]+)+", destination, re.ASCII) else "/", 303
    )
    response.set_cookie(
        request.app.state.parts.cookie_name,
        cookie,
        max_age=int(sign_ins.COOKIE_LIFETIME.total_seconds()),
        httponly=True,
        samesite="lax",
        secure=request.url.scheme == "https",
    )
    return response


def _again(template: str, error: Exception, field: str, **typed: str) -> HTMLResponse:
    """The same form, with what was typed and a message beside the field at fault."""
    if isinstance(error, ValidationError):
        errors = {str(each["loc"][0]): plain_message(each) for each in error.errors()}
    else:
        errors = {error.field if isinstance(error, Invalid) else field: str(error)}
    response = page(template, status=422, errors=errors, typed=typed)
    if isinstance(error, TooManyGuesses):
        response.status_code = 429
        response.headers.update(error.headers)
    return response


@router.get("/setup/{secret}")
def setup_form(server: Server, secret: str) -> HTMLResponse:
    with server.database.read() as session:
        accounts.check_setup_link(session, secret)
    return page("entrance/setup.html", errors={}, typed={})


@router.post("/setup/{secret}")
def set_up(
    request: Request, server: Server, secret: str, username: Typed = "", password: Typed = ""
) -> Response:
    try:
        with server.database.write() as session:
            accounts.check_setup_link(session, secret)
            entry = AccountIn(username=username, password=password)
            account = accounts.create_administrator(session, secret=secret, entry=entry)
            cookie = sign_ins.sign_in_account(session, cookie=cookie_of(request), account_id=account.id)
    except Refusal as error:
        return _again("entrance/setup.html", error, "username", username=username)
    return _enter(request, cookie, "/")


@router.get("/sign-in")
@router.get("/join")
def sign_in_form(server: Server, next: str = "/") -> HTMLResponse:
    return page("entrance/sign_in.html", errors={}, typed={"next": next}, site=server.site)


@router.post("/sign-in")
def sign_in(
    request: Request, server: Server, username: Typed = "", password: Typed = "", next: Typed = "/"
) -> Response:
    try:
        with server.throttle.password(address_of(request), username), server.database.read() as session:
            account_id = accounts.check_password(session, username=username, password=password).id
    except Refusal as error:
        return _again("entrance/sign_in.html", error, "password", username=username, next=next)
    with server.database.write() as session:
        cookie = sign_ins.sign_in_account(session, cookie=cookie_of(request), account_id=account_id)
    return _enter(request, cookie, next)


def _join(request: Request, server: Parts, invitation: Invitation, call_sign: str | None = None) -> Response:
    with server.database.write() as session:
        cookie = sign_ins.join(session, cookie=cookie_of(request), invitation=invitation, call_sign=call_sign)
    response = _enter(request, cookie, f"/incidents/{invitation.incident_id}/{invitation.role}")
    if invitation.hospital_id:  # The browser may hold another hospital's invitation too.
        response.headers["Location"] += f"?hospital_id={invitation.hospital_id}"
    return response


def _invitation(server: Parts, token: str) -> Invitation:
    with server.database.read() as session:
        invitation = invitations.find_by_token(session, token)
    if invitation is None:
        raise NotFound("This invitation is not valid. It may have been revoked. Ask Command for a new one.")
    return invitation


def _ask_call_sign(
    server: Parts, invitation: Invitation, typed: str | None, error: str | None = None
) -> HTMLResponse:
    return page(
        "entrance/call_sign.html",
        status=422 if error else 200,
        role=invitation.role,
        typed=typed,
        error=error,
        site=server.site,
    )


def _call_sign(typed: str) -> str | None:
    return CallSignIn(call_sign=typed).call_sign if typed.strip() else None


@router.get("/join/{token}")
def join_by_link(request: Request, server: Server, token: str, ask: str | None = None) -> Response:
    """A QR code's link ends in `?ask`. A hospital or a crew has a name already, and is not asked."""
    invitation = _invitation(server, token)
    if ask is not None and not (invitation.hospital_id or invitation.unit_id):
        with server.database.read() as session:
            if not sign_ins.has_name(session, cookie=cookie_of(request)):
                return _ask_call_sign(server, invitation, invitation.label)
    return _join(request, server, invitation)


@router.post("/join/{token}")
def join_with_call_sign(request: Request, server: Server, token: str, call_sign: Typed = "") -> Response:
    invitation = _invitation(server, token)
    try:
        name = _call_sign(call_sign)
    except ValidationError as error:
        return _ask_call_sign(server, invitation, call_sign, plain_message(error.errors()[0]))
    return _join(request, server, invitation, name)


@router.post("/join")
def join_by_code(request: Request, server: Server, code: Typed = "", call_sign: Typed = "") -> Response:
    try:
        name = _call_sign(call_sign)
        with server.throttle.code(address_of(request)), server.database.read() as session:
            invitation = invitations.find_by_code(session, code)
            if invitation is None:
                raise Invalid("code", "No invitation has this code. Check it, or ask Command for a new one.")
    except Refusal as error:
        return _again("entrance/sign_in.html", error, "code", code=code, call_sign=call_sign)
    return _join(request, server, invitation, name)


@router.post("/sign-out")
def sign_out(request: Request, server: Server) -> Response:
    with server.database.write() as session:
        sign_ins.sign_out(session, cookie=cookie_of(request))
    response = RedirectResponse("/sign-in", 303)
    for name in {COOKIE, server.cookie_name}:
        response.delete_cookie(name, secure=request.url.scheme == "https")
    return response


def _authority(server: Parts) -> Path:
    if server.site.authority is None:
        raise NotFound("This server has no local certificate, so there is nothing to install.")
    return server.site.authority


@router.get("/certificate")
def certificate_steps(server: Server) -> HTMLResponse:
    path = _authority(server)
    return page(
        "entrance/certificate.html",
        name=local_authority.common_name(path),
        fingerprint=local_authority.fingerprint(path),
    )


@router.get("/certificate/mci-command.crt")
def certificate_file(server: Server) -> Response:
    # This type is what makes an iPhone offer to install it.
    return Response(_authority(server).read_bytes(), media_type="application/x-x509-ca-cert")
