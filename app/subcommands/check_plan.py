"""`mci plans check`."""

from pathlib import Path

import typer

from app.plans import PlanError, decode, id_problem, read_decoded
from app.subcommands.failing import fail


def run(file: Path) -> None:
    try:
        decoded = decode(file.read_bytes())
        plan = read_decoded(decoded)
    except OSError as error:
        fail(f"{file} cannot be read: {error.strerror}.")
    except PlanError as error:
        fail(f"{file} is not a valid plan.\n{error}")
    typer.echo(
        f"{plan.name} is a valid plan, with these levels: {', '.join(each.label for each in plan.levels)}."
    )
    for note in filter(None, (decoded.caution, id_problem(plan))):
        typer.echo(note)
