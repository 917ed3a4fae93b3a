"""A problem in which one of its futures is certain."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from optimizer.futures import draw_futures
from optimizer.network import Network
from optimizer.problem import Problem
from optimizer.scenario_table import ScenarioTable
from optimizer.tables import ScenarioChange

_change = partial(ScenarioChange, "known", 1.0)
_OF_SUPPLY = ("capacity", "disruption", "expansion_cost")


def without_limits_on_averages(problem: Problem) -> Problem:
    averages = ("cost", "unmet", "risk")
    return replace(problem, rules=tuple(rule for rule in problem.rules if rule.criterion not in averages))


class KnownFutures:
    """`known[k]` has future k as its only named scenario. The listed figures stay, as shares and bands follow them."""

    def __init__(self, problem: Problem) -> None:
        self._network = Network(problem)
        self._futures = draw_futures(self._network)
        self._named = ScenarioTable(self._network)
        self._certain = replace(
            without_limits_on_averages(problem).with_settings(confidence=None),
            offers=tuple(replace(offer, variation=0.0) for offer in problem.offers),
            demand=tuple(replace(need, variation=0.0) for need in problem.demand),
            suppliers=tuple(replace(row, reliability=1.0) for row in problem.suppliers),
        )
        self._routes: dict[tuple[str, str, str], list[int]] = defaultdict(list)
        for position, lane in enumerate(self._network.lanes):
            self._routes[lane.supplier, lane.item, lane.to].append(position)

    def __getitem__(self, future: int) -> Problem:
        needs = zip(self._certain.demand, self._futures.demand[future].tolist(), strict=True)
        demand = (_change("demand", units, None, need.item, need.customer) for need, units in needs)
        return replace(self._certain, scenarios=(*demand, *self._prices(future), *self._supply(future)))

    def _prices(self, future: int) -> Iterator[ScenarioChange]:
        for route, lanes in self._routes.items():
            listed = np.array([self._network.lanes[k].offer.unit_cost for k in lanes])
            drawn = self._futures.price[future, lanes]
            if np.array_equal(listed, drawn):
                continue
            if np.ptp(listed) == 0:
                yield _change("unit_cost", float(drawn[0]), *route)
            else:
                # A row cannot name one price break, but a future scales and shifts a route's breaks together.
                factor, extra = np.polyfit(listed, drawn, 1).tolist()
                yield _change("cost_factor", factor, *route)
                yield _change("extra_cost", extra, *route)

    def _supply(self, future: int) -> Iterator[ScenarioChange]:
        scenario = self._scenario_of(future)
        for row in self._network.problem.scenarios:
            if row.scenario == scenario and row.field in _OF_SUPPLY:
                yield _change(row.field, row.value, row.supplier, row.item, row.customer)
        for supplier, working in zip(self._network.suppliers, self._futures.working[future], strict=True):
            if not working:
                yield _change("disruption", 1.0, supplier)

    def _scenario_of(self, future: int) -> str:
        """A named scenario that leaves the suppliers as this future does, outages apart."""
        futures, named = self._futures, self._named
        alike = np.hstack(
            [
                named.capacity == futures.capacity[future],
                named.expansion_cost == futures.expansion_cost[future],
                named.working * (futures.working[future] > 0) == futures.working[future],
                named.lane_working * self._lanes_up(future) == futures.lane_working[future],
                *((named.narrow_limits[t] == limits[future])[:, None] for t, limits in futures.narrow_limits.items()),
            ]
        )
        return named.names[int(alike.all(axis=1).argmax())]

    def _lanes_up(self, future: int) -> list[bool]:
        up = dict(zip(self._network.suppliers, self._futures.working[future] > 0, strict=True))
        return [up[lane.supplier] for lane in self._network.lanes]
