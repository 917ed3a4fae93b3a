"""Lateness, and the other criteria that a rate turns into money."""

import pytest
from pytest import approx

from optimizer.tables import Component, Need, Offer, Order, Supplier
from tests.optimizer.oracle.cases import half_the_time, problem_of, solved

SLOW_AND_FAST = (
    Offer("Slow", "bike", 1, lead_time=9, lateness=3),
    Offer("Fast", "bike", 2, lead_time=4, lateness=1),
    Supplier("Slow", reputation=4),
    Supplier("Fast", reputation=8),
    Need("bike", 100, due_days=5),
)


@pytest.mark.parametrize(
    ("rate", "tipping_point", "slow", "fast"),
    [
        ("lateness_cost", 25, 4, 0),
        ("lead_time_cost", 20, 9, 4),
        ("delay_cost", 50, 3, 1),
        ("reputation_cost", 25, 4, 0),
    ],
)
def test_a_rate_tips_the_choice_where_it_should(rate, tipping_point, slow, fast):
    below, above = (solved(problem_of(*SLOW_AND_FAST, **{rate: tipping_point + step})) for step in (-1, 1))
    assert (below.selected, below.objective) == (("Slow",), approx(100 + slow * (tipping_point - 1)))
    assert (above.selected, above.objective) == (("Fast",), approx(200 + fast * (tipping_point + 1)))


@pytest.mark.parametrize(("rate", "objective"), [(19, 20 + 2 * 19), (21, 40 + 21)])
def test_a_rate_on_the_number_of_suppliers(rate, objective):
    offers = Offer("A", "bike", 1), Offer("B", "cart", 1), Offer("A", "cart", 3)
    assert solved(problem_of(*offers, Need("bike", 10), Need("cart", 10), supplier_cost=rate)).objective == objective


def test_lateness_follows_the_longest_chain():
    offers = [Offer(name, item, 1, lead_time=days) for name, item, days in _CHAINS]
    bom = Component("bike", "wheel", 2), Component("bike", "frame", 1), Component("wheel", "spoke", 1)
    plan = solved(problem_of(*offers, *bom, Need("bike", 1, "Paris", due_days=10), lateness_cost=100))
    assert plan.days_late == {"Paris": 2 + 4 + 7 - 10}
    assert plan.objective == approx(6 + 300)


_CHAINS = ("Works", "bike", 2), ("W", "wheel", 4), ("S", "spoke", 7), ("F", "frame", 9)


def test_a_product_waits_only_for_its_own_components():
    offers = [Offer(name, item, 1, lead_time=days) for name, item, days in _CHAINS]
    rows = Offer("Works", "cart", 1, lead_time=2), Component("bike", "frame", 1), Component("cart", "wheel", 1)
    needs = Need("bike", 1, "Paris", due_days=5), Need("cart", 1, "Oslo", due_days=5)
    assert solved(problem_of(*offers, *rows, *needs, lateness_cost=1)).days_late == {"Paris": 6, "Oslo": 1}


def test_each_customer_counts_once_and_earliness_offsets_nothing():
    offers = Offer("A", "bike", 1, lead_time=8), Offer("A", "cart", 1, lead_time=6)
    paris = Need("bike", 1, "Paris", due_days=5), Need("cart", 1, "Paris", due_days=1)
    others = Need("bike", 1, "Oslo", due_days=7), Need("bike", 1, "Rome", due_days=30), Need("bike", 1, "Bonn")
    plan = solved(problem_of(*offers, *paris, *others, lateness_cost=10))
    assert plan.days_late == {"Paris": 5, "Oslo": 1, "Rome": 0}
    assert plan.objective == approx(5 + 60)


def test_a_lane_used_in_one_future_counts_in_full():
    plan = solved(problem_of(*SLOW_AND_FAST, *half_the_time(("capacity", 99, "Fast")), lateness_cost=1000))
    assert plan.criteria["lateness"] == 4


def test_blank_times_come_from_past_orders():
    order = Order("A", "bike", 10, ordered="2024-03-01", promised="2024-03-08", delivered="2024-03-11")
    plan = solved(problem_of(Offer("A", "bike", 1), Need("bike", 10, due_days=6), order))
    assert [plan.criteria[name] for name in ("lead_time", "delay", "lateness")] == [10, 3, 4]
