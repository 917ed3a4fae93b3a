import pytest

from nlu.acts import act_from_json
from tests.nlu.brewery import CANS, MALT, NAMES, act, said

RISE = act("cost", supplier=MALT, factor=1.1)


def after(parser, text, *recent, asked=None):
    return parser.read(text, NAMES, asked, [act_from_json(one) for one in recent])


@pytest.mark.parametrize("text", ["no, 12%", "sorry, I meant 12%"])
def test_a_correction_replaces_the_only_change(parser, text):
    assert said(after(parser, text, RISE)) == [act("undo"), RISE | {"factor": 1.12}]


def test_a_corrected_name_moves_the_change(parser):
    assert said(after(parser, "sorry, I meant CanCraft", RISE)) == [act("undo"), RISE | {"supplier": CANS}]


def test_a_correction_after_several_changes_is_asked_about(parser):
    reading = after(parser, "no, 12%", act("exclude", supplier=CANS), RISE)
    assert reading.acts == ()
    answer = after(parser, reading.clarify.choices[0], asked=reading.clarify.asked)
    assert said(answer) == [act("undo"), RISE | {"factor": 1.12}]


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
        "the capacities of Plant 1 and Plant 2 are 500 and 700, respectively",
    ],
)
def test_a_doubtful_change_becomes_a_question(parser, text):
    reading = after(parser, text)
    assert reading.acts == ()
    assert reading.clarify


def test_an_unusual_figure_can_be_confirmed(parser):
    asked = after(parser, "CanCraft's capacity is 0.9").clarify.asked
    assert said(after(parser, "yes", asked=asked)) == [act("capacity", supplier=CANS, value=0.9)]
