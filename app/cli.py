"""The `mci` command."""

import socket
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from typing import Annotated, NoReturn, TypeVar

import typer
from alembic.util import CommandError
from pydantic import ValidationError
from pydantic_settings import BaseSettings
from sqlalchemy.exc import SQLAlchemyError

from app import server
from app.database import Database
from app.demo import running_drill
from app.network import startup_banner
from app.network.agency_certificate import is_host_name
from app.network.local_authority import CertificateError
from app.network.site import Site
from app.plans import PlanError, decode, read_decoded
from app.routes.errors import plain_message
from app.schemas.access import TokenIn
from app.schemas.imports import HospitalOptions
from app.services.access import accounts
from app.services.backups import locks, restoring
from app.services.backups.archive import Manifest
from app.services.backups.errors import BackupError
from app.services.backups.shelf import BackupSettings, Shelf, back_up, migrate
from app.services.command import plan_library
from app.services.errors import Invalid
from app.services.importing import hospital_list, hospital_rows, lines, sheets, tables
from app.services.secrets import Keyring, new_secret
from app.services.wording import plural
from app.settings import Settings

AnySettings = TypeVar("AnySettings", bound=BaseSettings)

# Plain tracebacks, because the decorated ones print local variables, which may hold names.
main = typer.Typer(
    help="MCI Command.", no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False
)
token = typer.Typer(help="API tokens.", no_args_is_help=True)
plans = typer.Typer(help="Plan files.", no_args_is_help=True)
hospitals = typer.Typer(help="The hospital directory.", no_args_is_help=True)
main.add_typer(hospitals, name="hospitals")
main.add_typer(token, name="token")
main.add_typer(plans, name="plans")


def _fail(message: str) -> NoReturn:
    typer.echo(message, err=True)
    raise typer.Exit(1)


def _read(settings: type[AnySettings]) -> AnySettings:
    try:
        return settings()
    except ValidationError as error:
        _fail(f"MCI_{str(error.errors()[0]['loc'][0]).upper()}: {plain_message(error.errors()[0])}.")


@contextmanager
def _shelf(settings: Settings) -> Iterator[Shelf]:
    """The database as it is, with its backups. Whatever goes wrong with either ends the command."""
    chosen = _read(BackupSettings)
    try:
        with closing(Database(settings)) as database:
            yield Shelf(database, settings.data_dir, chosen)
    except BackupError as error:
        _fail(str(error))
    except CommandError as error:
        _fail(f"This database was written by a newer MCI Command. Upgrade this one. ({error})")
    except (OSError, ImportError, SQLAlchemyError) as error:
        where = "at MCI_DATABASE_URL" if settings.database_url else f"in {settings.data_dir}"
        _fail(f"The database {where} cannot be opened: {getattr(error, 'orig', error)}")


def _open_database(settings: Settings) -> Database:
    with _shelf(settings) as shelf, locks.serving(settings.data_dir):
        if kept := migrate(shelf):
            typer.echo(f"The database was upgraded. A backup from before is at {kept}", err=True)
    return Database(settings)


def _listen(host: str, port: int) -> socket.socket:
    try:
        return server.listen(host, port)
    except OSError as error:
        _fail(f"Cannot listen on {host} port {port}: {error.strerror}. Choose another --host or --port.")


def _secured(site: Site, settings: Settings, *, tls: bool, cert: Path | None, key: Path | None) -> Site:
    if key and not cert:
        _fail("--key needs --cert, the certificate that it belongs to.")
    try:
        if cert:
            return site.with_agency_certificate(cert, key or cert)
        return site.with_local_certificate(settings.data_dir / "tls") if tls else site
    except CertificateError as error:
        _fail(str(error))


@main.command()
def serve(
    host: Annotated[
        str | None,
        typer.Option(
            help="The address to listen on: 127.0.0.1, or with --lan 0.0.0.0, which is every network."
        ),
    ] = None,
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 picks a free port.")] = 8000,
    workers: Annotated[int, typer.Option(min=1, max=64, help="Server processes.")] = 1,
    demo: Annotated[bool, typer.Option("--demo", help="Add a drill that is already under way.")] = False,
    lan: Annotated[
        bool, typer.Option("--lan", help="Serve the local network, and show its QR code.")
    ] = False,
    tls: Annotated[
        bool, typer.Option("--tls", help="Serve HTTPS, with a local certificate or --cert.")
    ] = False,
    cert: Annotated[Path | None, typer.Option(help="The agency's own certificate and chain, as PEM.")] = None,
    key: Annotated[Path | None, typer.Option(help="Its private key, unless the same file holds it.")] = None,
    name: Annotated[str | None, typer.Option(help="A DNS name of this machine, to use in links.")] = None,
) -> None:
    """Migrate the database and serve the boards."""
    host = host if host is not None else "0.0.0.0" if lan else "127.0.0.1"
    if name is not None and not is_host_name(name.lower()):
        _fail("--name takes a host name alone, such as mci.example.org. For an address, use --host.")
    settings = _read(Settings)
    database, keyring = _open_database(settings), Keyring(settings.data_dir)
    with ExitStack() as stack:
        stack.enter_context(locks.serving(settings.data_dir))
        listener = stack.enter_context(_listen(host, port))
        site = server.site_of(
            listener, (name or (host if is_host_name(host.lower()) else "")).lower() or None
        )
        if lan and site.loopback_only:
            _fail(
                f"--lan serves the network, but --host {host} is this computer only. Leave one of them out."
            )
        site = _secured(site, settings, tls=tls, cert=cert, key=key)
        with database.write() as session:
            setup = accounts.issue_setup_link(session)
        _greet(site, setup, stack.enter_context(running_drill(database, keyring)) if demo else None)
        with suppress(KeyboardInterrupt):
            server.run(listener, workers=workers, site=site)


def _greet(site: Site, setup: str | None, drill: str | None) -> None:
    if drill:
        typer.echo(f"Open the drill: {site.own_url}/join/{drill}")
    if setup:
        typer.echo(f"Create the administrator (this link works once): {site.own_url}/setup/{setup}")
    if not drill and not setup:
        typer.echo(f"MCI Command is at {site.own_url}/")
    startup_banner.announce(site)
    typer.echo("Press Ctrl+C to stop.")


def _contents(manifest: Manifest) -> str:
    running = [each.name for each in manifest.incidents if not each.closed_at]
    return plural(len(manifest.incidents), "incident") + (f" (open: {', '.join(running)})" if running else "")


@main.command()
def backup(file: Annotated[Path, typer.Argument(help="The file to write, such as backup.zip.")]) -> None:
    """Write everything that the server holds to one file. It works while serving."""
    with _shelf(_read(Settings)) as shelf:
        manifest = back_up(shelf, file)
    typer.echo(f"Backed up {_contents(manifest)} to {file}")
    typer.echo("It holds patients' names and the key to every invitation. Keep it safe.")


@main.command()
def restore(file: Annotated[Path, typer.Argument(help="A backup.")]) -> None:
    """Put a backup in place of what is here, keeping a backup of that. Stop the server first."""
    with _shelf(_read(Settings)) as shelf:
        done = restoring.restore(shelf, file)
    made = f"{done.manifest.made_at.astimezone():%Y-%m-%d %H:%M:%S %Z}"
    typer.echo(f"Restored {_contents(done.manifest)}, as of {made}. Anything later must be entered again.")
    if done.kept:
        typer.echo(f"What was here before has been replaced, and is kept at {done.kept}")
    typer.echo("Start the server with `mci serve`. Accounts, tokens and invitations work as they did.")


@token.command("create")
def create_token(name: Annotated[str, typer.Argument(help="What the log will call its user.")]) -> None:
    """Print a new administrator's API token."""
    try:
        entry = TokenIn(name=name, kind="administrator")
    except ValidationError as error:
        _fail(f"NAME: {plain_message(error.errors()[0])}.")
    secret = f"mci_{new_secret()}"
    with _open_database(_read(Settings)).write() as session:
        accounts.create_token(session, entry=entry, secret=secret)
    typer.echo("Keep this token. It is not shown again.", err=True)
    typer.echo(secret)


@plans.command("check")
def check_plan(file: Path) -> None:
    """Check a plan file, changing nothing."""
    try:
        decoded = decode(file.read_bytes())
        plan = read_decoded(decoded)
    except OSError as error:
        _fail(f"{file} cannot be read: {error.strerror}.")
    except PlanError as error:
        _fail(f"{file} is not a valid plan.\n{error}")
    typer.echo(
        f"{plan.name} is a valid plan, with these levels: {', '.join(each.label for each in plan.levels)}."
    )
    for note in filter(None, (decoded.caution, plan_library.id_problem(plan))):
        typer.echo(note)


@hospitals.command("import")
def import_hospitals(
    file: Path,
    state: Annotated[str | None, typer.Option(help="Only these states, such as WA,OR.")] = None,
    county: Annotated[str | None, typer.Option(help="Only these counties, such as King,Thurston.")] = None,
    within_miles: Annotated[float | None, typer.Option(help="Only this near to a place.")] = None,
    latitude: Annotated[float | None, typer.Option(help="Of that place.")] = None,
    longitude: Annotated[float | None, typer.Option(help="Of that place.")] = None,
    preview: Annotated[bool, typer.Option("--preview", help="Report only, changing nothing.")] = False,
) -> None:
    """Add a CSV or xlsx list to the directory. Probable matches are left for the browser to decide."""
    try:
        options = HospitalOptions(
            state=state, county=county, within_miles=within_miles, latitude=latitude, longitude=longitude
        )
        with file.open("rb") as opened:
            table = tables.read_table(opened.read(sheets.MAX_BYTES + 1), hospital_rows.LAYOUT, options)
        typer.echo(f"Checking {len(table.rows):,} rows…", err=True)
        with _open_database(_read(Settings)).write() as session:
            reviewed = hospital_list.review(session, table, options)
            result = lines.account(table, reviewed)
            if not preview:
                hospital_list.store(session, reviewed)
    except ValidationError as error:
        _fail(f"--{error.errors()[0]['loc'][0]}: {plain_message(error.errors()[0])}.".replace("_", "-"))
    except OSError as error:
        _fail(f"{file} cannot be read: {error.strerror}.")
    except Invalid as error:
        _fail(f"{file} was not imported. {error}")
    for line in reviewed:
        if line.fate in ("ask", "skip"):
            typer.echo(f"Row {line.row} skipped, {line.label or 'with no name'}: {line.reason}")
    for note in result.notes:
        typer.echo(note)
    counts = f"{result.added} added, {result.updated} updated, {result.unchanged} unchanged"
    typer.echo(f"{'Preview only: ' if preview else ''}{counts}, {len(result.skipped)} skipped.")
