import pytest
from pytest import approx

from optimizer import RefinementError
from optimizer.refinements import AddSupplier
from optimizer.tables import Component, Need, Offer, Supplier
from tests.optimizer.oracle.cases import problem_of, reloaded, routes, solved
from tests.optimizer.refinements.shop import SHOP, column


def test_every_stated_term_is_kept():
    terms = {"unit_cost": 90, "capacity": 300, "fixed_cost": 25, "lead_time": 6, "min_quantity": 50}
    problem = SHOP.refine(AddSupplier(supplier="Kestrel", item="battery", **terms))
    assert problem.offers == (*SHOP.offers, Offer("Kestrel", "battery", 90, None, 50, lead_time=6, role="source"))
    assert problem.supplier["Kestrel"] == Supplier("Kestrel", fixed_cost=25, capacity=300)


def test_a_capacity_for_a_second_item_leaves_the_first_alone():
    problem = SHOP.refine(AddSupplier(supplier="Volt", item="cart", unit_cost=20, capacity=15))
    assert (problem.offers[-1].max_quantity, problem.supplier["Volt"]) == (15, SHOP.supplier["Volt"])


def test_an_offer_that_exists_is_updated():
    problem = SHOP.refine(AddSupplier(supplier="Volt", item="battery", unit_cost=50, min_quantity=20, capacity=900))
    assert column(problem.offers, "unit_cost") == [50, 30, 50, 40, 140]
    assert column(problem.offers, "min_quantity") == [0, 0, 20, 500, 0]
    assert problem.supplier["Volt"].capacity == 900


def test_saying_it_twice_changes_nothing_more():
    kestrel = AddSupplier(supplier="Kestrel", item="battery", unit_cost=90, capacity=300)
    assert SHOP.refine(kestrel, kestrel) == SHOP.refine(kestrel)


@pytest.mark.parametrize("terms", [{"item": "bike", "capacity": 50}, {"item": "cart", "min_quantity": 40}])
def test_updated_quantities_leave_tables_that_can_be_read_back(terms):
    offers = Offer("A", "bike", 9), Offer("A", "bike", 8, min_quantity=100), Offer("A", "cart", 5, max_quantity=30)
    problem = problem_of(*offers, Need("bike", 10), Need("cart", 10))
    try:
        refined = problem.refine(AddSupplier(supplier="A", **terms))
    except RefinementError as refusal:
        assert "A's" in str(refusal)
    else:
        assert reloaded(refined) == refined


@pytest.mark.parametrize(("price", "role"), [(45, "plant"), (160, "source")])
def test_a_products_price_tells_assembly_from_the_finished_product(price, role):
    assert SHOP.refine(AddSupplier(supplier="New", item="bike", unit_cost=price)).roles["New", "bike"] == role


def test_a_new_plant_can_get_components_that_are_quoted_site_by_site():
    rows = Offer("Works", "bike", 50), Offer("Amp", "battery", 140, "Works"), Component("bike", "battery", 1)
    plan = solved(problem_of(*rows, Need("bike", 10)).refine(AddSupplier(supplier="New", item="bike", unit_cost=40)))
    assert routes(plan)["Amp", "battery", "New"] == 10
    assert plan.objective == approx(1800)


def test_typical_terms_are_the_rivals_middle_values_and_spare_what_is_stated():
    typical = AddSupplier(supplier="Kestrel", item="battery", fixed_cost=0).with_typical_terms(SHOP)
    assert (typical.unit_cost, typical.capacity, typical.fixed_cost) == (120, 600, 0)
    assert 4 < typical.lead_time <= 10


def test_typical_terms_leave_a_known_suppliers_own():
    typical = AddSupplier(supplier="Volt", item="cart").with_typical_terms(SHOP)
    assert (typical.unit_cost, typical.lead_time, typical.capacity, typical.fixed_cost) == (30, 8, None, None)
