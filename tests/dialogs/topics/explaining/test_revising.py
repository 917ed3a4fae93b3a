import pytest

from optimizer import problem_from_tables

NUTS = {
    "offers": [{"supplier": name, "item": "nut", "unit_cost": price} for name, price in (("Acme", 10), ("Bolton", 12))],
    "suppliers": [{"supplier": name, "capacity": 80} for name in ("Acme", "Bolton")],
    "demand": [{"item": "nut", "quantity": 100, "shortage_cost": 50}],
}


@pytest.fixture
def talk(chat):
    return chat(problem_from_tables(**NUTS))


def cost(reply):
    return round(reply.plan.criteria["cost"])


def test_a_change_in_the_middle_goes_and_undo_puts_it_back(talk):
    talk.act("cost", supplier="Acme", add=1)
    talk.act("cost", supplier="Acme", factor=0.5)
    assert cost(talk.act("take_back", number=1)) == 80 * 5 + 20 * 12
    assert "from $10 to $5" in talk.act("show", topic="history").as_text()
    assert cost(talk.say("undo")) == 80 * 5.5 + 20 * 12


def test_only_the_named_part_of_a_message_is_taken_back(talk):
    talk.say("both", acts=tuple({"kind": "cost", "supplier": name, "add": 1} for name in ("Acme", "Bolton")))
    assert cost(talk.act("take_back", supplier="Bolton")) == 80 * 11 + 20 * 12


def test_an_unclear_request_is_asked_about(talk):
    talk.act("cost", supplier="Acme", add=1)
    talk.act("capacity", supplier="Acme", value=50)
    assert "only 2 changes" in talk.act("take_back", number=7).as_text()
    assert len(talk.act("take_back", supplier="Acme").question.choices) == 2
    assert cost(talk.say("2")) == 80 * 11 + 20 * 12


def test_what_was_said_of_a_removed_supplier_goes_with_it(talk):
    talk.act("add_supplier", supplier="Cog", item="nut", unit_cost=1, capacity=10, fixed_cost=0)
    talk.act("capacity", supplier="Cog", value=100)
    reply = talk.act("take_back", about="add_supplier")
    assert "This goes with it: Cog's capacity" in reply.as_text()
    assert (cost(reply), reply.can_undo) == (1040, False)


def test_a_change_that_the_rest_depend_on_stays(talk):
    talk.act("capacity", supplier="Acme", value=100)
    talk.act("limit", criterion="unmet", max=0)
    talk.act("exclude", supplier="Bolton")
    reply = talk.act("take_back", number=1)
    assert "so it stays" in reply.as_text()
    assert cost(talk.act("show", topic="plan")) == 1000


def test_a_clash_names_the_harmful_figure_but_not_the_helpful_or_idle_ones(talk):
    talk.act("capacity", supplier="Acme", value=100)
    talk.act("cost", supplier="Bolton", add=1)
    talk.act("demand", value=130)
    talk.act("limit", criterion="unmet", max=0)
    reply = talk.act("exclude", supplier="Bolton")
    assert [line for line in reply.as_text().splitlines() if line.startswith("•")] == [
        "• Demand goes from 100 to 130 units.",
        "• Unmet demand must be at most 0 units.",
        "• Bolton is ruled out.",
    ]
    assert "Bolton" in reply.plan.selected
    assert "at most 30 units" in reply.question.choices[0].label
    settled = talk.say("2")
    assert (settled.plan.selected, cost(settled)) == (("Acme",), 1000)
    assert cost(talk.say("undo")) == 100 * 10 + 30 * 13


def test_tables_that_allow_no_plan_are_told_how_to_mend(chat):
    demand = [NUTS["demand"][0] | {"min_suppliers": 3}]
    text = chat(problem_from_tables(**NUTS | {"demand": demand})).opening.as_text()
    assert "at least 3 suppliers for nut. (from your tables)" in text
    assert "at least 2 suppliers for nut." in text


def test_a_named_plan_outlives_the_changes_that_made_it(talk):
    talk.act("exclude", supplier="Acme")
    talk.act("name_plan", name="Solo")
    talk.say("undo")
    reply = talk.act("compare_plans", first="now", second="the solo plan")
    assert reply.plan.selected == ("Bolton",)
    assert "Only in “Solo”:\n• Acme is ruled out." in reply.as_text()
    assert "no plan called “Sollo”" in talk.act("compare_plans", first="Sollo").as_text()
    assert cost(talk.say("Solo")) == 1040
