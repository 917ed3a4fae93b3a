"""Nothing changes on a question, on hearsay or on unclear words, and an undo does all that it says."""

from dataclasses import replace

import pytest

from nlu.acts import act_from_json
from nlu.reading import Figure
from tests.nlu.brewery import CANS, MALT, NAMES, act, said

UNDO, RISE = act("undo"), act("cost", supplier=MALT, factor=1.1)


@pytest.mark.parametrize(
    "text",
    [
        "how does a 10% rise at Thornbury affect the plan",
        "preview only: Thornbury up 10%",
        "Thornbury up 10%, what would that cost us?",
    ],
)
def test_a_question_is_a_what_if(either_parser, text):
    reading = either_parser.read(text, NAMES)
    assert (said(reading), reading.what_if) == ([RISE], True)


def test_a_polite_request_is_no_what_if(either_parser):
    reading = either_parser.read("could you take CanCraft out, please?", NAMES)
    assert (said(reading), reading.what_if) == ([act("exclude", supplier=CANS)], False)


@pytest.mark.parametrize("text", ["That isn't correct", "that is quite untrue", "definitely not right"])
def test_a_denial_is_a_no(either_parser, text):
    assert said(either_parser.read(text, NAMES, act("yes"))) == [act("no")]


@pytest.mark.parametrize(
    "text", ["does the garage accept cheques", "reverse the airline charge please", "my rent is up 10%"]
)
def test_everyday_requests_change_nothing(either_parser, text):
    assert either_parser.read(text, NAMES).acts == ()


@pytest.mark.parametrize(
    "text", ["it's in the file, the LY Price column is what we paid", "score it 70% price, 30% warranty"]
)
def test_a_message_is_not_forced_into_the_nearest_act(either_parser, text):
    reading = either_parser.read(text, NAMES)
    assert {one["kind"] for one in said(reading)} <= {"read_as"}
    assert not (reading.clarify and reading.clarify.choices)


def test_a_no_casts_no_doubt_on_the_change_after_it(either_parser):
    assert said(either_parser.read("No. Thornbury is up 10%", NAMES, act("yes"))) == [act("no"), RISE]


@pytest.mark.parametrize(
    ("text", "asked", "meant"), [("For 1600 yes, keep it", act("yes"), "yes"), ("Not 3 euros. Undo that", None, "undo")]
)
def test_a_figure_before_clear_words_is_a_remark(parser, text, asked, meant):
    assert said(parser.read(text, NAMES, asked)) == [act(meant)]


def test_a_figure_for_every_site_is_no_total(parser):
    names = replace(NAMES, figures={"demand": [Figure(400, site, "pale ale") for site in NAMES.customers]})
    assert said(parser.read("set demand to 500 at every site", names)) == [
        act("demand", customer=site, value=500) for site in NAMES.customers
    ]


def test_final_offers_accept_nothing(parser):
    assert act("accept") not in said(parser.read("Best and final offers are in", NAMES))


@pytest.mark.parametrize("verb", ["requoted", "rebid", "resubmitted", "relaunched"])
def test_a_strange_verb_rules_nobody_out(either_parser, verb):
    assert either_parser.read(f"Thornbury {verb}", NAMES).acts == ()


def test_approve_is_no_group_of_suppliers(parser):
    assert said(parser.read("approved, thanks", NAMES)) == [act("accept")]


def test_force_majeure_rules_a_supplier_out(either_parser):
    assert said(either_parser.read("Thornbury have declared force majeure", NAMES)) == [act("exclude", supplier=MALT)]


@pytest.mark.parametrize("text", ["demand 20%", "Bristol demand 12%"])
def test_a_change_with_no_direction_is_asked_about(either_parser, text):
    reading = either_parser.read(text, NAMES)
    assert reading.acts == ()
    assert [choice.split()[0] for choice in reading.clarify.choices[:2]] == ["Up", "Down"]


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("undo both", [UNDO] * 2),
        ("undo the last three", [UNDO] * 3),
        ("no, scrap that last change", [UNDO]),
        ("I never said that, I meant 12%", [UNDO, RISE | {"factor": 1.12}]),
        ("I never said that, I meant CanCraft is up 10%", [UNDO, RISE | {"supplier": CANS}]),
        ("go back to before the Thornbury change", [act("take_back", supplier=MALT, onwards=True)]),
        ("go back to before the file", [act("take_back", about="file", onwards=True)]),
        ("undo everything", [act("take_back", number=1, onwards=True)]),
    ],
)
def test_taking_back(either_parser, text, meant):
    assert said(either_parser.read(text, NAMES, recent=[act_from_json(RISE)])) == meant


@pytest.mark.parametrize(
    ("text", "request_", "what_if"),
    [
        ("what if Thornbury goes up 10%? export that", act("export"), True),
        ("Thornbury is up 10%, and who supplies the hops?", act("look_up", topic="flows", item="hops"), False),
    ],
)
def test_one_message_holds_a_change_and_a_request(either_parser, text, request_, what_if):
    reading = either_parser.read(text, NAMES)
    assert (said(reading), reading.what_if) == ([RISE, request_], what_if)


ODD = replace(NAMES, suppliers=("7", "3M", "Nordic Grain"), sells={})


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("drop 7", act("exclude", supplier="7")),
        ("7 is up 7%", act("cost", supplier="7", factor=1.07)),
        ("3M's price is now 7", act("cost", supplier="3M", value=7)),
        ("keep the cost under 3M", act("limit", criterion="cost", max=3e6)),
        ("at most 7 suppliers", act("limit", criterion="suppliers", max=7)),
        ("NG is up 3%", act("cost", supplier="Nordic Grain", factor=1.03)),
        (
            "2K Maltings can supply malt at 4 each",
            act("add_supplier", supplier="2K Maltings", item="malt", unit_cost=4),
        ),
    ],
)
def test_names_come_before_numbers(parser, text, meant):
    assert said(parser.read(text, ODD)) == [meant]


@pytest.mark.parametrize(
    "text", ["CanCraft was 12% cheaper last year", "CanCraft was 12% cheaper last year, drop Thornbury"]
)
def test_a_price_of_the_past_is_not_applied(either_parser, text):
    assert "cost" not in [one.kind for one in either_parser.read(text, NAMES).acts]
