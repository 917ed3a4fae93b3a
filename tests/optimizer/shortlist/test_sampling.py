import numpy as np
from pytest import approx
from scipy import stats

from optimizer import problem_from_tables
from optimizer.refinements import Limit
from optimizer.risk_measures import Curve
from optimizer.shortlist.sampling import fresh_check, grow_sample, scenarios_needed
from tests.chatting import example


def one_supplier(scenarios):
    """Demand is 50 to 150, and 125 can be shipped: two draws (75 and 125) never show a shortage."""
    return problem_from_tables(
        offers=[{"supplier": "A", "item": "x", "unit_cost": 10}],
        suppliers=[{"supplier": "A", "capacity": 125}],
        demand=[{"item": "x", "quantity": 100, "variation": 0.5, "shortage_cost": 200}],
    ).with_settings(scenarios=scenarios)


def test_the_rule_gives_the_first_size_that_is_precise_enough():
    totals = np.linspace(50, 150, 20)
    enough = (
        n
        for n in range(2, 1000)
        if stats.t.ppf(0.995, n - 1) * totals.std(ddof=1) / np.sqrt(n) <= totals.mean() * 0.1 / 1.1
    )
    assert scenarios_needed(Curve(totals, np.full(20, 0.05)), 0.1, 0.99) == next(enough)


def test_the_sample_grows_until_the_rule_holds(solver):
    count = grow_sample(one_supplier(2), solver, 0.2, 0.95)
    problem = one_supplier(count)
    assert 0.8 * count <= scenarios_needed(Curve.of(problem, solver.solve(problem)), 0.2, 0.95) <= count
    assert grow_sample(example("wine"), solver, 0.2, 0.95) == 8


def test_a_plan_chosen_on_too_few_draws_does_worse_on_fresh_ones(solver):
    problem = one_supplier(2)
    check = fresh_check(problem, solver.solve(problem), solver)
    assert (check.worse, check.dearer, check.shorter) == (True, True, True)
    assert check.plan.criteria["unmet"] == approx(25**2 / 2 / 100, 1e-2)


def test_a_limit_that_fails_on_fresh_draws_is_reported(solver):
    problem = one_supplier(2).refine(Limit(criterion="unmet", max=0))
    assert fresh_check(problem, solver.solve(problem), solver).breaks_limits


def test_a_well_sampled_plan_holds_up_and_an_exact_one_needs_no_check(solver):
    problem, wine = one_supplier(50), example("wine")
    assert not fresh_check(problem, solver.solve(problem), solver).worse
    assert fresh_check(wine, solver.solve(wine), solver) is None
