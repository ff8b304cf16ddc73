"""The cells of an xlsx file, as text.

openpyxl reads the workbook's structure, strings and styles. The rows are streamed here, because its cell
objects alone take half of the ten seconds that 20,000 rows are allowed.
"""

import io
from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import cache
from typing import Any
from xml.etree.ElementTree import Element, iterparse

from defusedxml import ElementTree as defused
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE, is_date_format
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.utils import column_index_from_string
from openpyxl.utils.datetime import from_excel
from openpyxl.xml.constants import SHEET_MAIN_NS

ROW, VALUE, TEXT = (f"{{{SHEET_MAIN_NS}}}{name}" for name in ("row", "v", "t"))


class Book:
    def __init__(self, data: bytes) -> None:
        reader: Any = ExcelReader(io.BytesIO(data), read_only=True, keep_links=False)
        reader.read_manifest()
        reader.read_strings()
        reader.read_workbook()
        apply_stylesheet(reader.archive, reader.wb)
        self._reader, self._format = reader, cache(self._find_format)
        #: By title, where each visible sheet is in the archive.
        self.sheets: dict[str, str] = {
            sheet.name: link.target for sheet, link in reader.parser.find_sheets() if sheet.state == "visible"
        }

    def rows(self, title: str) -> Iterator[tuple[int, list[str]]]:
        with self._reader.archive.open(self.sheets[title]) as source:
            # Entities can only be declared before the root, so the fast parser is safe once this has passed.
            next(defused.iterparse(source, ("start",), forbid_dtd=True))
            source.seek(0)
            number = 0
            for _, element in iterparse(source):
                if element.tag == ROW:
                    number = int(element.get("r") or number + 1)
                    yield number, self._cells(element)
                    element.clear()

    def _cells(self, row: Element) -> list[str]:
        cells: list[str] = []
        place = 0
        for cell in row:
            letters = cell.get("r", "").rstrip("0123456789")
            place = column_index_from_string(letters) if letters else place + 1
            if text := self._shown(cell):
                cells += [""] * (place - 1 - len(cells))
                cells.append(text)
        return cells

    def _shown(self, cell: Element) -> str:
        kind, value = cell.get("t", "n"), cell.findtext(VALUE)
        if kind == "inlineStr":
            return "".join([part.text or "" for part in cell.iter(TEXT)])
        if not value:
            return ""
        if kind == "s":
            return str(self._reader.shared_strings[int(value)])
        if kind == "b":
            return "yes" if value in ("1", "true") else "no"
        return self._number(float(value), int(cell.get("s") or 0)) if kind == "n" else value

    def _number(self, value: float, style: int) -> str:
        dated, digits = self._format(style)
        if dated and 0 <= value < 1_000_000:
            moment: Any = from_excel(value, self._reader.wb.epoch)
            moment = moment + timedelta(milliseconds=500) if isinstance(moment, datetime) else moment
            return str(moment.replace(microsecond=0))
        return str(int(value)).zfill(digits) if value.is_integer() else f"{value:.15g}"

    def _find_format(self, style: int) -> tuple[bool, int]:
        """Whether it shows a date or time, and the digits that it pads to: 0042 is stored as 42."""
        book = self._reader.wb
        code = book._cell_styles[style].numFmtId
        own = code - BUILTIN_FORMATS_MAX_SIZE
        form = book._number_formats[own] if own >= 0 else BUILTIN_FORMATS.get(code, "General")
        return is_date_format(form), len(form) if set(form) == {"0"} else 0
