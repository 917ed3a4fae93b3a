"""No rule is hidden: it is named on loading, among the assumptions, in why-not, and when it leaves demand short."""

import pytest

from optimizer import problem_from_tables

PRICES = {"Acme": (10, 9), "Bolton": (12, 7), "Cog": (15, 14)}
TABLES = {
    "offers": [
        {"supplier": name, "item": item, "unit_cost": price, "co2": 20 - price}
        for name, prices in PRICES.items()
        for item, price in zip(("nut", "bolt"), prices, strict=True)
    ],
    "demand": [{"item": "nut", "quantity": 100}, {"item": "bolt", "quantity": 200}],
}
GROUP = "At most one of Acme and Bolton is chosen, since they share the group Holdings."


@pytest.fixture
def talk(chat):
    return chat(problem_from_tables(**TABLES))


def test_a_group_is_named_wherever_it_matters(chat):
    suppliers = [{"supplier": name, "group": "Holdings"} for name in ("Acme", "Bolton")]
    problem = problem_from_tables(**TABLES, suppliers=suppliers)
    assert any("at most one supplier from each group (Holdings: Acme" in note for note in problem.notes)
    talk = chat(problem)
    assert f"This rule holds the plan back: {GROUP}" in talk.opening.as_text()
    assert f"{GROUP} It holds the plan back." in talk.act("show", topic="assumptions").as_text()
    answer = talk.act("why_not", supplier="Acme").as_text()
    assert f"A rule keeps it out: {GROUP} With that rule lifted it is in, and the plan costs $200 less" in answer


def test_assumptions_give_every_term(talk):
    talk.act("offer_currency", supplier="Cog", currency="GBP", rate=1.25)
    talk.act("charge", name="duty", where="supplier=Acme", fraction=0.05)
    talk.act("discount", supplier="Bolton", threshold=1000, fraction=0.02)
    talk.act("event", probability=0.3, field="tariff", value=0.25, where="supplier=Acme")
    talk.act("on_hand", item="nut", value=10)
    talk.act("award_limit", measure="spend", where="supplier=Cog", max=500)
    text = talk.act("show", topic="assumptions").as_text()
    for said in (
        "One GBP is $1.25",
        "Duty: 5%",
        "takes 2% off",
        "30% chance",
        "Stock on hand",
        "at most $500 of business.\n",
    ):
        assert said in text


def test_why_not_gives_a_foreign_price_in_the_problems_money(talk):
    talk.act("offer_currency", supplier="Cog", currency="GBP", rate=2)
    assert (
        "its price (now $30) has to come down to just under $10"
        in talk.act("why_not", supplier="Cog", item="nut").as_text()
    )


def test_a_limit_that_leaves_demand_short_comes_with_the_tightest_that_would_not(talk):
    text = talk.act("award_limit", measure="co2", max=1000).as_text()
    assert "This rule holds the plan back: The total co2 must be at most 1,000." in text
    assert "no more short than before: The total co2 must be at most 1,700." in text


def test_a_floor_out_of_reach_can_be_loosened_by_a_button(talk):
    reply = talk.act("award_limit", measure="units", where="supplier=Cog", min=500)
    assert reply.question.choices[0].label == "Loosen to: Cog must get at least 300 units."
    assert talk.say("1").plan.selected == ("Cog",)


def test_after_a_bad_limit_the_last_plan_stands(talk):
    reply = talk.act("award_limit", measure="spend", each="supplier", max=0.2, share=True)
    assert "Allow at least 33.34%. Nothing has changed." in reply.as_text()
    assert (reply.plan, reply.can_undo) == (talk.opening.plan, False)


def test_a_ban_that_leaves_too_few_for_the_shares_is_refused(talk):
    capped = talk.act("award_limit", measure="units", each="supplier", max=0.4, share=True)
    reply = talk.act("exclude", supplier="Cog")
    assert "the shares can't add up, so the last plan stands" in reply.as_text()
    assert reply.plan == capped.plan
    assert reply.question.choices[0].label == "Loosen to: No supplier may get more than 50% of the units."
    assert talk.say("1").plan.criteria["cost"] == pytest.approx(100 * 10 + 50 * 9 + 150 * 7)


def test_a_cap_is_named_though_whole_orders_stop_short_of_it(talk):
    talk.act("award_limit", measure="suppliers", each="item", max=1)
    talk.act("cost", supplier="Bolton", item="nut", value=8)
    talk.act("award_limit", measure="spend", where="supplier=Bolton", max=2000)
    cap = "Bolton may get at most $2,000 of business."
    assert f"A rule keeps it out: {cap}" in talk.act("why_not", supplier="Bolton", item="nut").as_text()
    assert f"{cap} It holds the plan back." in talk.act("show", topic="assumptions").as_text()
