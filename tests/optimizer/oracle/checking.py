"""Checks a plan against the tables, with none of the product's model."""

import math

from pytest import approx

from optimizer.tables import fits
from tests.optimizer.oracle.awards import agreements
from tests.optimizer.oracle.lanes import closed_by, days_late
from tests.optimizer.oracle.operation import Operation
from tests.optimizer.oracle.reading import Reading


def close(value):
    return approx(value, rel=1e-6, abs=1e-4)


def check_plan(problem, plan):
    """Raises AssertionError, naming what is wrong, unless the plan can be carried out and its figures are true.

    The plan must have been solved for the problem's own objective. Whether it is the best is not checked.
    """
    if plan.status == "infeasible":
        assert not (plan.selected or plan.flows or plan.criteria), "an infeasible plan holds figures"
        return
    reading = Reading(problem)
    lanes, bands = _check_design(reading, plan)
    _check_balances(reading, plan)
    _check_prices(reading, plan, lanes)
    _check_outcomes(reading, plan)
    _check_criteria(reading, plan, lanes)
    _check_operation(reading, plan, bands, lanes)


def _route(lane):
    return lane.supplier, lane.item, lane.site


def _check_design(reading, plan):
    problem, selected = reading.problem, frozenset(plan.selected)
    offered = {lane.key: lane for lane in reading.offered}
    assert set(plan.lanes) <= set(offered), "a lane that nobody offers"
    lanes = [offered[key] for key in plan.lanes]
    routes = sorted((flow.supplier, flow.item, flow.to) for flow in plan.flows)
    assert routes == sorted(map(_route, lanes)), "flows and lanes differ"
    bands = {}
    for lane in lanes:
        assert not closed_by(problem, lane), f"a rule closes {lane.key}"
        assert {lane.supplier, lane.site} - set(problem.customers) <= selected, "a lane of someone who is not chosen"
        assert bands.setdefault((lane.supplier, lane.item), lane.start) == lane.start, "two price bands at once"
    objection = reading.objection(selected, bands, lanes)
    assert objection is None, f"the plan breaks {objection}"
    return lanes, bands


def _check_balances(reading, plan):
    problem, stock = reading.problem, {}
    for flow in plan.flows:
        assert flow.quantity > 0, "an empty flow"
        stock[flow.to, flow.item] = stock.get((flow.to, flow.item), 0.0) + flow.quantity
        for part, units in problem.inputs(flow.supplier, flow.item).items():
            stock[flow.supplier, part] = stock.get((flow.supplier, part), 0.0) - units * flow.quantity
    short = {(row.customer, row.item): row.quantity for row in plan.shortfalls}
    for need in problem.demand:
        place, wanted = (need.customer, need.item), sum(f.probability * f.demand(need) for f in reading.scenarios)
        stock[place] = stock.get(place, 0.0) + short.get(place, 0.0) - wanted
    for place, units in stock.items():
        assert units > -1e-3, f"the balance of {place} is {units}"
        assert len(reading.scenarios) > 1 or place not in short or units < 1e-3, (
            f"the balance of {place}: short with surplus"
        )


def _check_prices(reading, plan, lanes):
    by_route = {_route(lane): lane for lane in lanes}
    for flow in plan.flows:
        prices = [scenario.price(by_route[flow.supplier, flow.item, flow.to]) for scenario in reading.scenarios]
        assert min(prices) - 1e-6 <= flow.spend / flow.quantity <= max(prices) + 1e-6, f"the price of {flow}"
    assert plan.fixed_cost == close(reading.fixed_cost(plan.selected, lanes)), "the fixed cost"
    total = plan.fixed_cost + plan.expansion_cost + sum(flow.spend for flow in plan.flows)
    assert plan.criteria["cost"] == close(total - sum(each.amount for each in plan.discounts)), "the sum of costs"
    if all(need.baseline_cost is not None for need in reading.problem.demand):
        short = {(row.customer, row.item): row.quantity for row in plan.shortfalls}
        baseline = sum(
            need.baseline_cost * (sum(f.probability * f.demand(need) for f in reading.scenarios) - short.get(node, 0))
            for node, need in reading.problem.needs.items()
        )
        assert (plan.baseline, plan.saving) == close((baseline, baseline - plan.criteria["cost"])), "the saving"


def _check_outcomes(reading, plan):
    outcomes = plan.outcomes
    assert outcomes.probability == approx([scenario.probability for scenario in reading.scenarios]), "the probabilities"
    assert sum(outcomes.probability) == approx(1), "the probabilities"
    for name in ("cost", "shortage", "unmet"):
        mean = sum(p * value for p, value in zip(outcomes.probability, getattr(outcomes, name), strict=True))
        assert plan.criteria[name] == close(mean), f"the mean of {name}"
    assert plan.criteria["unmet"] == close(sum(row.quantity for row in plan.shortfalls)), "the sum of shortfalls"


def _tail_mean(outcomes, level):
    """By Rockafellar and Uryasev's minimum, where the product sorts."""
    pairs = list(zip(outcomes.probability, outcomes.unmet, strict=True))
    return min(t + sum(p * max(unmet - t, 0) for p, unmet in pairs) / (1 - level) for t in outcomes.unmet)


def _check_criteria(reading, plan, lanes):
    settings, expected = reading.settings, reading.criteria(plan.selected, lanes)
    assert plan.days_late == close(days_late(reading.problem, lanes)), "the days late"
    if settings.confidence is not None or "risk" in plan.criteria:
        expected["risk"] = _tail_mean(plan.outcomes, reading.confidence)
    for name, value in expected.items():
        assert plan.criteria.get(name) == close(value), f"the criterion {name}"
    objective = plan.criteria["cost"] + settings.shortage_weight * plan.criteria["shortage"]
    objective += plan.criteria.get("choice_charges", 0.0) + plan.criteria.get("penalties", 0.0)
    objective += reading.penalties(expected) + reading.risk_cost * expected.get("risk", 0.0)
    assert plan.objective == close(objective), "the objective's sum"
    assert plan.bound <= plan.objective * (1 + 1e-6) + 1e-4, "a bound above the objective"


def _check_operation(reading, plan, bands, lanes):
    """A plan shows only expected flows, so this looks for flows in each scenario that obey the tables and give them."""
    runs = (Operation(reading, frozenset(plan.selected), bands, lanes, agreed) for agreed in agreements(reading, lanes))
    is_possible = any(_gives_the_figures(run, reading, plan, lanes) for run in runs)
    assert is_possible, "no flows within the capacities, quantities and rules give these figures"


def _gives_the_figures(run, reading, plan, lanes):
    outcomes = plan.outcomes
    run.near(run.expected(run.choice_charges), plan.criteria.get("choice_charges", 0.0))
    run.near(run.awards.penalties, plan.criteria.get("penalties", 0.0))
    by_route = {_route(lane): [lane] for lane in lanes}
    for flow in plan.flows:
        run.near(run.expected(run.shipped, by_route[flow.supplier, flow.item, flow.to]), flow.quantity)
        run.near(run.expected(run.purchases, by_route[flow.supplier, flow.item, flow.to]), flow.spend)
    for row in plan.shortfalls:
        needs = [need for need in reading.problem.demand if fits(row.item, need.item) and row.customer == need.customer]
        run.near(run.expected(run.unmet, needs), row.quantity)
    for k, scenario in enumerate(reading.scenarios):
        run.near(run.spending(scenario), outcomes.cost[k] - plan.fixed_cost)
        run.near(run.shortage(scenario), outcomes.shortage[k])
        run.near(run.unmet(scenario, reading.problem.demand), outcomes.unmet[k])
    return math.isfinite(run.minimum([]))
