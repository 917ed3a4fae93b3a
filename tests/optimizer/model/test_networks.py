"""Sources, plants and warehouses, in cases small enough to work out on paper."""

from pytest import approx

from optimizer.tables import OWN_SITE, Component, Need, Offer, Supplier
from tests.optimizer.oracle.cases import problem_of, routes, solved, volumes

BIKES = Need("bike", 10)


def test_a_fixed_cost_is_weighed_against_the_price():
    rows = Offer("A", "bike", 5), Offer("B", "bike", 8), Supplier("A", fixed_cost=40)
    assert volumes(solved(problem_of(*rows, Need("bike", 13)))) == {"B": 13}
    assert solved(problem_of(*rows, Need("bike", 14))).objective == approx(40 + 14 * 5)


def test_a_fixed_cost_is_paid_once_for_all_items():
    rows = Offer("A", "bike", 5), Offer("A", "cart", 2), Supplier("A", fixed_cost=40), BIKES, Need("cart", 5)
    assert solved(problem_of(*rows)).objective == approx(40 + 50 + 10)


def test_a_sites_own_row_stands_before_the_row_for_every_site():
    needs = Need("bike", 10, "Paris"), Need("bike", 1, "Oslo")
    assert solved(problem_of(Offer("A", "bike", 5), Offer("A", "bike", 9, "Oslo"), *needs)).objective == approx(59)


def test_components_multiply_through_every_level():
    offers = Offer("Works", "bike", 7), Offer("Wheeler", "wheel", 3), Offer("Wire", "spoke", 0.1)
    bom = Component("bike", "wheel", 2), Component("wheel", "spoke", 30), Component("bike", "spoke", 4)
    plan = solved(problem_of(*offers, *bom, BIKES))
    assert routes(plan) == {
        ("Works", "bike", OWN_SITE): 10,
        ("Wheeler", "wheel", "Works"): 20,
        ("Wire", "spoke", "Wheeler"): 600,
        ("Wire", "spoke", "Works"): 40,
    }
    assert plan.objective == approx(70 + 60 + 64)


def test_the_scarcest_component_limits_the_product():
    offers = Offer("Works", "bike", 1), Offer("W", "wheel", 1), Offer("F", "frame", 1)
    bom = Component("bike", "wheel", 2), Component("bike", "frame", 1)
    plan = solved(problem_of(*offers, *bom, Supplier("W", capacity=12), BIKES, shortage_cost=100))
    assert volumes(plan) == {"Works": 6, "W": 12, "F": 6}
    assert plan.objective == approx(24 + 400)


def test_a_component_can_be_in_demand_itself():
    rows = Offer("Works", "bike", 1), Offer("W", "wheel", 3), Component("bike", "wheel", 2), Need("wheel", 5)
    assert volumes(solved(problem_of(*rows, BIKES))) == {"Works": 10, "W": 25}


def test_a_plant_can_make_its_own_component():
    offers = Offer("Works", "bike", 1), Offer("Works", "wheel", 2), Offer("W", "wheel", 3)
    plan = solved(problem_of(*offers, Component("bike", "wheel", 2), Supplier("Works", capacity=25), BIKES))
    assert plan.objective == approx(10 + 15 * 2 + 5 * 3)


def test_a_source_sells_the_finished_product():
    rows = Offer("Works", "bike", 4), Offer("W", "wheel", 3), Component("bike", "wheel", 2), BIKES
    assert volumes(solved(problem_of(*rows, Offer("Shop", "bike", 9, role="source")))) == {"Shop": 10}
    assert volumes(solved(problem_of(*rows, Offer("Shop", "bike", 9), Supplier("Shop", role="source")))) == {"Shop": 10}
    assert volumes(solved(problem_of(*rows, Offer("Shop", "bike", 9)))) == {"Works": 10, "W": 20}


def test_a_supplier_that_is_sent_what_it_offers_passes_it_on():
    offers = Offer("Mill", "bike", 5, "Depot"), Offer("Depot", "bike", 1), Offer("Mill", "bike", 9, OWN_SITE)
    plan = solved(problem_of(*offers, Supplier("Depot", capacity=6), BIKES))
    assert routes(plan) == {("Mill", "bike", "Depot"): 6, ("Depot", "bike", OWN_SITE): 6, ("Mill", "bike", OWN_SITE): 4}


def test_a_warehouse_that_nobody_stocks_ships_nothing():
    offers = Offer("Depot", "bike", 1, role="warehouse"), Offer("Mill", "bike", 9, OWN_SITE)
    assert volumes(solved(problem_of(*offers, BIKES))) == {"Mill": 10}


def test_warehouses_that_feed_each_other_make_nothing_from_nothing():
    loop = Offer("East", "bike", 0, "West", lead_time=1), Offer("West", "bike", 0, "East", lead_time=1)
    ends = Offer("Mill", "bike", 5, "East", lead_time=2), Offer("West", "bike", 1, OWN_SITE, lead_time=3)
    plan = solved(problem_of(*loop, *ends, Need("bike", 10, due_days=4), lateness_cost=7))
    assert plan.objective == approx(60 + 2 * 7)


def test_a_warehouses_offer_to_every_site_reaches_other_warehouses():
    offers = Offer("Mill", "bike", 5, "Hub"), Offer("Hub", "bike", 1), Offer("Hub", "bike", 20, OWN_SITE)
    plan = solved(problem_of(*offers, Offer("Depot", "bike", 2, OWN_SITE, role="warehouse"), BIKES))
    assert plan.objective == approx(10 * (5 + 1 + 2))


def test_one_member_of_a_group_is_chosen():
    offers = Offer("Small", "bike", 1), Offer("Large", "bike", 2), Offer("Other", "bike", 9)
    sizes = Supplier("Small", capacity=4, group="plant"), Supplier("Large", capacity=7, group="plant")
    assert volumes(solved(problem_of(*offers, *sizes, BIKES))) == {"Large": 7, "Other": 3}


def test_no_demand_needs_no_supplier():
    plan = solved(problem_of(Offer("A", "bike", 5), Supplier("A", fixed_cost=9), Need("bike", 0)))
    assert (plan.status, plan.selected, plan.objective, plan.gap) == ("optimal", (), 0, 0)
