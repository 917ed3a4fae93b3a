"""The transport table of the textbooks, wherever it stands among a sheet's workings."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from optimizer.files.cells.names import name_in
from optimizer.files.cells.numbers import rough_number
from optimizer.files.cells.words import words
from optimizer.files.detection.roles import ROLES, role_named
from optimizer.files.raw import RawSheet

_MOST_ROWS, _MOST_COLUMNS = 150, 60
_SUPPLY = re.compile(r"\b(supply|supplies|capacity|capacities|output|available|availability|oferta|offre|angebot)\b")
_DEMAND = re.compile(r"\b(demands?|demande|requirements?|required|needs?|needed|allocation|nachfrage)\b")
_FIXED = re.compile(r"\bfixed\b")
_WORKINGS = re.compile(r"\b(total|shipped|received|used|unused|slack|excess|unmet|met)\b")

_Cells = list[list[Any]]


class _Grid(NamedTuple):
    top: int
    left: int
    height: int
    width: int


def as_tableau(sheet: RawSheet) -> RawSheet | None:
    """Costs from each source to each site, with a list of the sources' supplies and one of the sites' demands."""
    if not 3 < len(sheet.rows) <= _MOST_ROWS or (width := max(map(len, sheet.rows))) > _MOST_COLUMNS:
        return None
    cells = [[*row, *[""] * (width + 1 - len(row))] for row in (*sheet.rows, ())]
    said = " ".join(word for row in cells for cell in row if isinstance(cell, str) for word in words(cell))
    for grid in _grids(cells) if _SUPPLY.search(said) and _DEMAND.search(said) else ():
        supply, fixed = (_list_under(cells, label, grid.height) for label in (_SUPPLY, _FIXED))
        demand = _row_below(cells, grid) or _list_under(cells, _DEMAND, grid.width, across=True)
        # A sheet that holds nothing else is read like any other, with all its columns.
        is_all = grid.left == 1 and bool(cells[grid.top - 1][0]) and sum(map(any, cells[grid.top :])) <= grid.height + 2
        # A site that was not recognised as one would show as a further figure at the end of the demands.
        after = rough_number(cells[grid.top + grid.height][grid.left + grid.width])
        is_cut = after is not None and _is_name(cells[grid.top - 1][grid.left + grid.width])
        if supply and demand and not is_all and not is_cut:
            return replace(sheet, rows=_plain_rows(cells, grid, supply, fixed, demand), first_row=grid.top)
    return None


def _grids(cells: _Cells) -> Iterator[_Grid]:
    """Blocks of figures with names above and at the left. Those with many zeros hold shipments, and not costs."""
    for top in range(1, len(cells) - 2):
        for left in range(1, len(cells[0]) - 2):
            if not _starts_grid(cells, top, left):
                continue
            width = _run(
                [_is_site(cells[top - 1][k]) and _is_figure(cells[top][k]) for k in range(left, len(cells[0]))]
            )
            rows = (_is_name(row[left - 1]) and all(map(_is_figure, row[left : left + width])) for row in cells[top:])
            height = _run(list(rows))
            costs = [rough_number(cell) for row in cells[top : top + height] for cell in row[left : left + width]]
            if min(width, height) > 1 and costs.count(0) <= len(costs) / 4:
                yield _Grid(top, left, height, width)


def _starts_grid(cells: _Cells, top: int, left: int) -> bool:
    """Sources and sites may be numbered 1, 2, 3 instead of named."""
    above, beside = cells[top - 1][left : left + 2], [row[left - 1] for row in cells[top : top + 2]]
    are_names = (own == [1, 2] or not any(map(_is_figure, own)) for own in (above, beside))
    return all(are_names) and [row[left] for row in cells[top : top + 2]] != [1, 2]


def _run(flags: Sequence[bool]) -> int:
    return [*flags, False].index(False)


def _is_figure(cell: Any) -> bool:
    return rough_number(cell) is not None


def _is_name(cell: Any) -> bool:
    text = " ".join(words(name_in(cell)))
    return bool(text) and not any(label.search(text) for label in (_SUPPLY, _DEMAND, _FIXED, _WORKINGS))


def _is_site(cell: Any) -> bool:
    return _is_name(cell) and ((role := role_named(name_in(cell))) is None or ROLES[role].holds != "number")


def _list_under(cells: _Cells, label: re.Pattern[str], length: int, across: bool = False) -> list[Any]:
    """The first run of just so many figures that a heading with such a word leads to."""
    for line in cells if across else zip(*cells, strict=True):
        for k, cell in enumerate(line):
            text = " ".join(words(cell)) if isinstance(cell, str) else ""
            if label.search(text) and not _WORKINGS.search(text.removeprefix("total ")):
                rest = list(line[k + 1 :])
                rest = rest[min(_run([own in ("", None) for own in rest]), 3) :]
                figures = [rough_number(own) or 0.0 for own in rest[: _run(list(map(_is_figure, rest)))]]
                if len(figures) == length or (
                    len(figures) == length + 1 and math.isclose(sum(figures), 2 * figures[-1])
                ):
                    return rest[:length]
    return []


def _row_below(cells: _Cells, grid: _Grid) -> list[Any]:
    """Figures right under the costs, in a row that is no source's and no sum."""
    row = cells[grid.top + grid.height]
    figures, label = row[grid.left : grid.left + grid.width], " ".join(words(" ".join(map(name_in, row[: grid.left]))))
    return (
        figures
        if all(map(_is_figure, figures)) and label and not _WORKINGS.search(label) and not _FIXED.search(label)
        else []
    )


def _plain_rows(cells: _Cells, grid: _Grid, supply: list[Any], fixed: list[Any], demand: list[Any]) -> _Cells:
    def named(names: list[Any], kind: str) -> list[str]:
        return [f"{kind} {name_in(name)}" if _is_figure(name) else name_in(name) for name in names]

    columns, rows = slice(grid.left, grid.left + grid.width), cells[grid.top : grid.top + grid.height]
    sources = named([row[grid.left - 1] for row in rows], "Source")
    header = ["Supplier", *named(cells[grid.top - 1][columns], "Site"), "Capacity", *["Fixed cost"] * bool(fixed)]
    lines = [[sources[k], *row[columns], supply[k], *fixed[k : k + 1]] for k, row in enumerate(rows)]
    return [header, *lines, ["Demand", *demand]]
