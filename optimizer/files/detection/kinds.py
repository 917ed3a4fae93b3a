"""Tells what the rows of a table with prices are: purchases, competing bids, price breaks or a price list."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Any

from optimizer.files.cells.names import name_key
from optimizer.files.cells.words import bare_words
from optimizer.files.detection.columns import RoleTable
from optimizer.files.detection.headings import table_named
from optimizer.files.detection.roles import DATES
from optimizer.files.raw import Kind

_QUOTING = re.compile(
    r"(?<![a-z])(bid|quot[ea]|tender|rf[qp]|offer|bieter|devis\b|offre|cotiz|oferta|letting|licit)|angebot", re.I
)
_TIERS = re.compile(r"break|tier|bracket|staffel|palier|escala|scale", re.IGNORECASE)
_STOCK = re.compile(r"stock|inventory|reorder|on hand|lager|bestand|existencia|available", re.IGNORECASE)
_STORES = re.compile(r"inventory|reorder|on hand|bestand", re.IGNORECASE)
_HELD = re.compile(r"(in )?stock\??|on hand\??|available\??|lager", re.IGNORECASE)
_ORDERING = {"order", "ordered", "po", "purchase", "purchased", "invoice", "posting", "transaction", "document"}
# A list has dates too.
_OF_A_LIST = {
    "last",
    "valid",
    "validity",
    "expiry",
    "expires",
    "updated",
    "modified",
    "effective",
    "start",
    "end",
    "price",
}
_RECEIVING = {"delivered", "received", "receipt", "gr", "grn"}


@dataclass(frozen=True)
class Repeats:
    """How a table's rows relate, each as a share of all rows."""

    # Rows for a supplier and item that an earlier row has too.
    repeated: float
    # Rows that are a step down in price for a step up in quantity, if nearly all such steps are.
    falling: float
    # Whether most steps are, as in a list of breaks with a few slips.
    stepped: bool
    # Rows for an item that several suppliers price.
    contested: float
    # Whether those suppliers nearly always give the same quantity.
    same_quantity: bool


def score_kinds(table: RoleTable, items: Sequence[str]) -> dict[Kind, float]:
    """The weight of the evidence for each kind that the table could be. `items` names each row's item."""
    body, places = table.body, table.places
    text = " ".join((body.sheet.name, *body.titles[:5], *body.headings[:60]))
    quoting = bool(_QUOTING.search(text)) and len(body.headings) < 60
    dates = {word for role in DATES for word in bare_words(table.heading(role))}
    order_dated = not dates.isdisjoint(_ORDERING | _RECEIVING) and dates.isdisjoint(_OF_A_LIST)
    repeats = find_repeats(table, items)
    # Where each item comes once, purchases and a list of what to buy are the same problem, so the name says nothing.
    is_called_so = table_named(body.sheet.name) == "orders" and repeats.repeated + repeats.contested > 0
    ordering = 3.0 * ("order" in places) + 3.0 * order_dated + 2.0 * is_called_so
    if "quantity" not in places:
        lines = "order" in places or "unit_cost" not in places
        lines |= order_dated and (repeats.repeated > 0.25 or "total" in places)
        return {
            "purchases": 4.0 * (lines and not quoting),
            "bids" if "demand" in places else "prices": 1.5 if lines else 2.0,
        }

    is_dated = not places.keys().isdisjoint(DATES) and not quoting and dates.isdisjoint(_OF_A_LIST)
    agreed = repeats.same_quantity and repeats.contested > 0.3 and not repeats.falling
    reordered = repeats.repeated > 0.25 and not repeats.falling and not agreed
    if any(_HELD.fullmatch(heading) for heading in body.headings):
        # The stock has a column of its own, so the quantity is something else.
        text = " ".join((body.sheet.name, *body.titles[:5], table.heading("quantity")))
    # Rivals with different quantities, a stock list or a volume that may be a bottle's leave open what the quantity is.
    is_unclear = (repeats.contested > 0.3 and not repeats.same_quantity) or bool(_STOCK.search(text))
    is_unclear |= bare_words(table.heading("quantity")) == ("volume",)
    is_unclear = (
        is_unclear and not agreed and ("total" not in places or repeats.contested > 0.3 or bool(_STORES.search(text)))
    )
    scores: dict[Kind, float] = {
        "purchases": ordering + 3.0 * is_dated + 3.0 * reordered + 1.0 * is_unclear,
        "bids": 1.0 if is_unclear else 1.5 + 2.0 * quoting + 3.0 * agreed,
        # An item master has each item once, and its quantities are those in stock.
        "prices": is_unclear * (2.0 if _STORES.search(text) and repeats.contested + repeats.repeated < 0.05 else 1.0),
    }
    if reordered and not (ordering or is_dated or repeats.contested) and len(set(items)) > 10:
        # With no dates and no rivals, names that come again may as well be the unlike parts of a list.
        scores["purchases"] = scores["bids"] + 0.5
    if agreed and not repeats.repeated and is_dated and "order" not in places:
        # Each supplier once, all with the same quantity: the dates may as well be those of quotes.
        scores["purchases"] = scores["bids"] - 0.5
    if repeats.stepped and not is_dated and not ordering:
        scores["breaks"] = 2.5 + 2.0 * bool(_TIERS.search(text))
    if repeats.falling and ("min_quantity" not in places or repeats.falling > 0.2):
        strength = 5.0 if repeats.falling > 0.2 else 3.0 * (not reordered and not is_dated and not ordering)
        scores["breaks"] = strength + 2.0 * quoting + 2.0 * bool(_TIERS.search(text))
    return scores


def find_repeats(table: RoleTable, items: Sequence[str]) -> Repeats:
    body, count = table.body, max(sum(map(bool, items)), 1)

    def column(role: str, as_figures: bool = False) -> Sequence[Any]:
        if role not in table.places:
            return [None] * len(items)
        return body.figures(table.places[role]) if as_figures else body.column(table.places[role])

    keys = {name: name_key(name) for name in set(items)}
    needs = zip((keys[item] for item in items), column("site"), column("lot"), column("round"), strict=True)
    # An outline names each supplier once, for the rows below it too.
    sellers: Iterable[Any] = accumulate(column("supplier"), lambda above, own: above if own == "" else own)
    cells = (sellers, column("min_quantity"), column("ordered"), column("quantity", True))
    ladders: dict[Any, list[tuple[float, float]]] = defaultdict(list)
    rivals: dict[Any, dict[Any, list[float]]] = defaultdict(lambda: defaultdict(list))
    offers = set()
    for need, supplier, least, day, units, price in zip(needs, *cells, column("unit_cost", True), strict=True):
        offers |= {(need, supplier, least)} if need[0] else set()
        if need[0] and units:
            rivals[need][supplier].append(units)
            ladders[need, supplier, least, day] += [(units, price)] if price else []
    steps = [(low, high) for ladder in ladders.values() for low, high in pairwise(sorted(set(ladder)))]
    level = sum(low[0] < high[0] and low[1] >= high[1] for low, high in steps)
    down = sum(low[0] < high[0] and low[1] > high[1] for low, high in steps)
    contests = [list(bids.values()) for bids in rivals.values() if len(bids) > 1]
    alike = sum(len({frozenset(quantities) for quantities in contest}) == 1 for contest in contests)
    return Repeats(
        repeated=1 - max(len(offers), 1) / count,
        falling=down / count if level >= 0.85 * len(steps) and down >= len(steps) / 2 else 0.0,
        stepped=level >= 0.7 * len(steps) and down > max(len(steps) / 3, 2),
        contested=sum(len(quantities) for contest in contests for quantities in contest) / count,
        same_quantity=bool(contests) and alike >= 0.8 * len(contests),
    )
