"""A reading that waits for a yes changes nothing until it gets one, and a question never changes the plan."""

import pytest

from nlu.acts import act_from_json
from nlu.reading import Clarification, Reading
from optimizer.refinements import Demand
from tests.chatting import Chat
from tests.dialogs.topics.thread.test_undoing import NUTS, cost


class Canned:
    """Reads three messages in a fixed way, so that the dialogue is tested apart from the parser."""

    def read(self, text, names, asked=None, recent=()):
        if text == "what if we undo":
            return Reading(acts=(act_from_json({"kind": "undo"}),), what_if=True)
        doubt = Clarification("I left out “in May”. Go ahead?", {"kind": "yes"}, waiting=(Demand(value=500),))
        return Reading(clarify=doubt, what_if=text == "supposed")


@pytest.fixture
def talk(store, solver):
    talk = Chat("test", store, solver, Canned(), NUTS)
    talk.act("demand", value=200)
    return talk


def standing(talk):
    return cost(talk.act("show", topic="plan"))


@pytest.mark.parametrize(("answer", "left"), [("yes", 1000), ("no", 400), ("undo", 400)])
def test_only_a_yes_applies_the_reading(talk, answer, left):
    waiting = talk.say("stated")
    assert (waiting.understood, waiting.question.asked) == ((), {"kind": "yes"})
    assert [choice.label for choice in waiting.question.choices] == ["Yes", "No"]
    talk.act(answer)
    assert standing(talk) == left


def test_a_confirmed_what_if_is_still_a_what_if(talk):
    talk.say("supposed")
    supposed = talk.act("yes")
    assert supposed.what_if and cost(supposed) == 1000
    assert standing(talk) == 400


def test_a_yes_after_a_change_of_subject_applies_nothing(talk):
    talk.say("stated")
    talk.act("exclude", supplier="Bolt Co")
    talk.act("yes")
    assert standing(talk) == 400


def test_signing_off_is_no_yes_to_a_reading(talk):
    talk.say("stated")
    closed = talk.act("accept")
    assert cost(closed) == 400 and "as you had not confirmed it" in closed.as_text()


def test_a_yes_that_says_the_change_again_makes_it_once(talk):
    talk.say("stated")
    reply = talk.say("yes, 500", acts=({"kind": "yes"}, {"kind": "demand", "value": 500}))
    assert reply.as_text().count("Demand") == 1


def test_a_side_question_is_answered_and_the_reading_is_put_again(talk):
    waiting = talk.say("stated")
    aside = talk.act("show", topic="cost")
    assert (cost(aside), aside.question) == (400, waiting.question)
    assert cost(talk.act("yes")) == 1000


def test_a_reading_can_be_tried_as_a_what_if(talk):
    talk.say("stated")
    supposed = talk.act("as_what_if")
    assert supposed.what_if and cost(supposed) == 1000
    assert standing(talk) == 400


def test_a_change_just_made_can_be_turned_into_a_what_if(talk):
    assert cost(talk.act("as_what_if")) == 400
    assert cost(talk.act("no")) == 200


def test_a_supposed_undo_changes_nothing(talk):
    assert cost(talk.say("what if we undo")) == 200
    assert standing(talk) == 400


def test_a_waiting_change_is_put_with_its_names_and_present_figures(chat):
    talk = chat()
    waiting = talk.say("VoltCell's battery price is 19")
    assert waiting.understood == ()
    assert "VoltCell's price for battery goes from €" in waiting.question.text
    assert waiting.question.text.endswith("to €19.” That figure looks unusual. Is it right?")
    assert talk.say("yes").plan.criteria["cost"] < talk.opening.plan.criteria["cost"]
