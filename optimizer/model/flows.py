"""Shipments, shortfalls and what they cost."""

from pyomo.core import quicksum

from optimizer.model.base import Expression, Future, Model
from optimizer.network import Place


def add_flows(model: Model) -> None:
    """At each site, for each item:  received + short = demand + used up in what the site ships.

    The left side may be larger only for items that can be bought in surplus.
    """
    network, problem = model.network, model.problem
    used_by: dict[Place, list[tuple[float, Place]]] = {}
    for place in network.out_of:
        for needed, units in problem.inputs(*place).items():
            used_by.setdefault((place[0], needed), []).append((units, place))
    rows = {(need.customer, need.item): k for k, need in enumerate(problem.demand)}

    for future in model.futures:
        future.flow = [future.amount() for _ in network.lanes]
        future.short = [future.amount(most=float(most)) for most in model.data.demand.max(axis=0)]
        for site in dict.fromkeys([*rows, *used_by, *network.into]):
            left = future.shipped(network.into.get(site, ()))
            right = quicksum(units * future.shipped(network.out_of[place]) for units, place in used_by.get(site, ()))
            if site in rows:
                short, demand = future.short[rows[site]], future.of(model.volumes.demand[site])
                left, right = left + short, right + demand
                if site in used_by:
                    future.require(short <= demand)
            future.require(left >= right if site[1] in model.volumes.surplus else left == right)


def add_gates(model: Model) -> None:
    """flow ≤ the lane's largest useful flow × its gate. Surplus cannot be left at a site that is not contracted."""
    volumes = model.volumes
    for future in model.futures:
        for k, lane in enumerate(model.network.lanes):
            most = future.of(volumes.lane_most[:, k])
            future.require(future.flow[k] <= most * model.gate(k))
            if lane.item in volumes.surplus and (lane.to, lane.item) not in volumes.demand:
                future.require(future.flow[k] <= most * model.chosen[lane.to])
    # A component's lanes each allow for all of the need, but together they cannot carry more.
    for (supplier, item), lanes in model.network.out_of.items():
        if (
            volumes.lane_most[:, lanes].sum() > 1.5 * volumes.total[item].sum()
            and model.problem.roles[supplier, item] != "warehouse"
        ):
            for future in model.futures:
                future.tighten(future.shipped(lanes) <= future.of(volumes.total[item]) * model.chosen[supplier])


def add_money(model: Model) -> None:
    problem = model.problem
    costs = [problem.shortage_cost(need) for need in problem.demand]
    model.criteria["cost"] = model.expected(lambda future: spending(model, future))
    model.criteria["shortage"] = model.expected(lambda future: lost_money(model, future))
    model.criteria["unmet"] = model.expected(Future.unmet)
    model.criteria["unpriced"] = model.expected(
        lambda future: quicksum(short for short, cost in zip(future.short, costs, strict=True) if cost is None)
    )


def spending(model: Model, future: Future) -> Expression:
    """Fixed costs, purchases and expansion in one future."""
    fixed = quicksum(row.fixed_cost * model.chosen[name] for name, row in model.problem.supplier.items())
    expansion = quicksum(
        future.of(model.data.expansion_cost[:, column]) * future.expansion[name]
        for column, name in enumerate(model.network.suppliers)
        if name in future.expansion
    )
    return fixed + purchases(model, future) + expansion


def purchases(model: Model, future: Future, item: str | None = None) -> Expression:
    lanes = model.network.matching(None, item, None)
    return quicksum(future.of(model.data.price[:, k]) * future.flow[k] for k in lanes)


def lost_money(model: Model, future: Future) -> Expression:
    needs = zip(model.problem.demand, future.short, strict=True)
    return quicksum((model.problem.shortage_cost(need) or 0.0) * short for need, short in needs)
