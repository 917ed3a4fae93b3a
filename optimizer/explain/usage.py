"""How much of each supplier's limits a plan takes up, on average."""

import math
from collections import defaultdict
from dataclasses import dataclass

from optimizer.plan import Plan
from optimizer.problem import Problem


@dataclass(frozen=True)
class Use:
    """One limit of one supplier, as listed: its capacity (no `name`), a resource, or the most of one item."""

    name: str | None
    used: float
    limit: float
    per_unit: dict[str, float]

    @property
    def fullness(self) -> float:
        return self.used / self.limit if self.limit else 1.0


class Usage:
    def __init__(self, problem: Problem, plan: Plan) -> None:
        self._problem = problem
        self.shipped: dict[str, dict[str, float]] = {
            name: dict.fromkeys(items, 0.0) for name, items in problem.sells.items()
        }
        for flow in plan.flows:
            self.shipped[flow.supplier][flow.item] += flow.quantity
        self.limits: dict[str, list[Use]] = {name: [] for name in problem.supplier}
        for name, terms in problem.supplier.items():
            if terms.capacity is not None:
                self._add(name, None, terms.capacity, dict.fromkeys(problem.sells[name], 1.0))
        self._add_resources()
        self._add_item_limits()

    def tightest(self, supplier: str) -> Use | None:
        return max(self.limits[supplier], key=lambda use: use.fullness, default=None)

    def spare(self, supplier: str, item: str) -> float:
        """The further units of the item that the supplier could ship, with any expansion."""
        expansion = self._problem.supplier[supplier].expansion_limit
        rooms = (
            (use.limit + (expansion if use.name is None else 0.0) - use.used) / use.per_unit[item]
            for use in self.limits[supplier]
            if use.per_unit.get(item)
        )
        return max(min(rooms, default=math.inf), 0.0)

    def _add(
        self, supplier: str, name: str | None, limit: float, per_unit: dict[str, float], rework: float = 0.0
    ) -> None:
        used = rework + sum(units * self.shipped[supplier][item] for item, units in per_unit.items())
        self.limits[supplier].append(Use(name, used, limit, per_unit))

    def _add_resources(self) -> None:
        grouped = defaultdict(list)
        for row in self._problem.resources:
            if row.supplier in self.limits:
                grouped[row.supplier, row.resource].append(row)
        for (supplier, resource), rows in grouped.items():
            stated = {row.item: row.usage for row in rows}
            per_unit = {item: stated.get(item, stated.get(None, 0.0)) for item in self._problem.sells[supplier]}
            self._add(supplier, resource, rows[0].capacity, per_unit, sum(row.usage * row.rework for row in rows))

    def _add_item_limits(self) -> None:
        most: dict[tuple[str, str], dict[str | None, float]] = defaultdict(dict)
        for offer in self._problem.offers:
            by_site = most[offer.supplier, offer.item]
            limit = math.inf if offer.max_quantity is None else offer.max_quantity
            by_site[offer.to] = max(limit, by_site.get(offer.to, 0.0))
        for (supplier, item), by_site in most.items():
            if math.isfinite(limit := by_site.get(None, sum(by_site.values()))):
                self._add(supplier, item, limit, {item: 1.0})
