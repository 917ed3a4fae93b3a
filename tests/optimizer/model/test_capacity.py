"""Capacity, resources and expansion, and what happens to demand beyond them."""

import pytest
from pytest import approx

from optimizer.tables import Need, Offer, Resource, Supplier
from tests.optimizer.oracle.cases import half_the_time, problem_of, solved, volumes

RIVALS = Offer("A", "bike", 1), Offer("B", "bike", 10)
BIKES = Need("bike", 100)


def test_capacity_is_for_all_items_together():
    offers = *RIVALS, Offer("A", "cart", 1), Offer("B", "cart", 4)
    plan = solved(problem_of(*offers, Supplier("A", capacity=120), BIKES, Need("cart", 50)))
    assert plan.objective == approx(120 + 30 * 4)


@pytest.mark.parametrize(
    ("resources", "units"),
    [
        ([Resource("A", "hours", 60)], 60),
        ([Resource("A", "hours", 60, usage=2)], 30),
        ([Resource("A", "hours", 60, usage=2, rework=5)], 25),
        ([Resource("A", "hours", 60, usage=2), Resource("A", "space", 20)], 20),
        ([Resource("A", "hours", 60, usage=2), Resource("A", "hours", 60, "bike", usage=3)], 20),
        ([Resource("A", "hours", 60, "cart", usage=3)], 100),
        ([Resource("A", "hours", 60, "bike"), Resource("A", "hours", 60, "cart", usage=3, rework=10)], 30),
        ([Resource("A", "hours", 0, usage=0)], 100),
        ([Resource("A", "hours", 60, rework=61)], 0),
    ],
)
def test_resources(resources, units):
    plan = solved(problem_of(*RIVALS, Offer("A", "cart", 1), BIKES, *resources))
    assert volumes(plan).get("A", 0) == units


@pytest.mark.parametrize(("price", "added"), [(3, 25), (9.5, 0)])
def test_expansion_is_bought_only_in_the_future_that_needs_it(price, added):
    supplier = Supplier("A", capacity=100, expansion_limit=25, expansion_cost=price)
    plan = solved(problem_of(*RIVALS, supplier, BIKES, *half_the_time(("demand", 140))))
    assert plan.outcomes.cost == approx((100, 100 + added * (1 + price) + (40 - added) * 10))
    assert plan.expansion_cost == approx(added * price / 2)


def test_expansion_needs_the_contract():
    supplier = Supplier("A", fixed_cost=950, capacity=0, expansion_limit=100)
    assert volumes(solved(problem_of(*RIVALS, supplier, BIKES))) == {"B": 100}


@pytest.mark.parametrize("limit", [Supplier("A", capacity=110), Resource("A", "hours", 220, usage=2)])
@pytest.mark.parametrize(("rule", "units"), [("each", 105), ("average", 110)])
def test_capacity_rules(limit, rule, units):
    plan = solved(problem_of(*RIVALS, limit, BIKES, *half_the_time(("demand", 140)), capacity_rule=rule))
    assert volumes(plan)["A"] == units


def test_a_supplier_that_is_out_ships_nothing_even_if_capacity_is_averaged():
    plan = solved(problem_of(*RIVALS, Supplier("A", capacity=500, reliability=0.5), BIKES, capacity_rule="average"))
    assert sorted(plan.outcomes.cost) == approx([100, 1000])


def test_an_offer_that_is_never_used_does_not_change_an_averaged_capacity():
    rows = *RIVALS, BIKES, *half_the_time(("capacity", 20, "A"))
    unused = Offer("A", "cart", 50), Offer("B", "cart", 0), Need("cart", 100)
    without, beside = (solved(problem_of(*rows, *more, capacity_rule="average")) for more in ((), unused))
    assert beside.objective == approx(without.objective)


def test_demand_goes_short_where_that_is_cheaper():
    needs = Need("bike", 10, "Paris", shortage_cost=4), Need("bike", 10, "Oslo")
    plan = solved(problem_of(Offer("A", "bike", 5), *needs, shortage_cost=6))
    assert [(row.customer, row.quantity) for row in plan.shortfalls] == [("Paris", approx(10))]
    assert (plan.criteria["cost"], plan.criteria["shortage"], plan.objective) == approx((50, 40, 90))


def test_the_shortage_weight_moves_the_objective_but_not_the_money_reported():
    plan = solved(problem_of(Offer("A", "bike", 5), BIKES, shortage_cost=8, shortage_weight=0.5))
    assert (plan.criteria["shortage"], plan.objective) == approx((800, 400))


def test_unpriced_demand_is_met_at_any_cost():
    plan = solved(problem_of(*RIVALS, Supplier("A", capacity=99), Supplier("B", fixed_cost=1e7), BIKES))
    assert (plan.criteria["unmet"], plan.objective) == approx((0, 1e7 + 109))


def test_unpriced_demand_that_cannot_be_met_is_reported_and_the_rest_is_cheapest():
    offers = Offer("A", "bike", 5, "Paris"), Offer("A", "bike", 2, "Oslo")
    plan = solved(problem_of(*offers, Supplier("A", capacity=15), Need("bike", 10, "Paris"), Need("bike", 10, "Oslo")))
    assert [(row.customer, row.quantity) for row in plan.shortfalls] == [("Paris", approx(5))]
    assert (plan.status, plan.objective) == ("optimal", approx(45))


def test_unpriced_demand_comes_before_priced():
    needs = Need("bike", 10, "Paris", shortage_cost=1e6), Need("bike", 10, "Oslo")
    plan = solved(problem_of(Offer("A", "bike", 1), Supplier("A", capacity=12), *needs))
    assert [(row.customer, row.quantity) for row in plan.shortfalls] == [("Paris", approx(8))]


def test_one_unit_among_millions_still_pays_for_its_contract():
    rows = Supplier("A", capacity=9_999_999), Supplier("B", fixed_cost=500), Need("bike", 10_000_000)
    plan = solved(problem_of(*RIVALS, *rows, shortage_cost=100))
    assert plan.selected == ("A",)
    assert plan.objective == approx(9_999_999 + 100, abs=0.01)
