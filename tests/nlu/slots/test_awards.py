"""Award rules on a tender other than the example, whose columns are spelled in a buyer's own way."""

from dataclasses import replace
from functools import partial

import pytest

from dialogs.names import amount_planned, names_of
from optimizer import problem_from_tables, solve
from tests.nlu.brewery import act, said
from tests.nlu.clinics import HARTWELL, share, tender, winners


@pytest.fixture(scope="module")
def names():
    return names_of(tender())


READINGS = {
    "Kangli's price for masks should be 2 times lower": [act("cost", supplier="Kangli", item="masks", factor=0.5)],
    "no more than 2 suppliers per item and at least 25% each": [
        winners(each="item", max=2),
        share("units", each="supplier;item", min=0.25),
    ],
    "All our prices will increase by 6%. Kind regards, Kangli": [act("cost", supplier="Kangli", factor=1.06)],
    "gauze needs at least two suppliers, with neither having over 60%": [
        act("limit", criterion="suppliers", item="gauze", min=2),
        share("units", where="item=gauze", each="supplier", max=0.6),
    ],
    "Please exclude Kangli, legal has not cleared them": [act("exclude", supplier="Kangli")],
    "exclude the Chinese suppliers and anyone with a defect rate over 3%": [
        act("exclude", where="Country=China"),
        act("exclude", where="defect_rate>0.03"),
    ],
    "Kangli's price for masks is $55 per hundred": [act("cost", supplier="Kangli", item="masks", value=0.55)],
    "Kangli's tooling fee is $8,000 for the masks": [
        act("charge", name="tooling", where="supplier=Kangli; item=masks", once=8000)
    ],
    "Kangli can only supply 60% of our volume": [share("units", where="supplier=Kangli", max=0.6)],
    "last year we paid $900,000 for the PPE": [act("baseline", where="Category=PPE", value=900000, total=True)],
    "at least half of the gauze has to come from a US vendor": [
        act("award_limit", measure="units", share=True, where="Country=USA; item=gauze", min=0.5)
    ],
    "Kangli may only supply gauze": [act("exclude", supplier="Kangli", where="item!=gauze")],
    "UK suppliers only for the gauze": [act("only", where="Country=UK", item="gauze")],
    "Anita wants us to cap Kangli at 30%": [share(where="supplier=Kangli", max=0.3)],
    "gauze and bandages should go to one supplier": [winners(where="item=gauze|bandages", max=1)],
    "Ruiyi's gauze price: 1 to 499 units $0.70, 500 to 999 units $0.66, 1,000 and up $0.60": [
        act("cost", supplier="Ruiyi", item="gauze", value=0.7),
        act("price_break", supplier="Ruiyi", item="gauze", value=0.66, min_quantity=500),
        act("price_break", supplier="Ruiyi", item="gauze", value=0.6, min_quantity=1000),
    ],
    "Ruiyi's price for gauze is $0.80 for the first 3,000 and $0.60 after that": [
        act("cost", supplier="Ruiyi", item="gauze", value=0.8),
        act(
            "discount",
            supplier="Ruiyi",
            where="item=gauze",
            measure="units",
            threshold=3000,
            fraction=0.25,
            applies="excess",
        ),
    ],
    "Everyone but Kangli has agreed to 2% off": [act("cost", where="supplier!=Kangli", factor=0.98)],
    "Kangli waived their $2,000 onboarding fee": [act("fixed_cost", supplier="Kangli", value=0)],
    "Kangli's gauze is now 0.55 but max 50,000 units": [
        act("cost", supplier="Kangli", item="gauze", value=0.55),
        act("award_limit", measure="units", where="supplier=Kangli; item=gauze", max=50000),
    ],
    "Kangli's capacity is 30,000 hours": [act("capacity", supplier="Kangli", value=30000)],
    "add 4 cents a unit freight for anything Kangli ships to Ely": [
        act("charge", name="freight", where="supplier=Kangli; to=Ely", per_unit=0.04)
    ],
    "Ruiyi gives 4% off only the part above 300k": [
        act("discount", supplier="Ruiyi", threshold=300000, fraction=0.04, applies="excess")
    ],
    "Ruiyi gives 3% off if they win at least 3 items": [
        act("discount", supplier="Ruiyi", measure="items", threshold=3, fraction=0.03)
    ],
    "Ruiyi will only take the whole gauze volume or nothing": [
        share("units", where="supplier=Ruiyi; item=gauze", each="supplier", min=1)
    ],
    "the second source should get at least 25%": [share("units", each="supplier;item", min=0.25, max=0.75)],
    "dual source the gauze, the second source should get at least 25%": [
        act("limit", criterion="suppliers", item="gauze", min=2),
        share("units", where="item=gauze", each="supplier;item", min=0.25),
    ],
    "at least two agencies for every role at each hospital, 70/30": [
        share("units", each="supplier;item;to", min=0.3, max=0.7),
        winners(each="item;to", min=2),
    ],
    "Cap any one supplier at 60%": [share(each="supplier", max=0.6)],
    "cap Kangli and Ruiyi at 15% each": [share(where="supplier=Kangli|Ruiyi", each="supplier", max=0.15)],
    "Kangli and Ruiyi together no more than 25%": [share(where="supplier=Kangli|Ruiyi", max=0.25)],
    "at least 40% incumbent and at least 20% from China": [
        share(where="Incumbent=yes", min=0.4),
        share(where="Country=China", min=0.2),
    ],
    "cap Kangli at 30% and nobody above 40%": [
        share(where="supplier=Kangli", max=0.3),
        share(each="supplier", max=0.4),
    ],
    "max 3 suppliers, nobody over 50%": [act("limit", criterion="suppliers", max=3), share(each="supplier", max=0.5)],
    "don't move more than 30% of the spend away from incumbents": [share(where="Incumbent!=yes", max=0.3)],
    "at least 30% with small suppliers": [share(where="small=yes", min=0.3)],
    "at most one new supplier": [winners(where="Incumbent!=yes", max=1)],
    "gauze and bandages must come from the same supplier": [winners(where="item=gauze|bandages", max=1)],
    "no single sourced items": [winners(each="item", min=2)],
    "no suppliers above 2% defects": [act("exclude", where="defect_rate>0.02")],
    "only carriers under 3% defects": [act("only", where="defect_rate<0.03")],
    "at least 3,000 tonnes from Ruiyi": [act("award_limit", measure="units", where="supplier=Ruiyi", min=3000)],
    "split the gauze equally between Kangli and Ruiyi": [
        share("units", where=f"supplier={name}; item=gauze", min=0.5, max=0.5) for name in ("Kangli", "Ruiyi")
    ],
    "Freight is $0.05 a unit from Kangli and $0.03 from Ruiyi": [
        act("charge", where="supplier=Kangli", name="freight", per_unit=0.05),
        act("charge", where="supplier=Ruiyi", name="freight", per_unit=0.03),
    ],
    "cap Kangli at 20% and Ruiyi's gauze is now $0.85": [
        share(where="supplier=Kangli", max=0.2),
        act("cost", supplier="Ruiyi", item="gauze", value=0.85),
    ],
    "Our budget is $520k, are we within it?": [act("award_look_up", topic="budget", amount=520000)],
    "Ruiyi offers $0.05 per unit off the masks if we take over 60,000": [
        act("price_break", supplier="Ruiyi", item="masks", add=-0.05, min_quantity=60000)
    ],
    "no more than 2 suppliers per category and 3 overall": [
        winners(each="Category", max=2),
        act("limit", criterion="suppliers", max=3),
    ],
    "show me the award by item": [act("award_look_up", topic="spend", by="item")],
    "Ruiyi's rebate is 1% up to 200k, 2% from 200k to 400k, and 3% above": [
        act("discount", supplier="Ruiyi", threshold=start, fraction=fraction)
        for start, fraction in ((0, 0.01), (200000, 0.02), (400000, 0.03))
    ],
    "Ruiyi must get at least 20% of the gauze and no more than 50% overall": [
        share("units", where="supplier=Ruiyi; item=gauze", min=0.2),
        share(where="supplier=Ruiyi", max=0.5),
    ],
    "Kangli can't have more than 40% of anything": [share("units", where="supplier=Kangli", each="item", max=0.4)],
    "each incumbent keeps at least 10%": [
        share(where=f"supplier={name}", min=0.1) for name in ("Medway Direct", HARTWELL)
    ],
    "How much are we saving against 2026?": [act("award_look_up", topic="savings")],
    "Which sites does Kangli get?": [act("look_up", topic="flows", supplier="Kangli")],
    "Show me who gets each site": [act("award_look_up", topic="spend", by="to")],
    "nothing from China": [act("exclude", where="Country=China")],
    "exclude anyone without ISO 13485": [act("exclude", where="ISO 13485!=yes")],
    "only ISO 13485 certified suppliers": [act("only", where="ISO 13485=yes")],
    "drop suppliers with a defect rate above 2%": [act("exclude", where="defect_rate>0.02")],
    "Ruiyi does masks at 0.48 if we order 100,000 or more": [
        act("price_break", supplier="Ruiyi", item="masks", value=0.48, min_quantity=100000)
    ],
    "If we give Hartwell both gauze and bandages they knock 6% off": [
        act("discount", supplier=HARTWELL, where="item=gauze|bandages", measure="items", fraction=0.06)
    ],
    "add 8% freight and 12% duty for Chinese suppliers": [
        act("charge", where="Country=China", name="freight", fraction=0.08),
        act("charge", where="Country=China", name="duty", fraction=0.12),
    ],
    "I'd pay up to 5% more for a UK supplier": [
        act("charge", where="Country=UK", name="preference", fraction=-0.05, counts="choice")
    ],
    "Ely has 10,000 masks and 4,000 gowns in stock": [
        act("on_hand", customer="Ely", item="masks", value=10000),
        act("on_hand", customer="Ely", item="gowns", value=4000),
    ],
    "Hartwell want 30 day payment terms instead of 60": [
        act("attribute", supplier=HARTWELL, name="payment_days", value=30)
    ],
    "gauze and bandages are critical items": [
        act("attribute", where="item=gauze|bandages", name="critical", value="yes")
    ],
    "compare Kangli and Ruiyi on gauze": [
        act("award_look_up", topic="bids", item="gauze", where="supplier=Kangli|Ruiyi")
    ],
}
QUESTIONS = {
    "Kangli's fixed fee is $1,500 for each site": "not one for each site",
    "Kangli gives $5,000 back per 100k spent": "I can't repeat a rebate",
    "Kangli only for wound care": "Which do you mean?",
    "every day late costs us $4 per unit": "not by the unit",
    "cap Kangli at 20% of the wellies": "I don't know “wellies”",
    "no more than 20% with suppliers we've never used": "Which suppliers are those?",
    "critical items need two suppliers": "Which items count as “critical”?",
    "nobody gets more than 20% of their turnover": "For this, give the amount itself",
    "score it 70% price, 30% warranty": "I can't score bids",
    "the cheapest supplier should get at most 70%": "Which supplier do you mean by “the cheapest”?",
    "give Ruiyi twice as much as Hartwell": "I can't tie one supplier's volume to another's",
    "give Hartwell 5% more share": "not a change from the present plan",
    "Ruiyi offers a 3% rebate on spend over 100k": "What does it come off?",
    "Ruiyi offers 5% if we sign a three year deal": "I can",
    "Ruiyi should get more than Hartwell": "I can't tie one supplier's volume to another's",
}
FOLLOW_UPS = {
    ("Kangli's price for masks is 0.55", "and 0.65 for the gowns"): [
        act("cost", supplier="Kangli", item="gowns", value=0.65)
    ],
    ("drop Kangli for the masks", "and the gowns"): [act("exclude", supplier="Kangli", item="gowns")],
    ("drop Kangli for the masks", "Ruiyi too"): [act("exclude", supplier="Ruiyi", item="masks")],
    ("cap China at 30%", "same for the UK"): [share(where="Country=UK", max=0.3)],
    ("cap China at 30%", "and the US at 20%"): [share(where="Country=USA", max=0.2)],
    ("cap Kangli at 30% of the masks", "and nobody above 40%"): [share(each="supplier", max=0.4)],
    ("nobody above 40%", "actually by volume"): [act("undo"), share("units", each="supplier", max=0.4)],
    ("nobody above 40%", "except Kangli"): [act("undo"), share(where="supplier!=Kangli", each="supplier", max=0.4)],
    ("Ruiyi gives 3% back over 100k", "Ruiyi's rebate is now 6%"): [
        act("discount", supplier="Ruiyi", threshold=100000, fraction=0.06)
    ],
    ("Kangli, Ruiyi and Medway are approved", "only use those three"): [
        act("only", where="supplier=Medway Direct|Kangli|Ruiyi")
    ],
}


@pytest.mark.parametrize("text", READINGS)
def test_reads_the_whole_rule(parser, names, text):
    reading = parser.read(text, names)
    assert (said(reading), reading.clarify) == (READINGS[text], None)


def test_staying_with_the_incumbents_leaves_each_site_where_it_is(parser):
    problem = problem_from_tables(
        offers=[{"supplier": name, "item": "cleaning", "unit_cost": price} for name, price in (("Ash", 9), ("Elm", 7))],
        demand=[
            {"item": "cleaning", "customer": site, "quantity": 1, "Incumbent": name}
            for site, name in (("Ely", "Ash"), ("Bath", "Elm"))
        ],
    )
    reading = parser.read("What would it cost to just stay with the incumbents everywhere?", names_of(problem))
    assert reading.what_if
    assert solve(problem.refine(*reading.acts)).criteria["cost"] == pytest.approx(9 + 7)


@pytest.mark.parametrize("text", QUESTIONS)
def test_asks_where_a_rule_would_lose_a_part(parser, names, text):
    reading = parser.read(text, names)
    assert reading.acts == ()
    assert QUESTIONS[text] in reading.clarify.question


@pytest.mark.parametrize(("first", "second"), FOLLOW_UPS)
def test_a_short_message_leans_on_the_last_rule(parser, names, first, second):
    recent = parser.read(first, names).acts
    assert said(parser.read(second, names, recent=recent)) == FOLLOW_UPS[first, second]


@pytest.mark.parametrize(
    ("text", "scenarios"),
    [
        ("compare with and without Kangli", [[], [act("exclude", supplier="Kangli")]]),
        ("compare caps of 30% and 50%", [[share(each="supplier", max=most)] for most in (0.3, 0.5)]),
        ("cheapest vs all incumbent", [[], [act("only", where="Incumbent=yes")]]),
    ],
)
def test_each_entry_of_a_comparison_is_a_scenario(parser, names, text, scenarios):
    (comparison,) = said(parser.read(text, names))
    assert [scenario["changes"] for scenario in comparison["scenarios"]] == scenarios


def test_a_cut_is_counted_from_the_present_plan(parser, names):
    problem = tender()
    plan = solve(problem)
    planned = partial(amount_planned, problem, plan)
    reading = parser.read("reduce the spend with Medway by 20%", replace(names, planned=planned))
    # Medway is the cheapest, so it has all eight needs of 50,000 at 0.50.
    assert said(reading) == [act("award_limit", measure="spend", where="supplier=Medway Direct", max=160000)]


def test_a_bare_price_after_one_suppliers_does_not_overwrite_every_bid(parser, names):
    recent = parser.read("Kangli's price for masks is 0.55", names).acts
    reading = parser.read("gowns go up to 0.65 each", names, recent=recent)
    assert (reading.acts, reading.clarify.choices) == (
        (),
        ("Kangli", "Medway Direct", "Ruiyi", HARTWELL, "Every supplier"),
    )


def test_a_capacity_for_an_item_replaces_the_one_in_its_offer(parser):
    problem = problem_from_tables(
        offers=[
            {"supplier": name, "item": item, "unit_cost": price, "max_quantity": most}
            for name, price, most in (("Redwing", 8, 200), ("Corley", 9, None))
            for item in ("pallets", "drums")
        ],
        demand=[{"item": item, "customer": "Ely", "quantity": 260} for item in ("pallets", "drums")],
    )
    reading = parser.read("Redwing's capacity for drums is now 260", names_of(problem))
    assert solve(problem.refine(*reading.acts)).criteria["cost"] == pytest.approx(260 * 8 + 200 * 8 + 60 * 9)
