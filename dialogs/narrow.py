"""Sets a table in fixed-width text that fits a phone."""

import textwrap
from collections.abc import Iterator, Sequence

PHONE_WIDTH = 44

_GAP = 2
# However many figures there are, this much is kept for the words that say what a row is.
_NARROWEST_LABELS = 8

_Row = Sequence[str]


def table_text(header: _Row, rows: Sequence[_Row], labels: int, width: int) -> str:
    """The first `labels` columns are words and the rest figures. Nothing is left out.

    Words that overrun their column take the rest of the line, and the row goes on below. Figures that cannot stand
    side by side are dealt out over several tables with the same rows.
    """
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
    if _across(widths) > width:
        widths[labels:] = map(
            _narrowest, header[labels:], ([row[k] for row in rows] for k in range(labels, len(header)))
        )
    room = width - min(_across(widths[:labels]), _NARROWEST_LABELS) - _GAP
    tables = []
    for figures in _bands(widths, labels, room):
        columns, kept = [*range(labels), *figures], [widths[k] for k in figures]
        kept = [*_shrunk(widths[:labels], width - _across(kept) - _GAP * bool(kept)), *kept]
        picked = [[row[k] for k in columns] for row in (header, *rows)]
        lines = (line for row in (*_heading(picked[0], kept), *picked[1:]) for line in _lines(row, kept, labels, width))
        tables.append("\n".join(lines))
    return "\n\n".join(tables)


def _across(widths: Sequence[int]) -> int:
    return sum(widths) + _GAP * max(len(widths) - 1, 0)


def _narrowest(heading: str, cells: Sequence[str]) -> int:
    """A heading may be broken between words."""
    return max(map(len, [*cells, *(word[: PHONE_WIDTH // 3] for word in heading.split())]), default=0)


def _bands(widths: Sequence[int], labels: int, room: int) -> list[list[int]]:
    bands: list[list[int]] = [[]]
    for column in range(labels, len(widths)):
        if bands[-1] and _across([widths[k] for k in (*bands[-1], column)]) > room:
            bands.append([])
        bands[-1].append(column)
    return bands


def _shrunk(widths: Sequence[int], room: int) -> list[int]:
    """The widest gives way first."""
    widths = [min(each, max(room, 1)) for each in widths]
    while _across(widths) > room and max(widths, default=0) > 1:
        widths[widths.index(max(widths))] -= 1
    return widths


def _heading(header: _Row, widths: Sequence[int]) -> list[_Row]:
    """Broken over as many lines as it needs, and level at the bottom."""
    cells = [
        textwrap.wrap(cell, max(width, 1), break_long_words=len(cell) > PHONE_WIDTH // 3)
        for cell, width in zip(header, widths, strict=True)
    ]
    height = max(1, *map(len, cells))
    return list(zip(*([""] * (height - len(lines)) + lines for lines in cells), strict=True))


def _lines(row: _Row, widths: Sequence[int], labels: int, width: int) -> Iterator[str]:
    line, start = "", 0
    for position, (cell, room) in enumerate(zip(row, widths, strict=True)):
        if cell:
            at = start if position < labels else max(start + room - len(cell), 0)
            if line and (len(line) + _GAP > at or at + len(cell) > width):
                yield line
                line = ""
            if at + len(cell) > width:
                indent = " " * min(at, _GAP)
                *whole, line = textwrap.wrap(cell, width, initial_indent=indent, subsequent_indent=" ") or [""]
                yield from whole
            else:
                line = line.ljust(at) + cell
        start += room + _GAP
    yield line
