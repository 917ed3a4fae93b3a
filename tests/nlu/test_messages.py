import pytest

from nlu.acts import act_from_json
from tests.nlu.brewery import CANS, GLASS, HOPS, MALT, NAMES, act, said

STATEMENTS = {
    "at least two suppliers for malt, and Thornbury must be one": [
        act("limit", criterion="suppliers", item="malt", min=2),
        act("require", supplier=MALT, item="malt"),
    ],
    "Thornbury comes down 5% but a fortnight later": [
        act("cost", supplier=MALT, factor=0.95),
        act("lead_time", supplier=MALT, add=14),
    ],
    "Bristol needs 500 and Utrecht needs 700 pale ales": [
        act("demand", customer="Bristol", item="pale ale", value=500),
        act("demand", customer="Utrecht", item="pale ale", value=700),
    ],
    "Thornbury's fixed cost is a quarter million": [act("fixed_cost", supplier=MALT, value=250_000)],
    "We can offer cans at 0.12 each.\nKind regards,\nSean Murphy\nCanCraft": [
        act("cost", supplier=CANS, item="can", value=0.12)
    ],
    "What is Thornbury's capacity?": [act("award_look_up", topic="terms", supplier=MALT, attribute="capacity")],
    "all suppliers except Thornbury raised prices 3%": [act("cost", where=f"supplier!={MALT}", factor=1.03)],
    "Thornbury is 10% cheaper than Nordic Grain": [
        act("relative_price", supplier=MALT, other="Nordic Grain", factor=0.9)
    ],
    "Both Bristol and Utrecht are raising their orders by 10%": [
        act("demand", customer=customer, factor=1.1) for customer in ("Bristol", "Utrecht")
    ],
    "Bristol will take no fewer than 70 and no more than 95 pale ales": [
        act("demand", customer="Bristol", item="pale ale", low=70, high=95)
    ],
    "Thornbury isn't 90% reliable, it's 98%": [act("reliability", supplier=MALT, probability=0.98)],
    "Dark ale lives and dies by the weather, so allow for demand swings of 30%": [
        act("demand_variation", item="dark ale", fraction=0.3)
    ],
    "orders in Bristol swing by about a fifth": [act("demand_variation", fraction=0.2, customer="Bristol")],
    "Utrecht wants 200 fewer pale ales": [act("demand", add=-200, customer="Utrecht", item="pale ale")],
    "Thornbury's price is up by 12": [act("cost", supplier=MALT, add=12)],
    "Thornbury's price is up to 12": [act("cost", supplier=MALT, value=12)],
    "Thornbury's price went from 10 to 12": [act("cost", supplier=MALT, value=12)],
    "Thornbury's price is up 20% to 12": [act("cost", supplier=MALT, value=12)],
    "hops cost anywhere from 10 to 12": [act("cost", item="hops", low=10, high=12)],
    "CanCraft have waived the setup fee": [act("fixed_cost", supplier=CANS, value=0)],
    "plant2 has lost a quarter of its capacity": [act("capacity", supplier="Plant 2", factor=0.75)],
    "Hopfenhof can't make more than 1.2k": [act("capacity", supplier=HOPS, value=1200)],
    "Verrerie is two weeks slower": [act("lead_time", supplier=GLASS, add=14)],
    "one in five chance that CanCraft goes bust": [act("reliability", supplier=CANS, probability=0.8)],
    "I want to be 97.5% sure": [act("confidence", level=0.975)],
    "Ambergate can do malt at 0,42 € each, up to 30k, 3 weeks lead time": [
        act("add_supplier", supplier="Ambergate", item="malt", unit_cost=0.42, capacity=30000, lead_time=21)
    ],
    "Thornbury can also supply hops at 9": [act("add_supplier", supplier=MALT, item="hops", unit_cost=9)],
    "don't drop Thornbury": [act("require", supplier=MALT)],
    "Thornbury must not ship to Plant 1": [act("exclude", supplier=MALT, to="Plant 1")],
    "only Plant 1 may serve Bristol": [act("only", supplier="Plant 1", to="Bristol")],
    "Plant 1 may serve only Bristol": [act("dedicate", supplier="Plant 1", to="Bristol")],
    "more than two malt suppliers please": [act("limit", criterion="suppliers", min=3, item="malt")],
    "cost matters less than reputation": [act("priority", more="reputation", less="cost")],
    "why Thornbury and not Nordic Grain?": [act("why", supplier=MALT), act("why_not", supplier="Nordic Grain")],
    "swap Thornbury for Nordic Grain": [act("exclude", supplier=MALT), act("require", supplier="Nordic Grain")],
    "Nordic's malt is 5% dearer": [act("cost", supplier="Nordic Grain", item="malt", factor=1.05)],
    "drop Thornbury and CanCraft": [act("exclude", supplier=MALT), act("exclude", supplier=CANS)],
    "raise Thornbury's price by 5% and CanCraft's by 3%": [
        act("cost", supplier=MALT, factor=1.05),
        act("cost", supplier=CANS, factor=1.03),
    ],
    "Plant 1 had a fire. Its capacity is down to 900, then show the risk": [
        act("capacity", supplier="Plant 1", value=900),
        act("show", topic="risk"),
    ],
    "show me the plan and the risks": [act("show", topic="plan"), act("show", topic="risk")],
    "not Thornbury, drop CanCraft": [act("exclude", supplier=CANS)],
    "hops are up 5%, sorry, 8": [act("cost", item="hops", factor=1.08)],
    "Thornbury charges 220, not 205": [act("cost", supplier=MALT, value=220)],
    "it isn't CanCraft that raised prices 6%, it's Verrerie": [act("cost", supplier=GLASS, factor=1.06)],
    "Thornbury raised prices 5% and CanCraft didn't": [act("cost", supplier=MALT, factor=1.05)],
    "FW: Revised terms, CanCraft\n1) Unit price: 2.80\n2) Lead time: 12 days": [
        act("cost", supplier=CANS, value=2.8),
        act("lead_time", supplier=CANS, value=12),
    ],
    "For pale ale going to Bristol, the price from Plant 1 went from 44 to 47": [
        act("cost", supplier="Plant 1", item="pale ale", to="Bristol", value=47)
    ],
    "CanCraft's price is up 2ct": [act("cost", supplier=CANS, add=0.02)],
    "we cannot not have CanCraft in the plan": [act("require", supplier=CANS)],
    "no I don't want CanCraft": [act("exclude", supplier=CANS)],
    "Bristol wants 450 pale ales on top of what they'd ordered": [
        act("demand", customer="Bristol", item="pale ale", add=450)
    ],
    "I need to be 0% sure": [act("confidence", level=0)],
    "confidence 99%... hm, too strict, 94%": [act("confidence", level=0.94)],
    "It's not Plant 1 whose capacity fell to 2,500, it's Plant 2": [act("capacity", supplier="Plant 2", value=2500)],
    "The 100 extra pale ales aren't for Bristol, they're for Utrecht": [
        act("demand", customer="Utrecht", item="pale ale", add=100)
    ],
    "Verrerie is 2 weeks more fast now": [act("lead_time", supplier=GLASS, add=-14)],
    "Thornbury's price is two euros twenty now": [act("cost", supplier=MALT, value=2.2)],
    "the budget is 3.6m and not a cent more": [act("limit", criterion="cost", max=3_600_000)],
    "Steel is up, so cans cost 11% more": [act("cost", item="can", factor=1.11)],
    "shop orders land 14% above or below what they told us": [act("demand_variation", fraction=0.14)],
    "Plant 1 must be the only plant serving Bristol": [act("only", supplier="Plant 1", to="Bristol")],
    "a plan without CanCraft is unacceptable": [act("require", supplier=CANS)],
    "add a new hops supplier called Orbita 9": [act("add_supplier", supplier="Orbita 9", item="hops")],
    "add Ferme des Aulnes as a malt supplier": [act("add_supplier", supplier="Ferme des Aulnes", item="malt")],
    "CanCraft requoted: 3 per unit, 50 day lead time": [
        act("cost", supplier=CANS, value=3),
        act("lead_time", supplier=CANS, value=50),
    ],
    "two malt suppliers minimum, ten suppliers maximum in total": [
        act("limit", criterion="suppliers", min=2, item="malt"),
        act("limit", criterion="suppliers", max=10),
    ],
}
NOT_CHANGES = [
    "Thornbury isn't raising prices by 10%",
    "drop Thornbury... actually never mind",
    "I don't need an export",
    "the Thornbury rep is 20 minutes late for lunch",
    "the 40 extra pale ales for Bristol were a misunderstanding",
]
DOUBTFUL = [
    "steel prices are up 8%",
    "Madrid needs 200 pale ales",
    "Zorvex now charges 4.40",
    "the supplier raised prices by 5%",
    "Thornbury was going to raise prices by 5%",
    "Did Thornbury's price go up 5%?",
    "keep shortages under 2%",
    "one of the malt suppliers has put up the price by 9%",
    "the hague wants 500 more pale ales",
    "CanCraft's lead time is 18 months",
]


@pytest.mark.parametrize("text", STATEMENTS)
def test_reads_a_statement(parser, text):
    reading = parser.read(text, NAMES)
    assert (said(reading), reading.what_if, reading.clarify, reading.notes) == (STATEMENTS[text], False, None, ())


@pytest.mark.parametrize("text", NOT_CHANGES)
def test_leaves_alone_what_asks_for_nothing(parser, text):
    reading = parser.read(text, NAMES)
    assert (reading.acts, reading.clarify) == ((), None)


@pytest.mark.parametrize("text", DOUBTFUL)
def test_asks_instead_of_guessing(parser, text):
    reading = parser.read(text, NAMES)
    assert reading.acts == ()
    assert reading.clarify.question.endswith("?")


@pytest.mark.parametrize(
    "frame",
    [
        "what if {}",
        "suppose {}",
        "how would cost change if {}?",
        "is it possible that {}?",
        "if {}, can we cope?",
        "in the hypothesis that {}, what do we do?",
        "Assume for a second that {}. How bad is it?",
    ],
)
def test_a_supposition_is_a_what_if(parser, frame):
    reading = parser.read(frame.format("demand in Bristol doubles"), NAMES)
    assert (said(reading), reading.what_if) == ([act("demand", customer="Bristol", factor=2)], True)


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("drop them", act("exclude", supplier=MALT)),
        ("their lead time is 3 weeks", act("lead_time", supplier=MALT, value=21)),
        ("what if it goes up 20% instead", act("cost", supplier=MALT, factor=1.2)),
        ("same for CanCraft", act("cost", supplier=CANS, factor=1.1)),
    ],
)
def test_refers_to_what_was_just_discussed(parser, text, meant):
    recent = [act_from_json(act("cost", supplier=MALT, factor=1.1))]
    assert said(parser.read(text, NAMES, recent=recent)) == [meant]


def test_a_count_of_other_things_is_no_rival(parser):
    reading = parser.read("Two pubs have closed, so Bristol wants 10 fewer pale ales", NAMES)
    assert said(reading) == [act("demand", customer="Bristol", item="pale ale", add=-10)]


@pytest.mark.parametrize(
    ("text", "asked", "meant"),
    [
        ("we used 85 last year and it bit us, so 93", "confidence", act("confidence", level=0.93)),
        ("B has its charms, but A is the one I could defend", "prefer", act("prefer", choice="A")),
    ],
)
def test_an_answer_is_what_follows_its_concession(parser, text, asked, meant):
    assert said(parser.read(text, NAMES, {"kind": asked})) == [meant]


def test_a_price_in_a_foreign_currency_is_not_taken_as_it_stands(parser):
    reading = parser.read("after 3 rounds Thornbury's price is $57", NAMES)
    assert reading.acts == ()
    assert "“$57” is in USD, and I have no rate for that" in reading.clarify.question
