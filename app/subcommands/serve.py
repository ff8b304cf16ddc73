"""`mci serve`."""

import socket
from contextlib import ExitStack, suppress
from pathlib import Path

import typer

from app import server
from app.demo import running_drill
from app.network import startup_banner
from app.network.agency_certificate import is_host_name
from app.network.local_authority import CertificateError
from app.network.site import Site
from app.services.access import accounts
from app.services.backups import locks
from app.services.secrets import Keyring
from app.services.timekeeping import server_clock
from app.settings import Settings
from app.subcommands.failing import fail
from app.subcommands.opening import open_database, read_settings


def run(
    *,
    host: str | None,
    port: int,
    workers: int,
    demo: bool,
    lan: bool,
    tls: bool,
    cert: Path | None,
    key: Path | None,
    name: str | None,
) -> None:
    host = host if host is not None else "0.0.0.0" if lan else "127.0.0.1"
    if name is not None and not is_host_name(name.lower()):
        fail("--name takes a host name alone, such as mci.example.org. For an address, use --host.")
    settings = read_settings(Settings)
    database, keyring = open_database(settings), Keyring(settings.data_dir)
    with ExitStack() as stack:
        stack.enter_context(locks.serving(settings.data_dir))
        listener = stack.enter_context(_listen(host, port))
        site = server.site_of(
            listener, (name or (host if is_host_name(host.lower()) else "")).lower() or None
        )
        if lan and site.loopback_only:
            fail(f"--lan serves the network, but --host {host} is this computer only. Leave one of them out.")
        server_clock.start(database)  # Certificates are dated by it.
        site = _secured(site, settings, tls=tls, cert=cert, key=key)
        with database.write() as session:
            setup = accounts.issue_setup_link(session)
        _greet(site, setup, stack.enter_context(running_drill(database, keyring)) if demo else None)
        with suppress(KeyboardInterrupt):
            server.run(listener, workers=workers, site=site)


def _listen(host: str, port: int) -> socket.socket:
    try:
        return server.listen(host, port)
    except OSError as error:
        fail(f"Cannot listen on {host} port {port}: {error.strerror}. Choose another --host or --port.")


def _secured(site: Site, settings: Settings, *, tls: bool, cert: Path | None, key: Path | None) -> Site:
    if key and not cert:
        fail("--key needs --cert, the certificate that it belongs to.")
    try:
        if cert:
            return site.with_agency_certificate(cert, key or cert)
        return site.with_local_certificate(settings.data_dir / "tls") if tls else site
    except CertificateError as error:
        fail(str(error))


def _greet(site: Site, setup: str | None, drill: str | None) -> None:
    if drill:
        typer.echo(f"Open the drill: {site.own_url}/join/{drill}")
    if setup:
        typer.echo(f"Create the administrator (this link works once): {site.own_url}/setup/{setup}")
    if not drill and not setup:
        typer.echo(f"MCI Command is at {site.own_url}/")
    startup_banner.announce(site)
    typer.echo("Press Ctrl+C to stop.")
