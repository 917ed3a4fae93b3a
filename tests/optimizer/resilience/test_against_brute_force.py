import numpy as np
import pytest

from optimizer.resilience.frontier import trace_frontier
from optimizer.resilience.terms import FrontierTerms
from tests.optimizer.oracle.random_problems import random_problem
from tests.optimizer.resilience.paper_model import Instance

KINDS = [
    # The five of the paper's section 5.2.
    "NAC RSC RAC max",
    "RSC MAC sum",
    "NAS RSC MAC max",
    "NAS RSC MAC sum",
    "SAC",
    "SAC RSC contracted weights max",
    "MAC priced sum",
]


@pytest.mark.parametrize("kind", KINDS)
def test_the_frontier_is_within_its_stated_error_of_the_true_one(solver, kind):
    instance = Instance(kind, seed=2)
    frontier = trace_frontier(solver, instance.problem(), instance.terms(), tolerance=0.02)
    cheapest, safest = frontier.cheapest, frontier.safest
    width, height = safest.cost - cheapest.cost, cheapest.loss - safest.loss

    assert instance.least_loss(cheapest.cost - 0.01) == np.inf
    assert instance.least_loss(cheapest.cost + 1e-5) == pytest.approx(cheapest.loss, abs=1e-3 * height)
    assert instance.least_loss(1e6) == pytest.approx(safest.loss, abs=1e-3 * height)
    assert instance.least_loss(safest.cost - 0.01 * width) > safest.loss + 1e-6
    budgets = cheapest.cost + width * (np.arange(16) + 0.5) / 16
    excess = np.array([frontier.at(budget).loss - instance.least_loss(budget) for budget in budgets]) / height
    assert excess.min() > -1e-5
    assert excess.mean() <= frontier.error + 0.002
    assert frontier.error <= 0.02


@pytest.mark.parametrize("seed", range(8))
def test_every_blend_on_a_frontier_is_a_real_plan_under_any_rules(solver, seed):
    problem = random_problem(seed)
    if solver.solve(problem).status == "infeasible":
        pytest.skip("this seed's rules contradict each other")
    frontier = trace_frontier(solver, problem, FrontierTerms(measure="expected", emergency_share=0.2), tolerance=0.1)
    budgets = [frontier.cheapest.cost, *((start.cost + end.cost) / 2 for start, end in frontier.segments[:3])]
    for budget in budgets:
        orders = frontier.orders(budget)
        assert orders.cost <= budget * (1 + 1e-5) + 1e-3
        assert orders.loss <= frontier.at(budget).loss + 1e-3
