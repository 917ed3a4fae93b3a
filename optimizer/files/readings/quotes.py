"""Reads a table with one price a row as offers, and as demand where it gives quantities."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from optimizer.errors import Fault
from optimizer.files.cells.names import unify_spellings
from optimizer.files.cells.numbers import is_formula_error, is_no_offer
from optimizer.files.cells.words import words
from optimizer.files.detection.columns import RoleTable
from optimizer.files.detection.cues import is_lump_sum
from optimizer.files.detection.evidence import likeness
from optimizer.files.detection.headings import is_own_name
from optimizer.files.detection.items import ItemNames, name_items
from optimizer.files.detection.structure import spare_counts
from optimizer.files.detection.values import (
    Skipped,
    Values,
    note_columns,
    offer_other_columns,
    parse_columns,
    refuse_uncalculated,
)
from optimizer.files.raw import Doubt, Findings, Kind, Record, counted, first_few, is_blank, quoted, shown_number
from optimizer.files.readings.attributes import describe_rows
from optimizer.files.readings.currencies import rates_in_column, read_titles
from optimizer.files.readings.reading import TableReading
from optimizer.files.readings.reference import read_terms
from optimizer.files.readings.repeats import QuoteRow, distinct_quotes
from optimizer.files.readings.units import in_unit_of_prices, unit_in, with_units
from optimizer.files.shapes.known import KnownNames
from optimizer.files.shapes.preparing import complete_quotes
from optimizer.files.validation.reconcile import check_own_totals, check_rows_read, unit_prices

_USED = "supplier item site lot round ordered quantity demand min_quantity max_quantity unit_cost total price_per"
_USED += " currency rate unit lead_time capacity fixed_cost baseline"
_LUMP_SUM = re.compile(r"l\.? ?s\.?|lump ?sum|lot|job|psch|pauschal|forfait", re.IGNORECASE)
_ESTIMATE = re.compile(r"\W*(eng\S*|engineer\S* s|owner\S*|internal|our) est(imate)?\W*|estimate", re.IGNORECASE)
_MOST_LOST = 0.2
_CALLED = {"bids": "competing bids", "breaks": "price breaks", "prices": "a price list"}


def read_quotes(table: RoleTable, kind: Kind, known: KnownNames, found: Findings) -> TableReading:
    """Raises ProblemError with a question if a column is in doubt or the table does not add up."""
    refuse_uncalculated(table, found)
    table = complete_quotes(table, known, found)
    # Only a list price is still to be discounted.
    used = {*_USED.split(), *["discount"] * (not {"list", "gross"}.isdisjoint(words(table.heading("unit_cost"))))}
    table = table.without(*(table.places.keys() - used), *["quantity"] * (kind == "prices"))
    values = parse_columns(table, found)
    found.checks += [f"I took {quoted(table.heading('discount'))} off the prices."] * ("discount" in table.places)
    by_text = kind == "bids" and "quantity" in table.places and not known.has_company
    named = name_items(table, found, by_text, values["unit_cost"], known.names["item"])
    table = table.placing(item=named.column)
    prices = unit_prices(table, values, found, totals_rule=False)
    check_own_totals(table, values, prices, found)
    skipped = Skipped()
    quotes = list(_usable(table, kind, values, named, prices, skipped, found))
    found.raise_faults()
    quotes = distinct_quotes(table, quotes, values, skipped, found)
    numbers = {table.body.numbers[quote.position] for quote in quotes}
    # A list may well have items that nobody supplies, but each line of a bid or of an order should count.
    faulty = ("no figure", "formula", *["no supplier", "no item"] * (kind == "bids" and table.rows_present is None))
    lost = sum(len(rows) for cause, rows in skipped.rows.items() if any(word in cause for word in faulty))
    # Many second prices show that something else tells the rows apart, and that it was not found.
    lost += 3 * sum(len(rows) for cause, rows in skipped.rows.items() if "second" in cause and len(rows) > 3)
    rows_read = check_rows_read(table, len(numbers), skipped, found, lost)

    if kind == "bids" and found.hints.mismatch is None and lost > max(_MOST_LOST * len(numbers), 2):
        found.doubts.append(Doubt(f"I would leave out {first_few(skipped.causes(), 2)}.", is_about_layout=False))
    reading = TableReading(table.file, kind, aliases={"item": named.aliases})
    reading.currency, reading.rates = read_titles(table.body)
    reading.rates += rates_in_column(values)
    demand = _demand(quotes, values, found)
    in_unit_of_prices(
        demand, table.heading("demand") or table.heading("quantity"), unit_in(table.heading("unit_cost")), found
    )
    if demand and (idle := len({quote.item for quote in quotes} - {need["item"] for need in demand})):
        found.checks.append(f"No quantity is given for {counted(idle, 'item')}, so I plan for none.")
    _mention_unused(table, found)
    _mention_unproven(table, quotes, found)
    quotes = list({(q.supplier, q.item, q.site, q.least): q for q in quotes}.values())
    offers = [_offer(quote, values, reading.currency) for quote in quotes]
    reading.tables = {"offers": offers, **describe_rows(table, values, [q.position for q in quotes], offers, found)}
    reading.tables |= {"demand": demand} if demand else {}
    units = [values["unit"][quote.position] for quote in quotes]
    said = (unit_in(table.heading("unit_cost")), table.heading("demand"), table.heading("quantity") * (kind == "bids"))
    described = with_units(reading.tables.get("items", []), [quote.item for quote in quotes], units, *said)
    reading.tables |= {"items": described} if described else {}
    reading.tables |= _terms_without_prices(table, named, known, found)
    suppliers, items = ({getattr(quote, role) for quote in quotes} for role in ("supplier", "item"))
    called = _CALLED["breaks" if len(quotes) > len({(q.supplier, q.item, q.site) for q in quotes}) else kind]
    if kind == "bids" and len(quotes) == len({(quote.item, quote.site) for quote in quotes}):
        called = "a priced list of what to buy" if demand else _CALLED["prices"]
    found.checks.insert(
        0,
        f"I read {rows_read} of {table.file} as {called}: {counted(len(offers), 'price')} from "
        f"{counted(len(suppliers), 'supplier')} for {counted(len(items), 'item')}.",
    )
    note_columns(table, found)
    if not demand:
        found.spare_counts += spare_counts(table)
        found.has_lump_sums = is_lump_sum(
            table.heading("item"), table.heading("unit_cost"), " ".join(table.body.titles[:3])
        )
    return reading


def _usable(
    table: RoleTable,
    kind: Kind,
    values: Values,
    named: ItemNames,
    prices: Sequence[float | None],
    skipped: Skipped,
    found: Findings,
) -> Iterator[QuoteRow]:
    suppliers, items, sites = (
        unify_spellings(names, found) for names in (values["supplier"], named.names, values["site"])
    )
    starts = values["quantity" if kind == "breaks" else "min_quantity"]
    least = [
        max(start or 0.0, minimum or 0.0, 0.0) for start, minimum in zip(starts, values["min_quantity"], strict=True)
    ]
    wanted = values["demand" if "demand" in table.places or kind != "bids" else "quantity"]
    is_counted = kind == "bids" and "demand" not in table.places and sum(map(bool, wanted)) > len(wanted) / 2
    money = table.body.column(table.places.get("unit_cost", table.places.get("total", 0)))
    priced, unpriced = set(), dict[str, None]()
    for k, number in enumerate(table.body.numbers):
        supplier, item, price = suppliers[values["supplier"][k]], items[named.names[k]], prices[k]
        units = wanted[k] or (1.0 if is_counted and _LUMP_SUM.fullmatch(values["unit"][k]) else None)
        if price is None and units and values["total"][k] and kind == "bids":
            price = values["total"][k] / units
        if not price or price < 0:
            skipped.add(_why_no_price(money[k], price), number)
            unpriced |= {item: None} if item and units else {}
            found.faults += _bad_price(table, number, money[k], price)
        elif not supplier or not item:
            skipped.add(f"with no {'item' if supplier else 'supplier'}", number)
        elif _ESTIMATE.fullmatch(supplier):
            skipped.add("that are an estimate and no bid", number, supplier)
        elif is_counted and (units or 0) <= 0:
            skipped.add("with no quantity", number, item)
        else:
            lot = (values["lot"][k], 0)
            priced.add(item)
            yield QuoteRow(k, supplier[:200], item, sites[values["site"][k]][:200], lot, least[k], price, units)
    if left := [quoted(item) for item in unpriced if item not in priced]:
        found.checks.append(f"The cost leaves out {counted(len(left), 'item')} with no price: {first_few(left, 3)}.")


def _terms_without_prices(
    table: RoleTable, named: ItemNames, known: KnownNames, found: Findings
) -> dict[str, list[Record]]:
    """In an update, a row with a blank price keeps the old one, and its other cells still count."""
    body, suppliers = table.body, table.body.names(table.places["supplier"])
    prices = body.column(table.places["unit_cost"]) if "unit_cost" in table.places and known.names["supplier"] else ()
    blank = [k for k, price in enumerate(prices) if is_blank(price) and known.share("supplier", [suppliers[k]])]
    if not (blank := [k for k in blank if known.share("item", [named.names[k]])]):
        return {}
    rest = table.dropping(
        [k for role, k in table.places.items() if role in ("quantity", "demand", "total", "currency")]
    )
    return read_terms(replace(rest, body=rest.body.keeping(blank)), Findings(found.hints)).tables


def _mention_unused(table: RoleTable, found: Findings) -> None:
    """A further column of prices may be another bidder's, or the one that was meant."""
    if table.rows_present is None:
        offer_other_columns(table, ("unit_cost", "supplier", "item", "quantity"), found)
    spare = [k for k in table.options.get("unit_cost", ()) if k in table.free()]
    if rivals := [k for k in spare if likeness(table.body.sample, [k, table.places.get("unit_cost", k)]) > 0.8]:
        others = first_few([quoted(table.body.headings[k]) for k in rivals], 3)
        found.checks.append(f"The prices are those under {quoted(table.heading('unit_cost'))}, and not under {others}.")


def _mention_unproven(table: RoleTable, quotes: list[QuoteRow], found: Findings) -> None:
    """In a list of what to buy, a bare “Cost” is often that of the whole line."""
    heading, items = table.heading("unit_cost"), {quote.item for quote in quotes}
    is_open = "total" not in table.places and "quantity" in table.places and found.hints.go_by is None
    if is_open and len(words(heading)) == 1 and len(items) == len(quotes) and any((q.wanted or 0) > 1 for q in quotes):
        worth = shown_number(sum(quote.price * (quote.wanted or 0.0) for quote in quotes))
        found.checks.append(
            f"No total checks this: I take {quoted(heading)} as for one unit, which makes {worth} in all. "
            "To take it as for the whole line instead: --go-by totals."
        )
        found.alternatives.insert(0, (f"{quoted(heading)} is for the whole line", "go-by", "totals"))


def _bad_price(table: RoleTable, number: int, cell: Any, price: float | None) -> list[Fault]:
    """A sheet called `offers` is meant to be in the format, where a bad price is a fault and not just skipped."""
    if not is_own_name("offers", table.body.sheet.name) or price == 0 or is_blank(cell) or is_no_offer(cell):
        return []
    return [Fault(table.file, f"{quoted(cell)} is {'negative' if price else 'not a number'}. Write a price.", number)]


def _why_no_price(cell: Any, price: float | None) -> str:
    if price is not None:
        return "with a price of zero or less"
    if is_formula_error(cell):
        return "whose price is a formula with an error"
    return "with no price" if is_blank(cell) or is_no_offer(cell) else "with no figure for the price"


def _demand(quotes: list[QuoteRow], values: Values, found: Findings) -> list[Record]:
    """Each bidder repeats the quantity, so it counts once. The lots of one item add up."""
    said: dict[tuple[str, str], dict[Any, set[float]]] = defaultdict(lambda: defaultdict(set))
    baselines = {}
    for quote in (quote for quote in quotes if quote.wanted and quote.wanted > 0):
        said[quote.item, quote.site][quote.lot].add(quote.wanted or 0.0)
    for quote in quotes:
        if (values["baseline"][quote.position] or 0) > 0:
            baselines[quote.item, quote.site] = values["baseline"][quote.position]
    if unsure := [(item, units) for (item, _), lots in said.items() for units in lots.values() if len(units) > 1]:
        item, units = unsure[0]
        found.checks.append(
            f"The suppliers give different quantities for {counted(len(unsure), 'item')}, and I take the largest: "
            f"{shown_number(max(units))}, not {shown_number(min(units))}, for {quoted(item)}."
        )
    return [
        {"item": item, "quantity": float(f"{sum(map(max, lots.values())):.12g}")}
        | ({"customer": site} if site else {})
        | ({"baseline_cost": baselines[item, site]} if (item, site) in baselines else {})
        for (item, site), lots in said.items()
    ]


def _offer(quote: QuoteRow, values: Values, currency: str) -> Record:
    k = quote.position
    offer = {"supplier": quote.supplier, "item": quote.item, "unit_cost": float(f"{quote.price:.12g}")}
    terms = {"to": quote.site, "min_quantity": quote.least, "currency": values["currency"][k] or currency}
    terms |= {"baseline_cost": values["baseline"][k]}
    if (values["max_quantity"][k] or 0) >= max(quote.least, 1e-9):
        terms["max_quantity"] = values["max_quantity"][k]
    timed = {"lead_time": days} if (days := values["lead_time"][k]) is not None and days >= 0 else {}
    return offer | {column: value for column, value in terms.items() if value} | timed
