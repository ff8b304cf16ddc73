"""The `mci` command: its arguments and its help.

Loading the server takes seconds, so each command imports its own module of `app.subcommands` when it runs.
"""

from importlib import metadata
from pathlib import Path
from typing import Annotated

import typer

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


def _print_version(asked: bool) -> None:
    if asked:
        typer.echo(f"MCI Command {metadata.version('mci-command')}")
        raise typer.Exit


@main.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version and exit."),
    ] = False,
) -> None:
    """Typer takes the options of `mci` itself from this signature."""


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
    from app.subcommands.serve import run

    run(host=host, port=port, workers=workers, demo=demo, lan=lan, tls=tls, cert=cert, key=key, name=name)


@main.command()
def backup(file: Annotated[Path, typer.Argument(help="The file to write, such as backup.zip.")]) -> None:
    """Write everything that the server holds to one file. It works while serving."""
    from app.subcommands import backups

    backups.backup(file)


@main.command()
def restore(file: Annotated[Path, typer.Argument(help="A backup.")]) -> None:
    """Put a backup in place of what is here, keeping a backup of that. Stop the server first."""
    from app.subcommands import backups

    backups.restore(file)


@token.command("create")
def create_token(name: Annotated[str, typer.Argument(help="What the log will call its user.")]) -> None:
    """Print a new administrator's API token."""
    from app.subcommands.create_token import run

    run(name)


@plans.command("check")
def check_plan(file: Path) -> None:
    """Check a plan file, changing nothing."""
    from app.subcommands.check_plan import run

    run(file)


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
    from app.subcommands.import_hospitals import run

    run(
        file,
        state=state,
        county=county,
        within_miles=within_miles,
        latitude=latitude,
        longitude=longitude,
        preview=preview,
    )
