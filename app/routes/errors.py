"""Refusals as HTTP: JSON for the API, a page or the way to sign in for a browser."""

import logging
from typing import Any
from urllib.parse import urlencode

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse, RedirectResponse
from starlette.exceptions import HTTPException

from app.database import DataError, OperationalError, PoolTimeout
from app.plain_messages import plain_message
from app.routes.limits.guesses import TooManyGuesses
from app.routes.templating.environment import page
from app.services.errors import (
    AlreadyHeld,
    Forbidden,
    Impossible,
    Invalid,
    NotFound,
    NotSignedIn,
    ServiceError,
    TooEarly,
    Unwise,
)

STATUSES = {NotSignedIn: 401, Forbidden: 403, NotFound: 404, Impossible: 409, Unwise: 409, TooEarly: 425}

# None says "try again": a board keeps the entry and resends it, so a second tap would be a second patient.
DISK_FULL = "Nothing was saved, because the server's disk is full. Have some space freed on it."
DISK_FAILED = "This may not have been saved, because the server's disk is full or failing."
BUSY = "Nothing was saved, because the database is busy."
#: The link may have broken between the commit and its answer.
OUT_OF_REACH = "The server cannot reach its database, so a change may not have been saved."

logger = logging.getLogger(__name__)


def _wants_json(request: Request) -> bool:
    return request.url.path.startswith("/api/") or request.url.path in ("/healthz", "/openapi.json")


def _refusal(request: Request, status: int, message: str, **more: object) -> Response:
    if _wants_json(request):
        headers = {"WWW-Authenticate": "Bearer"} if status == 401 else None
        return JSONResponse({"detail": message, **more}, status, headers)
    if status == 401:
        path = request.url.path
        return RedirectResponse("/sign-in" + (f"?{urlencode({'next': path})}" if path != "/" else ""), 303)
    return page("refusal.html", status=status, message=message)


def _bad_input(request: Request, problems: list[dict[str, Any]]) -> Response:
    if _wants_json(request):
        return JSONResponse({"detail": problems}, 422)
    if problems[0]["loc"][0] == "path":
        return _refusal(request, 404, "There is no such page.")
    return _refusal(request, 422, "; ".join(f"{each['loc'][-1]}: {each['msg']}" for each in problems))


def _encodable(part: object) -> object:
    return part.encode(errors="replace").decode() if isinstance(part, str) else part


async def _invalid_request(request: Request, error: RequestValidationError) -> Response:
    # The input is not echoed: it may be a password, or something JSON cannot hold.
    problems = [
        {"loc": [_encodable(part) for part in each["loc"]], "msg": plain_message(each), "type": each["type"]}
        for each in error.errors()
    ]
    return _bad_input(request, problems)


async def _service_error(request: Request, error: ServiceError) -> Response:
    if isinstance(error, Invalid):
        return _bad_input(request, [{"loc": ["body", error.field], "msg": str(error), "type": "value_error"}])
    more = {"warnings": error.warnings} if isinstance(error, Unwise) else {}
    return _refusal(request, STATUSES[type(error)], str(error), **more)


async def _already_held(_request: Request, error: AlreadyHeld) -> Response:
    place = {"MCI-Epoch": str(error.epoch), "MCI-Sequence": str(error.sequence)}
    return JSONResponse({"detail": str(error)}, 208, place)


async def _http_error(request: Request, error: HTTPException) -> Response:
    if error.status_code == 400:  # A body that cannot be parsed is bad input like any other.
        return _bad_input(request, [{"loc": ["body"], "msg": error.detail, "type": "unreadable"}])
    message = "There is nothing at this address." if error.status_code == 404 else error.detail
    response = _refusal(request, error.status_code, message)
    response.headers.update(error.headers or {})
    return response


async def _too_many_guesses(request: Request, error: TooManyGuesses) -> Response:
    response = _refusal(request, 429, str(error))
    response.headers.update(error.headers)
    return response


def _storage_message(cause: BaseException | None) -> str:
    """Each driver has its own codes. A driver's words for a lost link would give away where it led."""
    code = getattr(cause, "sqlite_errorname", None) or getattr(cause, "sqlstate", None)
    if code in ("SQLITE_FULL", "53100"):
        return DISK_FULL
    if code is None or code.startswith(("08", "28", "57P")):
        return OUT_OF_REACH
    if code.startswith(("SQLITE_IOERR", "58")):
        return DISK_FAILED
    if code.startswith(("SQLITE_BUSY", "55P03")):
        return BUSY
    return f"Nothing was saved, because the database failed: {cause}"


async def _storage_error(request: Request, error: OperationalError) -> Response:
    logger.error("The database failed: %s", error.orig)
    return _refusal(request, 503, _storage_message(error.orig))


async def _no_connection_free(request: Request, _error: PoolTimeout) -> Response:
    return _refusal(request, 503, BUSY)


async def _unstorable(request: Request, _error: DataError) -> Response:
    """PostgreSQL refuses even to look for what it could not hold."""
    message = "This holds a NUL character, or a number too large for the database"
    return _bad_input(request, [{"loc": ["body"], "msg": message, "type": "value_error"}])


def install(app: FastAPI) -> None:
    app.exception_handler(RequestValidationError)(_invalid_request)
    app.exception_handler(ServiceError)(_service_error)
    app.exception_handler(AlreadyHeld)(_already_held)
    app.exception_handler(HTTPException)(_http_error)
    app.exception_handler(TooManyGuesses)(_too_many_guesses)
    app.exception_handler(OperationalError)(_storage_error)
    app.exception_handler(PoolTimeout)(_no_connection_free)
    app.exception_handler(DataError)(_unstorable)
