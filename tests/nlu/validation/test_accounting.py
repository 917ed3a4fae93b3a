from dataclasses import replace

import pytest

from nlu.reading import Figure
from nlu.slots.clause import Context
from nlu.text.analysis import analyse
from nlu.text.corpus import examples
from nlu.validation.accounting import Omission, find_omissions
from nlu.validation.unsupported import refusal
from tests.nlu.brewery import CANS, MALT, NAMES, act, said


@pytest.mark.parametrize(
    ("text", "quoted", "waiting"),
    [
        (
            "Plant 1's capacity is halved during October",
            "during October",
            act("capacity", supplier="Plant 1", factor=0.5),
        ),
        ("drop Thornbury if they miss one more delivery", "if they miss", act("exclude", supplier=MALT)),
        ("if their quality slips again, drop CanCraft", "quality slips", act("exclude", supplier=CANS)),
        ("CanCraft can make 900 per week", "per week", act("capacity", supplier=CANS, value=900)),
        ("Thornbury's price rises 2% every quarter", "every quarter", act("cost", supplier=MALT, factor=1.02)),
    ],
)
def test_a_change_with_a_qualifier_waits_for_a_yes(either_parser, text, quoted, waiting):
    reading = either_parser.read(text, NAMES)
    assert (reading.acts, reading.clarify.asked) == ((), {"kind": "yes"})
    assert [one.as_json() for one in reading.clarify.waiting] == [waiting]
    assert quoted in reading.clarify.question


@pytest.mark.parametrize(
    "text",
    [
        "Thornbury is up 4%, effective 1 June",
        "ref 88120: Thornbury is up 4%",
        "Thornbury is up 4% because of the poor harvest",
    ],
)
def test_dates_references_and_reasons_are_idle(either_parser, text):
    assert said(either_parser.read(text, NAMES)) == [act("cost", supplier=MALT, factor=1.04)]


@pytest.mark.parametrize(
    ("text", "quoted"),
    [
        ("Thornbury is up 4% on sorghum", "“sorghum”"),
        ("drop Plant 1 for the porters", "“porters”"),
        ("Thornbury's price is 14 lovibond", "lovibond"),
    ],
)
def test_a_word_that_the_problem_lacks_does_not_widen_a_change(either_parser, text, quoted):
    reading = either_parser.read(text, NAMES)
    assert reading.acts == ()
    assert quoted in reading.clarify.question


def test_a_bulk_unit_is_not_taken_for_the_problem_s_own(parser):
    names = replace(NAMES, figures={"demand": [Figure(90_000, "Bristol", "pale ale")]})
    reading = parser.read("Bristol needs 30 more pallets of pale ale", names)
    assert reading.acts == ()
    assert "pallets" in reading.clarify.question


def omissions(text, frame, taken=(), **tagged):
    tokens = analyse(text, NAMES)
    tags = {token.start: tag for tag, said in tagged.items() for token in tokens if token.text in said.split()}
    used = {token.start for token in tokens if token.text in taken}
    return find_omissions([frame], used, Context(NAMES, {}, tokens, tags=tags))


def test_a_kind_that_nothing_here_knows_is_accounted_for():
    text, frame = "audit Thornbury 3 times except at Bristol", act("audit", supplier=MALT)
    assert omissions(text, frame) == [Omission("3 times", "figure"), Omission("Bristol", "name")]
    assert omissions(text, frame, ["3 times"], aside="Bristol") == []
    assert omissions(text, frame, ["3 times"], exception="except at Bristol") == [
        Omission("except at Bristol", "exception")
    ]
    assert omissions(text, frame, ["3 times", "except"], exception="except at Bristol") == []
    assert omissions(text, frame | {"where": "to!=Bristol"}, ["3 times"], exception="except at Bristol") == []


def test_an_item_narrows_nothing_if_the_supplier_sells_no_other():
    assert omissions("CanCraft has 900 cans", act("capacity", supplier=CANS), ["900"]) == []
    assert omissions("Plant 1 has 900 dark ales", act("capacity", supplier="Plant 1"), ["900"]) == [
        Omission("dark ales", "name")
    ]


@pytest.mark.parametrize(
    ("text", "cannot"),
    [
        ("could you break the plan down month by month?", "period"),
        ("should we sign a three-year contract with Thornbury?", "contract"),
        ("write an email to CanCraft asking for a lower price", "message"),
        ("alert me when hops get cheaper", "trigger"),
    ],
)
def test_it_says_what_it_cannot_do(either_parser, text, cannot):
    reading = either_parser.read(text, NAMES)
    assert (reading.acts, reading.cannot, reading.clarify.question) == ((), cannot, refusal(cannot))


def test_every_class_that_it_cannot_do_has_its_reply():
    classes = {one.intent.removeprefix("cannot__") for one in examples() if one.intent.startswith("cannot__")}
    assert len(classes) > 10
    assert all(refusal(name).startswith("I can't") for name in classes)


def test_a_change_beside_what_it_cannot_do_waits(either_parser):
    reading = either_parser.read("drop CanCraft and send them an email about it", NAMES)
    assert (reading.acts, reading.cannot) == ((), "message")
    assert [one.as_json() for one in reading.clarify.waiting] == [act("exclude", supplier=CANS)]


def test_a_yes_with_a_string_attached_is_no_yes(either_parser):
    assert either_parser.read("yes, but only for Bristol", NAMES, act("yes")).acts == ()


def test_a_typed_quote_does_not_swallow_the_change_after_it(either_parser):
    reading = either_parser.read("Bring in Ruedas Ebro for cans at 1.90, then drop CanCraft", NAMES)
    assert [one["kind"] for one in said(reading)] == ["add_supplier", "exclude"]


def test_a_count_of_other_things_is_no_price(either_parser):
    assert either_parser.read("Thornbury dropped off two dozen donuts, break room", NAMES).acts == ()
