"""Leaves one price for each offer, where a table gives several."""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from typing import Any

from optimizer.files.cells.names import unit_key
from optimizer.files.cells.words import words
from optimizer.files.detection.columns import RoleTable
from optimizer.files.detection.values import Skipped, Values
from optimizer.files.raw import Findings, first_few, quoted
from optimizer.files.readings.units import size_in

_REMARKS = {"note", "notes", "comment", "comments", "remark", "remarks", "url", "link", "status"}


@dataclass(slots=True)
class QuoteRow:
    """A usable row. `lot` is its project, and which of the item's lines there it is."""

    position: int
    supplier: str
    item: str
    site: str
    lot: tuple[str, int]
    least: float
    price: float
    wanted: float | None


def distinct_quotes(
    table: RoleTable, quotes: list[QuoteRow], values: Values, skipped: Skipped, found: Findings
) -> list[QuoteRow]:
    """One quote for each supplier, item, site, lot and price break. The rows that go are counted."""
    quotes = _latest(_in_one_unit(table, quotes, values, skipped, found), table, values, skipped)
    return _one_for_each_offer(table, _tell_variants_apart(table, quotes, found), skipped, found)


def _in_one_unit(
    table: RoleTable, quotes: list[QuoteRow], values: Values, skipped: Skipped, found: Findings
) -> list[QuoteRow]:
    """A price for a box is no rival to a price for a piece."""
    units: dict[str, Counter[str]] = defaultdict(Counter)
    for quote in quotes if "unit" in table.places else ():
        units[quote.item][unit_key(values["unit"][quote.position])] += 1
    usual = {item: max(counts, key=lambda unit: (bool(unit), counts[unit])) for item, counts in units.items()}
    kept = []
    for quote in quotes:
        own, meant = unit_key(values["unit"][quote.position]), usual.get(quote.item, "")
        if own in ("", meant):
            kept.append(quote)
        elif size := size_in(own, meant):
            wanted = quote.wanted and quote.wanted * size
            kept.append(replace(quote, price=quote.price / size, least=quote.least * size, wanted=wanted))
            found.notes.append(f"I converted prices per {own} to prices per {meant}, where an item has both.")
        else:
            skipped.add("in another unit than the item's other prices", table.body.numbers[quote.position], quote.item)
    return kept


def _latest(quotes: list[QuoteRow], table: RoleTable, values: Values, skipped: Skipped) -> list[QuoteRow]:
    """A later round or a later quote replaces an earlier one."""
    versions = values["round" if "round" in table.places else "ordered"]
    last: dict[Any, Any] = {}
    for quote in (quote for quote in quotes if versions[quote.position]):
        key = quote.supplier, quote.item, quote.site, quote.lot
        last[key] = max(filter(None, (last.get(key), versions[quote.position])))
    kept = []
    for quote in quotes:
        if versions[quote.position] in (None, last.get((quote.supplier, quote.item, quote.site, quote.lot))):
            kept.append(quote)
        else:
            skipped.add("that a later quote replaces", table.body.numbers[quote.position])
    return kept


def _tell_variants_apart(table: RoleTable, quotes: list[QuoteRow], found: Findings) -> list[QuoteRow]:
    """One supplier's several prices for a name are for different things if another column, such as a size, says so."""
    groups: dict[Any, list[QuoteRow]] = defaultdict(list)
    for quote in quotes if table.rows_present is None else ():
        groups[quote.supplier, quote.item, quote.site, quote.least, quote.lot].append(quote)
    clashes = [group for group in groups.values() if len({quote.price for quote in group}) > 1]
    body = table.body
    columns = [k for k in table.free() if body.profiles[k].is_text and not _REMARKS & set(words(body.headings[k]))]
    for k in columns[:20] if clashes else ():
        cells = body.names(k)
        if sum(len({cells[q.position] for q in group} - {""}) == len(group) for group in clashes) >= 0.8 * len(clashes):
            items = {group[0].item for group in clashes}
            found.notes.append(
                f"I tell {first_few([*map(quoted, sorted(items))], 2)} apart by {quoted(body.headings[k])}."
            )
            return [
                replace(q, item=f"{q.item[:150]} ({cells[q.position][:24]})") if q.item in items else q for q in quotes
            ]
    return quotes


def _one_for_each_offer(table: RoleTable, quotes: list[QuoteRow], skipped: Skipped, found: Findings) -> list[QuoteRow]:
    """An item may come again, in another lot or further down. At other prices it is another item there."""
    body, seen = table.body, Counter[Any]()
    is_wide, rows = table.rows_present is not None, set[Any]()
    lots: dict[str, dict[Any, dict[Any, float]]] = defaultdict(lambda: defaultdict(dict))
    quantities: dict[str, set[float | None]] = defaultdict(set)
    for quote in quotes:
        quantities[quote.item].add(quote.wanted)
    # Where few items have rivals, the rows are things to buy, and two quantities of one name are two needs.
    is_list = len(quantities) > 0.6 * len(quotes)
    kept: dict[Any, QuoteRow] = {}
    for quote in quotes:
        key = quote.supplier, quote.item, quote.site, quote.least, quote.lot
        is_line = quote.wanted is not None and "demand" not in table.places
        if (row := tuple(body.rows[quote.position])) in rows and not ((is_wide or is_list) and is_line):
            skipped.add("that repeat another row", body.numbers[quote.position])
            continue
        rows.add(row)
        if is_line:
            seen[key] += 1
            by_row = is_wide or (is_list and len(quantities[quote.item]) > 1)
            quote.lot = (quote.lot[0], body.numbers[quote.position] if by_row else seen[key])
        elif key in kept:
            dearer, quote = sorted((quote, kept[key]), key=lambda rival: -rival.price)
            skipped.add("with a second, no lower price from one supplier", body.numbers[dearer.position], quote.item)
        kept[*key[:4], quote.lot] = quote
        lots[quote.item][quote.site, quote.lot][quote.supplier, quote.least] = quote.price

    def differs(by_lot: dict[Any, dict[Any, float]]) -> bool:
        return len({(site, frozenset(prices.items())) for (site, _), prices in by_lot.items()}) > len(
            {s for s, _ in by_lot}
        )

    if apart := {item for item, by_lot in lots.items() if differs(by_lot)}:
        found.notes.append(
            f"{first_few([*map(quoted, sorted(apart))], 3)} come again at other prices, so I keep each apart."
        )
    return [
        replace(q, item=f"{q.item} ({_lot_name(q, is_wide or is_list)})") if q.item in apart else q
        for q in kept.values()
    ]


def _lot_name(quote: QuoteRow, by_row: bool) -> str:
    name, count = quote.lot
    return (
        f"row {count}"
        if by_row and not name and count > 1
        else f"{name[:16]} {count if count > 1 or not name else ''}".strip()
    )
