"""What every route is given: the server's parts, and the caller."""

from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from ipaddress import IPv6Address, IPv6Network
from typing import Annotated

from fastapi import Depends, Path
from fastapi.requests import HTTPConnection

from app.database import Database
from app.live.hub import Hub
from app.network.site import Reach, Site
from app.routes.limits.guesses import Throttle
from app.schemas.fields import MAX_ID
from app.services.access.sign_ins import Credentials, identify
from app.services.permissions import Caller
from app.services.secrets import Keyring

COOKIE = "mci_session"
#: Plain HTTP may not overwrite a secure cookie. Under one name, a phone that had joined with `--tls` could
#: not join the same address without it.
TLS_COOKIE = "__Host-mci_session"
#: Where a request's scope holds its device, once the caller is known.
DEVICE = "mci.device"

PathId = Annotated[int, Path(ge=1, le=MAX_ID)]


@dataclass(frozen=True)
class Parts:
    database: Database
    hub: Hub
    keyring: Keyring
    throttle: Throttle
    site: Site = field(default_factory=Site)

    @property
    def cookie_name(self) -> str:
        return TLS_COOKIE if self.site.certificate else COOKIE


async def parts_of(connection: HTTPConnection) -> Parts:
    parts: Parts = connection.app.state.parts
    return parts


Server = Annotated[Parts, Depends(parts_of)]


def reach_of(connection: HTTPConnection) -> Reach:
    """Where to send a phone. `?address=` picks among this machine's addresses."""
    site: Site = connection.app.state.parts.site
    return site.reach(str(connection.base_url), connection.query_params.get("address"))


def address_of(connection: HTTPConnection) -> str:
    """What limits are counted against."""
    return _network(connection.client.host) if connection.client else ""


@lru_cache(maxsize=1024)
def _network(host: str) -> str:
    """One machine can take any address in its IPv6 network, so they count as one."""
    with suppress(ValueError):
        address = IPv6Address(host)
        return str(address.ipv4_mapped or IPv6Network((int(address), 64), strict=False))
    return host


def cookie_of(connection: HTTPConnection) -> str | None:
    return connection.cookies.get(connection.app.state.parts.cookie_name) or connection.cookies.get(COOKIE)


def credentials_of(connection: HTTPConnection) -> Credentials:
    scheme, _, token = connection.headers.get("authorization", "").partition(" ")
    return Credentials(token.strip() if scheme.lower() == "bearer" else None, cookie_of(connection))


def current_caller(connection: HTTPConnection, server: Server) -> Caller:
    with server.database.read() as session:
        caller = identify(session, credentials_of(connection))
    connection.scope[DEVICE] = caller.device
    return caller


CurrentCaller = Annotated[Caller, Depends(current_caller)]
