"""What every route is given: the server's parts, and the caller."""

from dataclasses import dataclass
from typing import Annotated

from fastapi import Depends, Path
from fastapi.requests import HTTPConnection

from app.database import Database
from app.live.hub import Hub
from app.routes.throttle import Throttle
from app.schemas.fields import MAX_ID
from app.services.permissions import Caller
from app.services.secrets import Keyring
from app.services.sign_ins import Credentials, identify

COOKIE = "mci_session"

PathId = Annotated[int, Path(ge=1, le=MAX_ID)]


@dataclass(frozen=True)
class Parts:
    database: Database
    hub: Hub
    keyring: Keyring
    throttle: Throttle


async def parts_of(connection: HTTPConnection) -> Parts:
    parts: Parts = connection.app.state.parts
    return parts


Server = Annotated[Parts, Depends(parts_of)]


def credentials_of(connection: HTTPConnection) -> Credentials:
    scheme, _, token = connection.headers.get("authorization", "").partition(" ")
    return Credentials(token.strip() if scheme.lower() == "bearer" else None, connection.cookies.get(COOKIE))


def current_caller(connection: HTTPConnection, server: Server) -> Caller:
    with server.database.read() as session:
        return identify(session, credentials_of(connection))


CurrentCaller = Annotated[Caller, Depends(current_caller)]
