"""Which rules stand after several have been stated."""

import pytest

from optimizer.refinements import AddSupplier, Adopt, Dedicate, Exclude, Limit, Only, Require
from optimizer.tables import Need, Offer, Rule, Supplier
from tests.optimizer.oracle.cases import problem_of, solved, volumes
from tests.optimizer.refinements.shop import SHOP

RIVALS = problem_of(Offer("A", "bike", 1), Offer("B", "bike", 2), Supplier("B", fixed_cost=5), Need("bike", 100))


def _rules(*refinements):
    return SHOP.refine(*refinements).rules


def test_a_rule_is_stored_as_stated():
    assert _rules(Exclude(supplier="Works", item="bike", to="Oslo")) == (Rule("exclude", "Works", "bike", "Oslo"),)
    assert _rules(Limit(criterion="cost", max=9, item="cart")) == (Rule("limit", item="cart", criterion="cost", max=9),)


@pytest.mark.parametrize(
    ("earlier", "later"),
    [
        (Exclude(supplier="Volt"), Exclude(supplier="Volt")),
        (Exclude(supplier="Volt"), Require(supplier="Volt")),
        (Exclude(supplier="Volt"), Only(supplier="Volt", item="battery")),
        (Exclude(supplier="Works"), Dedicate(supplier="Works", to="Oslo")),
        (Require(supplier="Works", item="cart"), Exclude(supplier="Works")),
        (Only(supplier="Volt"), Exclude(supplier="Volt")),
        (Only(supplier="Volt", item="battery"), Only(supplier="Amp", item="battery")),
        (Dedicate(supplier="Works", to="Paris"), Dedicate(supplier="Works", to="Oslo")),
        (Limit(criterion="cost", max=5), Limit(criterion="cost", max=9)),
        (Limit(criterion="suppliers", min=3), Limit(criterion="suppliers", max=2)),
        (Adopt(suppliers=("Volt",)), Adopt(suppliers=("Works", "Amp"))),
    ],
)
def test_a_later_rule_replaces_one_that_it_reverses(earlier, later):
    assert _rules(earlier, later) == _rules(later)


@pytest.mark.parametrize(
    ("earlier", "later"),
    [
        (Exclude(supplier="Volt"), Exclude(supplier="Amp")),
        (Exclude(supplier="Works", item="cart"), Require(supplier="Works")),
        (Require(supplier="Works"), Exclude(supplier="Works", to="Oslo")),
        (Only(supplier="Works"), Only(supplier="Amp")),
        (Limit(criterion="cost", max=5), Limit(criterion="cost", max=9, item="cart")),
        (Limit(criterion="cost", max=5), Adopt(suppliers=("Works",))),
    ],
)
def test_rules_that_can_both_hold_both_stand(earlier, later):
    assert _rules(earlier, later) == _rules(earlier) + _rules(later)


def test_the_two_ends_of_a_limit_add_up():
    rules = _rules(Limit(criterion="suppliers", min=2), Limit(criterion="suppliers", max=3))
    assert rules == (Rule("limit", criterion="suppliers", min=2, max=3),)


@pytest.mark.parametrize(
    ("refinements", "units"),
    [
        ([Adopt(suppliers=("B",))], {"B": 100}),
        ([Adopt(suppliers=("B",)), Require(supplier="A")], {"A": 100}),
        ([Adopt(suppliers=("A", "B")), Exclude(supplier="A")], {"B": 100}),
        ([Adopt(suppliers=("B",)), AddSupplier(supplier="C", item="bike", unit_cost=1)], {"C": 100}),
        ([Exclude(supplier="B"), Adopt(suppliers=("B",))], {"B": 100}),
        ([Require(supplier="A"), Adopt(suppliers=("B",))], {"B": 100}),
        ([Only(supplier="A"), Only(supplier="B")], {"B": 100}),
        ([Only(supplier="A"), Only(supplier="B", item="bike")], {"B": 100}),
    ],
)
def test_the_plan_follows_the_last_word(refinements, units):
    assert volumes(solved(RIVALS.refine(*refinements))) == units


def test_a_limit_overrides_the_count_in_the_demand_table():
    problem = problem_of(*RIVALS.offers, Need("bike", 100, min_suppliers=2))
    assert volumes(solved(problem.refine(Limit(criterion="suppliers", item="bike", max=1)))) == {"A": 100}
