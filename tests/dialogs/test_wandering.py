"""A manager who changes the subject, answers out of turn and reads on a phone."""

import pytest

from dialogs.asking import questions
from dialogs.narrow import PHONE_WIDTH
from dialogs.reply import Table
from dialogs.wording.assumptions import for_chat
from nlu.reading import Clarification, Reading
from optimizer import load_problem
from tests.chatting import Chat, example

MENU = {"kind": "complaint"}


@pytest.fixture
def mills(tmp_path):
    tables = {
        "suppliers": "supplier,fixed_cost,capacity\nNorth,500,900\nSouth,200,600\nDepot,300,\n",
        "offers": "supplier,item,unit_cost,to\nNorth,flour,2,Depot\nSouth,flour,2.4,Depot\nDepot,flour,0.1,\n",
        "demand": "item,quantity\nflour,1000\n",
    }
    (tmp_path / "mills").mkdir()
    for name, rows in tables.items():
        (tmp_path / "mills" / f"{name}.csv").write_text(rows)
    return load_problem(tmp_path / "mills")


class Reads:
    def __init__(self, reading):
        self._reading = reading

    def read(self, *_):
        return self._reading


@pytest.fixture
def misread(store, solver, mills):
    """A conversation in which every typed message is read in one way."""
    return lambda **reading: Chat("test", store, solver, Reads(Reading(**reading)), mills)


GUESS = Clarification("Do you mean “Show the cost”?", {"kind": "show", "meanings": {}}, ("Show the cost",))


def test_a_guess_is_dropped_once_the_manager_moves_on(misread):
    talk = misread(clarify=GUESS)
    assert talk.say("eh").question.text == GUESS.question
    assert talk.act("show", topic="assumptions").question.asked == MENU


def test_a_guess_can_be_turned_down(misread):
    talk = misread(clarify=GUESS)
    talk.say("eh")
    reply = talk.say("2")
    assert "misread" in reply.as_text() and reply.question.asked == MENU


def test_a_question_is_not_put_again_without_a_reason(misread):
    talk = misread(clarify=GUESS)
    assert ["couldn't use that" in talk.say("eh").as_text() for _ in range(2)] == [False, True]


def test_a_vague_message_leaves_the_menu_working(misread):
    talk = misread(clarify=Clarification("What should change?"))
    assert "What should change?" in talk.say("about 15%").as_text()
    assert talk.say("1").question == questions.VARIATION


def test_a_number_that_is_not_on_the_menu_is_named(chat, mills):
    assert "no choice 7" in chat(mills).say("7").as_text()


def test_a_question_is_put_again_once_and_then_dropped(chat, mills):
    talk = chat(mills)
    talk.say("1")
    asked = [talk.act("show", topic="assumptions").question.asked for _ in range(3)]
    assert asked == [questions.VARIATION.asked, MENU, MENU]


def test_a_what_if_outlasts_any_number_of_looks_at_the_plan(chat, mills):
    talk = chat(mills)
    talk.say("what if demand rose 20%?")
    for topic in ("risk", "assumptions", "assumptions"):
        reply = talk.act("show", topic=topic)
        assert "without the what-if" in reply.as_text() and reply.question == questions.KEEP
    assert "I left the what-if out" in talk.act("complaint", about="unrealistic").as_text()


def test_going_back_from_a_frontier_closes_its_menu(chat, mills):
    talk = chat(mills)
    assert "Back to the plan" in talk.act("frontier_rules").question.menu
    assert talk.say("Back to the plan").question.asked == MENU


def test_the_same_advice_is_not_given_twice_running(chat):
    talk = chat()
    assert "Most useful to know next" in talk.opening.question.text
    assert "Most useful" not in talk.act("show", topic="assumptions").question.text


def test_a_change_says_what_it_leaves_short_and_one_that_moves_nothing_has_no_table(chat, mills):
    talk = chat(mills)
    idle = talk.act("capacity", supplier="South", value=700)
    assert (
        "Nothing moves" in idle.as_text()
        and not idle.charts
        and not any(isinstance(part, Table) for part in idle.parts)
    )
    assert "can ship 1,600 of the 2,000 needed" in talk.act("demand", value=2000).as_text()
    assert "Nothing is bought at all" in talk.act("exclude", supplier="Depot").as_text()


def test_a_limit_says_which_one_it_replaces(chat, mills):
    talk = chat(mills)
    talk.act("limit", criterion="suppliers", max=2)
    assert "That replaces: Use at most 2 suppliers." in (talk.act("limit", criterion="suppliers", min=3).as_text())
    assert "replaces" not in talk.act("limit", criterion="suppliers", max=5).as_text()


def test_tables_and_sketches_fit_a_phone(chat):
    talk = chat(example("wine"))
    replies = [talk.opening, talk.act("confidence", level=0.9), talk.act("cost", factor=1000, item="bulk wine")]
    for reply in [*replies, talk.act("show", topic="plan"), talk.act("show", topic="cost")]:
        widths = [len(line) for part in reply.parts if isinstance(part, Table) for line in part.as_text().splitlines()]
        widths += [len(line) for chart in reply.charts for line in chart.sketch.splitlines()]
        assert 0 < max(widths) <= PHONE_WIDTH, reply.as_text()


def test_the_chat_offers_words_in_place_of_a_command_line_option():
    note = for_chat("To use “List” as the price instead: --column price=List.")
    assert note == "To use “List” as the price instead, say “a column was misread”."
