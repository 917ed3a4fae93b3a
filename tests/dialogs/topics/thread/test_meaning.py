"""A reply is about the plan that was meant, and says what it could not use."""

import pytest

from dialogs.store import Message
from tests.dialogs.topics.awards.tenders import small_tender

COST = {"kind": "complaint", "about": "cost"}


@pytest.fixture
def talk(chat):
    return chat(small_tender())


def heard_as(talk, text, act):
    """The reading is given, so that no test hangs on the classifier's vote."""
    return talk.conversation.say(Message(text=text, acts=(act,))).as_text()


def test_the_example_is_not_the_plan_before_a_problem_of_ones_own(chat):
    talk = chat()
    talk.say("Item,Supplier,Price,Quantity,Last winter price\ncap,Ash,1,100,1.5\ncap,Birch,2,100,1.5\nlid,Ash,2,50,3")
    said = talk.act("compare_plans").as_text()
    assert "this is the first plan" in said
    assert said.count("(33.3%) on the baseline") == 1


@pytest.mark.parametrize("text", ["Litres, not euros.", "You have the Birch prices the wrong way round."])
def test_a_correction_is_no_complaint_about_cost(talk, text):
    talk.act("exclude", supplier="Cedar")
    said = heard_as(talk, text, COST)
    assert "I didn't understand that, so nothing has changed." in said
    assert "“undo”" in said
    assert "matters most" not in said


def test_a_complaint_about_cost_may_follow_a_change(talk):
    talk.act("exclude", supplier="Cedar")
    assert "matters most" in heard_as(talk, "That is not cheap enough.", COST)


@pytest.mark.parametrize(
    ("earlier", "text", "supplier"),
    [
        ("", "Too dear. Who gets the lids?", "Birch"),
        ("", "Who gets the lids then, as we stand?", "Birch"),
        ("That is too expensive", "Who gets the lids?", "Birch"),
        ("", "Is that too dear? Who gets the lids?", "Cedar"),
    ],
)
def test_a_look_up_leaves_out_a_what_if_that_was_turned_down(talk, earlier, text, supplier):
    talk.say("what if we drop Birch?")
    if earlier:
        heard_as(talk, earlier, COST)
    assert f"{supplier} supplies 500 × lid" in heard_as(
        talk, text, {"kind": "look_up", "topic": "flows", "item": "lid"}
    )


@pytest.mark.parametrize(
    ("kind", "fields"), [("due_date", {"days": 42}), ("limit", {"criterion": "lead_time", "max": 42})]
)
def test_a_rule_about_time_says_when_there_are_no_lead_times(talk, kind, fields):
    said = talk.act(kind, **fields).as_text()
    assert "I have no lead times" in said
    assert "meets that already" not in said
    talk.act("undo")
    assert "to 14 days" in talk.say("Ash has a lead time of 14 days").as_text()
    assert "I have no lead times" not in talk.act(kind, **fields).as_text()
