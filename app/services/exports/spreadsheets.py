"""The register as CSV and xlsx."""

import csv
import io
import re
from collections.abc import Callable
from datetime import datetime

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from app.services.exports import register
from app.services.exports.edition import Edition, xml_text
from app.vocabulary import Category

Value = str | float | datetime | None

#: NEMSIS 3.5.
INITIAL_TRIAGE: dict[Category | None, str] = {
    "red": "2708001",
    "yellow": "2708003",
    "green": "2708005",
    "gray": "2708007",
    "black": "2708009",
}
MASS_CASUALTY, DISASTER_TAG = "9923003", "4303001"

COLUMNS: dict[str, Callable[[register.Line], Value]] = {
    "Number": lambda line: line.patient.number,
    "Tag": lambda line: line.patient.tag,
    "Colour": lambda line: line.colour,
    "Name": lambda line: line.name,
    "Name status": lambda line: line.name_status,
    "Age": lambda line: line.patient.age_years,
    "Status": lambda line: line.status,
    "Unit": lambda line: line.unit,
    "Hospital": lambda line: line.hospital,
    "Found": lambda line: line.patient.found_at,
    "Left": lambda line: line.left_at,
    "Arrived": lambda line: line.patient.arrived_at,
    "Injuries": lambda line: line.injuries,
    "Needs": lambda line: ", ".join(line.needs),
    "Location": lambda line: line.location,
    "Description": lambda line: line.description,
    "Other names": lambda line: ", ".join(line.other_names),
    "Former tags": lambda line: ", ".join(line.former_tags),
    "Flags": lambda line: ", ".join(line.flags),
    "Tourniquet": lambda line: line.patient.tourniquet_at,
    "Initial colour": lambda line: line.initial,
    "eScene.07": lambda _: MASS_CASUALTY,
    "eScene.08": lambda line: INITIAL_TRIAGE.get(line.initial),
    "eOutcome.03": lambda line: line.patient.tag and DISASTER_TAG,
    "eOutcome.04": lambda line: line.patient.tag,
    # Excel reads 007 in a CSV file as 7, and 12E3 as 12000. It leaves this alone.
    "Record": lambda line: f"Tag {line.patient.tag}" if line.patient.tag else line.patient.label,
}
#: These come last, so that a program which reads the columns above by their place still can.
LAST_COLUMNS: dict[str, Callable[[register.Line], Value]] = {
    "Disposition": lambda line: line.disposition,
    "Death recorded": lambda line: line.died_at,
    "Tourniquets on": lambda line: line.tourniquets,
    "Journey": lambda line: line.journey,
    "Sex": lambda line: line.patient.sex,
    "Age band": lambda line: line.patient.age_band,
    "Child": lambda line: "yes" if line.patient.child else None,
}
TITLES = (*COLUMNS, "Incident", "Drill", *LAST_COLUMNS)

#: Where a cell could start with a formula's sign. In many countries Excel splits a line at semicolons.
_FORMULA = re.compile(r"""(^|[;\t\r\n])(?=[ "]*[=+\-@])""")
WIDEST = 40


def _rows(edition: Edition) -> list[list[Value]]:
    incident = edition.picture.incident
    whose = [incident.name, "yes" if incident.drill else "no"]
    rows = (
        [*(read(line) for read in COLUMNS.values()), *whose, *(read(line) for read in LAST_COLUMNS.values())]
        for line in register.lines(edition)
    )
    return [[edition.local(each) if isinstance(each, datetime) else each for each in row] for row in rows]


def _text(value: Value) -> str:
    if isinstance(value, datetime):
        return value.isoformat(sep=" ")
    if isinstance(value, str):
        return _FORMULA.sub(r"\1'", value)
    return "" if value is None else f"{value:.10g}"


def as_csv(edition: Edition) -> bytes:
    """With the byte-order mark by which Excel knows UTF-8."""
    file = io.StringIO()
    csv.writer(file).writerows([TITLES, *([_text(each) for each in row] for row in _rows(edition))])
    return file.getvalue().encode("utf-8-sig")


def _fill(cell: Cell, value: Value) -> None:
    if isinstance(value, datetime):
        # Excel's times have no zone. The format shows it, which tells the two autumn hours apart.
        cell.value, cell.number_format = value.replace(tzinfo=None), f'yyyy-mm-dd hh:mm "{value:%Z}"'
    elif isinstance(value, str):
        cell.value = xml_text(value)
        cell.data_type, cell.number_format = "s", "@"
    else:
        cell.value = value


def as_xlsx(edition: Edition) -> bytes:
    book = Workbook()
    sheet, rows = book.worksheets[0], _rows(edition)
    sheet.title = "DRILL register" if edition.picture.incident.drill else "Register"
    for column, title in enumerate(TITLES, 1):
        sheet.cell(1, column, title).font = Font(bold=True)
        values = [row[column - 1] for row in rows]
        for number, value in enumerate(values, 2):
            if value not in (None, "") and isinstance(cell := sheet.cell(number, column), Cell):
                _fill(cell, value)
        longest = max(len(_text(each)) for each in (title, *values))
        sheet.column_dimensions[get_column_letter(column)].width = min(WIDEST, longest + 4)
    sheet.freeze_panes, sheet.print_title_rows = "C2", "1:1"
    sheet.auto_filter.ref = sheet.dimensions
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
