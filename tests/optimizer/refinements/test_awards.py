"""Filters, and the refinements of a tender, each by the cost that it leads to."""

from dataclasses import replace

import pytest

from optimizer import Problem, RefinementError, problem_from_tables
from optimizer import refinements as r
from optimizer.awards.selection import picked_suppliers
from optimizer.refinements.registry import refinement_kinds
from tests.optimizer.oracle.cases import reloaded

PRICES = {"Acme": (10, 9, 0.01), "Bolt; Sons": (12, 7, 0.03), "Cog": (15, 14, None)}
# Acme gets the 100 nuts, and Bolt the 100 bolts, for 1,700.
TENDER = problem_from_tables(
    offers=[
        {"supplier": name, "item": item, "unit_cost": price, "defects": defects}
        for name, (*prices, defects) in PRICES.items()
        for item, price in zip(("nut", "bolt"), prices, strict=True)
    ],
    suppliers=[
        {"supplier": "Acme", "Country": "China", "local": None},
        {"supplier": "Bolt; Sons", "Country": "Vietnam", "local": "x"},
        {"supplier": "Cog", "Country": "Peru", "local": "x"},
    ],
    demand=[
        {"item": "nut", "customer": "Oslo", "quantity": 60},
        {"item": "nut", "customer": "Rome", "quantity": 40},
        {"item": "bolt", "customer": "Oslo", "quantity": 100},
    ],
    items=[{"item": "nut", "category": "small"}, {"item": "bolt", "category": "large"}],
)


@pytest.mark.parametrize(
    ("where", "suppliers"),
    [
        ("country=china|VIETNAM", ("Acme", "Bolt; Sons")),
        ('supplier!="Bolt; Sons"', ("Acme", "Cog")),
        ("local=true", ("Bolt; Sons", "Cog")),
        ("local=no", ("Acme",)),
        ("defects<=0.02", ("Acme",)),
        ("defects>2%; category=small", ("Bolt; Sons",)),
        ("unit_cost<10; to=Oslo", ("Acme", "Bolt; Sons")),
        ("unit_cost<10; to=Rome", ()),
    ],
)
def test_what_a_filter_picks(where, suppliers):
    assert picked_suppliers(TENDER, where) == suppliers


ASIA = "country=China|Vietnam"
COSTS = [
    ([r.Cost(where=ASIA, factor=1.1)], 1870),
    ([r.Cost(where="supplier!=Cog; to=Rome", add=10)], 1900),
    ([r.Exclude(where="local=no")], 1900),
    ([r.Only(where="local=yes; category=small")], 1900),
    ([r.Capacity(where=ASIA, value=50)], 2300),
    ([r.Demand(where="category=small", factor=2)], 2700),
    ([r.SetAttribute(name="risky", supplier="Acme"), r.Exclude(where="risky=yes")], 1900),
    ([r.MinOrder(supplier="Acme", item="nut", quantity=110)], 1800),
    ([r.PriceBreak(supplier="Cog", item="nut", min_quantity=100, value=8)], 1500),
    ([r.RelativePrice(supplier="Cog", other="Acme", factor=0.9)], 1600),
    ([r.EitherOr(suppliers=("Acme", "Bolt; Sons"))], 1900),
    ([r.BothOrNeither(suppliers=("Acme", "Cog"))], 1725),
    ([r.AwardLimit(measure="defects", max=3)], 1800),
    ([r.AwardLimit(measure="defects", max=3), r.RemoveTerm(table="limits")], 1700),
    ([r.Discount(supplier="Acme", threshold=1900, amount=300)], 1600),
    ([r.Discount(supplier="Acme", measure="units", threshold=50, fraction=0.1, applies="excess")], 1650),
    ([r.Discount(supplier="Acme", threshold=t, fraction=f) for t, f in ((500, 0.02), (1000, 0.05))], 1650),
    ([r.Charge(name="scrap", fraction="defects")], 1731),
    ([r.Charge(where="local=no", fraction=0.5, counts="choice")], 1900),
    ([r.OfferCurrency(supplier="Acme", currency="GBP", rate=1.1), r.ExchangeRate(currency="£", value=0.9)], 1600),
    ([r.Event(probability=0.25, field="tariff", value=1, where=ASIA)], 2000),
    ([r.OnHand(item="nut", value=50)], 1200),
    ([r.AddItem(item="bolt", customer="Rome", quantity=10)], 1770),
    ([r.AddSite(site="Riga", like="Rome")], 2100),
    ([r.AwardLimit(measure="units", where="supplier=Cog; item=nut", min=10), r.RemoveItem(item="nut")], 700),
    ([r.RemoveSite(site="Oslo")], 400),
]


@pytest.mark.parametrize(("changes", "cost"), COSTS, ids=[" ".join(c.kind for c in changes) for changes, _ in COSTS])
def test_it_leads_to_this_cost_and_to_tables_that_load(solver, changes, cost):
    problem = TENDER.refine(*changes)
    assert replace(solver, gap=0).solve(problem).criteria["cost"] == pytest.approx(cost)
    assert reloaded(problem) == problem == Problem.from_json(problem.to_json())


def test_what_is_left_short_is_never_saved(solver):
    problem = TENDER.refine(r.Baseline(where="category=small|large", value=10), r.Capacity(where=ASIA, value=50))
    plan = solver.solve(problem.refine(r.Exclude(supplier="Cog"))).as_json()
    assert (plan["baseline"], plan["saving"]) == pytest.approx((1000, 200))
    assert plan["spend"] == pytest.approx({"Acme": 450, "Bolt; Sons": 350})


def test_every_refinement_that_is_about_a_listed_supplier_item_or_site_takes_a_filter():
    naming = (kind for kind in refinement_kinds().values() if {"supplier", "item", "to"} & kind.model_fields.keys())
    assert {kind for kind in naming if "where" not in kind.model_fields} == {r.AddItem, r.AddSite}


def test_a_rule_can_be_removed_by_the_attribute_that_it_is_about():
    ruled = TENDER.refine(r.Exclude(where="defects>0.02"), r.Require(supplier="Cog"))
    assert ruled.refine(r.RemoveTerm(table="limits", measure="defects")).rules == ruled.rules[1:]
    with pytest.raises(RefinementError, match=r"I have: nothing is bought on offers whose defects is above 0\.02; Cog"):
        ruled.refine(r.RemoveTerm(table="limits", measure="defects", supplier="Cog"))


def test_a_baseline_total_is_shared_out_by_the_lowest_quotes(solver):
    problem = problem_from_tables(
        offers=[
            {"supplier": name, "item": item, "unit_cost": price}
            for name, item, price in (("Ash", "tape", 1), ("Elm", "tape", 2), ("Elm", "film", 3))
        ],
        demand=[{"item": item, "customer": "Ely", "quantity": 100} for item in ("tape", "film")],
    ).refine(r.Baseline(value=500, total=True))
    assert [need.baseline_cost for need in problem.demand] == pytest.approx([1.25, 3.75])
    assert solver.solve(problem).saving == pytest.approx(100)
