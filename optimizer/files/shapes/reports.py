"""Layouts that were made to be read by people: terms down the side, titles between the rows, figures in words."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import Any

from optimizer.files.cells.body import Body
from optimizer.files.cells.names import unit_key
from optimizer.files.cells.numbers import currency_stated, rough_number
from optimizer.files.cells.words import bare_words, words
from optimizer.files.detection.columns import RoleTable
from optimizer.files.detection.cues import is_past, may_be_price, round_in
from optimizer.files.detection.evidence import likeness
from optimizer.files.detection.periods import tier_in
from optimizer.files.detection.roles import rank, role_named
from optimizer.files.detection.totals import TOTAL_LABEL
from optimizer.files.raw import RawSheet, first_few, is_blank, quoted
from optimizer.notation import currency_named

_MOST_TERMS = 60
_RANGED = {"quantity", "break", "tier", "volume", "range", "bracket", "staffel"}
_PRICE_BASIS = re.compile(r"(price|pricing|cost) (uom|unit|basis|per)|per")
_LOT = re.compile(r"(?:per|/)? ?(\d[\d,.]*)? ?(\w*)", re.IGNORECASE)
_LOTS = {"": 1, "ea": 1, "e": 1, "c": 100, "hundred": 100, "k": 1000, "thousand": 1000}
_LINK = re.compile(r"https?://(?:www\.|[a-z]{2}\.(?=\w{4}))?([\w.-]+)", re.IGNORECASE)
_SECTIONS = "the titles between the rows"
TITLED_SUPPLIER = re.compile(r"(?:supplier|vendor|bidder|lieferant|fournisseur|proveedor)(?: name)? ?: *(.*)", re.I)
_QUOTED_BY = re.compile(
    r"(?:(?:quot\w+|offer|bid|prices?|price list) (?:from|by):? +"
    r"|(?:company|firm|supplier|vendor|bidder)(?: name)?(?::|$) *)(.*)",
    re.I,
)


def titled_supplier(body: Body) -> str:
    """The name in a line above the table, such as “Supplier: Acme” or “Quotation from Acme”."""
    for row in body.above[:-1]:
        cells = [cell for cell in row if cell]
        for cell, after in zip(cells, [*cells[1:], ""], strict=False):
            if titled := TITLED_SUPPLIER.match(cell) or _QUOTED_BY.fullmatch(cell):
                return titled[1] or after
    return ""


def with_terms_across(sheet: RawSheet) -> RawSheet | None:
    """A comparison with a column for each supplier and a row for each term, turned so that suppliers have rows."""
    rows = [row for row in sheet.rows if any(row)] if len(sheet.rows) <= _MOST_TERMS else []
    roles = [role_named(row[0]) if isinstance(row[0], str) and len(row[0].split()) < 5 else None for row in rows]
    priced = [
        k for k, row in enumerate(rows) if roles[k] == "unit_cost" and sum(map(bool, map(rough_number, row[1:]))) > 1
    ]
    if len(priced) != 1 or len(set(roles) - {None, "total"}) < 2:
        return None
    wordy = [k for k in range(priced[0]) if sum(bool(c) and rough_number(c) is None for c in rows[k][1:]) > 1]
    top = next((k for k in wordy if roles[k] == "supplier"), min(wordy, default=None))
    if top is None or any(role_named(str(cell)) in ("unit_cost", "quantity") for cell in rows[top][1:]):
        return None
    turned = zip_longest(["Supplier", *rows[top][1:]], *rows[top + 1 :], fillvalue="")
    return replace(sheet, rows=[list(row) for row in turned])


def with_lanes(table: RoleTable) -> RoleTable:
    """In a freight tender, what is bought is a lane from an origin to a destination."""
    body = table.body
    texts = {k: bare_words(heading) for k, heading in enumerate(body.headings) if body.profiles[k].is_text}
    ends = [
        next((k for k, own in texts.items() if own[:1] == (word,) or own == (short,)), None)
        for word, short in (("origin", "from"), ("destination", "to"))
    ]
    # With no carrier in a column or across, the goods' source is the supplier.
    carriers = [k for k in table.options["supplier"] if k != ends[0]]
    if table.places.get("supplier", -1) == ends[0]:
        if not carriers and sum(body.profiles[k].numeric > 0.5 for k in table.free()) < 2:
            return table
        table = table.placing(supplier=carriers[0]) if carriers else table.without("supplier")
    is_named = "item" in table.places and "lane" not in words(table.heading("item"))
    if is_named or ends[0] is None or ends[1] is None:
        return table
    lanes = zip(table.body.names(ends[0]), table.body.names(ends[1]), strict=True)
    cells = [f"{start} to {end}" if start and end else "" for start, end in lanes]
    return table.without("site").adding("item", "Lane", cells)


def with_shops(table: RoleTable) -> RoleTable:
    """A parts list may name its suppliers only in the links to their shops."""
    body, is_named = table.body, "supplier" in table.places
    # “Company” or “Source” may head something else than the sellers, and then the links disagree with it.
    is_sure = is_named and (
        table.places["supplier"] in table.hinted or (rank("supplier", table.heading("supplier")) or 0) < 4
    )
    for k in table.free() if not is_sure and "unit_cost" in table.places else ():
        is_shop = {"datasheet", "image", "picture", "photo"}.isdisjoint(words(body.headings[k]))
        priced = sum(map(bool, body.sample.figures(table.places["unit_cost"])))
        if is_shop and sum(map(bool, map(_LINK.match, body.sample.names(k)))) > 0.8 * priced:
            hosts = [link[1].lower() if (link := _LINK.match(cell)) else "" for cell in body.names(k)]
            texts = [n for n, profile in enumerate(body.profiles) if n != k and profile.is_text]
            shops = [
                n
                for n in texts
                if sum(_is_in(*pair) for pair in zip(body.names(n), hosts, strict=True)) > len(hosts) / 2
            ]
            if shops or is_named:
                return table.placing(supplier=shops[0]) if shops else table
            return table.dropping([k]).adding("supplier", body.headings[k], hosts)
    return table


def _is_in(name: str, host: str) -> bool:
    letters = "".join(filter(str.isalnum, name.casefold()))
    return len(letters) > 1 and letters in host.replace("-", "")


def with_ranges(table: RoleTable) -> RoleTable:
    """A column of such cells as “1-99” and “500+” gives the quantity at which each price starts."""
    body = table.body
    for k, heading in enumerate(body.headings if "unit_cost" in table.places else ()):
        if _RANGED.isdisjoint(words(heading)) or not any(
            re.search(r"\d ?(\+|[-–] ?\d)", c) for c in body.sample.names(k)
        ):
            continue
        tiers = {cell: tier_in(cell) for cell in set(body.names(k)) - {""}}
        if all(tiers.values()) and not body.profiles[k].dated > 0.8:
            starts = [tier.start or 0.0 if (tier := tiers.get(cell)) else "" for cell in body.names(k)]
            return table.dropping([k]).adding("min_quantity", heading, starts)
    return table


def with_price_lots(table: RoleTable) -> RoleTable:
    """A column of such cells as “each”, “per 100” and “1,000 pcs” gives the units that each price is for."""
    body = table.body
    for k in table.free() if "price_per" not in table.places else ():
        if _PRICE_BASIS.fullmatch(" ".join(bare_words(body.headings[k]))):
            sizes = {cell: _lot_in(cell) for cell in set(body.names(k)) - {""}}
            if all(sizes.values()):
                cells = [sizes.get(cell, "") for cell in body.names(k)]
                return table.dropping([k]).adding("price_per", body.headings[k], cells)
            if "unit" not in table.places:
                return table.placing(unit=k)
    return table


def with_implied_rates(table: RoleTable) -> RoleTable:
    """“Amount USD” beside prices in several currencies gives the rate of each."""
    body, places = table.body, table.places
    if "rate" in places or not {"currency", "quantity", "unit_cost"} <= places.keys():
        return table
    used = {currency_named(name) for name in set(body.names(places["currency"]))} - {None}
    converted = [k for k in table.options["total"] if currency_stated(body.headings[k]) in used]
    if len(used) < 2 or not converted or currency_stated(table.heading("unit_cost")):
        return table
    lines = zip(*map(body.figures, (converted[0], places["quantity"], places["unit_cost"])), strict=True)
    rates = [
        float(f"{total / (units * price):.4g}") if total and units and price else "" for total, units, price in lines
    ]
    # Where every line multiplies out as it stands, the prices have been converted already.
    is_converted = set(rates) <= {"", 1}
    table = table.without("currency") if is_converted else table.dropping(converted[:1])
    return table if is_converted else table.adding("rate", body.headings[converted[0]], rates)


def _lot_in(cell: str) -> float | None:
    lot = _LOT.fullmatch(cell)
    count, unit = (lot[1] or "1", unit_key(lot[2])) if lot else ("", "")
    return float(re.sub(r"\D", "", count)) * _LOTS[unit] if lot and unit in _LOTS else None


def with_sections(table: RoleTable) -> RoleTable:
    """Reports put a supplier's name on a row of its own, above its lines. That row becomes a column."""
    body = table.body
    lone = {
        k: filled[0]
        for k, row in enumerate(body.rows if "supplier" not in table.places and len(body.headings) > 2 else ())
        if len(filled := [cell for cell in row if not is_blank(cell)]) == 1 and rough_number(filled[0]) is None
    }
    if not lone or len(lone) > len(body.rows) / 2:
        return table
    title, titles = "" if 0 in lone else "".join(body.titles[-1:]), []
    for k in range(len(body.rows)):
        title = str(lone.get(k, title))
        titles.append(re.sub(TITLED_SUPPLIER, r"\1", title).rstrip(":"))
    summed = {
        cell for row in body.rows for cell in row[:2] if isinstance(cell, str) and TOTAL_LABEL.fullmatch(cell[:200])
    }
    is_named = any(TITLED_SUPPLIER.match(str(cell)) for cell in lone.values()) or (
        bool(re.search("vendor|supplier", " ".join((body.sheet.name, *body.titles)), re.IGNORECASE)) and bool(summed)
    )
    for k, row in enumerate(body.rows):
        titles[k] = "" if summed.intersection(row[:2]) else titles[k]
    last = max(k for k in range(len(body.rows)) if k not in lone)
    footnotes = [quoted(cell) for k, cell in lone.items() if k > last and len(str(cell).split()) > 3]
    remarks = [f"I did not act on the footnote {first_few(footnotes, 2)}."] * bool(footnotes)
    table = replace(table, remarks=(*table.remarks, *remarks))
    table = (
        table.adding("supplier", _SECTIONS, list(titles))
        if len(set(titles[: last + 1]) - {""}) > 1 or is_named
        else table
    )
    table = replace(table, body=table.body.keeping([k for k in range(len(body.rows)) if k not in lone]))
    return table if is_named else table.without("supplier")


def with_supplier_names(table: RoleTable) -> RoleTable:
    """A bare “Name” that goes one for one with the suppliers' numbers is theirs."""
    body, code = table.body, table.places.get("supplier", -1)
    if code < 0 or code in table.hinted or rank("supplier", body.headings[code]) != 2:
        return table
    for k in (k for k in table.free() if words(body.headings[k]) == ("name",)):
        pairs = set(zip(body.names(code), body.names(k), strict=True))
        if all(len({pair[side] for pair in pairs} - {""}) == len(pairs) for side in (0, 1)):
            return table.placing(supplier=k)
    return table


def with_last_round(table: RoleTable) -> RoleTable:
    """Of such columns as “Initial quote” and “BAFO”, each row's latest figure is its price."""
    body = table.body
    rounds = {k: round_in(heading) for k, heading in enumerate(body.headings) if body.profiles[k].numeric > 0.7}
    columns = sorted(
        (k for k in rounds if rounds[k] is not None and may_be_price(body.headings[k])), key=lambda k: rounds[k] or 0
    )
    is_one_each = len({rounds[k] for k in columns}) == len(columns) > 1 and table.hinted.isdisjoint(columns)
    if not is_one_each or "order" in table.places or likeness(body.sample, columns, 2.0) < 0.9:
        return table
    remark = f"The prices are those under {quoted(body.headings[columns[-1]])}, or where it has none the round before."
    table = table.dropping(columns).adding("unit_cost", body.headings[columns[-1]], latest_figures(body, columns))
    return replace(table, tied=(), remarks=(*table.remarks, remark))


def latest_figures(body: Body, columns: Sequence[int]) -> list[Any]:
    """The last cell of each row that says something. A bidder that withdraws says so."""
    return [next((row[k] for k in reversed(columns) if row[k] not in ("", None, "-", "–")), "") for row in body.rows]


def with_spend_so_far(table: RoleTable) -> RoleTable:
    """“Last year's spend” beside the quantity gives the price paid so far."""
    body, units = table.body, table.places.get("demand", table.places.get("quantity"))
    spent = (k for k in table.free() if is_past(body.headings[k]) and "spend" in words(body.headings[k]))
    column = next((k for k in spent if body.profiles[k].numeric > 0.8), None)
    if units is None or column is None or "baseline" in table.places or "order" in table.places:
        return table
    pairs = zip(body.figures(column), body.figures(units), strict=True)
    cells = [float(f"{spend / count:.12g}") if spend and count else "" for spend, count in pairs]
    return table.dropping([column]).adding("baseline", f"{body.headings[column]} ÷ {body.headings[units]}", cells)


# Each gives a role to what a table says in some other way than in a column of its own.
COMPLETIONS = (
    with_lanes,
    with_ranges,
    with_price_lots,
    with_implied_rates,
    with_shops,
    with_sections,
    with_supplier_names,
    with_last_round,
    with_spend_so_far,
)
