"""Shipments, shortfalls and what they cost."""

from pyomo.core import quicksum

from optimizer.keys import Node
from optimizer.model.base import Expression, Model, Scenario


def add_flows(model: Model) -> None:
    """At each site, for each item:  received + short = demand + used up in what the site ships.

    The left side may be larger only for items that can be bought in surplus.
    """
    network, problem = model.network, model.problem
    used_by: dict[Node, list[tuple[float, Node]]] = {}
    for place in network.out_of:
        for needed, units in problem.inputs(*place).items():
            used_by.setdefault(Node(place.site, needed), []).append((units, place))
    rows = {Node(need.customer, need.item): k for k, need in enumerate(problem.demand)}

    for scenario in model.scenarios:
        scenario.flow = [scenario.amount() for _ in network.lanes]
        scenario.short = [scenario.amount(most=float(most)) for most in model.data.demand.max(axis=0)]
        for site in dict.fromkeys([*rows, *used_by, *network.into]):
            left = scenario.shipped(network.into.get(site, ()))
            right = quicksum(units * scenario.shipped(network.out_of[place]) for units, place in used_by.get(site, ()))
            if site in rows:
                short, demand = scenario.short[rows[site]], scenario.of(model.volumes.demand[site])
                left, right = left + short, right + demand
                if site in used_by:
                    scenario.require(short <= demand)
            scenario.require(left >= right if site[1] in model.volumes.surplus else left == right)


def add_gates(model: Model) -> None:
    """flow ≤ the lane's largest useful flow × its gate. Surplus cannot be left at a site that is not contracted."""
    volumes = model.volumes
    for scenario in model.scenarios:
        for k, (lane, most) in enumerate(zip(model.network.lanes, scenario.of_each(volumes.lane_most), strict=True)):
            scenario.require(scenario.flow[k] <= most * model.gate(k))
            if lane.item in volumes.surplus and (lane.to, lane.item) not in volumes.demand:
                scenario.require(scenario.flow[k] <= most * model.chosen[lane.to])
    # A component's lanes each allow for all of the need, but together they cannot carry more.
    for (supplier, item), lanes in model.network.out_of.items():
        if (
            len(lanes) > 1
            and volumes.lane_most[:, lanes].sum() > 1.5 * volumes.total[item].sum()
            and model.problem.roles[supplier, item] != "warehouse"
        ):
            for scenario in model.scenarios:
                scenario.tighten(scenario.shipped(lanes) <= scenario.of(volumes.total[item]) * model.chosen[supplier])


def add_money(model: Model) -> None:
    problem = model.problem
    costs = [problem.shortage_cost(need) for need in problem.demand]
    model.criteria["cost"] = model.expected(lambda scenario: spending(model, scenario))
    model.criteria["shortage"] = model.expected(lambda scenario: lost_money(model, scenario))
    model.criteria["unmet"] = model.expected(Scenario.unmet)
    model.criteria["unpriced"] = model.expected(
        lambda scenario: quicksum(short for short, cost in zip(scenario.short, costs, strict=True) if cost is None)
    )


def spending(model: Model, scenario: Scenario) -> Expression:
    """Fixed costs, purchases less discounts, and expansion in one scenario."""
    expansion = quicksum(
        scenario.of(model.data.expansion_cost[:, column]) * scenario.expansion[name]
        for column, name in enumerate(model.network.suppliers)
        if name in scenario.expansion
    )
    return fixed_costs(model) + purchases(model, scenario) - quicksum(scenario.rebates) + expansion


def fixed_costs(model: Model) -> Expression:
    """Σ fixed_cost × chosen + Σ one-off cost × in_band."""
    one_off = model.problem.one_off_costs
    fees = quicksum(row.fixed_cost * model.chosen[name] for name, row in model.problem.supplier.items())
    agreed = model.in_band.items() if one_off else ()
    return fees + quicksum(one_off[band[:2]] * choice for band, choice in agreed if band[:2] in one_off)


def purchases(model: Model, scenario: Scenario, item: str | None = None) -> Expression:
    lanes = model.network.matching(None, item, None)
    prices = scenario.of_each(model.data.price[:, lanes])
    return quicksum(price * scenario.flow[k] for price, k in zip(prices, lanes, strict=True))


def lost_money(model: Model, scenario: Scenario) -> Expression:
    needs = zip(model.problem.demand, scenario.short, strict=True)
    return quicksum((model.problem.shortage_cost(need) or 0.0) * short for need, short in needs)
