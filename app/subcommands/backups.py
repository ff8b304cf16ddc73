"""`mci backup` and `mci restore`."""

from pathlib import Path

import typer

from app.services.backups import restoring
from app.services.backups.archive import Manifest
from app.services.backups.shelf import back_up
from app.services.wording import plural
from app.settings import Settings
from app.subcommands.opening import open_shelf, read_settings


def backup(file: Path) -> None:
    with open_shelf(read_settings(Settings)) as shelf:
        manifest = back_up(shelf, file)
    typer.echo(f"Backed up {_contents(manifest)} to {file}")
    typer.echo("It holds patients' names and the key to every invitation. Keep it safe.")


def restore(file: Path) -> None:
    with open_shelf(read_settings(Settings)) as shelf:
        done = restoring.restore(shelf, file)
    made = f"{done.manifest.made_at.astimezone():%Y-%m-%d %H:%M:%S %Z}"
    typer.echo(f"Restored {_contents(done.manifest)}, as of {made}.")
    typer.echo("Each device sends its later entries again when it reconnects. Repeat any later import.")
    for name in done.names_back:
        typer.echo(f"The identities in {name} had been erased, and this backup has brought them back.")
    if done.names_back:
        typer.echo("Erase them again under Backups. An incident must be closed first.")
    if done.kept:
        typer.echo(f"What was here before has been replaced, and is kept at {done.kept}")
    typer.echo("Start the server with `mci serve`. Accounts, tokens and invitations work as they did.")


def _contents(manifest: Manifest) -> str:
    running = [each.name for each in manifest.incidents if not each.closed_at]
    return plural(len(manifest.incidents), "incident") + (f" (open: {', '.join(running)})" if running else "")
