"""The values that changes to demand, prices and terms arrive at."""

import pytest
from pytest import approx

from optimizer import refinements as r
from optimizer.tables import Component, Need, Offer, Order, Supplier
from tests.optimizer.oracle.cases import problem_of, solved
from tests.optimizer.refinements.shop import SHOP, column


@pytest.mark.parametrize(
    ("values", "quantities"),
    [
        ({"factor": 1.5}, [150, 450, 60]),
        ({"item": "bike", "value": 800}, [200, 600, 40]),
        ({"item": "bike", "add": -40}, [90, 270, 40]),
        ({"customer": "Paris", "value": 70}, [50, 300, 20]),
        ({"item": "bike", "customer": "Oslo", "add": 200}, [100, 500, 40]),
        ({"item": "cart", "value": 0}, [100, 300, 0]),
    ],
)
def test_demand(values, quantities):
    assert column(SHOP.refine(r.Demand(**values)).demand, "quantity") == approx(quantities)


def test_a_range_of_demand_is_its_middle_and_a_variation():
    demand = SHOP.refine(r.Demand(item="bike", low=600, high=1000)).demand
    assert (column(demand, "quantity"), column(demand, "variation")) == ([200, 600, 40], [0.25, 0.25, 0])


def test_demand_that_was_nothing_is_shared_evenly():
    assert column(SHOP.refine(r.Demand(value=0), r.Demand(value=30)).demand, "quantity") == [10, 10, 10]


def test_a_customer_can_start_to_want_an_item():
    demand = SHOP.refine(r.Demand(item="cart", customer="Oslo", add=25)).demand
    assert demand == (*SHOP.demand, Need("cart", 25, "Oslo", due_days=30, shortage_cost=70))


@pytest.mark.parametrize(
    ("scope", "variations"),
    [({}, [0.2, 0.2, 0.2]), ({"item": "bike"}, [0.2, 0.2, 0]), ({"item": "bike", "customer": "Oslo"}, [0, 0.2, 0])],
)
def test_demand_variation(scope, variations):
    assert column(SHOP.refine(r.DemandVariation(fraction=0.2, **scope)).demand, "variation") == variations


@pytest.mark.parametrize(
    ("values", "prices"),
    [
        ({"factor": 1.1}, [55, 33, 110, 88, 154]),
        ({"supplier": "Works", "add": 5}, [55, 35, 100, 80, 140]),
        ({"supplier": "Volt", "value": 150}, [50, 30, 150, 120, 140]),
        ({"item": "battery", "add": -10}, [50, 30, 90, 70, 130]),
        ({"item": "battery", "value": 50}, [50, 30, 50, 40, 50]),
        ({"supplier": "Volt", "low": 100, "high": 140}, [50, 30, 120, 96, 140]),
    ],
)
def test_cost(values, prices):
    assert column(SHOP.refine(r.Cost(**values)).offers, "unit_cost") == approx(prices)


def test_a_stated_price_is_certain_and_a_moved_one_still_varies():
    assert SHOP.refine(r.Cost(supplier="Amp", value=120)).offers[-1].variation == 0
    assert SHOP.refine(r.Cost(supplier="Amp", factor=2)).offers[-1].variation == 0.1


def test_a_range_holds_every_list_price_and_keeps_the_cheaper_one_cheaper():
    _, _, volt, _, amp = SHOP.refine(r.Cost(item="battery", low=140, high=190)).offers
    ends = [offer.unit_cost * (1 + sign * offer.variation) for offer in (volt, amp) for sign in (-1, 1)]
    assert (min(ends), max(ends)) == approx((140, 190))
    assert volt.unit_cost < amp.unit_cost
    assert volt.variation > 0 < amp.variation


def test_a_price_to_one_site_changes_alone():
    rows = Offer("A", "bike", 10), Offer("A", "bike", 8, min_quantity=30), Need("bike", 10, "Paris")
    problem = problem_of(*rows, Need("bike", 20, "Oslo")).refine(r.Cost(to="Oslo", factor=2))
    assert solved(problem).objective == approx(10 * 8 + 20 * 16)


def test_a_price_to_a_plant_does_not_stop_it_from_making_the_component_too():
    offers = Offer("Works", "bike", 1), Offer("Works", "wheel", 2), Offer("W", "wheel", 3)
    problem = problem_of(*offers, Component("bike", "wheel", 2), Need("bike", 10))
    assert solved(problem.refine(r.Cost(supplier="W", to="Works", value=4))).objective == approx(10 + 20 * 2)


def test_an_items_price_is_not_paid_again_at_the_warehouse():
    problem = problem_of(Offer("Mill", "motor", 150, "Depot"), Offer("Depot", "motor", 2), Need("motor", 1))
    assert solved(problem.refine(r.Cost(item="motor", value=160))).objective == approx(162)


@pytest.mark.parametrize(
    ("amount", "times", "plus"), [({"value": 7}, 0, 7), ({"factor": 0.5}, 0.5, 0), ({"add": -3}, 1, -3)]
)
def test_a_suppliers_terms(amount, times, plus):
    refined = SHOP.refine(*(kind(supplier="Volt", **amount) for kind in (r.FixedCost, r.Capacity, r.LeadTime)))
    assert refined.supplier["Volt"] == Supplier("Volt", 200 * times + plus, 600 * times + plus, reputation=5)
    assert refined.supplier["Works"] == SHOP.supplier["Works"]
    assert column(refined.offers, "lead_time") == [5, 8, 10 * times + plus, 10 * times + plus, 4]


def test_a_supplier_with_no_row_gets_one():
    refined = SHOP.refine(r.Capacity(supplier="Amp", value=70), r.Reliability(supplier="Amp", probability=0.9))
    assert refined.suppliers == (*SHOP.suppliers, Supplier("Amp", capacity=70, reliability=0.9))


def test_a_factor_on_capacity_scales_resources():
    assert column(SHOP.refine(r.Capacity(supplier="Works", factor=0.5)).resources, "capacity") == [450]


def test_a_lead_time_for_one_item():
    offers = SHOP.refine(r.LeadTime(supplier="Works", item="cart", add=21)).offers
    assert column(offers, "lead_time") == [5, 29, 10, 10, 4]


def test_a_blank_lead_time_moves_from_its_prediction():
    order = Order("A", "bike", 10, ordered="2024-03-01", delivered="2024-03-11")
    problem = problem_of(Offer("A", "bike", 1), Need("bike", 10), order)
    assert problem.refine(r.LeadTime(supplier="A", add=3)).offers[0].lead_time == 13


def test_a_budget_rules_out_no_plan():
    problem = problem_of(Offer("A", "bike", 5), Need("bike", 10)).refine(r.Budget(value=1))
    assert (problem.settings.budget, solved(problem).objective) == (1, approx(50))
