"""The cells of one table, and what each of its columns holds."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice
from typing import Any

from optimizer.files.cells.dates import is_date
from optimizer.files.cells.names import name_in
from optimizer.files.cells.numbers import decimal_marks, is_formula_error, is_no_offer, rough_number
from optimizer.files.raw import Findings, RawSheet, first_few, is_blank, quoted
from optimizer.notation import currency_named

MOST_COLUMNS = 2000
_SAMPLE = 400


@dataclass(frozen=True)
class Body:
    """A sheet's header and the filled rows below it, each as long as the header."""

    sheet: RawSheet
    header_row: int
    headings: list[str]
    numbers: list[int]
    rows: list[Sequence[Any]]
    _figures: dict[int, list[float | None]] = field(default_factory=dict, init=False, repr=False, compare=False)

    def column(self, position: int) -> list[Any]:
        return [row[position] for row in self.rows]

    def figures(self, position: int) -> list[float | None]:
        """Each cell's likelier value. They are evidence for a reading, and never enter a problem."""
        if position not in self._figures:
            values = {cell: rough_number(cell, self.has_decimal_commas) for cell in set(self.column(position))}
            self._figures[position] = [values[row[position]] for row in self.rows]
        return self._figures[position]

    def names(self, position: int) -> list[str]:
        names = {cell: "" if is_formula_error(cell) else name_in(cell) for cell in set(self.column(position))}
        return [names[row[position]] for row in self.rows]

    def keeping(self, positions: Sequence[int]) -> "Body":
        """Only the rows at these positions."""
        return replace(self, numbers=[self.numbers[k] for k in positions], rows=[self.rows[k] for k in positions])

    def adding(self, heading: str, cells: Sequence[Any]) -> "Body":
        """With one more column at the right."""
        rows: list[Sequence[Any]] = [[*row, cell] for row, cell in zip(self.rows, cells, strict=True)]
        return replace(self, headings=[*self.headings, heading], rows=rows)

    def examples(self, position: int) -> str:
        """A few of a column's cells, for a question."""
        cells = dict.fromkeys(_clipped(row[position]) for row in self.rows[:50] if not is_blank(row[position]))
        return ", ".join(islice(cells, 2))

    @cached_property
    def sample(self) -> "Body":
        """Rows from all over the table, few enough to try many readings on."""
        count = len(self.rows)
        return self if count <= _SAMPLE else self.keeping([k * count // _SAMPLE for k in range(_SAMPLE)])

    @cached_property
    def has_decimal_commas(self) -> bool:
        cells = [cell for row in self.sample.rows[:60] for cell in row if isinstance(cell, str) and "," in cell]
        return bool(cells) and decimal_marks(cells) == {"comma"}

    @cached_property
    def profiles(self) -> list["ColumnProfile"]:
        return [ColumnProfile(self.sample, k) for k in range(len(self.headings))]

    @cached_property
    def above(self) -> list[list[str]]:
        """The sheet's rows down to the header's last, as text."""
        return [[heading_text(cell) for cell in row[:MOST_COLUMNS]] for row in self.sheet.rows[: self.header_row]]

    @cached_property
    def titles(self) -> list[str]:
        """The text above the header."""
        return list(dict.fromkeys(cell for row in self.above[:-1] for cell in row if cell))


class ColumnProfile:
    """The share of a column's sampled cells that are filled, and of those the shares that are figures and dates."""

    def __init__(self, sample: Body, position: int) -> None:
        self._sample, self._position = sample, position
        self._cells = Counter(cell for cell in sample.column(position) if not is_blank(cell))
        self.filled = self._cells.total() / max(len(sample.rows), 1)
        self.distinct = len(self._cells)

    @cached_property
    def numeric(self) -> float:
        """A broken formula stands for a figure, and “no bid” for a blank."""
        said = {cell: count for cell, count in self._cells.items() if not is_no_offer(cell)}
        figures = sum(n for cell, n in said.items() if rough_number(cell) is not None or is_formula_error(cell))
        return figures / max(sum(said.values()), 1)

    @cached_property
    def dated(self) -> float:
        return sum(count for cell, count in self._cells.items() if is_date(cell)) / max(self._cells.total(), 1)

    @cached_property
    def is_whole(self) -> bool:
        return all(value is None or value % 1 == 0 for value in self._sample.figures(self._position))

    @property
    def is_text(self) -> bool:
        return self.filled > 0 and self.numeric < 0.5 and self.dated < 0.5


def _clipped(cell: Any) -> str:
    text = f"{cell:.10g}" if isinstance(cell, float) else name_in(cell)
    return text if len(text) <= 20 else f"{text[:19].rstrip()}…"


def note_currencies(body: Body, position: int, found: Findings) -> None:
    for cell in dict.fromkeys(body.column(position)):
        if not is_blank(cell):
            found.currencies.setdefault(currency_named(str(cell)) or str(cell)[:20], body.sheet.file)


def heading_shown(body: Body, position: int) -> str:
    return quoted(body.headings[position]) if body.headings[position] else f"number {position + 1}"


def note_unused(body: Body, positions: Sequence[int], found: Findings) -> None:
    if shown := [heading_shown(body, k) for k in positions if body.profiles[k].filled]:
        found.notes.append(f"I did not use column{'s' * (len(shown) > 1)} {first_few(shown, 8)} of {body.sheet.file}.")


def heading_text(cell: Any) -> str:
    whole = isinstance(cell, float) and cell.is_integer()
    return "" if cell is None else " ".join(str(int(cell) if whole else cell).split())
