"""What will become of each row, and the account given of it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from app.schemas.imports import Fate, Imported, ImportOptions, Preview, RowOut, Skipped
from app.services.errors import Invalid
from app.services.importing.tables import Table
from app.vocabulary import Category

T = TypeVar("T")

#: Rows for each flush. The log's recorder slows with the square of this.
BATCH = 100
#: The boards wait while an undo runs, so an import that adds or updates more rows than this has none.
MOST_UNDONE = 1000
FINAL = f"An import of more than {MOST_UNDONE:,} rows cannot be undone. To keep Undo, split the file."


@dataclass(kw_only=True, eq=False)
class Line:
    row: int
    label: str
    detail: str = ""
    category: Category | None = None
    fate: Fate = "add"
    reason: str = ""
    choices: dict[str, str] = field(default_factory=dict)

    @property
    def wanted(self) -> bool:
        return self.fate in ("add", "update")

    def mark(self, fate: Fate, reason: str = "") -> None:
        self.fate, self.reason = fate, reason

    def ask(self, options: ImportOptions, question: str, choices: dict[str, str]) -> str | None:
        """The user's answer. Until there is one, the row is left out."""
        self.choices = choices
        self.mark("ask", question)
        answer = options.decisions.get(self.row)
        return answer if answer in choices else None

    def heed(self, options: ImportOptions) -> None:
        if self.row in options.leave_out and self.fate != "filtered":
            self.mark("skip", "Left out by choice.")


def joined(*parts: object) -> str:
    return " · ".join(str(part) for part in parts if part)


def batches(items: Sequence[T]) -> Iterator[Sequence[T]]:
    return (items[start : start + BATCH] for start in range(0, len(items), BATCH))


def preview(table: Table, lines: Sequence[Line]) -> Preview:
    return Preview(
        columns=table.columns(),
        fields=table.layout.labels,
        problem=table.problem,
        rows=[RowOut.model_validate(line) for line in lines],
        notes=table.notes,
    )


def undoable(lines: Sequence[Line]) -> bool:
    return sum(line.wanted for line in lines) <= MOST_UNDONE


def logged_preview(table: Table, lines: Sequence[Line]) -> Preview:
    """For a list that becomes an entry in an incident's log."""
    shown = preview(table, lines)
    if not undoable(lines):
        shown.notes.insert(0, FINAL)
    return shown


def account(table: Table, lines: Sequence[Line]) -> Imported:
    if table.problem:
        raise Invalid("file", table.problem)
    fates = Counter(line.fate for line in lines)
    left = (line for line in lines if line.fate in ("ask", "skip", "filtered"))
    return Imported(
        added=fates["add"],
        updated=fates["update"],
        unchanged=fates["unchanged"],
        skipped=[Skipped(row=line.row, reason=line.reason) for line in left],
        notes=table.notes,
    )


def summary(what: str, result: Imported) -> str:
    return f"{what} imported: {result.added} added, {result.updated} updated, {len(result.skipped)} left out"
