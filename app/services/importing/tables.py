"""Finding a sheet's header, and what each column holds."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from app.schemas.imports import ColumnOut, ImportOptions
from app.services.errors import Invalid
from app.services.importing.cells import UNKNOWN, Unclear, plain
from app.services.importing.sheets import MAX_ROWS, TOO_LONG, TOP, SheetRow, TooLarge, read_sheet

T = TypeVar("T")
Model = TypeVar("Model", bound=BaseModel)


def _key(title: str) -> str:
    return plain(title[:100].replace("#", " number ")).replace(" ", "")


@dataclass(frozen=True)
class Layout:
    #: By field, its titles with commas between. The first is its label, and the earlier of two wins.
    titles: Mapping[str, str]
    #: A sheet needs at least one of these fields.
    needs: tuple[str, ...]
    #: Titles that show it to be another kind of list.
    foreign: str = ""

    @cached_property
    def labels(self) -> dict[str, str]:
        return {name: titles.partition(",")[0] for name, titles in self.titles.items()}

    @cached_property
    def _known(self) -> dict[str, tuple[str, int]]:
        return {
            _key(title): (name, rank)
            for name, titles in self.titles.items()
            for rank, title in enumerate(titles.split(","))
        }

    def recognise(self, title: str) -> tuple[str, int] | None:
        """A remark in brackets, as in "Helipad (Y/N)", may be left off."""
        return self._known.get(_key(title)) or self._known.get(_key(re.sub(r"\(.*", "", title[:100])))

    def judge(self, cells: list[str]) -> int:
        return len({found[0] for cell in cells if (found := self.recognise(cell))})


@dataclass
class Record:
    """One row's cells by field. Blank and unknown ones are absent."""

    row: int
    cells: dict[str, str]
    table: "Table"
    overflows: bool

    def require_whole(self) -> None:
        if self.cells.get(self.table.layout.needs[0], "").lower().rstrip(":") in ("total", "totals"):
            raise Unclear("It is a total, not an entry.")
        if self.overflows:
            raise Unclear("It has more cells than the header. Put quotes round any that holds a separator.")

    def read(self, name: str, parse: Callable[[str], T]) -> T | None:
        try:
            return parse(self.cells[name]) if name in self.cells else None
        except Unclear as error:
            raise Unclear(f"{self.table.title_of(name)} “{self.cells[name][:60]}” {error}.") from error

    def checked(self, model: type[Model], values: Mapping[str, Any]) -> Model:
        """Held to the same limits as a form."""
        try:
            return model(**{name: value for name, value in values.items() if value is not None})
        except ValidationError as error:
            first = error.errors()[0]
            message = first["msg"].removeprefix("Value error, ").replace("Input should", "This should")
            message = "This is blank" if first["type"] == "missing" else message
            raise Unclear(f"{self.table.title_of(str(first['loc'][0]))}: {message}.") from error


@dataclass
class Table:
    layout: Layout
    header: list[str]
    rows: list[SheetRow]
    notes: list[str]
    #: By field, its column.
    places: dict[str, int] = field(default_factory=dict)
    problem: str | None = None

    def title_of(self, name: str) -> str:
        return (name in self.places and self.header[self.places[name]]) or self.layout.labels.get(name, name)

    def has_titles(self, *titles: str) -> bool:
        return {_key(each) for each in titles} <= {_key(each) for each in self.header}

    def records(self) -> list[Record]:
        width, places = len(self.header), self.places.items()
        return [
            Record(
                number,
                {
                    name: cells[place]
                    for name, place in places
                    if place < len(cells) and cells[place] and cells[place].lower() not in UNKNOWN
                },
                self,
                any(cells[width:]),
            )
            for number, cells in ([] if self.problem else self.rows)
        ]

    def columns(self) -> list[ColumnOut]:
        fields = {place: name for name, place in self.places.items()}
        return [
            ColumnOut(title=self._name(place), field=fields.get(place), sample=self._sample(place))
            for place in range(len(self.header))
        ]

    def _name(self, place: int) -> str:
        return self.header[place][:60] or f"Column {place + 1}"

    def _sample(self, place: int) -> str:
        return next((cells[place][:60] for _, cells in self.rows[:50] if any(cells[place : place + 1])), "")

    def map_columns(self, chosen: Mapping[int, str | None]) -> None:
        ranked = [(-1, place, name) for place, name in chosen.items() if name]
        for _, place, name in ranked:
            if name not in self.layout.titles or not 0 <= place < len(self.header):
                raise Invalid(
                    "options", f"Column {place} cannot be read as {name}: one of them does not exist."
                )
        for place, title in enumerate(self.header):
            if place not in chosen and (found := self.layout.recognise(title)):
                ranked.append((found[1], place, found[0]))
        best: dict[str, int] = {}
        for rank, place, name in sorted(ranked):
            if best.get(name) == rank:
                self.problem = (
                    f"Two columns hold {self.layout.labels[name]}. Choose one, or rename the other."
                )
            best.setdefault(name, rank)
            self.places.setdefault(name, place)

    def check_columns(self, *, by_hand: bool) -> None:
        unused = [each.title for each in self.columns() if each.sample and not each.field]
        if unused:
            more = f" and {len(unused) - 6} more" if len(unused) > 6 else ""
            self.notes.append(f"Columns not used: {', '.join(unused[:6])}{more}.")
        foreign = [each for each in self.layout.foreign.split(",") if each and self.has_titles(each)]
        if not self.places.keys() & set(self.layout.needs):
            wanted = " or ".join(self.layout.labels[name] for name in self.layout.needs)
            self.problem = f"No column is titled {wanted}. Give one that title, or map it by hand."
        elif foreign and not by_hand:
            self.problem = f"With its {foreign[0]} column, this looks like another kind of list."


def read_table(data: bytes, layout: Layout, options: ImportOptions) -> Table:
    sheet = read_sheet(data, layout.judge)
    top = [cells for _, cells in sheet.rows[:TOP]]
    widest = max(sum(map(bool, cells)) for cells in top)
    scores = [layout.judge(cells) for cells in top]
    if max(scores) > 1 or widest == 1:
        start = scores.index(max(scores))
    else:  # One known word may be a title or a value, so the header is the first row that is about full.
        start = next(at for at, cells in enumerate(top) if sum(map(bool, cells)) > widest / 2)
    # A header that is repeated on each page is no entry.
    rows = [row for row in sheet.rows[start + 1 :] if row[1] != top[start]]
    if len(rows) > MAX_ROWS:
        raise TooLarge(TOO_LONG)
    table = Table(layout, top[start], rows, sheet.notes)
    table.map_columns(options.columns)
    table.check_columns(by_hand=bool(options.columns))
    return table
