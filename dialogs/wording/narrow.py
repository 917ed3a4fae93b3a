"""Fits fixed-width text to a phone."""

import textwrap

from dialogs.reply import Table

PHONE_WIDTH = 44
_NARROWEST_LABEL = 10


def width_of(table: Table) -> int:
    return max(map(len, table.as_text().split("\n")))


def narrowed(table: Table) -> Table:
    """Breaks the first column's labels over lines if need be. A row's figures go on its last line."""
    excess = width_of(table) - PHONE_WIDTH
    if excess <= 0:
        return table
    room = max(max(len(row[0]) for row in table.rows) - excess, _NARROWEST_LABEL)
    wrapper = textwrap.TextWrapper(room, subsequent_indent=" ", break_long_words=False, break_on_hyphens=False)
    rows: list[tuple[str, ...]] = []
    for name, *cells in table.rows:
        *above, last = wrapper.wrap(name) or [""]
        rows += [*((line, *[""] * len(cells)) for line in above), (last, *cells)]
    return table.model_copy(update={"rows": tuple(rows)})
