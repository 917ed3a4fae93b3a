import pytest

from tests.dialogs.topics.awards.tenders import small_tender


@pytest.fixture
def talk(chat):
    return chat(small_tender())


def test_a_why_not_names_each_rule_that_would_have_to_go(talk):
    talk.act("award_limit", measure="units", where="supplier=Ash", max=900)
    talk.act("award_limit", measure="spend", where="supplier=Ash", max=950)
    talk.act("award_limit", measure="suppliers", each="item", max=1)
    said = talk.act("why_not", supplier="Ash", item="cap").as_text()
    assert "It bid $1, against $1.30 from Birch." in said
    assert "A rule keeps it out: Use at most 1 supplier for each item." in said


def test_rules_that_only_together_keep_a_supplier_out_are_all_named(talk):
    talk.act("cost", supplier="Birch", item="cap", value=2)
    talk.act("limit", criterion="suppliers", max=1)
    talk.act("award_limit", measure="suppliers", each="to", max=1)
    said = talk.act("why_not", supplier="Birch").as_text()
    assert "Together, these rules keep it out: Use at most 1 supplier. Use at most 1 supplier at each site." in said, (
        said
    )


def test_a_why_not_of_a_winner_is_about_what_it_lost(talk):
    assert (
        "Ash is not used for lid. It bid $2.60, against $2 from Birch." in talk.act("why_not", supplier="Ash").as_text()
    )


def test_the_manager_gets_the_exact_price_to_win_and_no_sheet(talk):
    reply = talk.act("bidder_feedback", supplier="Cedar", item="lid", exact=True)
    assert "For Cedar to win lid, its price (now $2.23) has to come down to just under $2." in reply.as_text()
    assert all(part.part != "attachment" for part in reply.parts)


def test_the_rule_that_was_asked_about_is_priced_first(talk):
    talk.act("exclude", supplier="Birch")
    talk.act("award_limit", measure="units", where="supplier=Ash", max=900)
    assert talk.act("price_rules", about=["Ash"]).parts[0].text.endswith("costs $47.")


def test_a_name_alone_asks_the_last_question_again(talk):
    talk.act("award_look_up", topic="bids", item="cap", place=2)
    assert "Cedar is second lowest for lid" in talk.say("and the lid?").as_text()


def test_the_plan_and_a_refusal_are_explained(talk):
    assert "Everything goes to its lowest bid." in talk.act("explain").as_text()
    assert "Nothing clashes" in talk.act("explain", conflict=True).as_text()
    talk.act("limit", criterion="suppliers", min=5)
    assert "Nothing clashes" not in talk.act("explain", conflict=True).as_text()


def test_a_ranking_and_a_they_lean_on_the_last_answer(talk):
    talk.act("look_up", item="lid")
    assert "Cedar is second lowest for lid" in talk.say("and the runner-up?").as_text()
    assert "Cedar is ruled out" in talk.say("drop them").as_text()


def test_what_changed_looks_back_over_an_undo(talk):
    talk.act("exclude", supplier="Birch")
    talk.act("undo")
    assert "You took back: Birch is ruled out. That costs $115 less" in talk.act("compare_plans").as_text()


def test_a_scenario_on_show_can_be_asked_about(talk):
    talk.act(
        "compare_scenarios", scenarios=[{"name": "no Birch", "changes": [{"kind": "exclude", "supplier": "Birch"}]}]
    )
    assert "Cedar supplies 500 × lid" in talk.act("award_look_up", topic="spend", item="lid", plan="A").as_text()


def test_a_supplier_at_its_own_limit_is_said_to_be(talk):
    talk.act("capacity", supplier="Birch", value=300)
    assert "Birch can ship at most 300 units." in talk.act("why_not", supplier="Birch", item="lid").as_text()
