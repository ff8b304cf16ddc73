"""A CSV or xlsx file as rows of text, however it was saved."""

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from zipfile import ZipFile

from app.services.errors import Invalid

MEGABYTE = 1024 * 1024
MAX_BYTES = 25 * MEGABYTE
MAX_ROWS = 25_000
MAX_COLUMNS = 256
MAX_UNPACKED_BYTES = 200 * MEGABYTE
#: A real workbook shrinks about tenfold.
MAX_PACKING = 100
LAST_ROW = 1_048_576
#: The header is among this many rows that are not empty.
TOP = 30

TOO_BIG = f"This file is larger than {MAX_BYTES // MEGABYTE} MB. Split it, or remove unused columns."
TOO_LONG = f"This file has more than {MAX_ROWS:,} rows. Split it, and import each part."
NO_SHEET = "This file is not a spreadsheet. Save it as CSV or xlsx."
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
#: A Western accent in UTF-8, which means a mixed file, or a run of bytes from another alphabet.
_NOT_WESTERN = re.compile(rb"\xc3[\x80-\xbf]|\xe2\x80|[\x80-\x9f\xa1-\xff]{4}")
_LETTER = re.compile(r"[^\W_]")
_INVISIBLE = re.compile("[\u200b\u2060\ufeff\u00ad\x1a]")
#: `="007"` and `'-5` are how text is kept from being read as a number or a formula.
_GUARDED = re.compile(r"""^="(.*)"$|^'([-+=@\d].*)$""")

#: The row's number in the spreadsheet, and its cells.
SheetRow = tuple[int, list[str]]
#: How much a row looks like the header.
Judge = Callable[[list[str]], int]


class TooLarge(Invalid):
    def __init__(self, message: str) -> None:
        super().__init__("file", message)


@dataclass
class Sheet:
    rows: list[SheetRow]
    notes: list[str]


def read_sheet(data: bytes, judge: Judge) -> Sheet:
    if len(data) > MAX_BYTES:
        raise TooLarge(TOO_BIG)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise Invalid("file", "This is an old Excel file, or has a password. Save it as plain xlsx or CSV.")
    sheet = _read_workbook(data, judge) if data.startswith(b"PK\x03\x04") else _read_text(data, judge)
    if not sheet.rows:
        raise Invalid("file", "This file is empty.")
    return sheet


def _tidy(cell: str) -> str:
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", _INVISIBLE.sub("", cell))
    cell = " ".join(cell.split())
    return _GUARDED.sub(r"\1\2", cell) if cell.startswith(("=", "'")) else cell


def _filled(rows: Iterable[SheetRow]) -> Iterator[SheetRow]:
    count = 0
    for number, raw in rows:
        if number > LAST_ROW or count > MAX_ROWS + TOP:
            raise TooLarge(TOO_LONG)
        if any(raw[MAX_COLUMNS:]):
            raise TooLarge(f"Row {number} has more than {MAX_COLUMNS} columns.")
        cells = [cell and _tidy(cell) for cell in raw[:MAX_COLUMNS]]
        if any(map(_LETTER.search, cells)):  # A row of dashes is as empty as one of blanks.
            count += 1
            yield number, cells


def _decode(data: bytes) -> tuple[str, list[str]]:
    encoding = next((name for mark, name in MARKS if data.startswith(mark)), None)
    start = data[:2000]
    if encoding is None and start.count(0) > len(start) / 4:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8"), []
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    if encoding is None and _CONTROL.search(start.decode("latin-1")):
        raise Invalid("file", NO_SHEET)
    if encoding is None and not _NOT_WESTERN.search(data):
        with suppress(UnicodeError):
            return data.decode("cp1252"), ["Read as Windows-1252. If accents look wrong, save it as UTF-8."]
    raise Invalid("file", f"Line {line} is damaged, or in an unknown encoding. Save it as CSV UTF-8 or xlsx.")


def _split(text: str, separator: str, *, strict: bool = True) -> Iterator[list[str]]:
    done = 0
    try:
        for cells in csv.reader(
            io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=strict
        ):
            done += 1
            yield cells
    except csv.Error as error:
        cause = "a quotation mark is not closed where its cell ends, or the cell is far too long"
        raise Invalid("file", f"Row {done + 1} cannot be read: {cause}.") from error


def _read_text(data: bytes, judge: Judge) -> Sheet:
    text, notes = _decode(data)
    text = text.rstrip("\x1a\x00")
    if _CONTROL.search(text) or text.lstrip().startswith(("%PDF", "<", "{", "[{", "[\n")):
        raise Invalid("file", NO_SHEET)

    def fit(separator: str) -> tuple[int, int]:
        top = [cells for cells in _split(text[:50_000], separator, strict=False) if any(cells)][:TOP]
        return max(((judge(cells[:MAX_COLUMNS]), len(cells)) for cells in top), default=(0, 0))

    return Sheet(list(_filled(enumerate(_split(text, max(",;\t|", key=fit)), 1))), notes)


def _check_packing(data: bytes) -> None:
    """By the declared sizes, which `zipfile` never reads past."""
    with ZipFile(io.BytesIO(data)) as archive:
        unpacked = sum(part.file_size for part in archive.infolist())
        if unpacked > min(MAX_UNPACKED_BYTES, max(5 * MEGABYTE, MAX_PACKING * len(data))):
            raise TooLarge(
                f"This file unpacks to {unpacked // MEGABYTE:,} MB, which is too much. Save it as CSV."
            )
        for part in archive.infolist():
            # Counting rows that hold something takes a moment, where parsing them would take many seconds.
            if "worksheets/" in part.filename and archive.read(part).count(b"</c></row>") > MAX_ROWS + TOP:
                raise TooLarge(TOO_LONG)


def _read_workbook(data: bytes, judge: Judge) -> Sheet:
    from app.services.importing.workbooks import Book  # openpyxl is slow to load, and seldom needed.

    def fit(title: str) -> int:
        return max((judge(cells) for _, cells in islice(_filled(book.rows(title)), TOP)), default=-1)

    try:
        _check_packing(data)
        book = Book(data)
        best = max(book.sheets, key=fit)
        notes = [f"Only the sheet “{best}” was read."] if len(book.sheets) > 1 else []
        return Sheet(list(_filled(book.rows(best))), notes)
    except Invalid:
        raise
    except Exception as error:  # A damaged workbook can fail in any of the zip, XML and cell readers.
        raise Invalid(
            "file", "This file is not a spreadsheet, or is damaged. Save it as CSV or xlsx."
        ) from error
