"""Frontiers small enough to work out on paper."""

import threading
from dataclasses import replace

import pytest

from optimizer import problem_from_tables
from optimizer.errors import SolveCancelled
from optimizer.refinements import Limit
from optimizer.resilience.disruptions import disruptions_of
from optimizer.resilience.frontier import resilience_frontier, trace_frontier
from optimizer.resilience.study import FrontierError
from optimizer.resilience.terms import FrontierTerms

NO_HELP = FrontierTerms(emergency_share=0)


def bolts(prices=(10, 12), suppliers=(), **tables):
    return problem_from_tables(
        offers=[
            {"supplier": name, "item": "bolt", "unit_cost": p} for name, p in zip("ABCDEFGH", prices, strict=False)
        ],
        demand=[{"item": "bolt", "quantity": 100}],
        **({"suppliers": list(suppliers)} if suppliers else {}),
        **tables,
    )


def figures(*points):
    return pytest.approx([figure for point in points for figure in (point.cost, point.loss)], abs=1e-2)


def test_splitting_orders_halves_the_worst_loss(solver):
    frontier = trace_frontier(solver, bolts(), NO_HELP)
    assert figures(frontier.cheapest, frontier.at(1050), frontier.safest) == [1000, 100, 1050, 75, 1100, 50]
    assert (frontier.knee, frontier.jumps) == (None, [])
    assert {flow.supplier: flow.quantity for flow in frontier.orders(1050).plan.flows} == pytest.approx(
        {"A": 75, "B": 25}, abs=1e-3
    )
    with pytest.raises(FrontierError, match="The cheapest is 1,000"):
        frontier.at(900)


def test_the_knee_is_where_a_dear_third_supplier_is_needed(solver):
    frontier = trace_frontier(solver, bolts((10, 11, 30)), NO_HELP, tolerance=0.002)
    assert (frontier.knee.cost, frontier.knee.loss) == pytest.approx((1050, 50), rel=0.01)


def test_a_reserve_contract_is_a_jump(solver):
    frontier = trace_frontier(solver, bolts(suppliers=[{"supplier": "B", "fixed_cost": 300}]), FrontierTerms())
    ((before, after),) = frontier.jumps
    assert figures(before, after) == [1000, 100, 1300, 0]
    assert frontier.orders(1300).reserves == ("B",)


def test_where_anyone_may_step_in_a_plan_needs_no_reserve(solver):
    problem = bolts(suppliers=[{"supplier": "B", "fixed_cost": 300, "capacity": 60}])
    orders = trace_frontier(solver, problem, FrontierTerms(backup="anyone")).orders(1000)
    assert (orders.plan.selected, orders.loss) == (("A",), pytest.approx(40))


def test_a_lost_component_stops_the_product(solver):
    problem = problem_from_tables(
        offers=[
            {"supplier": "Plant", "item": "cart", "unit_cost": 5},
            {"supplier": "A", "item": "wheel", "unit_cost": 1},
            {"supplier": "B", "item": "wheel", "unit_cost": 2},
        ],
        bom=[{"product": "cart", "component": "wheel", "quantity": 4}],
        demand=[{"item": "cart", "quantity": 10}],
        suppliers=[{"supplier": "A", "reliability": 0.9}, {"supplier": "B", "capacity": 24, "fixed_cost": 7}],
    )
    frontier = trace_frontier(solver, problem, FrontierTerms(measure="expected"))
    assert figures(frontier.cheapest, frontier.safest) == [90, 1.0, 97, 0.4]
    assert frontier.orders(97).losses == pytest.approx({"A out": 4})


def test_a_capacity_scenario_cuts_only_the_orders_above_it_and_prices_are_averaged(solver):
    scenarios = [
        {"scenario": "strike", "probability": 0.2, "field": "capacity", "value": 30, "supplier": "A"},
        {"scenario": "dear", "probability": 0.8, "field": "cost_factor", "value": 2},
    ]
    frontier = trace_frontier(solver, bolts(scenarios=scenarios), NO_HELP)
    assert frontier.disruptions == ("strike",)
    assert figures(frontier.cheapest, frontier.safest) == [1800, 70, 1.8 * (300 + 70 * 12), 0]


def test_ordering_nothing_is_not_resilient(solver):
    frontier = trace_frontier(solver, bolts(settings={"shortage_cost": 9}), NO_HELP)
    assert figures(frontier.cheapest, frontier.safest) == [900, 100, 1100, 50]


def test_a_cost_limit_holds_at_both_ends_of_a_patch(solver):
    problem = bolts((10, 11, 30), suppliers=[{"supplier": "B", "fixed_cost": 20}])
    frontier = trace_frontier(solver, problem.refine(Limit(criterion="cost", max=1050)), NO_HELP)
    assert figures(frontier.safest) == [1050, 70]


def test_unlikely_coincidences_are_no_worst_case_but_count_on_average():
    problem = bolts(
        (1, 2, 3), [{"supplier": n, "reliability": p} for n, p in zip("ABC", (0.8, 0.9, 0.99), strict=True)]
    )
    assert [case.name for case in disruptions_of(problem, FrontierTerms())] == [
        "A out",
        "B out",
        "C out",
        "A out and B out",
    ]
    every = disruptions_of(problem, FrontierTerms(measure="expected"))
    assert len(every) == 7
    assert sum(case.probability for case in every) == pytest.approx(1 - 0.8 * 0.9 * 0.99)


def test_many_coincidences_are_sampled_without_losing_their_probability():
    problem = bolts(range(1, 9), [{"supplier": name, "reliability": 0.8} for name in "ABCDEFGH"])
    cases = disruptions_of(problem, FrontierTerms(measure="expected"))
    assert len(cases) <= 8 + 30
    assert sum(case.probability for case in cases) == pytest.approx(1 - 0.8**8)


def test_a_stop_keeps_what_is_known_with_its_larger_error(solver):
    def run(solves):
        own = replace(solver, stop=threading.Event())
        problem = bolts((10, 11, 14, 30 + solves))
        return trace_frontier(own, problem, NO_HELP, watch=lambda so_far: so_far.solves >= solves and own.stop.set())

    frontier = run(5)
    assert frontier.solves == 5
    assert 0.01 < frontier.error < 1
    with pytest.raises(SolveCancelled):
        run(2)


def test_a_large_problem_against_the_clock_keeps_to_the_stand_ins(solver, monkeypatch):
    monkeypatch.setattr("optimizer.resilience.search._MOST_FLOWS", 10)
    frontier = trace_frontier(solver, bolts((10, 11, 14, 30), settings={"shortage_cost": 10.5}), NO_HELP, seconds=600)
    assert frontier.candidates == ("A", "B")
    assert figures(frontier.safest) == [1050, 50]


def test_bad_terms_name_their_cause(solver):
    with pytest.raises(FrontierError, match="shortage cost for bolt"):
        trace_frontier(solver, bolts(), FrontierTerms(in_money=True))
    with pytest.raises(FrontierError, match="bolt from Z"):
        trace_frontier(solver, bolts(), FrontierTerms(emergency_units={("Z", "bolt", "own site"): 5}))
    with pytest.raises(FrontierError, match="even in normal times"):
        trace_frontier(solver, bolts().refine(Limit(criterion="unmet", max=0), Limit(criterion="cost", max=5)), NO_HELP)
    with pytest.raises(ValueError, match="tolerance"):
        resilience_frontier(bolts(), tolerance=0)
