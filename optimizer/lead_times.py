"""Predicts an offer's lead time and lateness from past orders (Toffano and others, 2022, appendix C).

A prediction is a mean over the supplier's own orders, weighted by how alike their quantity and item are.
Only a supplier with no dated order of its own is judged on everyone's.
"""

from collections import defaultdict
from dataclasses import replace
from datetime import date
from statistics import median

import numpy as np

from optimizer.tables import Offer, Order

_OTHER_ITEM_LIKENESS = 0.1


class _History:
    """Observed days of one kind: from order to delivery, or from promise to delivery."""

    def __init__(self, observed: list[tuple[Order, int]], quantity_weight: float) -> None:
        self._quantity_weight = quantity_weight
        self._codes: dict[str, int] = {}
        self._items = np.array([self._codes.setdefault(order.item, len(self._codes)) for order, _ in observed])
        self._quantities = np.array([max(order.quantity, 1e-9) for order, _ in observed])
        self._days = np.array([days for _, days in observed], dtype=float)
        own: dict[str, list[int]] = defaultdict(list)
        for row, (order, _) in enumerate(observed):
            own[order.supplier].append(row)
        self._own = {supplier: np.array(rows) for supplier, rows in own.items()}

    def predict(self, offer: Offer, quantities: tuple[float, float]) -> float | None:
        if not self._days.size:
            return None
        rows = self._own.get(offer.supplier, slice(None))
        days, past = self._days[rows], self._quantities[rows]
        same_item = self._items[rows] == self._codes.get(offer.item, -1)
        by_item = np.average(days, weights=np.where(same_item, 1.0, _OTHER_ITEM_LIKENESS))
        by_quantity = np.mean([np.average(days, weights=np.minimum(past, q) / np.maximum(past, q)) for q in quantities])
        return round(float(self._quantity_weight * by_quantity + (1 - self._quantity_weight) * by_item), 2)


def _days_to_delivery(order: Order, start: str | None) -> int | None:
    if start is None or order.delivered is None:
        return None
    return (date.fromisoformat(order.delivered) - date.fromisoformat(start)).days


def with_predicted_times(offers: tuple[Offer, ...], orders: tuple[Order, ...]) -> tuple[Offer, ...]:
    if not orders or all(offer.lead_time is not None and offer.lateness is not None for offer in offers):
        return offers
    taken = [(order, _days_to_delivery(order, order.ordered)) for order in orders]
    slipped = [(order, _days_to_delivery(order, order.promised)) for order in orders]
    lead_times = _History([(order, days) for order, days in taken if days is not None and days >= 0], 0.5)
    delays = _History([(order, max(days, 0)) for order, days in slipped if days is not None], 0.6)

    sizes: dict[str, list[float]] = defaultdict(list)
    for order in orders:
        sizes[order.item].append(order.quantity)
    usual_size = {item: median(quantities) for item, quantities in sizes.items()}
    overall_size = median(order.quantity for order in orders)
    breaks: dict[tuple[str, str], set[float]] = defaultdict(set)
    for offer in offers:
        breaks[offer.supplier, offer.item].add(offer.min_quantity)

    def predicted(offer: Offer) -> Offer:
        # The two ends of the offer's quantity band; an open end stands at the item's usual order size.
        usual = max(usual_size.get(offer.item, overall_size), 1.0)
        above = [start for start in breaks[offer.supplier, offer.item] if start > offer.min_quantity]
        high = min(above, default=max(2 * offer.min_quantity, usual))
        band = (offer.min_quantity or min(usual, high), high)
        return replace(
            offer,
            lead_time=lead_times.predict(offer, band) if offer.lead_time is None else offer.lead_time,
            lateness=delays.predict(offer, band) if offer.lateness is None else offer.lateness,
        )

    return tuple(map(predicted, offers))
