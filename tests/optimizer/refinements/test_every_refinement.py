"""What all refinements promise, and the errors that they give."""

from dataclasses import fields

import pytest
from pydantic import ValidationError

from optimizer import Problem, RefinementError
from optimizer import refinements as r
from optimizer.tables import Need, Offer
from tests.optimizer.oracle.cases import problem_of, reloaded
from tests.optimizer.refinements.shop import SHOP

# Each with the tables that it may change.
EXAMPLES = [
    (r.AddSupplier(supplier="Kestrel", item="battery", unit_cost=90, capacity=50), {"offers", "suppliers"}),
    (r.Adopt(suppliers=("Works", "Amp")), {"rules"}),
    (r.Budget(value=5000), {"settings"}),
    (r.Capacity(supplier="Volt", add=-100), {"suppliers"}),
    (r.Capacity(supplier="Works", factor=0.5), {"resources"}),
    (r.Cost(item="battery", low=90, high=150), {"offers"}),
    (r.Cost(item="bike", to="Oslo", add=5), {"offers"}),
    (r.Dedicate(supplier="Works", to="Oslo"), {"rules"}),
    (r.Demand(item="cart", customer="Oslo", value=5), {"demand"}),
    (r.DemandVariation(fraction=0.15), {"demand"}),
    (r.Exclude(supplier="Volt"), {"rules"}),
    (r.FixedCost(supplier="Amp", value=10), {"suppliers"}),
    (r.LeadTime(supplier="Volt", add=7), {"offers"}),
    (r.Limit(criterion="suppliers", min=2, item="battery"), {"rules"}),
    (r.Only(supplier="Amp", item="battery"), {"rules"}),
    (r.Reliability(supplier="Volt", probability=0.9), {"suppliers"}),
    (r.Require(supplier="Amp"), {"rules"}),
]


@pytest.mark.parametrize(("refinement", "tables"), EXAMPLES)
def test_it_gives_a_new_sound_problem_and_leaves_the_old_one(refinement, tables):
    before = SHOP.to_json()
    refined = SHOP.refine(refinement)
    assert SHOP.to_json() == before
    assert {f.name for f in fields(Problem) if getattr(refined, f.name) != getattr(SHOP, f.name)} == tables
    assert refined.fingerprint != SHOP.fingerprint
    assert reloaded(refined) == refined == Problem.from_json(refined.to_json())


@pytest.mark.parametrize("refinement", [refinement for refinement, _ in EXAMPLES])
def test_it_is_a_frozen_value_that_survives_json(refinement):
    stated = refinement.as_json()
    assert None not in stated.values()
    assert {type(refinement)(**stated)} == {refinement}
    with pytest.raises(ValidationError, match="frozen"):
        refinement.kind = "other"
    with pytest.raises(ValidationError, match="colour"):
        type(refinement)(**stated, colour="red")


def test_refinements_apply_in_order():
    double, more = r.FixedCost(supplier="Volt", factor=2), r.FixedCost(supplier="Volt", add=10)
    assert SHOP.refine(double, more).supplier["Volt"].fixed_cost == 410
    assert SHOP.refine(more, double).supplier["Volt"].fixed_cost == 420


@pytest.mark.parametrize(
    ("kind", "values", "complaint"),
    [
        (r.Demand, {}, "exactly one way"),
        (r.Demand, {"value": 1, "factor": 2}, "exactly one way"),
        (r.Demand, {"value": 1, "low": 1, "high": 2}, "exactly one way"),
        (r.Demand, {"low": 1}, "both low and high"),
        (r.Demand, {"value": 1, "high": 2}, "both low and high"),
        (r.Demand, {"value": -1}, "value"),
        (r.Demand, {"value": 1e13}, "value"),
        (r.Cost, {"low": 3, "high": 2}, "above high"),
        (r.Cost, {"factor": -0.5}, "factor"),
        (r.Cost, {"add": float("nan")}, "add"),
        (r.Capacity, {"supplier": "Volt", "value": float("inf")}, "value"),
        (r.FixedCost, {"value": 1}, "supplier"),
        (r.DemandVariation, {"fraction": 1.5}, "fraction"),
        (r.Reliability, {"supplier": "Volt", "probability": 1.1}, "probability"),
        (r.Exclude, {"supplier": "  "}, "supplier"),
        (r.Dedicate, {"supplier": "Works"}, "to"),
        (r.Limit, {"criterion": "cost"}, "a min or a max"),
        (r.Limit, {"criterion": "suppliers", "min": 3, "max": 2}, "above max"),
        (r.Limit, {"criterion": "colour", "max": 2}, "criterion"),
        (r.AddSupplier, {"unit_cost": -1}, "unit_cost"),
        (r.Budget, {"value": -1}, "value"),
    ],
)
def test_an_impossible_value_fails_on_construction(kind, values, complaint):
    with pytest.raises(ValidationError) as caught:
        kind(**values)
    assert any(complaint in error["msg"] or complaint in error["loc"] for error in caught.value.errors())


@pytest.mark.parametrize(
    ("refinement", "complaint"),
    [
        (r.Exclude(supplier="Voltt"), "supplier called “Voltt”.*Volt"),
        (r.Adopt(suppliers=("Works", "Nobody")), "supplier called “Nobody”"),
        (r.Capacity(supplier="Nobody", value=1), "supplier called “Nobody”"),
        (r.FixedCost(supplier="Nobody", value=1), "supplier called “Nobody”"),
        (r.Reliability(supplier="Nobody", probability=1), "supplier called “Nobody”"),
        (r.Cost(item="bell", value=1), "item called “bell”"),
        (r.Limit(criterion="cost", max=1, item="bell"), "item called “bell”"),
        (r.AddSupplier(supplier="Kestrel", item="bell", unit_cost=1), "item called “bell”"),
        (r.DemandVariation(fraction=0.1, customer="Rome"), "customer called “Rome”"),
        (r.Dedicate(supplier="Works", to="Rome"), "site called “Rome”"),
        (r.LeadTime(supplier="Volt", item="bike", value=1), "Volt doesn't offer bike"),
        (r.Only(supplier="Amp", to="Paris"), "Amp doesn't deliver anything to Paris"),
        (r.Cost(item="cart", to="Oslo", value=1), "Nobody delivers cart to Oslo"),
        (r.Demand(item="cart", customer="Oslo", factor=2), "Oslo has no demand for cart"),
        (r.Demand(item="bike", add=-401), "from 400 to -1, which is below zero"),
        (r.Demand(factor=1e12), "beyond what I can work with"),
        (r.Cost(item="battery", add=-120), "Volt's price for battery from 100 to -20"),
        (r.LeadTime(supplier="Works", add=-6), "below zero"),
        (r.Capacity(supplier="Volt", add=-601), "below zero"),
        (r.Limit(criterion="cost", min=5), "not a floor"),
        (r.Limit(criterion="reputation", max=5), "not a highest"),
        (r.Limit(criterion="suppliers", min=1.5), "whole number"),
        (r.Limit(criterion="lateness", max=1, item="bike"), "not for one item"),
        (r.Limit(criterion="unmet", max=1, item="battery"), "No customer orders battery"),
        (r.AddSupplier(supplier="Paris", item="cart", unit_cost=1), "one of your customers"),
        (r.AddSupplier(supplier="New", item="cart", unit_cost=1, capacity=5, min_quantity=6), "more than it can ship"),
        (r.AddSupplier(supplier="Volt", item="battery", min_quantity=500), "above one of Volt's price breaks"),
    ],
)
def test_a_misfit_names_its_cause(refinement, complaint):
    with pytest.raises(RefinementError, match=complaint):
        SHOP.refine(refinement)


@pytest.mark.parametrize(
    ("refinement", "missing", "choices"),
    [
        (r.Cost(supplier="Works", value=1), "item", {"bike", "cart"}),
        (r.Demand(item="battery", value=1), "item", {"bike", "cart"}),
        (r.Capacity(supplier="Amp", factor=0.5), "value", set()),
        (r.AddSupplier(item="cart", unit_cost=1), "supplier", set()),
        (r.AddSupplier(supplier="Kestrel"), "item", {"bike", "cart", "battery"}),
        (r.AddSupplier(supplier="Kestrel", item="cart"), "unit_cost", set()),
    ],
)
def test_an_incomplete_one_says_what_is_missing(refinement, missing, choices):
    with pytest.raises(RefinementError) as caught:
        SHOP.refine(refinement)
    assert (caught.value.missing, set(caught.value.choices)) == (missing, choices)


def test_a_limit_on_reputation_needs_scores():
    with pytest.raises(RefinementError, match="no reputation scores"):
        problem_of(Offer("A", "bike", 1), Need("bike", 1)).refine(r.Limit(criterion="reputation", min=5))
