"""Brings order lines to one currency and to items that are alike, and places each line in its month."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from datetime import date
from itertools import pairwise
from statistics import median

from optimizer.files.cells.names import unify_spellings
from optimizer.files.history.lines import OrderLine
from optimizer.files.raw import Findings, counted, first_few, quoted, shown_number

# A line, and its month counted from the year 0.
Dated = tuple[int, OrderLine]

_FEWEST_PRICES = 3
_WILD_FACTOR = 20
_UNLIKE_FACTOR = 4


def in_one_currency(lines: list[OrderLine], rates: Mapping[str, float], main: str, found: Findings) -> list[OrderLine]:
    """The lines that are in the main currency, or that a rate converts to it."""
    for line in lines:
        if line.price and line.currency in rates and line.currency != main:
            line.price *= rates[line.currency]
    others = Counter(line.currency for line in lines if line.currency and line.currency not in rates)
    if others:
        found.checks.append(
            f"I left out {others.total():,} of the orders, which are in {first_few(list(others))}, as I have no rate "
            f"to {main}. Send a table of rates with the file to have them counted."
        )
    return [line for line in lines if line.currency not in others]


def separate_unlike(lines: list[OrderLine], found: Findings) -> None:
    """One name may cover several units of measure, or things whose prices show that they are no substitutes."""
    suppliers = unify_spellings((line.supplier for line in lines), found)
    items = unify_spellings((line.item for line in lines), found)
    units: dict[str, set[str]] = defaultdict(set)
    for line in lines:
        line.supplier, line.item = suppliers[line.supplier], items[line.item]
        units[line.item] |= {line.unit} - {""}
    if mixed := [item for item, used in units.items() if len(used) > 1]:
        found.notes.append(f"I count {first_few(mixed)} as a separate item for each unit of measure.")
    paid: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for line in lines:
        line.item += f" ({line.unit})" if line.unit and len(units.get(line.item, ())) > 1 else ""
        paid[line.item][line.supplier] += [line.price] if line.price else []
    classes = {
        item: labels for item, prices in paid.items() if len(set((labels := _price_classes(prices)).values())) > 1
    }
    for line in lines:
        if label := classes.get(line.item, {}).get(line.supplier):
            line.item = f"{line.item[:175]} (at about {label})"
    if classes:
        found.notes.append(
            f"Some suppliers of {first_few([*map(quoted, classes)], 3)} charge over {_UNLIKE_FACTOR} times what others "
            "do, so I do not treat their goods as the same."
        )


def by_month(lines: list[OrderLine], months_planned: int, found: Findings) -> list[Dated]:
    """In order of date. An export with no dates, or few, is all one month, numbered 0."""
    names = ("ordered", "delivered", "promised")
    filled = {name: sum(getattr(line, name) is not None for line in lines) for name in names}
    main = next(name for name in filled if filled[name] >= 0.9 * max(filled.values()))
    days = [(getattr(line, main) or line.ordered or line.delivered or line.promised, line) for line in lines]
    known = sorted((entry for entry in days if entry[0]), key=lambda entry: entry[0] or date.min)
    if len(known) <= len(lines) / 2:
        lack = "Most orders have no date" if known else "The orders have no dates"
        found.notes.append(f"{lack}, so I take them all as one period, the latest last.")
        return [(0, line) for line in lines]
    dated = _without_stray_end([(12 * day.year + day.month - 1, line) for day, line in known if day], found)
    undated = [line for day, line in days if not day]
    if undated and dated[-1][0] - dated[0][0] < months_planned:
        found.notes.append(f"I count {counted(len(undated), 'order')} with no date in the period of the others.")
        return [(dated[0][0], line) for line in undated] + dated
    if undated:
        found.checks.append(f"I left out {len(undated):,} of the orders, which have no date.")
    return dated


def forget_wild_prices(dated: list[Dated], found: Findings) -> None:
    """Such a line counts for demand, and its spend is taken at the usual price."""
    pairs: dict[tuple[str, str], list[OrderLine]] = defaultdict(list)
    for _, line in dated:
        pairs[line.supplier, line.item] += [line] if line.price else []
    wild = []
    for lines in (lines for lines in pairs.values() if len(lines) >= _FEWEST_PRICES):
        usual = median(line.price or 0.0 for line in lines)
        wild += [(line, usual) for line in lines if not usual / _WILD_FACTOR < (line.price or 0) < usual * _WILD_FACTOR]
    # Many cheap units beside a few bills for a whole month are another thing, and would swamp the spend if repriced.
    spend = sum(line.quantity * (line.price or 0.0) for _, line in dated)
    swamping = [line for line, usual in wild if (line.price or 0.0) < usual and line.quantity * usual > 2 * spend]
    for line in swamping:
        line.item = f"{line.item[:170]} (at about {shown_number(line.price or 0.0)})"
        found.checks.append(f"I keep row {line.row} apart from its item, since its price is far below the rest.")
    wild = [(line, usual) for line, usual in wild if all(line is not other for other in swamping)]
    if wild:
        worst, usual = max(wild, key=lambda entry: entry[0].quantity * abs((entry[0].price or 0.0) - entry[1]))
        found.checks.append(
            f"I ignored {counted(len(wild), 'price')} over {_WILD_FACTOR} times off the usual one, such as "
            f"{shown_number(worst.price or 0.0)} in row {worst.row}, where {shown_number(usual)} is usual."
        )
    for line, _ in wild:
        line.price = None


def month_name(month: int) -> str:
    return f"{date(month // 12, month % 12 + 1, 1):%B %Y}"


def _price_classes(paid: dict[str, list[float]]) -> dict[str, str]:
    """For each supplier, the lowest usual price among those that no wide gap parts it from."""
    usual = sorted((median(prices), supplier) for supplier, prices in paid.items() if prices)
    labels = {supplier: price for price, supplier in usual[:1]}
    for (low, cheaper), (high, dearer) in pairwise(usual):
        labels[dearer] = high if high > _UNLIKE_FACTOR * low else labels[cheaper]
    return {supplier: shown_number(float(f"{price:.2g}")) for supplier, price in labels.items()}


def _without_stray_end(dated: list[Dated], found: Findings) -> list[Dated]:
    """A month that the export barely reaches, or a mistyped year, would drag the period past the real orders."""
    counts = Counter(month for month, _ in dated)
    usual, stray = median(counts.values()), 0
    for month in sorted(counts, reverse=True):
        if counts[month] >= usual / 4 or stray + counts[month] > 0.02 * len(dated):
            break
        stray += counts[month]
    if stray:
        dated = dated[:-stray]
        found.notes.append(
            f"I left out the last {stray:,} of the orders: too few after {month_name(dated[-1][0])} for a month."
        )
    return dated
