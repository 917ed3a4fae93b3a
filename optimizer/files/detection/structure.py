"""Gives roles to columns that no known heading names, by how their cells relate to each other.

Rivals' prices for one item are close, and those of different items are not. The quantity wanted and the price paid so
far stay the same over all of an item's rows.
"""

import math
import re
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import combinations, permutations
from statistics import fmean, median, pstdev

from optimizer.files.cells.body import Body
from optimizer.files.cells.words import words
from optimizer.files.detection.columns import RoleTable, is_about_selling, sensible_columns
from optimizer.files.detection.cues import counts_units, is_money, is_past, is_plural, may_be_price, names_firms
from optimizer.files.detection.periods import is_period
from optimizer.files.raw import Hints

_MOST_NAMES = 8
_MOST_FIGURES = 30
# A few rivals show how prices move as well as all of them do.
_MOST_COMPARED = 6
# Rival prices seldom scatter by more than this, as the mean gap between their logarithms.
_RIVALS_SCATTER = 0.45
_STOCK = re.compile(r"inventory|reorder|on hand|bestand", re.IGNORECASE)
_REMARKS = re.compile(r"\b(comments?|notes?|remarks?|url|link|email|uom|unit|terms|currency)\b")


def with_crossed_names(table: RoleTable, hints: Hints) -> RoleTable:
    """Finds the supplier, the item and the price of a table in which each of several suppliers prices several items."""
    places = table.places
    is_named = {"supplier", "item"} <= places.keys() and not is_past(table.heading("supplier"))
    if (
        is_named
        or (_is_history(table) and is_about_selling(table.body))
        or "" in (hints.column.get("supplier"), hints.column.get("item"))
    ):
        return table
    body, found = table.body.sample, []
    for item, supplier in _name_pairs(table):
        if not _are_crossed(table, item, supplier):
            continue
        for price in [places[role] for role in ("unit_cost", "total") if role in places][:1] or _figure_columns(table):
            by_item, by_supplier = (_scatter(body.names(k), body.figures(price)) for k in (item, supplier))
            if 0 < by_item < _RIVALS_SCATTER and by_supplier > 0 and may_be_price(body.headings[price]):
                firms = {True: 1.0, None: 0.0, False: -1.0}
                merit = min(math.log(by_supplier / by_item), 1.5) + 2.0 * (
                    price in places.values() or is_money(body, price)
                )
                merit += firms[names_firms(body, supplier)] - max(firms[names_firms(body, item)], 0.0)
                found.append((merit, item, supplier, price))
    if not found:
        return table
    merit, item, supplier, price = max(found, key=lambda entry: entry[0])
    roles = {"item": item, "supplier": supplier, "total" if price == places.get("total") else "unit_cost": price}
    placed = table.placing(**roles)
    has_quantity = not placed.places.keys().isdisjoint(("quantity", "demand")) or bool(_counts(placed))
    is_sure = merit + has_quantity + ("supplier" in places or "item" in places) >= 4
    # In a history, buyers and departments cross with the items just as suppliers do.
    is_sure &= names_firms(body, supplier) in ((True,) if _is_history(table) else (True, None)) or "supplier" in places
    return placed.guessing([role for role, k in roles.items() if places.get(role) != k], is_sure)


def with_firms(table: RoleTable, hints: Hints) -> RoleTable:
    """Beside items and prices, the one column whose heading or cells speak of firms names the suppliers."""
    if "supplier" in table.places or "supplier" in hints.column or not {"item", "unit_cost"} <= table.places.keys():
        return table
    firms = [k for k in name_columns(table) if names_firms(table.body, k) and _are_sellers(table.body, k)]
    if len(firms) != 1 or is_about_selling(table.body) or hints.supplier:
        return table
    return table.placing(supplier=firms[0]).guessing(["supplier"], True)


def _are_sellers(body: Body, column: int) -> bool:
    """Makers and people have names too, but nothing is bought from them."""
    is_other = re.search(r"\b(manufacturer|mfr|mfg|maker|brand|customer|by)\b", " ".join(words(body.headings[column])))
    return not is_other and 1 < body.profiles[column].distinct <= 0.8 * len(body.sample.rows)


def with_price(table: RoleTable) -> RoleTable:
    """The one column of money that varies from supplier to supplier is the price."""
    places, body = table.places, table.body.sample
    if not {"supplier", "item"} <= places.keys() or ("unit_cost" in places and not _is_price_so_far(table)):
        return table
    items, sellers = body.names(places["item"]), body.names(places["supplier"])
    figures = [k for k in _figure_columns(table) if may_be_price(body.headings[k]) and "total" not in places]
    money = [k for k in figures if is_money(body, k) and not is_past(body.headings[k])]
    is_sure = True
    if len(set(items)) < len(items):
        scatter = {k: (_scatter(items, body.figures(k)), _scatter(sellers, body.figures(k))) for k in figures}
        varied = [k for k in figures if scatter[k][0] > 0 and (scatter[k][1] > 0 or len(set(sellers)) == len(sellers))]
        money = [k for k in money if k in varied]
        if not money and places.keys().isdisjoint(("order", "unit_cost")):
            money = [k for k in varied if scatter[k][0] < min(_RIVALS_SCATTER, scatter[k][1] / 3)]
            is_sure = all(counts_units(body.headings[k]) is None for k in money)
            money = money if _are_crossed(table, places["item"], places["supplier"]) else []
    if not money or (money[1:] and "unit_cost" in places):
        return table
    placed = replace(table.placing(unit_cost=money[0]), tied=tuple(money) if money[1:] else ())
    return placed.guessing(["unit_cost"], is_sure)


def with_sites(table: RoleTable, hints: Hints) -> RoleTable:
    """Where each item comes again for each name in another column, with a quantity of its own, those are sites."""
    places, body = table.places, table.body
    if (
        "item" not in places
        or "site" in hints.column
        or not places.keys().isdisjoint(("site", "lot", "order", "ordered"))
    ):
        return table
    keys = [body.names(places[role]) for role in ("item", "supplier", "min_quantity", "round") if role in places]
    if len(set(zip(*keys, strict=True))) > 0.7 * len(body.rows):
        return table
    for k in (k for k in name_columns(table) if names_firms(body, k) is None):
        if len(set(zip(*keys, body.names(k), strict=True))) == len(body.rows) > 2 * body.profiles[k].distinct:
            placed = table.placing(site=k)
            counts = [places[role] for role in ("quantity", "demand") if role in places] or possible_quantities(placed)
            needs = list(zip(keys[0], body.names(k), strict=True))
            if counts and _scatter(needs, body.figures(counts[0])) == 0 < _scatter(keys[0], body.figures(counts[0])):
                return placed.guessing(["site"], True)
    return table


def with_needs(table: RoleTable, hints: Hints) -> RoleTable:
    """The quantity wanted and the price paid so far, among the columns that stay the same for each item."""
    places, body = table.places, table.body.sample
    if _is_history(table) and places.keys().isdisjoint(("quantity", "demand")) and not wants_no_quantity(hints):
        said = [k for k in _figure_columns(table) if counts_units(body.headings[k], table.heading("unit_cost"))]
        if len(said) == 1 and "item" in places and not _is_steady(body.names(places["item"]), body.figures(said[0])):
            return table.placing(quantity=said[0]).guessing(["quantity"], True)
    if places.keys().isdisjoint(("item", "site")) or "order" in places:
        return table
    if "baseline" not in places and hints.column.get("baseline") != "":
        past = [k for k in _per_item(table) if is_past(body.headings[k]) and may_be_price(body.headings[k])]
        if "unit_cost" in places:
            near = [k for k in past if gap_between(body, k, [places["unit_cost"]]) < _RIVALS_SCATTER]
        else:
            near = [k for k in past if is_money(body, k) and "supplier" not in places]
        table = table.placing(baseline=near[0]).guessing(["baseline"], True) if near else table
    if places.keys().isdisjoint(("quantity", "demand")) and not wants_no_quantity(hints):
        counts = _counts(table)
        table = table.placing(demand=counts[0]).guessing(["demand"], True) if len(counts) == 1 else table
    return table


def with_lump_sums(table: RoleTable) -> RoleTable:
    """Rivals' totals for the same things, with no quantities and no dates, are their prices."""
    places, body = table.places, table.body.sample
    others = ("unit_cost", "quantity", "demand", "order", "ordered")
    if not {"supplier", "item", "total"} <= places.keys() or not places.keys().isdisjoint(others):
        return table
    is_close = 0 < _scatter(body.names(places["item"]), body.figures(places["total"])) < _RIVALS_SCATTER
    is_bid = is_close and "spend" not in words(table.heading("total"))
    return (
        table.placing(unit_cost=places["total"])
        if is_bid and _are_crossed(table, places["item"], places["supplier"])
        else table
    )


def wants_no_quantity(hints: Hints) -> bool:
    return hints.kind == "prices" or "" in (hints.column.get("quantity"), hints.column.get("demand"))


def possible_quantities(table: RoleTable) -> list[int]:
    """The free columns that could hold the units wanted, likeliest first."""
    body, price = table.body.sample, table.heading("unit_cost")
    said = {k: counts_units(body.headings[k], price) for k in _per_item(table) if not is_money(body, k)}
    is_stock = bool(_STOCK.search(" ".join((body.sheet.name, *body.headings))))

    def is_count(k: int) -> bool:
        values = [value for value in body.figures(k) if value is not None]
        is_serial = len(set(values)) > 2 and max(values) - min(values) == len(set(values)) - 1
        is_code = len(set(values)) > 20 and len({len(str(value)) for value in values}) == 1
        profile = table.body.profiles[k]
        is_plain = profile.is_whole and profile.dated < 0.8 and len(set(values)) > min(len(values) / 5, 4)
        is_full = sum(value > 0 for value in values) > 0.7 * len(body.rows)
        if is_stock and (not said[k] or "quantity" in words(body.headings[k])):
            return False
        return is_full and bool(said[k] or (is_plain and not is_serial and not is_code))

    return sorted((k for k in said if said[k] is not False and is_count(k)), key=lambda k: not said[k])


def spare_counts(table: RoleTable) -> list[tuple[str, str, str]]:
    """Beside nothing but the items, a column of whole numbers could be their quantities whatever heads it."""
    body, free = table.body, _figure_columns(table)
    is_bare = table.places.keys() <= {"item", "site"}
    is_lone = is_bare and len(free) == 1 and body.profiles[free[0]].is_whole and not is_money(body, free[0])
    columns = free if is_lone and not _STOCK.search(body.sheet.name) else possible_quantities(table)
    if not _STOCK.search(" ".join((body.sheet.name, *body.headings))):
        # Figures that differ from supplier to supplier may still be wanted, if their heading says so.
        columns += [
            k for k in free if k not in columns and counts_units(body.headings[k]) and len(words(body.headings[k])) > 1
        ]
    return [(table.file, body.headings[k], body.examples(k)) for k in columns if body.headings[k]]


def rival_columns(body: Body, columns: Sequence[int]) -> list[int]:
    """The most of these columns whose figures keep close to each other from row to row, as rival prices do."""
    if len(columns) > _MOST_FIGURES:
        return list(columns)
    gaps = {pair: gap_between(body, pair[0], pair[1:]) for pair in combinations(columns, 2)}
    close = [pair for pair in gaps if gaps[pair] < _RIVALS_SCATTER]
    groups = [sorted({n for pair in close if k in pair for n in pair}) for k in columns]
    return max(groups, key=lambda own: (not all(body.profiles[k].is_whole for k in own), len(own), own), default=[])


def is_another_measure(body: Body, column: int, rivals: Sequence[int]) -> bool:
    """Whether a column fails to rise and fall with the rivals' prices, where they do so with each other."""
    others = [k for k in rivals if k != column][:_MOST_COMPARED]
    ratios = _log_ratios(body, column, others)
    if len(ratios) < 2 or len(others) < 2:
        return False
    usual = median(pstdev(_log_ratios(body, k, [n for n in others if n != k]) or [0.0]) for k in others)
    middle = median(ratios)
    scatter = fmean(abs(ratio - middle) for ratio in ratios)
    is_far = abs(middle) > math.log(3) and scatter > max(usual, 0.1)
    is_count = is_plural(body.headings[column]) and body.profiles[column].is_whole and scatter > max(4 * usual, 0.1)
    return usual < 0.3 and (is_far or is_count or median(abs(r - middle) for r in ratios) > max(5 * usual, 0.3))


def gap_between(body: Body, column: int, others: Sequence[int]) -> float:
    """How far a column's figures usually are from the others', as a logarithm."""
    ratios = _log_ratios(body, column, others)
    return fmean(map(abs, ratios)) if ratios else math.inf


def name_columns(table: RoleTable) -> list[int]:
    """The free columns that could name things."""
    body = table.body
    texts = [k for k in table.free() if body.profiles[k].is_text and body.profiles[k].filled > 0.7]
    texts = [k for k in texts if k not in table.hinted and not _REMARKS.search(" ".join(words(body.headings[k])))]
    return [k for k in texts if not all(map(is_period, body.sample.names(k)[:10]))][:_MOST_NAMES]


def _log_ratios(body: Body, column: int, others: Sequence[int]) -> list[float]:
    rows = zip(*(body.figures(k)[:100] for k in (column, *others)), strict=True)
    pairs = ((own, [value for value in rest if value and 0 < value < math.inf]) for own, *rest in rows)
    return [math.log(own) - math.log(median(rest)) for own, rest in pairs if own and 0 < own < math.inf and rest]


def _name_pairs(table: RoleTable) -> list[tuple[int, int]]:
    """Each item column and supplier column that the headings leave possible."""
    places, free = table.places, name_columns(table)
    is_incumbent = is_past(table.heading("supplier")) and places.get("supplier") not in table.hinted
    # Where nothing else is named, a place may be what is bought, or a hotel the seller.
    free += [places[role] for role in ("site", "lot") if role in places and places[role] not in table.hinted]
    items = [places["item"]] if "item" in places else free
    suppliers = [places["supplier"]] if "supplier" in places and not is_incumbent else free
    is_placed = "item" in places and "supplier" not in places
    return [
        (item, supplier)
        for item, supplier in permutations(dict.fromkeys((*items, *suppliers)), 2)
        if item in items and supplier in suppliers and not (is_placed and supplier == places.get("site"))
    ]


def _are_crossed(table: RoleTable, item: int, supplier: int) -> bool:
    """Whether most names of each column come with several of the other's, and hardly any pair comes twice."""
    body = table.body if len(table.body.rows) < 5000 else table.body.keeping(range(5000))
    apart = [k for role, k in table.places.items() if role in ("site", "lot", "round", "min_quantity")]
    rows = [row for row in zip(*map(body.names, (item, supplier, *apart)), strict=True) if row[0] and row[1]]
    pairs = {row[:2] for row in rows}
    most = max(len({pair[k] for pair in pairs}) for k in (0, 1))
    return len(pairs) >= 1.5 * most > 0 and (len(set(rows)) >= 0.9 * len(rows) or _is_history(table))


def _is_history(table: RoleTable) -> bool:
    return "order" in table.places or (
        "ordered" in table.places and table.body.profiles[table.places["ordered"]].distinct > 3
    )


def _figure_columns(table: RoleTable) -> list[int]:
    profiles = table.body.profiles
    figures = (k for k in table.free() if k not in table.hinted and profiles[k].numeric > 0.7)
    return [k for k in figures if profiles[k].filled > 0.5][:_MOST_FIGURES]


def _scatter(names: Sequence[Hashable], figures: Sequence[float | None]) -> float:
    """How much the figures of one name differ, as the mean gap from their middle logarithm."""
    logs = defaultdict(list)
    for name, figure in zip(names, figures, strict=True):
        if name and figure and 0 < figure < math.inf:
            logs[name].append(math.log(figure))
    middles = {name: median(own) for name, own in logs.items() if len(own) > 1}
    return fmean([abs(log - middle) for name, middle in middles.items() for log in logs[name]] or [0.0])


def _is_steady(names: Sequence[Hashable], figures: Sequence[float | None]) -> bool:
    """Whether each name keeps one figure, but for a slip or two."""
    pairs = [pair for pair in zip(names, figures, strict=True) if pair[1]]
    count = len({name for name, _ in pairs})
    return len(set(pairs)) - count <= (len(pairs) - count) / 5


def _per_item(table: RoleTable) -> list[int]:
    """The free columns of figures that the rows of one item and site agree on."""
    body = table.body.sample
    keys = list(
        zip(*(body.names(k) for role, k in table.places.items() if role in ("item", "site", "lot")), strict=True)
    )
    columns = set(sensible_columns(table, "quantity")) | {k for k in table.free() if is_past(body.headings[k])}
    counted = {k for k in table.free() if counts_units(body.headings[k], table.heading("unit_cost"))}
    return [
        k for k in _figure_columns(table) if k in columns | counted and (not keys or _is_steady(keys, body.figures(k)))
    ]


def _counts(table: RoleTable) -> list[int]:
    """The possible quantities that their headings speak for too."""
    body, possible = table.body, possible_quantities(table)
    said = [k for k in possible if counts_units(body.headings[k], table.heading("unit_cost"))]
    # Beside a size, a bare volume is that of a bottle.
    said = [k for k in said if words(body.headings[k]) != ("volume",)]
    return said or [k for k in possible[: len(possible) == 1] if is_plural(body.headings[k])]


def _is_price_so_far(table: RoleTable) -> bool:
    return table.places["unit_cost"] not in table.hinted and is_past(table.heading("unit_cost"))
