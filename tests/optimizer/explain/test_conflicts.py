from dataclasses import replace

import pytest

from optimizer import problem_from_tables
from optimizer.explain.conflicts import has_plan, least_relaxation, smallest_conflict
from optimizer.explain.in_force import chosen_rules
from optimizer.refinements import AwardLimit, Exclude, Limit, Require


@pytest.fixture(scope="module")
def three():
    terms = {"A": (10, 5, 90), "B": (12, 9, 70), "C": (15, 20, 50)}
    return problem_from_tables(
        offers=[{"supplier": s, "item": "nut", "unit_cost": p, "lead_time": d} for s, (p, d, _) in terms.items()],
        suppliers=[{"supplier": s, "capacity": 60, "reputation": r} for s, (_, _, r) in terms.items()],
        demand=[{"item": "nut", "quantity": 100, "shortage_cost": 50}],
    ).refine(Limit(criterion="unmet", max=0))


def rows(rules):
    return [row for rule in rules for row in rule.rows]


def test_the_smallest_set_is_found_even_behind_a_larger_one(three, solver):
    ceiling = Limit(criterion="cost", max=500)
    problem = three.refine(ceiling, Exclude(supplier="A"), Exclude(supplier="B"))
    assert rows(smallest_conflict(problem, solver)) == list(three.refine(ceiling).rules)


def test_bystanders_are_left_out(three, solver):
    problem = three.refine(Require(supplier="C"), Exclude(supplier="B"), Limit(criterion="reputation", min=60))
    assert [(rule.kind, rule.supplier) for rule in rows(smallest_conflict(problem, solver))] == [
        ("require", "C"),
        ("limit", None),
    ]


@pytest.mark.parametrize(
    ("limit", "least"),
    [
        ({"criterion": "cost", "max": 900}, {"max": 1080}),
        ({"criterion": "cost", "item": "nut", "max": 900}, {"max": 1080}),
        ({"criterion": "suppliers", "max": 1}, {"max": 2}),
        ({"criterion": "suppliers", "item": "nut", "min": 5}, {"min": 3}),
        ({"criterion": "lead_time", "max": 2}, {"max": 9}),
        ({"criterion": "reputation", "min": 95}, {"min": 70}),
    ],
)
def test_a_limit_gives_no_more_than_it_must(three, solver, limit, least):
    problem = three.refine(Limit(**limit))
    assert not has_plan(problem, solver)
    assert least_relaxation(problem, problem.rules[-1], solver) == Limit(**limit | least)


def test_no_loosening_is_offered_while_another_clash_remains(three, solver):
    problem = three.refine(Limit(criterion="suppliers", max=1), Limit(criterion="cost", max=900))
    assert least_relaxation(problem, problem.rules[-1], solver) is None


def test_a_count_in_the_demand_table_can_be_the_cause(three, solver):
    problem = replace(three, rules=(), demand=(replace(three.demand[0], min_suppliers=4),))
    (rule,) = rows(smallest_conflict(problem, solver))
    assert least_relaxation(problem, rule, solver) == Limit(criterion="suppliers", item="nut", min=3)


@pytest.mark.parametrize(
    ("limit", "least"),
    [
        ({"measure": "spend", "max": 900}, {"max": 1080}),
        ({"measure": "units", "where": "supplier!=A", "max": 10}, {"max": 40}),
        ({"measure": "units", "where": "supplier=C", "min": 70}, {"min": 60}),
        ({"measure": "units", "where": "supplier=C", "min": 0.9, "share": True}, {"min": 0.6}),
        ({"measure": "suppliers", "each": "item", "max": 1}, {"max": 2}),
    ],
)
def test_a_general_limit_gives_no_more_than_it_must(three, solver, limit, least):
    problem = three.refine(AwardLimit(**limit))
    assert problem.limits[0] in rows(smallest_conflict(problem, solver))
    assert least_relaxation(problem, problem.limits[0], solver) == AwardLimit(**limit | least)


def test_a_limit_with_a_filter_keeps_it_when_loosened(three, solver):
    problem = replace(three, rules=()).refine(
        AwardLimit(measure="units", max=70), Limit(criterion="unmet", where="item=nut", max=5)
    )
    assert least_relaxation(problem, problem.rules[-1], solver) == Limit(criterion="unmet", where="item=nut", max=30)


def test_a_group_can_be_the_cause(three, solver):
    problem = replace(three, suppliers=tuple(replace(row, group="Acme") for row in three.suppliers))
    assert [rule.kind for rule in smallest_conflict(problem, solver)] == ["group", "rule"]


def test_of_many_items_with_one_count_the_one_at_fault_is_named(solver):
    bids = [(name, f"part {k}") for k in range(9) for name in ("AB" if k != 6 else "A")]
    problem = problem_from_tables(
        offers=[{"supplier": name, "item": item, "unit_cost": 1} for name, item in bids],
        demand=[{"item": f"part {k}", "quantity": 10, "min_suppliers": 2} for k in range(9)],
    )
    (rule,) = chosen_rules(problem)
    assert rule.text == "use at least 2 suppliers for each of part 0, part 1 and 7 others"
    assert [rule.item for rule in rows(smallest_conflict(problem, solver))] == ["part 6"]
