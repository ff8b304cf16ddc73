"""Putting the application together, and serving it."""

import gc
import os
import socket
import sys
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import replace
from functools import partial
from importlib.metadata import version
from typing import Any

import uvicorn
from fastapi import FastAPI
from fastapi.routing import iter_route_contexts
from uvicorn.supervisors import Multiprocess

from app.database import Database
from app.live.hub import Hub
from app.network.certificate_renewal import renewing_context
from app.network.proxy import Forwarded
from app.network.site import Site
from app.routes import api, errors, log_redaction, pages
from app.routes.compression.messages import CompressingSockets
from app.routes.compression.responses import Compression
from app.routes.context import Parts
from app.routes.limits.guesses import Throttle
from app.routes.middleware import BrowserGuard
from app.routes.static_files import edition
from app.routes.static_files.serving import static_files
from app.services.secrets import Keyring
from app.settings import Settings

MAX_BODY_BYTES = 1024 * 1024

DESCRIPTION = """Send `Authorization: Bearer TOKEN`, with a token from `mci token create` or an invitation.
A write repeated with the same `Idempotency-Key` changes nothing and answers the same.
The websocket `/api/v1/incidents/{id}/live` sends `{"sequence": N}` on connecting and after changes."""


def create_app(settings: Settings | None = None, site: Site | None = None) -> FastAPI:
    """The database must already be migrated."""
    settings = settings or Settings()
    database = Database(settings)
    hub, keyring, site = Hub(database), Keyring(settings.data_dir), site or Site()
    site = replace(site, public_url=site.public_url or settings.public_url)

    @asynccontextmanager
    async def lifespan(_app: FastAPI) -> AsyncIterator[None]:
        async with hub.running():
            with database.listening(keyring.token("key mark")):
                yield
        database.close()

    app = FastAPI(
        title="MCI Command",
        version=version("mci-command"),
        description=DESCRIPTION,
        lifespan=lifespan,
        openapi_url=None,  # Served behind the sign-in, with a reference page that needs no internet.
        max_body_size=MAX_BODY_BYTES,
        telemetry={"tracing": False, "metrics": False, "logs": False, "auto_configure": False},
    )
    app.state.parts = Parts(database, hub, keyring, Throttle(), site)
    app.add_middleware(Compression)
    app.add_middleware(BrowserGuard)
    app.add_middleware(Forwarded, trusted=settings.trusted_proxies)  # Last, so that it runs first.
    errors.install(app)
    app.mount("/static", static_files)
    app.include_router(api.router)
    app.include_router(pages.router)
    return app


def listen(host: str, port: int) -> socket.socket:
    """Bound before any link is printed, so that a link always works and a busy port is reported first."""
    listener = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET, proto=socket.IPPROTO_TCP)
    try:
        if os.name == "posix":  # On Windows this option would let two servers share the port.
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        listener.bind((host, port))
        listener.listen(1024)
    except OSError:
        listener.close()
        raise
    return listener


def site_of(listener: socket.socket, name: str | None = None) -> Site:
    host, port, *_ = listener.getsockname()
    ipv6_only = host == "::" and bool(listener.getsockopt(socket.IPPROTO_IPV6, socket.IPV6_V6ONLY))
    return Site(host, port, name, ipv6_only=ipv6_only, public_url=Settings().public_url)


def serving_app(site: Site | None = None) -> FastAPI:
    """The application for a process that does nothing else."""
    app = create_app(site=site)
    log_redaction.withhold_messages()
    list(iter_route_contexts(app.routes))  # Prepares every route now, and not at its first request.
    edition.current().file(edition.MAIN)  # Likewise joins the scripts.
    # A write lets go of the interpreter at each statement, and waits this long for the hub to hand it back.
    sys.setswitchinterval(0.0005)
    tune_garbage_collection()
    return app


def tune_garbage_collection() -> None:
    """Keeps the garbage collector's pauses short.

    Drawing a board makes many short-lived objects. With Python's default settings, each burst of them would
    make the collector search everything that was loaded at startup.
    """
    gc.freeze()
    gc.set_threshold(3000, 100, 30)  # A board waits out each pause, so many short ones beat one long one.


def tls_options(site: Site) -> dict[str, Any]:
    """For `uvicorn.Config`."""
    if site.certificate is None:
        return {}
    return {
        "ssl_certfile": site.certificate.cert,
        "ssl_keyfile": site.certificate.key,
        "ssl_context_factory": partial(renewing_context, site),
    }


def run(listener: socket.socket, *, workers: int, site: Site | None = None) -> None:
    site = site or site_of(listener)
    config = uvicorn.Config(
        partial(serving_app, site),
        factory=True,
        workers=workers,
        # Request lines hold invitation links, so they are not logged.
        access_log=False,
        log_level="warning",
        proxy_headers=False,  # `Forwarded` reads them.
        ws_max_size=4096,
        ws=CompressingSockets,
        timeout_keep_alive=75,
        # A worker answers only once it has loaded. At the usual 5 s, a busy machine would never get one.
        timeout_worker_healthcheck=60,
        timeout_graceful_shutdown=3,
        **tls_options(site),
    )
    if workers > 1:
        Multiprocess(config, sockets=[listener]).run()
    else:
        uvicorn.Server(config).run(sockets=[listener])
