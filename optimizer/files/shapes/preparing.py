"""Completes a table of prices or purchases whose supplier, item or unit is not plainly in a column of each row."""

import math
import re
from collections import defaultdict
from dataclasses import replace
from typing import Any

from optimizer.files.cells.names import name_key
from optimizer.files.cells.words import bare_words, words
from optimizer.files.detection.columns import RoleTable, ask_for_column, sensible_columns
from optimizer.files.detection.cues import names_firms
from optimizer.files.detection.totals import split_totals
from optimizer.files.raw import Doubt, Findings, is_blank, question, quoted, refusal, rows_named, shown_number
from optimizer.files.shapes.known import KnownNames
from optimizer.files.shapes.reports import titled_supplier

_PACK = re.compile(r"^(pack|case|box|carton|package) (size|quantity)$|^(units|quantity|pieces) per (pack|case|box)$")


def set_totals_aside(table: RoleTable, found: Findings) -> RoleTable:
    """Without its rows of totals, whose sums it keeps to be checked against."""
    if table.rows_present is not None:
        return table
    places = table.places
    keys = [places[role] for role in ("item", "supplier", "quantity") if role in places]
    figures = [places[role] for role in ("total", "quantity", "demand", "unit_cost") if role in places]
    body, totals = split_totals(table.body, keys, figures, found)
    money = places.get("total", places.get("unit_cost"))
    sums = zip(totals.numbers, totals.figures(money), strict=True) if money is not None else ()
    return replace(table, body=body, stated={"": [(number, value) for number, value in sums if value]})


def complete_quotes(table: RoleTable, known: KnownNames, found: Findings) -> RoleTable:
    """The table with a supplier and an item in each row. Raises ProblemError with a question where it cannot tell."""
    if table.tied:
        raise ask_for_column(table, "unit_cost")
    ask_if_priced_by_lot(table, found)
    table = _fill_outline(set_totals_aside(table, found), found)
    column = table.places.get("supplier")
    if (
        column is not None
        and column not in table.hinted
        and table.body.profiles[column].filled < 0.2
        and len(table.body.rows) < 200
    ):
        table = table.without("supplier")  # such as a column of second sources, which most rows lack
    if "site" in table.places and "site" not in found.hints.column and not _sites_matter(table, known):
        table = table.without("site")
    if "item" not in table.places:
        table = table.adding("item", "", [_only_item(table, known, found)] * len(table.body.rows))
    if "supplier" not in table.places:
        table = table.adding("supplier", "", [only_supplier(table, known, found)] * len(table.body.rows))
    if "order" in words(heading := table.heading("max_quantity")):
        found.notes.append(f"{quoted(heading)} is the most in one order, so it does not limit the plan.")
        table = table.without("max_quantity")
    return _per_thousand(_per_piece(unit_or_line(table, found), found), found)


def ask_if_priced_by_lot(table: RoleTable, found: Findings) -> None:
    """A column of 1, 100 and 1,000 beside the price is likely to say how many units it is for, whatever heads it."""
    price = table.places.get("unit_cost")
    if price is None or table.places.keys() & {"total", "price_per"} or "price_per" in found.hints.column:
        return
    for k in (k for k in table.free() if price < k <= price + 3 and table.body.profiles[k].numeric == 1):
        sizes, heading = set(table.body.figures(k)) - {None}, table.body.headings[k] or f"column {k + 1}"
        if {1} < sizes <= {1, 10, 100, 1000, 10_000} and sizes != {1, 10} and not _PACK.match(" ".join(words(heading))):
            answers = [("so many units", f"price_per={heading}"), ("one unit", "price_per=")]
            message = f"{quoted(heading)} has {table.body.examples(k)}. Is each price for so many units, or for one?"
            raise question(table.file, message, "column", answers)


def only_supplier(table: RoleTable, known: KnownNames, found: Findings) -> str:
    """Whose prices these are, in a table with no column for that."""
    body, suppliers = table.body, known.names["supplier"]
    place = name_key(" ".join((body.sheet.file, *body.titles[:3])).replace("_", " "))
    mentioned = [name for key, name in suppliers.items() if len(key) > 2 and key in place]
    if name := found.hints.supplier or titled_supplier(body) or (mentioned[0] if len(mentioned) == 1 else ""):
        found.notes.append(f"I took the prices in {table.file} as those of {quoted(name)}.")
        return name
    columns = [k for k in sensible_columns(table, "supplier") if names_firms(body, k) is not False]
    columns = [
        k for k in columns if names_firms(body, k) or not _are_codes(body.sample.names(k)) or _has_rivals(table, k)
    ]
    if found.hints.column.get("supplier") != "" and any(
        body.profiles[k].distinct < 0.9 * len(body.sample.rows) for k in columns
    ):
        others = table.dropping([k for k in table.free() if k not in columns])
        is_likely = any(names_firms(body, k) or not body.headings[k] or _has_rivals(table, k) for k in columns)
        none = ("none: it is one supplier's list", "supplier=")
        raise ask_for_column(others, "supplier", none, are_others_likelier=not is_likely)
    if suppliers and not known.has_company and known.share("item", body.names(table.places["item"])):
        answers = [(name, name) for name in list(suppliers.values())[:6]]
        raise question(
            table.file, "whose prices are these?", "supplier", [*answers, ("a new supplier", body.sheet.name)]
        )
    (found.notes if known.has_company else found.checks).append(
        f"{table.file} names no supplier, so I called it {quoted(body.sheet.name)}."
    )
    return body.sheet.name


def _are_codes(names: list[str]) -> bool:
    return sum(any(map(str.isdigit, name)) for name in names) > 0.7 * sum(map(bool, names))


def _has_rivals(table: RoleTable, column: int) -> bool:
    """Whether the names in the column share some of their items, as suppliers do."""
    pairs = set(zip(*map(table.body.names, (table.places["item"], column)), strict=True))
    return len(pairs) > 1.1 * len({item for item, _ in pairs})


def _only_item(table: RoleTable, known: KnownNames, found: Findings) -> str:
    """A table is about one product if nothing but the item could tell its rows apart."""
    body = table.body
    if _holds_ratings(table):
        heading = quoted(table.heading("unit_cost"))
        raise refusal(table.file, f"its figures look like ratings, under {heading} too. I need prices in money.")
    keys = [
        body.column(table.places[role])
        for role in ("supplier", "site", "min_quantity", "quantity")
        if role in table.places
    ]
    rows = list(zip(*keys, strict=True))
    varied = "quantity" in table.places and len(set(body.column(table.places["quantity"]))) > 1
    is_one = (
        "supplier" in table.places and len(set(rows)) == len(rows) and not (varied and sensible_columns(table, "item"))
    )
    # The suppliers at hand sell several things, so their prices for nothing in particular mean nothing.
    if is_one and len(set(known.names["item"].values())) > 1 and not known.has_company:
        is_one = known.share("supplier", body.names(table.places["supplier"])) < 0.5
    if not is_one and found.hints.column.get("item") != "":
        raise ask_for_column(table, "item")
    item = next(iter(found.hints.need)) if len(found.hints.need) == 1 else ""
    item = re.split(r"(?:^| )(?:each|them|by|for|in|per|a|this|next|from|please)\b", item)[0]
    found.notes.append(
        f"{table.file} names no item, so I took it as all about one: {quoted(item or known.only_item())}."
    )
    return item or known.only_item()


def _holds_ratings(table: RoleTable) -> bool:
    """A scorecard marks the price as it does quality and service: all in whole points up to 10."""
    body = table.body
    marks = [k for k in range(len(body.headings)) if set() < set(body.figures(k)) - {None} <= set(range(11))]
    return table.places.get("unit_cost") in marks and len(marks) > 2


def _sites_matter(table: RoleTable, known: KnownNames) -> bool:
    """A column such as “Location” may as well say where the supplier is."""
    body, sites = table.body, table.body.names(table.places["site"])
    keys = [body.column(table.places[role]) for role in ("supplier", "item") if role in table.places]
    tells_apart = len(set(zip(*keys, sites, strict=True))) > max(len(set(zip(*keys, strict=True))), 1)
    return tells_apart or known.share("site", sites) > 0.5 or table.heading("site").lower() in ("to", "")


def _fill_outline(table: RoleTable, found: Findings) -> RoleTable:
    """An outline names a supplier or an item once, for the rows below it too."""
    body, price = table.body, table.places.get("unit_cost")
    for role, along in (("supplier", ()), ("item", ("quantity", "demand", "unit"))):
        if role not in table.places or price is None or len({"supplier", "item"} & table.places.keys()) < 2:
            continue
        names, prices = body.names(table.places[role]), body.figures(price)
        blanks = [k for k, name in enumerate(names) if not name and prices[k]]
        filled = [name for name in names if name]
        if len(blanks) >= max(0.4 * len(names), 2) and names[0] and len(set(filled)) == len(filled):
            columns = [table.places[name] for name in (role, *along) if name in table.places]
            columns += table.options.get("item", []) if role == "item" else []
            rows: list[Any] = [list(row) for row in body.rows]
            for k in (k for k in range(1, len(rows)) if not names[k]):
                for column in (column for column in columns if is_blank(rows[k][column])):
                    rows[k][column] = rows[k - 1][column]
            found.notes.append(
                f"I took the {role} for {rows_named([body.numbers[k] for k in blanks])} from the row above."
            )
            body = replace(body, rows=rows)
    return replace(table, body=body)


def unit_or_line(table: RoleTable, found: Findings) -> RoleTable:
    """Prices that are summed as they stand, beside quantities, may be for whole lines."""
    body, places = table.body, table.places
    if "total" in places or "quantity" not in places or found.hints.go_by == "prices":
        return table
    if found.hints.go_by == "totals":
        return table.placing(total=places["unit_cost"])
    if re.search(r"\b(unit|each|per)\b", " ".join(words(" ".join((table.heading("unit_cost"), *body.titles[:4]))))):
        return table
    rows = list(
        zip(body.names(places["supplier"]), *map(body.figures, (places["quantity"], places["unit_cost"])), strict=True)
    )
    for owner, stated in table.stated.items():
        own = [(units or 1.0, price or 0.0) for name, units, price in rows if owner in ("", name)]
        plain, weighted = sum(price for _, price in own), sum(units * price for units, price in own)
        if not math.isclose(plain, weighted) and any(math.isclose(plain, total, rel_tol=1e-3) for _, total in stated):
            message = f"its total of {shown_number(plain)} ignores the quantities. What is each price for?"
            raise question(table.file, message, "go-by", [("the whole line", "totals"), ("one unit", "prices")])
    return table


def _per_thousand(table: RoleTable, found: Findings) -> RoleTable:
    """Printers and converters quote “per M”, a thousand, but M may also be a metre."""
    heading = table.heading("unit_cost")
    is_open = table.places.keys().isdisjoint(("price_per", "total")) and "price_per" not in found.hints.column
    if not is_open or not re.search(r"([a-z$€£] ?/ ?|per )M\b|\bCPM\b", heading):
        return table
    other = ("each price is for one unit", "column", "price_per=")
    found.doubts.append(Doubt(f"I take {quoted(heading)} as the price of 1,000.", (other,)))
    return table.adding("price_per", "", [1000.0] * len(table.body.rows))


def _per_piece(table: RoleTable, found: Findings) -> RoleTable:
    """Where rivals sell packs of different sizes, and the prices follow the sizes, each price is for a pack."""
    body = table.body
    packs = [k for k in table.free() if _PACK.match(" ".join(bare_words(body.headings[k])))]
    if not packs or "price_per" in table.places or "unit_cost" not in table.places or "total" in table.places:
        return table
    logs: dict[str, list[tuple[float, float]]] = defaultdict(list)
    for item, size, price in zip(
        body.names(table.places["item"]), *map(body.figures, (packs[0], table.places["unit_cost"])), strict=True
    ):
        if size and price and min(size, price) > 0:
            logs[item].append((math.log(price), math.log(price / size)))
    as_is, divided = (sum(max(p[k] for p in own) - min(p[k] for p in own) for own in logs.values()) for k in (0, 1))
    if divided >= 0.7 * as_is:
        return table
    found.checks.append(
        f"Packs differ in size, so I divided each price by {quoted(body.headings[packs[0]])} and count pieces."
    )
    return table.placing(price_per=packs[0])
