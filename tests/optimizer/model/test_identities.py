"""Problems that are stated differently and must have the same answer, and answers that must move one way."""

from dataclasses import replace
from itertools import pairwise

import pytest
from pytest import approx

from optimizer.refinements import AddSupplier, DemandVariation, Exclude
from optimizer.tables import Need, Offer, ScenarioChange, Supplier
from tests.optimizer.oracle.cases import problem_of, solved
from tests.optimizer.oracle.random_problems import random_problem

SEEDS = range(2000, 2004)


def _certain(seed):
    problem = random_problem(seed)
    return replace(
        problem,
        offers=tuple(replace(row, variation=0.0) for row in problem.offers),
        demand=tuple(replace(row, variation=0.0) for row in problem.demand),
        suppliers=tuple(replace(row, reliability=1.0) for row in problem.suppliers),
        scenarios=(),
        rules=(),
    ).with_settings(scenarios=50)


@pytest.fixture(scope="module")
def risky():
    """Each backup covers more of the peak, for a higher fixed cost."""
    backups = [("Small", 150, 10), ("Medium", 450, 25), ("Large", 1500, 50)]
    return problem_of(
        Offer("Main", "bike", 10),
        Supplier("Main", capacity=100),
        *(Offer(name, "bike", 12) for name, _, _ in backups),
        *(Supplier(name, fixed_cost, capacity) for name, fixed_cost, capacity in backups),
        Need("bike", 100, variation=0.5),
        shortage_cost=20,
        scenarios=10,
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_one_scenario_equals_the_deterministic_problem(seed):
    problem = _certain(seed)
    stated = replace(problem, scenarios=(ScenarioChange("only", 1.0, "demand_factor", 1.25),))
    demand = tuple(replace(need, quantity=need.quantity * 1.25) for need in problem.demand)
    # A supplier's least share is a part of the listed demand.
    listed = replace(problem, demand=demand).with_settings(min_share=problem.settings.min_share / 1.25)
    assert solved(stated).objective == approx(solved(listed).objective)


@pytest.mark.parametrize("seed", SEEDS)
def test_equal_scenarios_equal_one(seed):
    problem = _certain(seed).with_settings(capacity_rule="each")
    split = replace(problem, scenarios=(ScenarioChange("a", 0.3), ScenarioChange("b", 0.7)))
    assert solved(split).objective == approx(solved(problem).objective)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_order_of_rows_does_not_matter(seed):
    problem = random_problem(seed)
    turned = replace(
        problem, **{name: getattr(problem, name)[::-1] for name in ("offers", "demand", "suppliers", "bom")}
    )
    assert solved(turned).objective == approx(solved(problem).objective)


def test_zero_risk_weight_equals_risk_neutral(risky):
    neutral, weightless = solved(risky), solved(risky.with_settings(confidence=0.9, risk_cost=0))
    assert weightless.criteria["risk"] > 0
    assert (weightless.selected, weightless.objective) == (neutral.selected, approx(neutral.objective))


def test_risk_at_level_zero_is_one_more_shortage_cost(risky):
    as_risk = solved(risky.with_settings(confidence=0.0, risk_cost=30))
    assert as_risk.objective == approx(solved(risky.with_settings(shortage_cost=50)).objective)


def test_more_weight_on_risk_raises_the_objective_and_lowers_the_risk(risky):
    plans = [solved(risky.with_settings(confidence=0.8, risk_cost=weight)) for weight in (0, 12, 40, 500)]
    for lighter, heavier in pairwise(plans):
        assert heavier.objective > lighter.objective
        assert heavier.criteria["risk"] <= lighter.criteria["risk"] + 1e-6
    assert plans[-1].criteria["risk"] < plans[1].criteria["risk"] < plans[0].criteria["risk"]


def test_an_averaged_capacity_is_never_dearer(risky):
    assert solved(risky.with_settings(capacity_rule="average")).objective < solved(risky).objective


def test_a_supplier_that_is_added_and_then_excluded_changes_nothing(bikes):
    uncertain = bikes.refine(DemandVariation(fraction=0.2)).with_settings(scenarios=8)
    wider = uncertain.refine(
        AddSupplier(supplier="Aardvark", item="battery", unit_cost=1), Exclude(supplier="Aardvark")
    )
    assert solved(wider).outcomes.cost == approx(solved(uncertain).outcomes.cost)
