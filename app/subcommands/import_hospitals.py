"""`mci hospitals import`."""

from pathlib import Path

import typer
from pydantic import ValidationError

from app.plain_messages import plain_message
from app.schemas.imports import HospitalOptions
from app.services.errors import Invalid
from app.services.importing import hospital_list, hospital_rows, lines, sheets, tables
from app.settings import Settings
from app.subcommands.failing import fail
from app.subcommands.opening import open_database, read_settings


def run(
    file: Path,
    *,
    state: str | None,
    county: str | None,
    within_miles: float | None,
    latitude: float | None,
    longitude: float | None,
    preview: bool,
) -> None:
    try:
        options = HospitalOptions(
            state=state, county=county, within_miles=within_miles, latitude=latitude, longitude=longitude
        )
        with file.open("rb") as opened:
            table = tables.read_table(opened.read(sheets.MAX_BYTES + 1), hospital_rows.LAYOUT, options)
        typer.echo(f"Checking {len(table.rows):,} rows…", err=True)
        with open_database(read_settings(Settings)).write() as session:
            reviewed = hospital_list.review(session, table, options)
            result = lines.account(table, reviewed)
            if not preview:
                hospital_list.store(session, reviewed)
    except ValidationError as error:
        fail(f"--{error.errors()[0]['loc'][0]}: {plain_message(error.errors()[0])}.".replace("_", "-"))
    except OSError as error:
        fail(f"{file} cannot be read: {error.strerror}.")
    except Invalid as error:
        fail(f"{file} was not imported. {error}")
    for line in reviewed:
        if line.fate in ("ask", "skip"):
            typer.echo(f"Row {line.row} skipped, {line.label or 'with no name'}: {line.reason}")
    for note in result.notes:
        typer.echo(note)
    counts = f"{result.added} added, {result.updated} updated, {result.unchanged} unchanged"
    typer.echo(f"{'Preview only: ' if preview else ''}{counts}, {len(result.skipped)} skipped.")
