"""Sheets with the same headings and the same items, where each holds one supplier's prices."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from optimizer.files.cells.names import name_key
from optimizer.files.cells.words import words
from optimizer.files.detection.columns import RoleTable
from optimizer.files.detection.cues import round_in
from optimizer.files.detection.periods import is_period
from optimizer.files.detection.structure import rival_columns, with_crossed_names, with_needs, with_price
from optimizer.files.raw import SHEET_NAME, Hints, short_name
from optimizer.files.shapes.reports import titled_supplier

# Sheets with such names are versions or parts of one list.
_NO_NAME = re.compile(
    r"(sheet|tabelle|feuil|hoja|table|page|lot|v|version|option|variant|copy|old|new|base)\b.*|\w+\d+"
)
_MOST_ROWS = 1500


def layout_of(table: RoleTable) -> tuple[tuple[str, ...], ...]:
    return tuple(words(heading) for heading in table.body.headings if heading != SHEET_NAME)


def with_suppliers_by_sheet(tables: Sequence[RoleTable], hints: Hints) -> list[RoleTable]:
    """The sheets are read as one table, to see whether their names cross with its items as suppliers do."""
    tables, alike = list(tables), defaultdict(list)
    for k, table in enumerate(tables):
        if table.places.keys().isdisjoint(("supplier", "order")) and table.body.rows:
            alike[layout_of(table)].append(k)
    for group in (group for group in alike.values() if len(group) > 1):
        names = _suppliers([tables[k] for k in group])
        if names and (whole := _as_one([tables[k] for k in group], names, hints)):
            for k, name in zip(group, names, strict=True):
                own = tables[k].adding("supplier", SHEET_NAME, [name] * len(tables[k].body.rows))
                tables[k] = replace(own, places=whole.places, guessed=whole.guessed, tied=whole.tied)
    return tables


def _suppliers(tables: Sequence[RoleTable]) -> list[str]:
    """From a line such as “Supplier: Acme”, or the sheets' names, or the one title in which stacked tables differ."""
    titled = [titled_supplier(table.body) for table in tables]
    sheets = [table.body.sheet.name for table in tables]
    is_named = not any(
        is_period(n) or round_in(n) is not None or _NO_NAME.fullmatch(" ".join(words(n))) for n in sheets
    )
    is_stacked = any(" from row " in short_name(table.file) for table in tables)
    titles = ["".join(table.body.titles[-1:]) for table in tables]
    for names in (titled, sheets * is_named, titles * is_stacked):
        if all(names) and len(set(map(name_key, names))) == len(tables):
            return names
    return []


def _as_one(tables: Sequence[RoleTable], names: Sequence[str], hints: Hints) -> RoleTable | None:
    first = tables[0]
    rows = [[*row, name] for table, name in zip(tables, names, strict=True) for row in table.body.rows[:_MOST_ROWS]]
    body = replace(
        first.body, headings=[*first.body.headings, SHEET_NAME], rows=list(rows), numbers=[*range(len(rows))]
    )
    column = len(first.body.headings)
    whole = replace(first, body=body, hinted=first.hinted | {column}).placing(supplier=column)
    whole = with_needs(with_price(with_crossed_names(whole, hints)), hints)
    figures = [k for k in whole.free() if body.profiles[k].numeric > 0.5]
    if not {"item", "unit_cost"} <= whole.places.keys():
        return None
    if whole.places["unit_cost"] in rival_columns(body.sample, [whole.places["unit_cost"], *figures]):
        return None  # each sheet has several bidders across
    prices: dict[str, list[float]] = defaultdict(list)
    for item, price in zip(body.names(whole.places["item"]), body.figures(whole.places["unit_cost"]), strict=True):
        prices[name_key(item)] += [price] if item and price else []
    contested = [own for own in prices.values() if len(own) > 1]
    return whole if sum(len(set(own)) > 1 for own in contested) > len(prices) / 3 else None
