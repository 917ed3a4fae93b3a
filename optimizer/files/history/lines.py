"""The order lines of an export, and an account of every row that is not one."""

import re
import shlex
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from statistics import median
from typing import Any

from optimizer.files.cells.body import note_unused
from optimizer.files.cells.names import unit_key
from optimizer.files.cells.words import bare_words
from optimizer.files.detection.columns import RoleTable
from optimizer.files.detection.items import is_category, name_items
from optimizer.files.detection.roles import DATES
from optimizer.files.detection.values import Skipped, Values, note_columns, offer_other_columns, parse_columns
from optimizer.files.raw import Findings, counted, quoted, rows_named, shown_number
from optimizer.files.validation.reconcile import check_own_totals, check_rows_read, unit_prices
from optimizer.tables import LARGEST

_CALLED_OFF = re.compile(r"cancel|void|reject|delet|draft|declin|denied|storn|annul|anulad|^returned|^rfq", re.I)
_OPEN = re.compile(r"pending|open|transit|backorder|await|offen|not (yet )?(deliv|receiv)|undeliv", re.IGNORECASE)
_RECEIVED = {"received", "receipt", "delivered", "gr", "grn"}
_DELETED = {"l", "x", "y", "yes", "true"}
_USED = "supplier item quantity unit_cost total lead_time status deleted currency rate unit discount price_per order"
_CHOSEN = ("supplier", "item", "quantity", "unit_cost", *DATES)


@dataclass(slots=True)
class OrderLine:
    """In a value line the quantity is money, at a price of 1, and counts no units."""

    supplier: str
    item: str
    quantity: float
    price: float | None
    ordered: date | None
    promised: date | None
    delivered: date | None
    is_open: bool
    unit: str
    currency: str
    row: int
    is_value: bool = False


def read_lines(
    table: RoleTable, known_items: Collection[str], found: Findings
) -> tuple[list[OrderLine], Values, dict[str, str]]:
    """The lines, the values of every row, and the item that each other name stands for."""
    unread = table.places.keys() - {*_USED.split(), *DATES}
    unread |= {"discount", "price_per"} if "unit_cost" not in table.places else set()
    unread |= {"lead_time"} if "delivered" in table.places or "ordered" not in table.places else set()
    table = table.without(*unread)
    values = parse_columns(table, found)
    if continued := _continue_orders(table, values):
        found.notes.append(f"I took the supplier and dates for {rows_named(continued)} from the row above.")
    prices = unit_prices(table, values, found, totals_rule=True)
    check_own_totals(table, values, prices, found)
    telling = [None if price == 1 else price for price in prices]
    named = name_items(table, found, table.options["item"][:1] != [_code(table)], telling, known_items)
    table = table.placing(item=named.column)
    skipped = Skipped()
    lines = _lines(table, values | {"item": named.names}, prices, skipped)
    lost = sum(len(rows) for cause, rows in skipped.rows.items() if cause.startswith("with no"))
    rows_read = check_rows_read(table, len(lines), skipped, found, lost)
    _mark_value_lines(lines, found)
    spend = sum(line.quantity * (line.price or 0.0) for line in lines)
    worth = f", worth {shown_number(spend)}" if len({line.currency for line in lines} - {""}) < 2 else ""
    found.checks.insert(0, f"I read {rows_read} of {table.file} as purchases{worth}.")
    _describe(table, found)
    return lines, values, named.aliases


def _code(table: RoleTable) -> int | None:
    """The first choice of item column, if a bare “Material” or the like heads it: that name stays, code or not."""
    first = table.places["item"]
    return first if len(table.heading("item").split()) == 1 and "descr" not in table.heading("item").lower() else None


def _describe(table: RoleTable, found: Findings) -> None:
    body, taken = table.body, set(table.places.values())
    note_columns(table, found)
    offer_other_columns(table, _CHOSEN, found)
    if other := next((body.headings[k] for k in table.options["unit_cost"] if k not in taken), None):
        found.notes.append(f"To use {quoted(other)} as the price instead: --column {shlex.quote(f'price={other}')}.")
    if is_category(table.heading("item")):
        found.checks.append("The items are whole categories, so a lower price may just mean cheaper goods.")
    if "unit_cost" not in table.places:
        found.notes.append(f"A price is {quoted(table.heading('total'))} divided by the quantity.")
    if "pack" in table.heading("unit_cost").lower():
        found.notes.append("Quantities count packs, and prices are for a pack.")
    note_unused(body, table.free(), found)
    if repeats := len(body.rows) - len(set(map(tuple, body.rows))):
        found.notes.append(f"Rows that repeat an earlier row exactly ({repeats:,}) count as orders of their own.")


def _continue_orders(table: RoleTable, values: Values) -> list[int]:
    """Reports print an order's supplier and date on its first line only. Returns the rows that were filled in."""
    continued = []
    for k in range(1, len(table.body.rows)) if table.places.keys() & {"ordered", "order"} else ():
        own = values["supplier"][k] or values["ordered"][k] or values["order"][k] not in ("", values["order"][k - 1])
        if not own and values["item"][k] and values["quantity"][k] and values["supplier"][k - 1]:
            for name in ("supplier", "status", "currency", "order", *DATES):
                values[name][k] = values[name][k] or values[name][k - 1]
            continued.append(table.body.numbers[k])
    return continued


def _lines(table: RoleTable, values: Values, prices: Sequence[float | None], skipped: Skipped) -> list[OrderLine]:
    states = {text: (bool(_CALLED_OFF.search(text)), bool(_OPEN.search(text))) for text in set(values["status"])}
    units = {text: unit_key(text) for text in set(values["unit"])}
    lines, reversed_rows, receipts = [], _reversals(values, prices), _further_receipts(table, values)
    for k, number in enumerate(table.body.numbers):
        supplier, item, quantity, status = (values[name][k] for name in ("supplier", "item", "quantity", "status"))
        called_off, is_open = states[status]
        if not supplier or not item:
            skipped.add(f"with no {'item' if supplier else 'supplier'}", number)
        elif called_off or values["deleted"][k].lower() in _DELETED:
            skipped.add(f"marked {quoted(status) if called_off else 'as deleted'}", number)
        elif quantity is None:
            skipped.add("with no figure for the quantity", number)
        elif k in receipts:
            skipped.add("with a further receipt for an order line that is counted", number)
        elif k in reversed_rows:
            skipped.add("that cancel each other out", number)
        elif quantity <= 0:
            skipped.add("with a quantity of zero or less, as for a return", number)
        else:
            price = prices[k] or 0.0
            ordered, promised, delivered = (values[name][k] for name in DATES)
            if ordered and (days := values["lead_time"][k]) is not None and 0 <= days < 10_000:
                delivered = ordered + timedelta(round(days))
            lines.append(
                OrderLine(
                    supplier=supplier[:200],
                    item=item,
                    quantity=quantity,
                    price=price if 0 < price <= LARGEST else None,
                    ordered=ordered,
                    promised=promised or (delivered if is_open else None),
                    delivered=None if is_open else delivered,
                    is_open=is_open,
                    unit=units[values["unit"][k]],
                    currency=values["currency"][k],
                    row=number,
                )
            )
    return lines


def _further_receipts(table: RoleTable, values: Values) -> set[int]:
    """A line that came in parts has a row for each, and each row repeats the whole quantity that was ordered."""
    spelt = {k: set(bare_words(table.body.headings[k])) for k in table.free() if "order" in table.places}
    column = next((k for k, said in spelt.items() if "quantity" in said and said & _RECEIVED), None)
    if column is None:
        return set()
    received = table.body.figures(column)
    rows: dict[tuple[Any, ...], list[int]] = defaultdict(list)
    for k, line in enumerate(zip(*(values[role] for role in ("order", "item", "unit_cost", "quantity")), strict=True)):
        rows[line] += [k] if line[0] and line[-1] and received[k] else []
    whole = (own for line, own in rows.items() if own and sum(received[k] or 0.0 for k in own) <= 1.1 * line[-1])
    return {k for own in whole for k in own[1:]}


def _reversals(values: Values, prices: Sequence[float | None]) -> set[int]:
    """The positions of the lines that undo another exactly, and of those that they undo."""
    sides: dict[tuple[object, ...], tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for k, units in enumerate(values["quantity"]):
        if units and not _CALLED_OFF.search(values["status"][k]):
            sides[values["supplier"][k], values["item"][k], abs(units), abs(prices[k] or 0.0)][units < 0].append(k)
    return {k for bought, undone in sides.values() for pair in zip(bought[::-1], undone, strict=False) for k in pair}


def _mark_value_lines(lines: list[OrderLine], found: Findings) -> None:
    """Services are often booked as so many units at a price of 1. The item's other lines show that it costs more."""
    usual: dict[str, list[float]] = defaultdict(list)
    for line in lines:
        if line.price and line.price != 1:
            usual[line.item].append(line.price)
    middle = {item: median(prices) for item, prices in usual.items()}
    marked = [line for line in lines if line.price == 1 and 5 <= middle.get(line.item, 0) <= line.quantity]
    for line in marked:
        line.is_value = True
    if marked:
        found.checks.append(
            f"In {counted(len(marked), 'line')} at a price of 1 ({rows_named([line.row for line in marked])}) the "
            f"quantity is money, {shown_number(sum(line.quantity for line in marked))} in all. It is spend, not demand."
        )
