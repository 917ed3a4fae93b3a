"""Finds the tables on a sheet: each one's header below any titles, and its rows."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest

from optimizer.errors import Fault
from optimizer.files.cells.body import MOST_COLUMNS, Body, heading_text
from optimizer.files.cells.numbers import is_unit, rough_number
from optimizer.files.detection.headings import is_familiar
from optimizer.files.raw import Findings, RawSheet, rows_named

_MOST_ROWS_ABOVE = 40
_HEADER_DEPTH = 6
UNHEADED = "column"

# What a heading stands for, or None.
Meaning = Callable[[str], object]


def split_tables(sheet: RawSheet, meaning: Meaning) -> Iterator[RawSheet]:
    """A sheet for each table, whether they stand below or beside each other."""
    return (table for part in _split_stacked(sheet, meaning) for table in _split_beside(part, meaning))


def _split_beside(sheet: RawSheet, meaning: Meaning) -> Iterator[RawSheet]:
    """After an empty column, a list of names that does not keep step with the rows at its left is another table."""
    position, headings = find_header(sheet, meaning)
    rows = [row for row in sheet.rows[position + 1 : position + 200] if any(row)]

    def column(k: int) -> list[str]:
        return [heading_text(row[k]) if k < len(row) else "" for row in rows]

    for k in range(2, len(headings) - 1):
        role = meaning(headings[k])
        if (
            role not in ("item", "supplier", "site", "currency")
            or headings[k - 1]
            or any(column(k - 1))
            or not any(headings[:k])
        ):
            continue
        names = column(k)
        count = _count(names)
        twin = next((column(n) for n in range(k) if headings[k] == f"{headings[n]} (2)"), None)
        is_shorter = all(names[:count]) and count < 0.75 * len(rows) and len(set(names[:count])) == count > 1
        is_priced = any(meaning(heading) == "unit_cost" for heading in headings[k:])
        if not is_priced and (is_shorter or (role == "item" and twin not in (None, names))):
            yield replace(sheet, rows=[row[: k - 1] for row in sheet.rows])
            beside = replace(sheet, rows=[[*[""] * k, *row[k:]] for row in sheet.rows])
            first, *others = _split_beside(beside, meaning)
            yield from (replace(first, file=f"{sheet.file} from column {k + 1}"), *others)
            return
    yield sheet


def _split_stacked(sheet: RawSheet, meaning: Meaning) -> Iterator[RawSheet]:
    """A sheet for each table, where a blank row and then another header start a new one below the first."""
    position, _ = find_header(sheet, meaning)
    rows, starts = sheet.rows, [0]
    header = {heading_text(cell) for cell in rows[position]} if rows else set()
    gap = -_HEADER_DEPTH
    for k in range(position + 2, len(rows) - 1):
        if not any(rows[k]):
            gap = k
        elif k - gap <= 3 and all(rough_number(cell) is None for cell in rows[k]) and gap > starts[-1]:
            cells = {heading_text(cell) for cell in rows[k]}
            is_header = len({meaning(cell) for cell in cells if cell} - {None}) > 1
            is_new = is_header and len(cells & header) < 0.7 * len(cells) and any(map(rough_number, rows[k + 1]))
            if is_new or (not is_header and not cells <= header and _heads_a_grid(rows[k], rows[k + 1])):
                starts.append(gap)
                header = cells
    if len(starts) == 1:
        yield sheet
        return
    for start, end in zip(starts, [*starts[1:], len(rows)], strict=True):
        file = f"{sheet.file} from row {start + 2}" if start else sheet.file
        yield replace(sheet, file=file, rows=rows[start:end], first_row=start + 1)


def find_header(sheet: RawSheet, meaning: Meaning) -> tuple[int, list[str]]:
    """The header's position and headings."""
    top = [[heading_text(cell) for cell in row[:MOST_COLUMNS]] for row in sheet.rows[:_MOST_ROWS_ABOVE]]
    options = [(position, row) for position, row in enumerate(top) if any(row)]
    if not options or top[0][:1] == [f"{UNHEADED} 1"]:
        return 0, top[0] if options else []
    wordy = [(position, row) for position, row in options if all(rough_number(cell) is None for cell in row)]
    # Merged headers take two rows, or more where addresses stand under the bidders' names.
    options += [(k, _join_header_rows(top[k - 1], row, meaning)) for k, row in wordy if k and _count(top[k - 1]) > 1]
    options += [(k, _fill_from_above(top[:k], row, meaning)) for k, row in wordy if k > 1 and _count(row) > 1]
    widths = Counter(_count(row) for _, row in options)
    usual_width = max(widths, key=lambda width: (width > 1, widths[width], width))

    def merit(option: tuple[int, list[str]]) -> tuple[int, bool]:
        position, row = option
        known = len({meaning(heading) for heading in row if heading} - {None})
        wide = _count(row) >= min(usual_width - 1, 3) and _count(row) >= min(usual_width, 2)
        if any(k < position and _heads(upper, row) for k, upper in wordy):
            known -= 1  # "Supplier A, 5, 6" is a row of figures, however familiar its first word
        # A price grid may have no familiar heading, while the title above it has one.
        return max(known, 0) if wide or known > 1 else 0, wide

    position, headings = max(options, key=merit)
    below = top[position + 1] if position + 1 < len(top) else []
    if any(below) and all(is_unit(cell) for cell in below if cell) and len(headings) > 1:
        pairs = zip_longest(headings, below, fillvalue="")
        position += 1
        headings = [f"{heading} ({unit})" if unit.strip("-") else heading for heading, unit in pairs]
    return position, _number_repeats(headings)


def with_header(sheet: RawSheet, meaning: Meaning) -> RawSheet:
    """A table whose first row is data gets the headings “column 1”, “column 2” and so on."""
    position, headings = find_header(sheet, meaning)
    figures = [value for heading in headings if (value := rough_number(heading)) is not None]
    known = len({*map(meaning, headings)} - {None})
    # Nothing is headed 18.79. Whole numbers may be years, breaks or codes, but then some heading is a familiar one.
    is_data = any(value % 1 for value in figures) and known < 3
    is_named = known or not headings or not headings[0] or is_familiar(headings[0])
    is_data |= not is_named and any(not 1990 < value < 2100 for value in figures)
    first = next((k for k, row in enumerate(sheet.rows) if _count(row) > 1), 0)
    if not is_data or (first < position and all(rough_number(cell) is None for cell in sheet.rows[first])):
        return sheet
    rows = sheet.rows[first:]
    header = [f"{UNHEADED} {k + 1}" for k in range(max(map(len, rows[:_MOST_ROWS_ABOVE])))]
    return replace(sheet, rows=[header, *rows], first_row=sheet.first_row + first - 1)


def body_of(sheet: RawSheet, header: tuple[int, list[str]], found: Findings) -> Body:
    position, headings = header
    width, first = len(headings), sheet.first_row
    above = [k for k, row in enumerate(sheet.rows[:position], first) if any(rough_number(c) is not None for c in row)]
    if above:
        found.notes.append(f"I skipped {rows_named(above)} of {sheet.file}, above the header.")
    lengths = Counter(map(len, sheet.rows[position + 1 : position + 200]))
    usual_length = max(width, max(lengths, key=lambda length: (length > 0, lengths[length]), default=0))
    numbers, rows = [], []
    for number, row in enumerate(sheet.rows[position + 1 :], position + 1 + first):
        if row.count("") + row.count(None) == len(row) or row == sheet.rows[position] or _is_rule(row):
            continue
        if len(row) > width and sheet.separator and _is_split(row, width, usual_length):
            message = f"has more cells than the header. Put quotes round any cell with {sheet.separator!r} in it."
            found.faults.append(Fault(sheet.file, message, number))
            continue
        numbers.append(number)
        rows.append(row if len(row) == width else [*row[:width], *[""] * (width - len(row))])
    return Body(sheet, position + 1, headings, numbers, rows)


def _count(row: Sequence[str]) -> int:
    return sum(map(bool, row))


def _is_rule(row: Sequence[object]) -> bool:
    """A line of dashes, as reports print under their header."""
    return str(row[0])[:3] in ("---", "===") and not any(str(cell).strip("-=+ ") for cell in row)


def _heads_a_grid(row: Sequence[object], below: Sequence[object]) -> bool:
    """Whether the row has a word of its own over each of several figures."""
    figures = [k for k, cell in enumerate(below) if rough_number(cell) is not None]
    names = [row[k] for k in figures if k < len(row) and row[k]]
    return len(figures) > 2 and len(set(names)) == len(names) >= max(len(figures) - 1, 3)


def _heads(upper: list[str], row: list[str]) -> bool:
    """Whether the upper row has a word over each of this row's figures."""
    figures = [k for k, cell in enumerate(row) if rough_number(cell) is not None]
    return bool(figures) and _count(upper) > 1 and all(k < len(upper) and upper[k] for k in figures)


def _join_header_rows(upper: list[str], lower: list[str], meaning: Meaning) -> list[str]:
    headings, group = [], ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        group = above or group
        both = f"{group} {below}"
        headings.append(above if not below else both if below != above and meaning(both) else below)
    return headings


def _fill_from_above(rows: list[list[str]], lower: list[str], meaning: Meaning) -> list[str]:
    nearest = [row for row in rows[: -_HEADER_DEPTH - 1 : -1] if _count(row) > 2]
    return [
        cell or next((row[k] for row in nearest if k < len(row) and row[k] and meaning(row[k])), "")
        for k, cell in enumerate(lower)
    ]


def _number_repeats(headings: list[str]) -> list[str]:
    seen: Counter[str] = Counter()
    distinct = []
    for heading in headings:
        seen[heading] += 1
        distinct.append(f"{heading} ({seen[heading]})" if heading and seen[heading] > 1 else heading)
    return distinct


def _is_split(row: Sequence[str], width: int, usual_length: int) -> bool:
    """Whether a bare separator, as in 1,200, has pushed the row's cells to the right."""
    if any(row[width:]):
        return True
    return len(row) > usual_length and bool(re.search(r"(^|\0)\d{1,3}\0\d{3}(\.\d+)?\0", "\0".join(row)))
