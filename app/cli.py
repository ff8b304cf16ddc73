"""The `mci` command."""

from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Annotated, NoReturn

import typer
from alembic.util import CommandError
from pydantic import ValidationError
from sqlalchemy.exc import SQLAlchemyError

from app import server
from app.database import Database
from app.demo import running_drill
from app.plans import PlanError, decode, read_decoded
from app.routes.errors import plain_message
from app.schemas.access import TokenIn
from app.services import accounts, plan_library
from app.services.secrets import Keyring, new_secret
from app.settings import Settings

# Plain tracebacks, because the decorated ones print local variables, which may hold names.
main = typer.Typer(
    help="MCI Command.", no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False
)
token = typer.Typer(help="API tokens.", no_args_is_help=True)
plans = typer.Typer(help="Plan files.", no_args_is_help=True)
main.add_typer(token, name="token")
main.add_typer(plans, name="plans")


def _fail(message: str) -> NoReturn:
    typer.echo(message, err=True)
    raise typer.Exit(1)


def _open_database(settings: Settings) -> Database:
    try:
        database = Database(settings)
        database.migrate()
    except CommandError as error:
        _fail(f"This database was written by a newer MCI Command. Upgrade this one. ({error})")
    except (OSError, ImportError, SQLAlchemyError) as error:
        where = "at MCI_DATABASE_URL" if settings.database_url else f"in {settings.data_dir}"
        _fail(f"The database {where} cannot be opened: {getattr(error, 'orig', error)}")
    return database


@main.command()
def serve(
    host: Annotated[
        str, typer.Option(help="The address to listen on. 0.0.0.0 serves every network.")
    ] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 picks a free port.")] = 8000,
    workers: Annotated[int, typer.Option(min=1, max=64, help="Server processes.")] = 1,
    demo: Annotated[bool, typer.Option("--demo", help="Add a drill that is already under way.")] = False,
) -> None:
    """Migrate the database and serve the boards."""
    settings = Settings()
    database, keyring = _open_database(settings), Keyring(settings.data_dir)
    try:
        listener = server.listen(host, port)
    except OSError as error:
        _fail(f"Cannot listen on {host} port {port}: {error.strerror}. Choose another --host or --port.")
    name = {"0.0.0.0": "127.0.0.1", "::": "[::1]"}.get(host, f"[{host}]" if ":" in host else host)
    base = f"http://{name}:{listener.getsockname()[1]}"
    with database.write() as session:
        setup = accounts.issue_setup_link(session)
    with ExitStack() as stack:
        if demo:
            typer.echo(f"Open the drill: {base}/join/{stack.enter_context(running_drill(database, keyring))}")
        if setup:
            typer.echo(f"Create the administrator (this link works once): {base}/setup/{setup}")
        if not demo and not setup:
            typer.echo(f"MCI Command is at {base}/")
        typer.echo("Press Ctrl+C to stop.")
        with suppress(KeyboardInterrupt):
            server.run(listener, workers=workers)


@token.command("create")
def create_token(name: Annotated[str, typer.Argument(help="What the log will call its user.")]) -> None:
    """Print a new administrator's API token."""
    try:
        entry = TokenIn(name=name, kind="administrator")
    except ValidationError as error:
        _fail(f"NAME: {plain_message(error.errors()[0])}.")
    secret = f"mci_{new_secret()}"
    with _open_database(Settings()).write() as session:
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
