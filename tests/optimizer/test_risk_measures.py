import numpy as np
from pytest import approx

from optimizer.risk_measures import Curve, budget_for


def curve(totals, probability=(0.05, 0.45, 0.46, 0.04)):
    return Curve(np.array(totals, dtype=float), np.array(probability))


def test_each_measure_on_a_worked_example():
    risk = curve([50, 100, 120, 300]).risk(budget=100)
    assert (risk.mean, risk.worst, risk.chance_over) == approx((114.7, 300, 0.5))
    assert risk.downside == approx(0.46 * 20 + 0.04 * 200)
    assert risk.variance == approx(0.05 * 50**2 + 0.45 * 100**2 + 0.46 * 120**2 + 0.04 * 300**2 - 114.7**2)
    assert (risk.value_at_risk, risk.opportunity) == approx((120 - 114.7, 114.7 - 50))


def test_a_curve_beats_another_only_if_they_never_cross():
    base = curve([50, 100, 120, 300])
    assert base.beats(curve([50, 100, 121, 300]))
    assert not base.beats(base)
    assert not base.beats(curve([90, 140, 160, 299]))
    assert not base.beats(curve([60, 400], (0.5, 0.5)))


def test_the_mean_total_is_the_objective_with_lateness_counted(solver, bikes):
    plan = solver.solve(bikes)
    assert plan.criteria["lateness"] > 0
    assert Curve.of(bikes, plan).mean == approx(plan.objective)
    assert budget_for(bikes, plan) == approx(plan.objective)
    assert budget_for(bikes.with_settings(budget=5), plan) == 5
