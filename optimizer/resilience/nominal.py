"""The problem in normal times: average demand and prices, and nobody disrupted. Its flows are the orders placed."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from optimizer.awards.scopes import closes_flows, measure_of
from optimizer.network import Network
from optimizer.problem import Problem
from optimizer.resilience.terms import FrontierTerms
from optimizer.scenarios.named import Floats, ScenarioTable
from optimizer.scenarios.prices import price_changes
from optimizer.tables import ScenarioChange

_NORMAL = "normal times"


def nominal_problem(problem: Problem) -> Problem:
    network = Network(problem)
    table = ScenarioTable(network)
    demand = zip(problem.demand, table.probability @ table.demand, strict=True)
    suppliers = zip(
        problem.supplier.values(), usual_capacity(problem, table), table.probability @ table.expansion_cost, strict=True
    )
    quoted, landed = (table.probability @ price for price in (table.price, table.landed(table.price)[0]))
    prices = price_changes(network, _NORMAL, quoted, landed)
    return replace(
        problem,
        offers=tuple(replace(offer, variation=0.0) for offer in problem.offers),
        demand=tuple(replace(need, quantity=float(mean), variation=0.0) for need, mean in demand),
        suppliers=tuple(
            replace(
                row,
                capacity=float(capacity) if np.isfinite(capacity) else None,
                expansion_cost=float(expansion_cost),
                reliability=float(row.reliability > 0),
            )
            for row, capacity, expansion_cost in suppliers
        ),
        scenarios=(ScenarioChange(_NORMAL, 1.0), *prices, *_standing_limits(table)),
        events=(),
        rates=tuple(replace(row, variation=0.0) for row in problem.rates),
        # With one scenario, what is short in bad cases is simply what is short.
        rules=tuple(replace(rule, criterion="unmet") if rule.criterion == "risk" else rule for rule in problem.rules),
        settings=replace(problem.settings, capacity_rule="each", scenarios=2),
    )


def as_two_scenarios(nominal: Problem) -> Problem:
    """Two equal scenarios. They share every yes-or-no choice and have flows of their own, as a patch's ends must."""
    rows = (replace(row, scenario=end, probability=0.5) for end in ("left", "right") for row in nominal.scenarios)
    return replace(nominal, scenarios=tuple(rows))


def switched(problem: Problem, terms: FrontierTerms) -> Problem:
    """The problem without the data of the nominal rules that are switched off."""
    offers, demand, rules = problem.offers, problem.demand, problem.rules
    suppliers = tuple(problem.supplier.values())
    if terms.meet_demand:
        demand = tuple(replace(need, shortage_cost=None) for need in demand)
        problem = problem.with_settings(shortage_cost=None)
    if not terms.lane_limits:
        offers = tuple(replace(offer, max_quantity=None) for offer in offers)
    if not terms.capacities:
        suppliers = tuple(replace(row, capacity=None) for row in suppliers)
        problem = replace(problem, resources=())
    if not terms.supplier_counts:
        demand = tuple(replace(need, min_suppliers=None, max_suppliers=None) for need in demand)
        rules = tuple(rule for rule in rules if rule.criterion != "suppliers")
        limits = (limit for limit in problem.limits if closes_flows(limit) or measure_of(limit) != "suppliers")
        problem = problem.with_awards(limits=tuple(limits))
    if not terms.fixed_costs:
        suppliers = tuple(replace(row, fixed_cost=0.0) for row in suppliers)
        problem = replace(problem, charges=tuple(replace(row, once=None) for row in problem.charges))
    return replace(problem, offers=offers, demand=demand, suppliers=suppliers, rules=rules)


def usual_capacity(problem: Problem, table: ScenarioTable) -> Floats:
    """As listed, unless several scenarios all set another figure: then the largest of those."""
    listed = np.array([np.inf if row.capacity is None else row.capacity for row in problem.supplier.values()])
    stands = (table.capacity == listed).any(axis=0) | (len(table.names) == 1)
    return np.where(stands, listed, table.capacity.max(axis=0))


def usual_limit(limits: Floats) -> float:
    """Likewise for a limit on one item or site, which only scenarios can set."""
    return float(limits.max()) if len(limits) > 1 else np.inf


def _standing_limits(table: ScenarioTable) -> Iterator[ScenarioChange]:
    for target, limits in table.narrow_limits.items():
        if np.isfinite(usual := usual_limit(limits)):
            yield ScenarioChange(_NORMAL, 1.0, "capacity", usual, *target)
