"""A program that was written against a released manual keeps working."""

import inspect
import re
from pathlib import Path

import pytest

import optimizer
from optimizer import refinements

ROOT = Path(__file__).parents[2]
EXAMPLES = {
    f"{page.stem} {title}": code
    for page in Path(__file__).parent.glob("*-examples.md")
    for title, code in re.findall(r"## (\S+)\n\n```python\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)
}
# What each example left behind when it was released.
RESULTS = {
    "awards": lambda names: max(names["plan"].spend.values()) < 0.31 * sum(names["plan"].spend.values()),
    "library": lambda names: "Kestrel" in names["plan"].selected,
    "methods/explaining": lambda names: names["found"].effect.money > 0 and 0 < names["found"].price.inside < 1,
    "methods/goals": lambda names: set(names["methods"].pay_off()) == {"mean", "spread", "downside"},
    "methods/preferences": lambda names: names["learned"].plan.status != "infeasible",
    "methods/resilience": lambda names: names["frontier"].safest.loss < names["frontier"].cheapest.loss,
    "methods/shortlist": lambda names: names["entry"].risk.mean > 1.85e6,
}
SIGNATURES = {
    "FrontierTerms": "measure in_money failures meet_demand lane_limits capacities supplier_counts fixed_costs "
    "spare_lane_limits spare_capacity emergency_units emergency_share emergency_price backup",
    "Hints": "decimal dates encoding grid column kind sheet go_by mismatch rate count need supplier same "
    "missing layout",
    "Problem": "offers demand suppliers bom resources scenarios orders rules settings notes catalogue limits discounts "
    "rates charges events",
    "check_on_fresh_draws": "problem plan",
    "enough_scenarios": "problem error confidence",
    "explain_supplier": "problem supplier item to",
    "learn_preferences": "problem choose said rule tolerance time_limit",
    "load_problem": "path hints",
    "problem_from_tables": "tables",
    "resilience_frontier": "problem terms tolerance time_limit",
    "risk_shortlist": "problem budget",
    "solve": "problem gap time_limit",
    "trade_offs": "problem budget levelling",
}
FIELDS = {
    "AddItem": "item quantity customer baseline_cost",
    "AddSite": "site like item quantity",
    "AddSupplier": "where supplier item unit_cost capacity fixed_cost lead_time min_quantity",
    "Adopt": "suppliers",
    "AwardLimit": "where measure each min max share penalty",
    "Baseline": "where value factor add item customer",
    "BothOrNeither": "where suppliers item to",
    "Budget": "value",
    "Capacity": "where supplier value factor add",
    "Charge": "where name fraction per_unit counts times",
    "Confidence": "level",
    "Cost": "where value factor add low high supplier item to",
    "Dedicate": "where supplier to",
    "Demand": "where value factor add low high item customer",
    "DemandVariation": "where fraction item customer",
    "Discount": "where supplier name measure threshold fraction amount applies",
    "EitherOr": "where suppliers item to",
    "Event": "where probability field value name",
    "ExchangeRate": "value factor add low high currency",
    "Exclude": "where supplier item to",
    "FixedCost": "where supplier value factor add",
    "LeadTime": "where supplier value factor add item to",
    "Learned": "a b choice rates",
    "Limit": "where criterion min max item",
    "MinOrder": "where supplier item quantity",
    "NewProblem": "needs quotes currency",
    "OfferCurrency": "where supplier currency rate item",
    "OnHand": "where value factor add item customer",
    "Only": "where supplier item to",
    "PriceBreak": "where supplier item value factor add min_quantity",
    "Priority": "more less",
    "Quoted": "supplier unit_cost item min_quantity max_quantity lead_time fixed_cost",
    "Rates": "rates",
    "RelativePrice": "where supplier item other factor add to",
    "Reliability": "where supplier probability",
    "RemoveItem": "where item",
    "RemoveSite": "site",
    "RemoveTerm": "where table name supplier measure",
    "Require": "where supplier item to",
    "SampleSize": "count",
    "SetAttribute": "where name value supplier item customer",
    "Wanted": "item quantity customer baseline_cost",
}


@pytest.mark.parametrize("title", EXAMPLES)
def test_a_released_example_runs(title, monkeypatch):
    monkeypatch.chdir(ROOT)
    names = {}
    exec(EXAMPLES[title], names)
    assert RESULTS[title.split()[1]](names)


@pytest.mark.parametrize("name", SIGNATURES)
def test_released_arguments_keep_their_names_and_places(name):
    released, now = SIGNATURES[name].split(), inspect.signature(getattr(optimizer, name)).parameters
    assert list(now)[: len(released)] == released
    assert all(added.default is not added.empty for added in list(now.values())[len(released) :])


@pytest.mark.parametrize("name", FIELDS)
def test_released_refinements_keep_their_fields(name):
    released, now = set(FIELDS[name].split()), getattr(refinements, name).model_fields
    assert released <= now.keys()
    assert not any(now[added].is_required() for added in now.keys() - released)
