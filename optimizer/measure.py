"""Makes a plan from shipments. Every figure is worked out from those, never read from a helper variable."""

from collections.abc import Collection
from itertools import chain

import numpy as np

from optimizer.accounts.discounts import earned_discounts
from optimizer.accounts.limits import breaches_of
from optimizer.accounts.savings import baseline_and_saving
from optimizer.criteria import additions, confidence_level
from optimizer.keys import Node
from optimizer.model.objective import Objective, contracted_anyway
from optimizer.network import Network
from optimizer.plan import Flow, Outcomes, Plan, Shortfall
from optimizer.problem import Problem
from optimizer.scenarios.named import Floats
from optimizer.scenarios.sampling import ScenarioSet


def measure_plan(
    network: Network,
    scenarios: ScenarioSet,
    objective: Objective,
    flow: Floats,
    expansion: Floats,
    reserved: set[str],
    with_risk: bool,
    surplus: Floats | float = 0.0,
) -> Plan:
    """`flow` and the `surplus` within it are by scenario and lane, `expansion` by scenario and supplier.

    The plan has no objective or bound yet.
    """
    problem, chance = network.problem, scenarios.probability
    in_use = np.flatnonzero(flow.any(axis=0)).tolist()
    lanes = [network.lanes[k] for k in in_use]
    contracted = {lane.supplier for lane in lanes} | contracted_anyway(problem, objective) | reserved
    contracted |= {lane.to for lane in lanes} - set(problem.customers)
    selected = tuple(name for name in network.suppliers if name in contracted)

    short = _shortfalls(network, scenarios, flow)
    fixed_cost = sum(problem.supplier[name].fixed_cost for name in selected)
    fixed_cost += sum(problem.one_off_costs.get(pair, 0.0) for pair in dict.fromkeys(lane[:2] for lane in lanes))
    expansion_cost = (expansion * scenarios.expansion_cost).sum(axis=1)
    spend = flow * scenarios.price
    used = np.maximum(flow - surplus, 0.0) if problem.discounts or problem.limits else flow
    discounts, rebates = earned_discounts(network, scenarios, flow, used)
    breaches = breaches_of(network, scenarios, flow, used)
    outcomes = Outcomes(
        names=scenarios.names,
        probability=chance.tolist(),
        cost=(fixed_cost + spend.sum(axis=1) - rebates + expansion_cost).tolist(),
        shortage=(short @ [problem.shortage_cost(need) or 0.0 for need in problem.demand]).tolist(),
        unmet=short.sum(axis=1).tolist(),
        sampled=scenarios.sampled,
    )
    days_late = _days_late(network, set(in_use))
    criteria = {name: outcomes.mean(name) for name in ("cost", "shortage", "unmet")} | {
        "lateness": sum(days_late.values()),
        "lead_time": max((lane.lead_time for lane in lanes), default=0.0),
        "delay": max((lane.delay for lane in lanes), default=0.0),
        "suppliers": float(len(selected)),
    }
    if with_risk or problem.settings.confidence is not None:
        criteria["risk"] = outcomes.tail_mean("unmet", confidence_level(problem))
    if scores := _reputations(problem, selected):
        criteria["reputation"] = min(scores)
    if scenarios.choice_charge is not None:
        criteria["choice_charges"] = float(chance @ (flow * scenarios.choice_charge).sum(axis=1))
    if "penalties" in additions(problem):
        criteria["penalties"] = sum(breach.penalty for breach in breaches)

    routes: dict[tuple[str, str, str], tuple[float, float]] = {}
    for lane, units, money in zip(
        lanes, *((chance @ by_lane[:, in_use]).tolist() for by_lane in (flow, spend)), strict=True
    ):
        before = routes.get(route := (lane.supplier, lane.item, lane.to), (0.0, 0.0))
        routes[route] = before[0] + units, before[1] + money
    plan = Plan(
        status="feasible",
        selected=selected,
        criteria=criteria,
        flows=tuple(Flow(supplier=s, item=i, to=t, quantity=q, spend=m) for (s, i, t), (q, m) in routes.items()),
        shortfalls=tuple(
            Shortfall(customer=need.customer, item=need.item, quantity=quantity)
            for need, quantity in zip(problem.demand, chance @ short, strict=True)
            if quantity > 0
        ),
        outcomes=outcomes,
        days_late=days_late,
        fixed_cost=fixed_cost,
        expansion_cost=float(chance @ expansion_cost),
        lanes=tuple(lane.key for lane in lanes),
        discounts=discounts,
        breaches=breaches,
    )
    baseline, saving = baseline_and_saving(problem, plan, chance @ (scenarios.demand - short))
    return plan.model_copy(update={"baseline": baseline, "saving": saving})


def objective_of(problem: Problem, objective: Objective, plan: Plan) -> float:
    return sum(weight * penalty(problem, plan, name) for name, weight in objective.weights.items())


def penalty(problem: Problem, plan: Plan, criterion: str) -> float:
    """A criterion as a `Objective` counts it: never negative, and better when lower."""
    if criterion == "reputation":
        best = max(_reputations(problem, problem.supplier), default=0.0)
        return best - plan.criteria.get("reputation", best)
    if criterion == "unpriced":
        unpriced = {(need.customer, need.item) for need in problem.demand if problem.shortage_cost(need) is None}
        return sum(short.quantity for short in plan.shortfalls if (short.customer, short.item) in unpriced)
    return plan.criteria[criterion]


def _reputations(problem: Problem, suppliers: Collection[str]) -> list[float]:
    return [score for name in suppliers if (score := problem.supplier[name].reputation) is not None]


def _shortfalls(network: Network, scenarios: ScenarioSet, flow: Floats) -> Floats:
    problem = network.problem
    arriving = [network.into.get(Node(need.customer, need.item), []) for need in problem.demand]
    short = scenarios.demand.copy()
    columns = np.repeat(np.arange(len(arriving)), list(map(len, arriving)))
    lanes = np.fromiter(chain.from_iterable(arriving), dtype=np.intp)
    in_use = flow.sum(axis=0)[lanes] > 0
    np.subtract.at(short.T, columns[in_use], flow.T[lanes[in_use]])
    for column, need in enumerate(problem.demand):
        for product in problem.sells.get(need.customer, ()):
            used = problem.inputs(need.customer, product).get(need.item, 0.0)
            short[:, column] += used * flow[:, network.out_of.get(Node(need.customer, product), [])].sum(axis=1)
    # Less than this is the solver's rounding.
    most = scenarios.demand.max(axis=0)
    return np.where((short > 1e-5 * np.minimum(most, 1.0) + 1e-9 * most) & (most > 0), short, 0.0)


def _days_late(network: Network, in_use: set[int]) -> dict[str, float]:
    if all(need.due_days is None for need in network.problem.demand):
        return {}
    ready = network.ready_days(in_use)
    late: dict[str, float] = {}
    for need in network.problem.demand:
        if need.due_days is not None:
            lanes = [k for k in network.into.get(Node(need.customer, need.item), ()) if k in in_use]
            arrival = max((network.arrival(k, ready) for k in lanes), default=0.0)
            late[need.customer] = max(late.get(need.customer, 0.0), round(arrival - need.due_days, 9))
    return late
