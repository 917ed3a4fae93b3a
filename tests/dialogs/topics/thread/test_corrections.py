"""An answer may carry more, and a correction takes the place of what it corrects."""

import pytest

from dialogs.names import names_of
from dialogs.topics.thread.misheard import EXAMPLES
from optimizer import problem_from_tables

TENDER = problem_from_tables(
    offers=[
        {"supplier": supplier, "item": item, "unit_cost": price}
        for supplier, price in (("Acme", 2), ("Birch", 3), ("Cedar", 4))
        for item in ("nut", "washer")
    ],
    demand=[{"item": item, "quantity": 100} for item in ("nut", "washer")],
)
CAP = {"kind": "award_limit", "measure": "units", "each": "supplier", "share": True, "max": 0.6}
RISE = {"kind": "cost", "supplier": "Acme", "factor": 1.1}
BAN = {"kind": "exclude", "supplier": "Birch"}


@pytest.fixture
def steps(store):
    return lambda: [step.refinement.as_json() for step in store.state("test")[1].steps]


@pytest.mark.parametrize(
    ("made", "said", "left"),
    [
        ([BAN, RISE], "no, 12%", [BAN, RISE | {"factor": 1.12}]),
        ([CAP, RISE], "No leave it. Actually make that cap 70% rather than 60", [CAP, RISE, CAP | {"max": 0.7}]),
        ([RISE, BAN], "I never said rule out Birch! Put them back", [RISE]),
        ([BAN, RISE], "I never said rule out Birch", [RISE]),
        ([CAP], "per item I mean", [CAP | {"each": "supplier;item"}]),
        ([BAN, CAP], "Forget that. Acme's prices are up 10%", [BAN, RISE]),
        (
            [{"kind": "award_limit", "measure": "suppliers", "each": "item", "max": 1}],
            "No, I mean the same supplier for all two of those.",
            [{"kind": "award_limit", "measure": "suppliers", "max": 1}],
        ),
        ([RISE], "sorry, 12", [RISE | {"factor": 1.12}]),
        ([RISE], "no wait, they are going down not up", [RISE | {"factor": 0.9}]),
        ([CAP], "make it 70 and drop Birch", [CAP, CAP | {"max": 0.7}, BAN]),
        ([BAN], "keep Cedar", [BAN, {"kind": "require", "supplier": "Cedar"}]),
        ([RISE], "nothing wrong with that. Drop Birch", [RISE, BAN]),
        ([CAP], "not on washers", [CAP | {"where": "item!=washer"}]),
        (
            [{"kind": "exclude", "where": "unit_cost>3.5"}],
            "make it 2.5",
            [{"kind": "exclude", "where": "unit_cost>2.5"}],
        ),
        ([RISE], "Birch can't do washers", [RISE, BAN | {"item": "washer"}]),
        ([RISE], "I made a mistake before, drop Birch", [RISE, BAN]),
        ([RISE, BAN], "No, drop Cedar", [RISE, BAN | {"supplier": "Cedar"}]),
        ([RISE, BAN], "No, drop Cedar too", [RISE, BAN, BAN | {"supplier": "Cedar"}]),
        (
            [{"kind": "limit", "criterion": "suppliers", "max": 2}],
            "That's wrong, I said at LEAST two, and per item. Scrap that",
            [{"kind": "award_limit", "measure": "suppliers", "each": "item", "min": 2}],
        ),
    ],
)
def test_a_correction_does_all_that_it_says(chat, steps, made, said, left):
    talk = chat(TENDER)
    for act in made:
        talk.act(**act)
    talk.say(said)
    assert steps() == left


def test_undoing_a_correction_brings_back_what_it_replaced(chat, steps):
    talk = chat(TENDER)
    talk.act(**BAN)
    talk.act(**RISE)
    talk.say("no, 12%")
    assert "This holds again" in talk.say("undo").as_text()
    assert steps() == [BAN, RISE]


def test_the_history_marks_a_rule_that_was_replaced(chat):
    talk = chat(TENDER)
    talk.act(**CAP)
    talk.say("make it 80%")
    assert "60% of the units. (Replaced since.)\n2." in talk.act("show", topic="history").as_text()


def test_one_answer_serves_every_part_that_needs_the_same_choice(chat, steps):
    talk = chat(TENDER)
    talk.say("Acme and Birch prices 10%")
    assert talk.say("1").question.asked == {"kind": "complaint"}
    assert [step["supplier"] for step in steps()] == ["Acme", "Birch"]


def test_redo_brings_back_what_was_undone(chat, steps):
    talk = chat(TENDER)
    talk.act(**BAN)
    talk.act(**RISE)
    for text in ("undo", "redo"):
        talk.say(text)
    assert steps() == [BAN, RISE]


def test_owning_up_to_a_slip_takes_nothing_back(chat, steps):
    talk = chat(TENDER)
    talk.act(**BAN)
    talk.act(**RISE)
    talk.say("Sorry, I misread the Birch quote, it is $3.10 not $3")
    assert steps()[:2] == [BAN, RISE] and all(step["supplier"] == "Birch" for step in steps()[2:])


def test_undo_after_a_new_figure_brings_back_the_old_one(chat):
    talk = chat(TENDER)
    capped = talk.act(**CAP).plan
    assert talk.say("make it 80%").plan.criteria["cost"] == pytest.approx(440)
    assert talk.say("undo").plan == capped


@pytest.mark.parametrize(
    ("answer", "left", "is_supposed"),
    [
        ("no. Drop Birch", [BAN], False),
        ("Yes, and drop Birch", [RISE, BAN], False),
        ("yes, and what if we drop Birch?", [RISE], True),
        ("OK, what if we drop Birch?", [], True),
        ("hm. and 20?", [], True),
        ("Should I keep it?", [], False),
        ("Interesting. What if it was 8%?", [], True),
        ("no, 20%", [], True),
        ("yes but only 5%", [RISE | {"factor": 1.05}], False),
        ("They agreed. Keep it.", [RISE], False),
        ("Yes, provided Birch cuts its price by 5%", [], False),
        ("No, just curious. Drop Birch", [BAN], False),
        ("No, too expensive", [], False),
    ],
)
def test_no_part_of_an_answer_to_a_what_if_is_lost(chat, steps, answer, left, is_supposed):
    talk = chat(TENDER)
    talk.say("what if Acme's prices go up 10%?")
    assert (talk.say(answer).what_if, steps()) == (is_supposed, left)


def test_a_question_that_points_at_the_what_if_is_answered_for_it(chat, steps):
    talk = chat(TENDER)
    talk.say("what if we drop Acme?")
    reply = talk.say("who gets what then?", acts=({"kind": "show", "topic": "plan"},))
    assert (reply.plan.selected, reply.question.text, steps()) == (("Birch",), "Keep this change?", [])


def test_a_figure_that_was_asked_for_may_come_with_another(chat, steps):
    talk = chat(TENDER)
    talk.say("Acme's price for nut has changed")
    talk.say("$2.20, and Birch is $2.10")
    assert [(step["supplier"], step["item"], step["value"]) for step in steps()] == [
        ("Acme", "nut", 2.2),
        ("Birch", "nut", 2.1),
    ]


def test_each_part_that_needs_a_question_gets_one(chat, steps):
    talk = chat(TENDER)
    talk.say("Acme's price for nut has changed. Birch's capacity has changed")
    assert "Birch" in talk.say("2.20").question.text
    talk.say("50")
    assert [(step["kind"], step["value"]) for step in steps()] == [("cost", 2.2), ("capacity", 50)]


def test_one_suppliers_prices_go_back_and_no_others(chat):
    talk = chat(TENDER)
    talk.act("cost", factor=2)
    assert talk.act("take_back", about="cost", supplier="Birch").plan.spend == pytest.approx({"Birch": 600})


def test_a_change_is_found_by_the_words_that_it_was_made_in(chat, steps):
    talk = chat(TENDER)
    talk.say("spread the risk", acts=(CAP,))
    talk.act(**RISE)
    talk.say("forget spreading the risk", acts=({"kind": "take_back"},))
    assert steps() == [RISE]


def test_what_is_not_understood_gets_sentences_in_its_own_names_and_no_menu(chat):
    reply = chat(TENDER).say("my niece adores Birch")
    assert reply.outcome == "not_understood" and reply.question.menu == ""
    assert "I recognised “Birch”" in reply.as_text() and "“what does Birch get?”" in reply.as_text()


@pytest.mark.parametrize("example", [text for text, _ in EXAMPLES])
def test_every_sentence_that_is_suggested_then_is_understood(reader, example):
    fillers = {"supplier": "Acme", "anyone": "Acme", "item": "nut", "customer": "own site"}
    reading = reader.read(example.format(**fillers, percent="40%", money="$3", number="80"), names_of(TENDER))
    assert reading.acts and not reading.clarify


@pytest.mark.parametrize(
    ("supplier", "spend"), [("Cedar", {"Birch": 300, "Cedar": 400}), ("Acme", {"Birch": 300, "Acme": 200})]
)
def test_giving_one_item_away_leaves_an_earlier_rule_on_the_others(chat, supplier, spend):
    talk = chat(TENDER)
    talk.act("only", where="supplier=Birch|Cedar")
    assert talk.act("only", supplier=supplier, item="nut").plan.spend == pytest.approx(spend)


def test_a_question_about_a_request_closes_with_its_answer(chat):
    talk = chat(TENDER)
    assert talk.say("why not Zorvex?").question.asked["kind"] == "why_not"
    assert talk.say("Cedar").question.asked == {"kind": "complaint"}


def test_a_sign_off_comes_with_its_papers_once(chat):
    talk = chat(TENDER)
    assert [file.name for file in talk.say("done").attachments] == ["plan.xlsx", "report.html"]
    both = talk.say("sign off and export", acts=({"kind": "accept"}, {"kind": "export"}))
    assert (len(both.attachments), both.question) == (3, None)


def test_going_back_to_a_plan_that_was_kept(chat, steps):
    talk = chat(TENDER)
    talk.act(**CAP)
    talk.act("name_plan", name="before board")
    talk.act(**BAN)
    talk.say('Go back to "before board"', acts=({"kind": "take_back", "onwards": True},))
    assert steps() == [CAP]
    talk.say("undo")
    assert steps() == [CAP, BAN]
