"""Each field of the scenarios table, with and without filters, and the risk of running short."""

import pytest
from pytest import approx

from optimizer.tables import Need, Offer, Resource, ScenarioChange, Supplier
from tests.optimizer.oracle.cases import half_the_time, problem_of, solved

# As listed, A ships everything for 10 × 2 + 20 × 2 + 5 × 4 = 80.
MARKET = (
    Offer("A", "bike", 2),
    Offer("A", "cart", 4),
    Offer("B", "bike", 10),
    Offer("B", "cart", 10),
    Supplier("A", capacity=50),
    Need("bike", 10, "Paris"),
    Need("bike", 20, "Oslo"),
    Need("cart", 5, "Paris"),
)


@pytest.mark.parametrize(
    ("changes", "cost"),
    [
        ([("demand", 3)], 3 * (2 + 2 + 4)),
        ([("demand", 3, None, "bike")], 12 + 20),
        ([("demand", 3, None, None, "Paris")], 6 + 40 + 12),
        ([("demand", 0, None, "bike", "Oslo")], 40),
        ([("demand", 1, None, "bike", "Oslo"), ("demand", 3)], 6 + 2 + 12),
        ([("demand_factor", 0.5)], 40),
        ([("demand_factor", 2, None, "cart"), ("demand", 3)], 6 + 6 + 24),
        ([("unit_cost", 1)], 35),
        ([("unit_cost", 1, "B", "cart")], 65),
        ([("unit_cost", 5, "A", "bike", "Oslo")], 140),
        ([("cost_factor", 1.5)], 120),
        ([("cost_factor", 3, "A")], 180 + 50),
        ([("cost_factor", 2), ("cost_factor", 2, None, "cart")], 120 + 80),
        ([("extra_cost", 1)], 115),
        ([("extra_cost", 1, None, None, "Oslo")], 100),
        ([("extra_cost", -3, "A")], 5),
        ([("extra_cost", 1), ("cost_factor", 2), ("unit_cost", 3)], 35 * 7),
        ([("capacity", 30, "A")], 60 + 50),
        ([("capacity", 18)], 18 * 2 + 17 * 10),
        ([("capacity", 2, "A", "cart")], 60 + 8 + 30),
        ([("capacity", 15, "A", None, "Oslo")], 80 + 5 * 8),
        ([("disruption", 0.4, "A")], 60 + 50),
        ([("disruption", 1, "A")], 350),
        ([("disruption", 1, "A", "cart")], 60 + 50),
        ([("disruption", 1, "A", None, "Oslo")], 40 + 200),
        ([("disruption", 0.5, "A"), ("capacity", 40, "A")], 40 + 150),
    ],
)
def test_a_change_moves_its_own_future_alone(changes, cost):
    outcomes = solved(problem_of(*MARKET, *half_the_time(*changes))).outcomes
    assert dict(zip(outcomes.names, outcomes.cost, strict=True)) == approx({"calm": 80, "storm": cost})


@pytest.mark.parametrize("supplier", [None, "A"])
def test_a_scenario_sets_the_cost_of_expansion(supplier):
    rows = Offer("A", "bike", 1), Supplier("A", capacity=6, expansion_limit=9, expansion_cost=2), Need("bike", 10)
    plan = solved(problem_of(*rows, *half_the_time(("expansion_cost", 5, supplier))))
    assert plan.outcomes.cost == approx((18, 30))


@pytest.mark.parametrize(
    "rows",
    [
        [Offer("A", "bike", 1), Resource("A", "hours", 20, usage=2)],
        [Offer("A", "bike", 1, max_quantity=10)],
        [Offer("A", "bike", 1), Supplier("A", capacity=5, expansion_limit=5)],
    ],
)
def test_a_disruption_cuts_every_kind_of_limit(rows):
    plan = solved(problem_of(*rows, Need("bike", 10), *half_the_time(("disruption", 0.3)), shortage_cost=9))
    assert plan.outcomes.unmet == approx((0, 3))


def test_suppliers_are_chosen_before_the_future_is_known():
    offers = Offer("A", "bike", 1), Offer("B", "bike", 2), Supplier("B", fixed_cost=30), Need("bike", 10)
    plan = solved(problem_of(*offers, *half_the_time(("disruption", 1, "A")), shortage_cost=9))
    assert plan.outcomes.cost == approx((40, 50))


# Short by 0, 10 or 40, unless the backup is contracted.
PEAKS = (
    Offer("A", "bike", 1),
    Supplier("A", capacity=100),
    ScenarioChange("usual", 0.7),
    ScenarioChange("busy", 0.2, "demand", 110),
    ScenarioChange("peak", 0.1, "demand", 140),
    Need("bike", 100),
)


@pytest.mark.parametrize(("level", "risk"), [(0, 6), (0.5, 12), (0.8, 25), (0.9, 40), (0.999, 40)])
def test_risk_is_the_mean_shortfall_in_the_tail(level, risk):
    plan = solved(problem_of(*PEAKS, shortage_cost=5, confidence=level, risk_cost=2))
    assert (plan.criteria["risk"], plan.objective) == approx((risk, 100 + 6 * 5 + 2 * risk))


def test_risk_is_priced_at_the_mean_shortage_cost_unless_stated():
    idle = Need("bike", 0, "Oslo", shortage_cost=9)
    rows = [row for row in PEAKS if not isinstance(row, ScenarioChange)]
    plan = solved(problem_of(*rows, idle, *half_the_time(("demand_factor", 1.1)), shortage_cost=5, confidence=0.9))
    assert plan.objective == approx(100 + 5 * 5 + 7 * 10)


@pytest.mark.parametrize(("risk_cost", "selected"), [(1, ("A",)), (3, ("A", "Backup"))])
def test_a_high_enough_price_on_risk_buys_a_backup(risk_cost, selected):
    backup = Offer("Backup", "bike", 5), Supplier("Backup", fixed_cost=100)
    plan = solved(problem_of(*PEAKS, *backup, shortage_cost=5, confidence=0.9, risk_cost=risk_cost))
    assert plan.selected == selected
