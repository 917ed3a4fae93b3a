"""Supplier counts, and each kind of rule."""

import pytest
from pytest import approx

from optimizer import ProblemError
from optimizer.tables import OWN_SITE, Component, Need, Offer, Rule, Supplier
from tests.optimizer.oracle.cases import half_the_time, problem_of, routes, solved, volumes

THREE = (
    Offer("A", "bike", 1, lead_time=9, lateness=1),
    Offer("B", "bike", 2, lead_time=5, lateness=4),
    Offer("C", "bike", 3, lead_time=2, lateness=0),
    Supplier("A", reputation=2),
    Supplier("B", fixed_cost=10, reputation=6),
    Supplier("C", fixed_cost=10, reputation=9),
)
CITIES = Need("bike", 60, "Paris"), Need("bike", 40, "Oslo")


def limit(criterion, **ends):
    return Rule("limit", criterion=criterion, **ends)


@pytest.mark.parametrize(
    ("rule", "units"),
    [
        (Rule("exclude", "A"), {"B": 100}),
        (Rule("exclude", "A", to="Oslo"), {"A": 60, "B": 40}),
        (Rule("leave", "A"), {"B": 100}),
        (Rule("require", "C"), {"A": 95, "C": 5}),
        (Rule("require", "C", "bike", "Oslo"), {"A": 98, "C": 2}),
        (Rule("only", "C"), {"C": 100}),
        (Rule("only", "C", to="Oslo"), {"A": 60, "C": 40}),
        (Rule("dedicate", "A", to="Oslo"), {"A": 40, "B": 60}),
        (limit("suppliers", min=3), {"A": 90, "B": 5, "C": 5}),
        (limit("suppliers", item="bike", min=2), {"A": 95, "B": 5}),
        (limit("lead_time", max=5), {"B": 100}),
        (limit("delay", max=0), {"C": 100}),
        (limit("reputation", min=6), {"B": 100}),
        (limit("cost", max=70), {"A": 70}),
        (limit("cost", item="bike", max=70), {"A": 70}),
    ],
)
def test_a_rule_moves_the_plan(rule, units):
    assert volumes(solved(problem_of(*THREE, *CITIES, rule, shortage_cost=50))) == units


def test_a_kept_supplier_is_paid_for_but_need_not_ship():
    plan = solved(problem_of(*THREE, *CITIES, Rule("keep", "C")))
    assert (plan.selected, volumes(plan), plan.objective) == (("A", "C"), {"A": 100}, approx(110))


def test_a_rule_for_one_item_leaves_the_others():
    carts = Offer("A", "cart", 1), Offer("B", "cart", 2), Need("cart", 7)
    assert volumes(solved(problem_of(*THREE, *CITIES, *carts, Rule("exclude", "A", "bike")))) == {"A": 7, "B": 100}
    assert volumes(solved(problem_of(*THREE, *CITIES, *carts, Rule("only", "B", "cart")))) == {"A": 100, "B": 7}


def test_a_sole_plant_still_gets_components_and_a_sole_warehouse_stock():
    parts = Offer("W", "wheel", 1), Component("bike", "wheel", 2)
    assert volumes(solved(problem_of(*THREE, *CITIES, *parts, Rule("only", "C")))) == {"C": 100, "W": 200}
    depot = Offer("Depot", "bike", 1, role="warehouse"), Need("bike", 10), Rule("only", "Depot")
    assert routes(solved(problem_of(*THREE, *depot))) == {("A", "bike", "Depot"): 10, ("Depot", "bike", OWN_SITE): 10}


def test_a_limit_on_unmet_demand_holds_in_expectation_and_one_on_risk_in_the_tail():
    rows = Offer("A", "bike", 9), Need("bike", 100), *half_the_time(("cost_factor", 2))
    assert solved(problem_of(*rows, limit("unmet", max=30), shortage_cost=1)).outcomes.unmet == approx((0, 60))
    assert solved(problem_of(*rows, limit("risk", max=30), shortage_cost=1)).outcomes.unmet == approx((30, 30))


def test_a_limit_on_lateness():
    plan = solved(problem_of(*THREE, Need("bike", 100, due_days=4), limit("lateness", max=1)))
    assert (plan.selected, plan.criteria["lateness"]) == (("B",), 1)


@pytest.mark.parametrize(
    ("share", "units"), [(0.05, {"A": 95, "B": 5}), (0.3, {"A": 70, "B": 30}), (0.0001, {"A": 99.99, "B": 0.01})]
)
def test_a_counted_supplier_gets_a_real_share(share, units):
    assert volumes(solved(problem_of(*THREE, Need("bike", 100, min_suppliers=2), min_share=share))) == units


def test_a_supplier_cannot_count_with_no_share_at_all():
    with pytest.raises(ProblemError, match="settings"):
        problem_of(*THREE, Need("bike", 100, min_suppliers=2), min_share=0)


def test_the_most_suppliers_is_over_all_customers():
    offers = Offer("A", "bike", 1, "Paris"), Offer("B", "bike", 1, "Oslo"), Offer("C", "bike", 3)
    assert volumes(solved(problem_of(*offers, Need("bike", 60, "Paris", max_suppliers=1), CITIES[1]))) == {"C": 100}


@pytest.mark.parametrize(
    "rows",
    [
        [limit("suppliers", min=4)],
        [limit("cost", max=99), limit("unmet", max=0)],
        [Rule("require", "A"), Rule("require", "B"), limit("suppliers", max=1)],
        [Rule("require", "A"), limit("lead_time", max=5)],
        [Rule("keep", "A"), limit("reputation", min=5)],
        [Rule("keep", "A"), Rule("exclude", "A")],
    ],
)
def test_rules_that_cannot_all_hold_leave_no_plan(rows):
    assert solved(problem_of(*THREE, *CITIES, *rows)).status == "infeasible"
