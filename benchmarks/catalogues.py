"""Random catalogues after Toffano and others (2022), section 6.1 and appendices A and B.

The figures in `_CATEGORIES` and `_DISCOUNTS` are ours, in place of the paper's tables 1 to 3 and 5.
"""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from optimizer import Problem
from optimizer.tables import Need, Offer, Order, Supplier


@dataclass(frozen=True)
class _Category:
    share: float
    demand: float
    prices: tuple[float, float]
    breaks: tuple[int, ...]


_CATEGORIES = (
    _Category(0.75, 1000, (0.5, 5), (0, 500, 1000)),
    _Category(0.20, 200, (10, 50), (0, 100, 200)),
    _Category(0.05, 30, (100, 500), (0, 15, 30)),
)
_DISCOUNTS = ((0.0, 0.0), (0.02, 0.06), (0.07, 0.12))
_ORDERED = date(2020, 1, 1)


def catalogue(suppliers: int, components: int, density: float, seed: int) -> Problem:
    """Lead times and delays are left blank, to be predicted from the past orders."""
    rng = np.random.default_rng(seed)
    ends = np.cumsum([category.share for category in _CATEGORIES]) * components
    kinds = [_CATEGORIES[int(np.searchsorted(ends, j + 0.5))] for j in range(components)]
    demand = [_quantity(rng, kind) for kind in kinds]
    prices = [rng.uniform(*kind.prices) for kind in kinds]
    usual_fee = 2 * float(np.dot(demand, prices)) / suppliers
    sold = _availability(rng, suppliers, components, density)

    rows, offers, orders, needs = [], [], [], []
    for i in range(suppliers):
        name = f"S{i + 1}"
        rows.append(Supplier(name, round(usual_fee * rng.uniform(0.8, 1.2)), reputation=float(rng.integers(1, 101))))
        habits = (rng.random(), *rng.integers(10, 31, 2), *rng.integers(1, 11, 2))
        for j in np.flatnonzero(sold[i]):
            price = prices[j] * rng.uniform(0.9, 1.1)
            offers += [
                Offer(name, f"C{j + 1}", round(price * (1 - rng.uniform(*discount)), 3), min_quantity=float(start))
                for start, discount in zip(kinds[j].breaks, _DISCOUNTS, strict=True)
            ]
            orders += [_order(rng, name, f"C{j + 1}", kinds[j], habits) for _ in range(rng.integers(5, 16))]
    for j, quantity in enumerate(demand):
        fewest = int(rng.integers(1, 3))
        needs.append(Need(f"C{j + 1}", quantity, min_suppliers=fewest, max_suppliers=int(rng.integers(fewest, 6))))
    return Problem(tuple(offers), tuple(needs), tuple(rows), orders=tuple(orders))


def _availability(rng: np.random.Generator, suppliers: int, components: int, density: float) -> np.ndarray:
    """Every supplier sells something, and every component has at least two sellers."""
    sold = np.zeros((suppliers, components), dtype=bool)
    sold[np.arange(suppliers), rng.integers(components, size=suppliers)] = True
    for sellers in sold.T:
        sellers[rng.choice(np.flatnonzero(~sellers), max(2 - sellers.sum(), 0), replace=False)] = True
    missing = max(round(density * sold.size) - sold.sum(), 0)
    sold.flat[rng.choice(np.flatnonzero(~sold), missing, replace=False)] = True
    return sold


def _quantity(rng: np.random.Generator, kind: _Category) -> float:
    while (quantity := round(rng.normal(kind.demand, 0.3 * kind.demand))) <= 0:
        pass
    return float(quantity)


def _order(rng: np.random.Generator, supplier: str, item: str, kind: _Category, habits: tuple[float, ...]) -> Order:
    punctuality, usual_days, days_spread, usual_delay, delay_spread = habits
    quantity = _quantity(rng, kind)
    size = max(np.log10(10 * quantity), 1)

    def gamma(mean: float, deviation: float) -> int:
        return round(rng.gamma((mean / deviation) ** 2, size * deviation**2 / mean))

    delivered = _ORDERED + timedelta(int(rng.integers(2, 21)) + gamma(usual_days, days_spread))
    promised = delivered - timedelta(0 if rng.random() < punctuality else gamma(usual_delay, delay_spread))
    return Order(supplier, item, quantity, None, _ORDERED.isoformat(), promised.isoformat(), delivered.isoformat())
