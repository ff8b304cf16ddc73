"""`mci token create`."""

import typer
from pydantic import ValidationError

from app.plain_messages import plain_message
from app.schemas.access import TokenIn
from app.services.access import accounts
from app.services.secrets import new_secret
from app.settings import Settings
from app.subcommands.failing import fail
from app.subcommands.opening import open_database, read_settings


def run(name: str) -> None:
    try:
        entry = TokenIn(name=name, kind="administrator")
    except ValidationError as error:
        fail(f"NAME: {plain_message(error.errors()[0])}.")
    secret = f"mci_{new_secret()}"
    with open_database(read_settings(Settings)).write() as session:
        accounts.create_token(session, entry=entry, secret=secret)
    typer.echo("Keep this token. It is not shown again.", err=True)
    typer.echo(secret)
