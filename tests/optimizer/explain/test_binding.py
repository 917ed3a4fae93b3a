from dataclasses import replace

import pytest

from optimizer.explain.binding import binding_rules
from optimizer.explain.in_force import rules_in_force
from optimizer.tables import LimitRow, Need, Offer, Resource, Rule, Supplier
from tests.optimizer.oracle.cases import problem_of

OFFERS = [
    Offer(name, item, price)
    for item, prices in {"nut": (10, 12, 15, 30), "bolt": (9, 7, 14, 30)}.items()
    for name, price in zip("ABCD", prices, strict=True)
]
NEEDS = [Need("nut", 100), Need("bolt", 100)]

# Unhindered, A gets the nuts and B the bolts, for 1,700. Each case has what lifting its rule saves.
CASES = {
    "group": ([Supplier("A", group="Acme"), Supplier("B", group="Acme")], 200),
    "idle group": ([Supplier("A", group="Acme"), Supplier("D", group="Acme")], 0),
    "exclude": ([Rule("exclude", "A")], 200),
    "idle exclude": ([Rule("exclude", "D")], 0),
    "require": ([Rule("require", "C", "nut")], 25),
    "idle require": ([Rule("require", "A")], 0),
    "together": ([Rule("together", where="supplier=A|C")], 25),
    "idle together": ([Rule("together", where="supplier=C|D")], 0),
    "count": ([Rule("limit", criterion="suppliers", max=1)], 200),
    "idle count": ([Rule("limit", criterion="suppliers", max=2)], 0),
    "share": ([LimitRow("units", each="supplier;item", max=0.8, share=True)], 80),
    "idle share": ([LimitRow("spend", each="supplier", max=0.9, share=True)], 0),
    "least award": ([LimitRow("spend", each="supplier", min=1500)], 200),
    "idle least award": ([LimitRow("spend", each="supplier", min=100)], 0),
    "soft": ([LimitRow("units", "supplier=A", max=50, penalty=1)], 50),
    "closing": ([LimitRow("units", "supplier=B", max=0)], 200),
    "capacity": ([Supplier("A", capacity=60)], 80),
    "idle capacity": ([Supplier("A", capacity=160)], 0),
    "resource": ([Resource("A", "hours", 120, usage=2)], 80),
}


@pytest.mark.parametrize("case", CASES)
def test_a_rule_binds_where_lifting_it_saves_money(solver, case):
    rows, saving = CASES[case]
    problem, exact = problem_of(*OFFERS, *NEEDS, *rows), replace(solver, gap=0)
    plan, (rule,) = exact.solve(problem), rules_in_force(problem)
    assert plan.objective == pytest.approx(1700 + saving)
    assert exact.solve(rule.without(problem)).objective == pytest.approx(1700)
    assert binding_rules(problem, plan) == [rule] * bool(saving)


def test_lifting_a_count_does_not_uncover_the_one_that_it_overrode():
    problem = problem_of(
        *OFFERS, Need("nut", 100, min_suppliers=3), Rule("limit", item="nut", criterion="suppliers", min=2)
    )
    (rule,) = rules_in_force(problem)
    assert rule.text == "use at least 2 suppliers for nut"
    assert rules_in_force(rule.without(problem)) == []
