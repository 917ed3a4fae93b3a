from dataclasses import replace

import pytest

from nlu.acts import act_from_json
from nlu.reading import Figure
from tests.nlu.brewery import CANS, MALT, NAMES, act, said

RISE = act("cost", supplier=MALT, factor=1.1)


def after(parser, text, *recent, asked=None):
    return parser.read(text, NAMES, asked, [act_from_json(one) for one in recent])


@pytest.mark.parametrize("text", ["no, 12%", "sorry, I meant 12%"])
def test_a_correction_replaces_the_only_change(parser, text):
    assert said(after(parser, text, RISE)) == [act("undo"), RISE | {"factor": 1.12}]


def test_a_corrected_name_moves_the_change(parser):
    assert said(after(parser, "sorry, I meant CanCraft", RISE)) == [act("undo"), RISE | {"supplier": CANS}]


def test_a_correction_after_several_changes_replaces_just_the_one_that_it_fits(parser):
    reading = after(parser, "no, 12%", act("exclude", supplier=CANS), RISE)
    assert said(reading) == [act("undo"), RISE | {"factor": 1.12}]
    assert [old.as_json() for old in reading.revises] == [RISE]


def test_a_corrected_value_needs_no_undo(parser):
    last = act("capacity", supplier=CANS, value=900)
    assert said(after(parser, "no, 950", RISE, last)) == [last | {"value": 950}]


@pytest.mark.parametrize(("verb", "factor"), [("raised", 1.1), ("lowered", 0.9)])
def test_the_question_carries_the_direction(parser, verb, factor):
    asked = after(parser, f"Thornbury have {verb} their prices").clarify.asked
    for answer in ("by 10%", "10%"):
        assert said(after(parser, answer, asked=asked)) == [RISE | {"factor": factor}]


def test_a_name_and_a_price_answer_for_a_new_supplier(parser):
    asked = act("add_supplier", item="malt")
    assert said(after(parser, "Kestrel, 210 each", asked=asked)) == [asked | {"supplier": "Kestrel", "unit_cost": 210}]


def test_a_new_supplier_is_a_name_for_the_rest_of_its_message(parser):
    reading = after(parser, "Ambergate can supply malt at 4 each. Ambergate can't deliver to Plant 1.")
    assert said(reading) == [
        act("add_supplier", supplier="Ambergate", item="malt", unit_cost=4),
        act("exclude", supplier="Ambergate", to="Plant 1"),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "CanCraft's capacity is 0.9",
        "set confidence to 5%",
        "Thornbury's price is up 5%. Thornbury's price is up 8%.",
    ],
)
def test_a_doubtful_change_becomes_a_question(parser, text):
    reading = after(parser, text)
    assert reading.acts == ()
    assert reading.clarify


def test_an_unusual_figure_can_be_confirmed(parser):
    clarify = after(parser, "CanCraft's capacity is 0.9").clarify
    assert clarify.asked == {"kind": "yes"}
    assert [one.as_json() for one in clarify.waiting] == [act("capacity", supplier=CANS, value=0.9)]


PRICED = replace(
    NAMES,
    figures={"cost": [Figure(45, MALT, "malt")], "capacity": [Figure(4000, MALT)], "fixed_cost": [Figure(60000, MALT)]},
)


@pytest.mark.parametrize("price", [4500, 0.45])
def test_a_price_far_from_the_present_one_waits_for_a_yes(parser, price):
    reading = parser.read(f"Thornbury's unit price is now {price}", PRICED)
    assert reading.acts == ()
    assert [one.as_json() for one in reading.clarify.waiting] == [act("cost", supplier=MALT, value=price)]


def test_a_price_near_the_present_one_is_taken(parser):
    assert said(parser.read("Thornbury's unit price is now 52", PRICED)) == [act("cost", supplier=MALT, value=52)]


def test_a_figure_in_an_aside_gets_a_note(parser):
    reading = after(parser, "After two calls, Thornbury's price is now 148")
    assert (said(reading), reading.clarify) == ([act("cost", supplier=MALT, value=148)], None)
    assert reading.notes == ("I did not use “two”.",)


@pytest.mark.parametrize("text", ["back", "go back", "never mind"])
@pytest.mark.parametrize("kind", ["frontier_rules", "demand_variation"])
def test_leaving_a_question_undoes_nothing(parser, text, kind):
    assert said(after(parser, text, RISE, asked={"kind": kind})) == [act("no")]


@pytest.mark.parametrize(("text", "field", "name"), [("they do hops", "item", "hops"), ("Zed", "supplier", "Zed")])
def test_an_offer_keeps_whichever_name_is_given(parser, text, field, name):
    asked = act("add_supplier", missing="item")
    assert said(after(parser, text, asked=asked)) == [act("add_supplier", **{field: name})]
