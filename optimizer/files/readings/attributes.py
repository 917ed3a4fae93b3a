"""Keeps a table's further columns as attributes, and offers those of freight, duty and rebates for the cost."""

import re
from collections.abc import Iterator, Sequence
from statistics import median
from typing import Any

from optimizer.files.cells.attributes import read_attributes
from optimizer.files.cells.body import note_unused
from optimizer.files.cells.names import name_key
from optimizer.files.cells.numbers import is_no_offer, read_numbers, rough_number
from optimizer.files.cells.schema import columns_of, measure_of
from optimizer.files.cells.words import bare_words, words
from optimizer.files.detection.columns import RoleTable
from optimizer.files.detection.cues import is_past
from optimizer.files.detection.headings import column_named
from optimizer.files.detection.values import Values
from optimizer.files.raw import Findings, RawTable, Record, quoted
from optimizer.tables import ROW_TYPES

_MOST_ATTRIBUTES = 25
# These have roles, and so are read before the further columns are.
_READ_ALREADY = {
    "supplier",
    "item",
    "to",
    "customer",
    "quantity",
    "unit_cost",
    "min_quantity",
    "max_quantity",
    "currency",
}
_BUILT_IN = {column for name in ("offers", "suppliers", "demand") for column in columns_of(ROW_TYPES[name])}
_ON_TOP = re.compile(
    r"\b(freight|shipping|transport|transportation|carriage|haulage|handling|delivery cost|fees?|charges?|surcharges?"
    r"|fsc|fuel|levy)\b"
)
_DUTY = re.compile(r"\b(duty|duties|tariffs?|customs)\b")
_REBATE = re.compile(r"\b(rebates?|discounts?|bonus|ristourne)\b")
_THRESHOLD = re.compile(r"\b(threshold|above|over|from|min spend|min quantity|spend|trigger|schwelle|seuil|umbral)\b")
_ONE_OFF = re.compile(
    r"\b(tooling|tool cost|mou?ld cost|one off|one time|nre|set ?up|artwork|plates)\b(?! (days|weeks|lead|time))"
)
_NO_AMOUNT = re.compile(
    r"\b(time|days?|month|monthly|mode|method|terms|code|class|included|total|lead|date|distance|weight)\b"
)


def further_values(table: RoleTable, name: str, found: Findings) -> tuple[dict[str, list[Any]], dict[str, list[Any]]]:
    """The free columns that are columns of the format's table, and the others under their headings. None is blank."""
    body, own, further = table.body, {}, {}
    free = [k for k in table.free() if body.headings[k]]
    for k in free[:_MOST_ATTRIBUTES]:
        heading, column = body.headings[k], column_named(name, body.headings[k])
        if column and column not in _READ_ALREADY and (values := _as_column(table, k, name, column, found)):
            own[column] = values
        else:
            cells = ["" if is_no_offer(cell) and cell not in "xX" else cell for cell in body.column(k)]
            further[f"listed {heading}" if "_".join(words(heading)) in _BUILT_IN else heading[:60]] = cells
    note_unused(body, free[_MOST_ATTRIBUTES:], found)
    prices = {role: body.column(k) for role, k in table.places.items() if role == "unit_cost"}
    raw = RawTable(table.file, body.numbers, dict(prices), body.sheet.separator)
    rows = [dict(pairs) for pairs in read_attributes(raw, further, _BUILT_IN, found)]
    return own, {kept: [row.get(kept) for row in rows] for kept in dict.fromkeys(n for row in rows for n in row)}


def describe_rows(
    table: RoleTable, values: Values, positions: Sequence[int], records: list[Record], found: Findings
) -> dict[str, list[Record]]:
    """Adds the further columns to the offers or needs, one for each position. Returns those that belong elsewhere.

    A column that is the same in all of a supplier's rows describes the supplier, and likewise an item.
    """
    is_offers = bool(records) and "supplier" in records[0]
    own, attributes = further_values(table, "offers" if is_offers else "demand", found)
    masters: dict[str, dict[str, Record]] = {"supplier": {}, "item": {}}

    def homes(role: str | None) -> Iterator[Record]:
        for record in records:
            yield record if role is None else masters[role].setdefault(record[role], {role: record[role]})

    def fill(targets: Iterator[Record], column: str, cells: Sequence[Any]) -> None:
        for target, k in zip(targets, positions, strict=True):
            if cells[k] is not None:
                target[column] = cells[k]

    for column, cells in own.items():
        fill(homes(None), column, cells)
    for role in (role for role in ("capacity", "fixed_cost") if role in table.places and is_offers):
        cells = [None if cell is None or cell < 0 else cell for cell in values[role]]
        if _is_constant(records, "supplier", [cells[k] for k in positions]):
            fill(homes("supplier"), role, cells)
        elif role == "capacity":
            fill(homes(None), "max_quantity", cells)
        else:
            attributes[
                f"one-off {table.heading(role)}" if "fixed" in words(table.heading(role)) else table.heading(role)
            ] = cells
    for heading, cells in attributes.items():
        owner = _owner(records, [cells[k] for k in positions], heading)
        fill((home.setdefault("attributes", {}) for home in homes(owner)), heading, cells)
    return {f"{role}s": list(rows.values()) for role, rows in masters.items() if rows}


def offer_charges(tables: dict[str, list[Record]], found: Findings) -> None:
    """Counts the freight, fee and rebate columns that the hints name, and points out the others.

    A sum that is paid once to a supplier goes into the table `fees`.
    """
    unmet = {name_key(heading): heading for heading in found.hints.count}
    wanted = set(unmet)
    for table in ("offers", "suppliers", "items"):
        for heading in dict.fromkeys(name for row in tables.get(table, ()) for name in row.get("attributes", ())):
            name, terms, effect = _cost_in(tables, table, heading, name_key(heading) in wanted)
            if terms and name_key(heading) in wanted:
                tables.setdefault(name, []).extend(terms)
                unmet.pop(name_key(heading), None)
                found.checks.append(f"I count {quoted(heading)} {effect}.")
            elif terms:
                found.checks.append(f"The cost leaves out {quoted(heading)}, which I can count {effect}.")
                found.uncounted += terms * (name == "charges")
                found.alternatives.insert(0, (f"Count {quoted(heading)}", "count", heading))
    found.checks += [f"I find no freight, duty or rebate to count under {quoted(text)}." for text in unmet.values()]


def _cost_in(
    tables: dict[str, list[Record]], table: str, heading: str, is_wanted: bool
) -> tuple[str, list[Record], str]:
    """The table that would count a column, its rows there, and what they would do. No rows if it is no cost."""
    text, rows = " ".join(words(heading)), [row for row in tables[table] if heading in row.get("attributes", ())]
    cells = [row["attributes"][heading] for row in rows]
    if _REBATE.search(text) and not _THRESHOLD.search(
        re.sub(r"(above|over|from) \d.*", "", " ".join(bare_words(heading)))
    ):
        return "discounts", *_discounts(rows, heading)
    is_once = bool(_ONE_OFF.search(text))
    is_charge = bool(_ON_TOP.search(text) or _DUTY.search(text)) and not _NO_AMOUNT.search(text)
    terms, effect = _charge(heading, cells) if is_charge or is_once or is_wanted else ([], "")
    if not terms or "fraction" in terms[0] or not (is_once or _is_lump_sum(heading, cells, tables.get("offers", []))):
        return "charges", terms, effect
    if table == "suppliers":
        fees = [{"supplier": row["supplier"], "fixed_cost": cell} for row, cell in zip(rows, cells, strict=True)]
        return "fees", fees, "once for each supplier that gets an order"
    return "charges", [{"name": heading, "once": heading}], "once for each item that a supplier gets"


def _charge(heading: str, cells: list[Any]) -> tuple[list[Record], str]:
    if not all(isinstance(cell, float) for cell in cells) or not any(cells):
        return [], ""
    if _is_percent(heading) or (
        _DUTY.search(" ".join(words(heading))) and max(cells) < 1 and "per" not in words(heading)
    ):
        in_percent = {"times": 0.01} if max(cells) > 1 else {}
        return [{"name": heading, "fraction": heading} | in_percent], "as a part of the price, on top of it"
    return [{"name": heading, "per_unit": heading}], "as money on top of each unit"


def _is_lump_sum(heading: str, cells: list[Any], offers: list[Record]) -> bool:
    is_per_unit = "/" in heading or not {"per", "unit", "each"}.isdisjoint(words(heading))
    is_large = bool(offers) and max(cells) > 2 * median(offer["unit_cost"] for offer in offers)
    return not is_per_unit and (is_large or not {"annual", "fixed", "flat"}.isdisjoint(words(heading)))


def _discounts(rows: list[Record], heading: str) -> tuple[list[Record], str]:
    """The threshold is in a column of its own, in the cell (“2% over 100k”) or in the heading."""
    tiers = []
    for row in (row for row in rows if "supplier" in row and heading in row.get("attributes", ())):
        cell = row["attributes"][heading]
        share = re.search(r"([\d.,]+) ?%", cell) if isinstance(cell, str) else None
        figure = (rough_number(share[1]) or 0.0) / 100 if share else cell if isinstance(cell, float) else 0.0
        limits = {n: v for n, v in row["attributes"].items() if n != heading and _THRESHOLD.search(" ".join(words(n)))}
        source, least = next(((n, v) for n, v in limits.items() if isinstance(v, float)), (f"{cell} {heading}", None))
        if least is None and (stated := re.search(r"(?:over|above|from|ab|>|≥) ?([$€£]?[\d.,]+ ?k?)", source, re.I)):
            least = rough_number(stated[1].strip())
        fraction = figure / 100 if figure >= 1 else figure
        scope = {"where": f'item="{row["item"]}"'} if "item" in row and '"' not in row["item"] else {}
        measure = "units" if {"quantity", "units", "volume"} & set(words(source)) and source in limits else "spend"
        if 0 < fraction < 1:
            name = f"{heading} {row.get('item', '')}".strip()[:200]
            tiers.append(
                {
                    "supplier": row["supplier"],
                    "name": name,
                    "threshold": least or 0.0,
                    "measure": measure,
                    "fraction": fraction,
                }
                | scope
            )
    unique = list({tuple(tier.items()): tier for tier in tiers}.values())
    return unique, "as a discount" + " once its threshold is reached" * any(tier["threshold"] for tier in unique)


def _is_percent(heading: str) -> bool:
    return bool(re.search(r"%|pct|percent", heading, re.IGNORECASE))


def _is_constant(records: list[Record], role: str, cells: list[Any]) -> bool:
    first: dict[str, Any] = {}
    return all(first.setdefault(record[role], cell) == cell for record, cell in zip(records, cells, strict=True))


def _owner(records: list[Record], cells: list[Any], heading: str) -> str | None:
    """Whom a column describes. The role with fewer names is the surer one, as its rows agree more often."""
    roles = [role for role in ("item", "supplier") if role in records[0] and _is_constant(records, role, cells)]
    counts = {role: len({record[role] for record in records}) for role in roles}
    if re.search(r"\b(tool\w*|mou?ld|artwork|plates)\b", " ".join(words(heading))):
        return None  # each item has tools of its own, even at one price for all
    if "item" in roles and is_past(heading):
        return "item"
    if "supplier" in roles and ("supplier" in words(heading) or _REBATE.search(" ".join(words(heading)))):
        return "supplier"
    if _REBATE.search(" ".join(words(heading))) or _THRESHOLD.search(" ".join(words(heading))):
        return "supplier" if "supplier" in roles else None
    return min(roles, key=counts.__getitem__, default=None) if len(set(cells)) > 1 else "item"


def _as_column(table: RoleTable, position: int, name: str, column: str, found: Findings) -> list[Any]:
    """Empty unless every cell suits the column: a rating of “A” is no reputation."""
    body, spec = table.body, columns_of(ROW_TYPES[name])[column]
    cells: list[Any] = body.names(position)
    if spec.holds == "number":
        raw = RawTable(
            table.file, body.numbers, {column: body.column(position)}, headings={column: body.headings[position]}
        )
        nearby = {"comma" if body.has_decimal_commas else "point"}
        cells = read_numbers(raw, column, measure_of(name, column), nearby, Findings(found.hints))
    try:
        read = {cell: None if cell in (None, "") else spec.read(cell) for cell in set(cells)}
    except ValueError:
        return []
    return [read[cell] for cell in cells]
