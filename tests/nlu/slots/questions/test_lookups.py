"""The fields of a question, given its intent, so that no vote of a classifier decides a test."""

import pytest

from dialogs.names import names_of
from nlu.intents.table import INTENTS, family_of
from nlu.slots.clause import Clause, Context
from nlu.text.analysis import analyse
from tests.dialogs.topics.awards.tenders import small_tender

NAMES = names_of(small_tender())


def filled(intent, text, recent=()):
    tokens = analyse(text, NAMES)
    context = Context(NAMES, {}, tokens, recent=recent, read_part=lambda part: [{"kind": "exclude", "said": len(part)}])
    (frame,) = INTENTS[family_of(intent)].fill(Clause(tokens, intent, {}, context))
    return {field: value for field, value in frame.items() if field != "kind"}


@pytest.mark.parametrize(
    ("variant", "text", "fields"),
    [
        ("spend", "top 3 items by spend", {"by": "item", "order": "highest", "top": 3}),
        ("spend", "which plant is the most expensive to supply", {"by": "to", "order": "highest"}),
        ("spend", "how many suppliers does each site have", {"by": "to", "measure": "suppliers"}),
        ("spend", "is anyone above 30%", {"share": True, "comparison": ">", "bound": 0.3}),
        ("spend", "volume by country", {"by": "country", "measure": "units"}),
        ("spend", "what do we spend on wellies", {"unknown": ["wellies"]}),
        ("savings", "are we paying more than in 2024 on anything", {"by": "item", "comparison": "<", "bound": 0}),
        ("bids", "who is second cheapest on lid", {"item": "lid", "place": 2}),
        ("bids", "items with fewer than 3 bids", {"measure": "suppliers", "comparison": "<", "bound": 3}),
        ("bids", "lead times for lid?", {"topic": "terms", "item": "lid", "attribute": "lead_time"}),
        ("terms", "who is fastest", {"attribute": "lead_time", "order": "lowest"}),
        ("terms", "is Ash Polish?", {"supplier": "Ash", "attribute": "country"}),
        ("terms", "which suppliers lack certified status", {"where": "certified!=yes"}),
        ("total", "which item costs the most", {"topic": "spend", "by": "item", "order": "highest"}),
        ("savings", "Anita wants to know what we save at present", {}),
        ("bids", "who has the lowest rate for lid", {"item": "lid"}),
        ("spend", "spend by supplier and site", {"by": "supplier;to"}),
        ("spend", "spend per month in euros", {"unknown": ["month"], "currency": "EUR"}),
        ("bids", "Who is L2 for lid?", {"item": "lid", "place": 2}),
        ("spend", "give me the site-wise breakup", {"by": "to"}),
        ("spend", "which hotel has the largest spend", {"by": "to", "order": "highest"}),
        ("terms", "who's certified?", {"attribute": "certified"}),
        ("bids", "what has only one bid", {"measure": "suppliers", "comparison": "=", "bound": 1}),
        (
            "spend",
            "is anyone over 60% of an item",
            {"share": True, "comparison": ">", "bound": 0.6, "unused": ["of an item"]},
        ),
        ("spend", "where does Ash ship to", {"supplier": "Ash"}),
        ("total", "weighted lead time?", {"attribute": "lead_time"}),
        ("terms", "who gives 45 days or more to pay", {"attribute": "payment_days", "comparison": ">=", "bound": 45}),
        ("no_bids", "who didn't bid on lid", {"topic": "bids", "item": "lid", "lacking": True}),
    ],
)
def test_a_question_becomes_a_measure_a_grouping_a_bound_and_an_order(variant, text, fields):
    assert filled(f"award_look_up__{variant}", text) == {"topic": variant} | fields


def test_a_why_that_names_a_cheaper_rival_is_about_that_rival():
    assert filled("why", "why is lid going to Ash when Birch is cheaper") == {"supplier": "Birch", "item": "lid"}


def test_a_bare_grouping_keeps_the_last_question():
    last = {"kind": "award_look_up", "topic": "savings", "supplier": "Ash"}
    assert filled("award_look_up__spend", "and by site?", [last]) == {"topic": "savings", "supplier": "Ash", "by": "to"}


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("compare 3 suppliers with 5", ["3 suppliers", "5 suppliers"]),
        ("cost against number of suppliers from 2 to 4", ["2 suppliers", "3 suppliers", "4 suppliers"]),
        ("how does cost change with the number of suppliers", ["1 supplier", "2 suppliers", "3 suppliers"]),
        ("the cost from one up to three suppliers", ["1 supplier", "2 suppliers", "3 suppliers"]),
        ("compare a cap of 40, 50 and 60 percent", ["a cap of 40%", "a cap of 50", "a cap of 60 percent"]),
        ("compare max 1 and max 2 vendors", ["at most 1 supplier", "at most 2 suppliers"]),
        ("is it better to drop Ash or Birch?", ["drop Ash", "drop Birch"]),
        ("try a cap from 40% to 60%", [f"a cap of {size}%" for size in range(40, 61, 5)]),
    ],
)
def test_a_range_or_a_choice_is_spelled_out_as_scenarios(text, names):
    assert [each["name"] for each in filled("compare_scenarios", text)["scenarios"]] == names


@pytest.mark.parametrize(
    ("intent", "text", "fields"),
    [
        ("name_plan", "save this as option A", {"name": "option A"}),
        ("name_plan", "call this scenario no Spain", {"name": "no Spain"}),
        ("compare_plans", "is lean cheaper than safe?", {"first": "lean", "second": "safe"}),
        ("compare_plans", "how does this compare with the previous run?", {}),
        ("compare_plans__previous", "what did that do to Ash", {"topic": "changes", "supplier": "Ash"}),
    ],
)
def test_plans_go_by_the_managers_own_words(intent, text, fields):
    assert filled(intent, text) == fields
