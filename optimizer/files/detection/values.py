"""Reads the cells of a table whose columns have roles, and keeps count of the rows that cannot be used."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from itertools import chain
from typing import Any

from optimizer.errors import Fault
from optimizer.files.cells.dates import date_orders, read_dates
from optimizer.files.cells.numbers import (
    UNCALCULATED,
    Measure,
    currency_in,
    currency_stated,
    decimal_marks,
    read_numbers,
)
from optimizer.files.detection.columns import RoleTable
from optimizer.files.detection.roles import DATES, ROLES
from optimizer.files.raw import Ambiguity, Findings, RawTable, counted, is_blank, quoted, rows_named
from optimizer.notation import currency_named
from optimizer.tables import LARGEST

# Each role's value in each row: a name or "", or else a number, a date or None.
Values = dict[str, list[Any]]

_BULK: dict[str, Measure] = dict.fromkeys(
    ("quantity", "demand", "min_quantity", "max_quantity", "capacity", "fixed_cost", "price_per"), "bulk"
)
_MEASURES: dict[str, Measure] = {"lead_time": "days", "discount": "share", **_BULK}
_SHOWN = ("supplier", "item", "site", "quantity", "demand", "min_quantity", "unit_cost", "total", "baseline", "ordered")


class Skipped:
    """The rows that were left out, by cause."""

    def __init__(self) -> None:
        self.rows: dict[str, dict[int, None]] = defaultdict(dict)
        self._examples: dict[str, str] = {}

    def add(self, cause: str, number: int, item: str = "") -> None:
        self.rows[cause][number] = None
        self._examples.setdefault(cause, f", such as {quoted(item)}" if item else "")

    def causes(self) -> list[str]:
        """Such as “2 rows with no price (rows 4, 9)”, the commonest first."""
        ranked = sorted(self.rows.items(), key=lambda entry: -len(entry[1]))
        return [
            f"{counted(len(numbers), 'row')} {cause}{self._examples[cause]} ({rows_named(list(numbers))})"
            for cause, numbers in ranked
        ]


def parse_columns(table: RoleTable, found: Findings) -> Values:
    """A role that the table lacks is blank throughout. Raises ProblemError for a question, or for a formula."""
    body = table.body
    cells: dict[str, Any] = {role: body.column(k) for role, k in table.places.items()}
    headings = {role: table.heading(role) for role in cells}
    raw = RawTable(table.file, body.numbers, cells, body.sheet.separator, headings)
    figures = [role for role in cells if ROLES[role].holds == "number"]
    dates = [role for role in DATES if role in cells]
    marks = decimal_marks(chain.from_iterable(cells[role] for role in figures))
    orders = date_orders(chain.from_iterable(cells[role] for role in dates))
    values: Values = {name: ["" if role.holds == "text" else None] * len(body.rows) for name, role in ROLES.items()}
    own = Findings(found.hints)
    for role in figures:
        read = read_numbers(raw, role, _MEASURES.get(role, "price"), marks, own)
        values[role] = [float(c) if isinstance(c, int | float) and abs(c) <= LARGEST else None for c in read]
        if role != "total" or "unit_cost" not in cells:
            found.faults += _uncalculated(raw, role)
    for role in dates:
        values[role] = [cell if type(cell) is date else None for cell in read_dates(raw, role, orders, own)]
        pairs = zip(cells[role], values[role], strict=True)
        if unread := Counter(cell for cell, value in pairs if value is None and not is_blank(cell)):
            example = quoted(unread.most_common(1)[0][0])
            own.notes.append(
                f"{quoted(headings[role])} is no date in {unread.total():,} of the rows, such as {example}."
            )
    values |= {role: body.names(k) for role, k in table.places.items() if ROLES[role].holds == "text"}
    values["currency"] = _currencies(table, values["currency"])
    found.notes += [note for note in own.notes if " as blank in " not in note]
    # Units may differ from item to item here, so only a question stops the import.
    found.faults += [replace(f, column=headings[f.column or ""]) for f in own.faults if isinstance(f, Ambiguity)]
    found.raise_faults()
    return values


def refuse_uncalculated(table: RoleTable, found: Findings) -> None:
    """With no price to go by, any other question about the table would be in vain."""
    cells = table.body.column(table.places["unit_cost"]) if "unit_cost" in table.places else []
    if cells.count(UNCALCULATED) > len(cells) / 2:
        headings = {"unit_cost": table.heading("unit_cost")}
        raw = RawTable(table.file, table.body.numbers, {"unit_cost": cells}, headings=headings)
        found.faults += _uncalculated(raw, "unit_cost")
        found.raise_faults()


def describe_columns(table: RoleTable, roles: Iterable[str] = ROLES) -> str:
    read = (f"{quoted(table.heading(role))} as the {ROLES[role].label}" for role in roles if table.heading(role))
    return f"In {table.file} I read {', '.join(read)}."


def note_columns(table: RoleTable, found: Findings) -> None:
    """Says which column has which role, and keeps that with a few cells in case the user has to agree to it."""
    found.notes.insert(0, describe_columns(table))
    lines = (f"• {label_of(role).capitalize()}: {cells_under(table, role)}" for role in _SHOWN if role in table.places)
    found.mapping.append((table.file, "\n".join(lines)))


def label_of(role: str) -> str:
    return "quantity" if role == "demand" else ROLES[role].label


def cells_under(table: RoleTable, role: str) -> str:
    """Such as ““Lab” (Acme, Borg)”."""
    heading, cells = table.heading(role), table.body.examples(table.places[role])
    count = len(set(table.body.column(table.places[role])))
    if not heading and count == 1 and role in ("supplier", "item"):
        return f"the same in all rows, which I call {quoted(table.body.names(table.places[role])[0])}"
    return f"{quoted(heading)} ({cells})" if heading else f"{cells}{', …' * (count > 2)}"


def offer_other_columns(table: RoleTable, roles: Iterable[str], found: Findings) -> None:
    free = table.free()
    for role in roles:
        for heading in [table.body.headings[k] for k in table.options.get(role, ()) if k in free][:2]:
            words = f"Use {quoted(heading)} as the {ROLES[role].label}"
            found.alternatives.append((words, "column", f"{role}={heading}"))


def _uncalculated(raw: RawTable, role: str) -> list[Fault]:
    numbers = list(
        dict.fromkeys(n for n, cell in zip(raw.numbers, raw.cells[role], strict=True) if cell == UNCALCULATED)
    )
    others = f", as do {rows_named(numbers[1:])}" if len(numbers) > 1 else ""
    message = f"holds a formula that was never calculated{others}. Open the file in a spreadsheet and save it again."
    return [Fault(raw.file, message, number, raw.headings[role] or None) for number in numbers[:1]]


def _currencies(table: RoleTable, named: list[str]) -> list[str]:
    """From the price's cell, or else from its heading, or else from the row's own column."""
    role = "unit_cost" if "unit_cost" in table.places else "total"
    money = table.body.column(table.places[role]) if role in table.places else [""] * len(named)
    signs = {cell: currency_in(cell) for cell in set(money)}
    codes = {text: currency_named(text) or currency_stated(text) or _code(text) for text in set(named)}
    heading = currency_stated(table.heading(role))
    # "Price (USD)" beside a column of currencies has been converted already.
    return [signs[cell] or heading or codes[text] for text, cell in zip(named, money, strict=True)]


def _code(text: str) -> str:
    return text.upper() if re.fullmatch(r"[^\W\d]{2,20}\$?", text) and text.lower() not in ("null", "nan", "na") else ""
