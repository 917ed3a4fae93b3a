import pytest

from tests.dialogs.topics.awards.tenders import rows_of, small_tender


@pytest.fixture
def talk(chat):
    return chat(small_tender())


@pytest.mark.parametrize(
    ("asked", "said", "rows"),
    [
        ({"topic": "spend", "by": "to"}, "Oslo has the highest spend: $1,600 (80%)", {"Riga": ("Ash", "$400")}),
        ({"topic": "terms", "supplier": "Ash"}, "It supplies cap to Oslo and Riga.", {}),
        (
            {"topic": "spend", "where": "country=Poland", "item": "lid"},
            "$1,000 from suppliers in Poland for lid, 100% of that spend and 50% of the total",
            {},
        ),
        (
            {"topic": "spend", "by": "item"},
            "2 items from Ash and Birch, for $2,000",
            {"lid": ("Birch", "500", "$2", "$1,000")},
        ),
        ({"topic": "budget", "amount": 1900}, "costs $2,000. That is over the budget of $1,900, by $100.", {}),
        ({"topic": "budget"}, "I know of no budget", {}),
        ({"topic": "bids"}, "Ash on 1 and Birch on 1", {"lid": ("$2.60", "*$2", "$2.23")}),
        ({"topic": "spend", "supplier": "Cedar"}, "buys nothing from Cedar", {}),
        (
            {"topic": "savings"},
            "biggest saving is $500, with cap",
            {"lid": ("$1,000", "$200", "16.7%"), "Saving": ("", "$700", "")},
        ),
        ({"topic": "single_sourced"}, "All 2 items are single-sourced", {"lid": ("Birch", "$1,000")}),
        ({"topic": "total", "attribute": "CO2"}, "is 2,000, or 1.33 a unit", {"Birch": ("1,000", "2")}),
        ({"topic": "total", "attribute": "country"}, "I have no figures for country to add up", {}),
        (
            {"topic": "bids", "item": "cap"},
            "at $1, of 3 bids. Next is Birch, at $1.30: $0.30 (30%) more.",
            {"Birch": ("$1.30", "+30%", "")},
        ),
        ({"topic": "terms", "where": "country=Spain"}, "Cedar. That is 1 of the 3 suppliers.", {}),
        ({"topic": "spend", "by": "to", "order": "lowest"}, "Riga has the lowest spend: $400 (20%)", {}),
        ({"topic": "spend", "by": "item", "measure": "units", "order": "highest"}, "cap has the highest volume", {}),
        ({"topic": "spend", "measure": "suppliers"}, "The plan uses 2 suppliers: Ash and Birch.", {}),
        (
            {"topic": "spend", "share": True, "comparison": ">", "bound": 0.5},
            "no supplier whose spend is above 50%",
            {},
        ),
        ({"topic": "spend", "lacking": True}, "Cedar gets nothing.", {}),
        ({"topic": "spend", "supplier": "Ash", "lacking": True}, "does not get lid. That goes to Birch.", {}),
        ({"topic": "spend", "measure": "premium"}, "Everything is bought at the lowest bid.", {}),
        ({"topic": "spend", "unknown": ["Brich"]}, "so I can't say. Did you mean “Birch”?", {}),
        ({"topic": "savings", "comparison": "<", "bound": 0}, "No item costs more than at your baseline", {}),
        ({"topic": "savings", "item": "lid"}, "A unit costs $2, and was $2.40.", {}),
        ({"topic": "demand", "item": "cap"}, "You need 1,000 × cap at Oslo and Riga", {"Riga": ("400", "40%")}),
        ({"topic": "bids", "item": "lid", "place": 2}, "Cedar is second lowest for lid, at $2.23: $0.23", {}),
        ({"topic": "bids", "where": "supplier=Ash|Cedar"}, "Ash is $285 (11%) cheaper than Cedar", {}),
        ({"topic": "bids", "order": "highest"}, "Cedar is highest: $2,585", {"Ash": ("2", "$2,300", "+15%")}),
        ({"topic": "bids", "lacking": True}, "All 3 suppliers bid for everything.", {}),
        ({"topic": "terms", "attribute": "co2", "order": "worst"}, "Cedar has the highest CO2: 3", {}),
        ({"topic": "terms", "attribute": "lead_time"}, "Your tables give no lead time.", {}),
        ({"topic": "terms", "attribute": "country"}, "Poland for Ash and Birch; Spain for Cedar", {}),
        ({"topic": "included", "attribute": "co2"}, "No: your column “co2” is not counted", {}),
        ({"topic": "spend", "by": "supplier;to"}, "Birch, Oslo has the highest", {"Ash, Riga": ("$400", "20%")}),
        ({"topic": "spend", "where": "to=Oslo|Riga", "order": "highest"}, "Oslo has the highest spend", {}),
        ({"topic": "terms", "supplier": "Ash", "attribute": "reliability"}, "I don't know how late", {}),
        ({"topic": "terms"}, "There are 3 suppliers", {"Cedar": ("Spain",)}),
        ({"topic": "spend", "by": "description", "measure": "units"}, "Description “Screw cap” has the highest", {}),
        ({"topic": "terms", "attribute": "certified"}, "Your tables don't say who is certified.", {}),
        ({"topic": "shifts"}, "your tables don't say who has each item now", {}),
        ({"topic": "lateness"}, "I don't know how late", {}),
        ({"topic": "spend", "supplier": "Brich"}, "Did you mean “Birch”?", {}),
    ],
)
def test_a_look_up_answers_from_the_data_and_changes_nothing(talk, store, asked, said, rows):
    reply = talk.act("award_look_up", **asked)
    assert said in reply.as_text()
    assert {name: rows_of(reply)[name] for name in rows} == rows
    assert store.state("test")[1].changes == ()


def test_a_suppliers_award_is_set_against_what_it_had(chat):
    talk = chat(
        small_tender(items=[{"item": "cap", "Current supplier": "Cedar"}, {"item": "lid", "Current supplier": "Birch"}])
    )
    said = {
        name: talk.act("award_look_up", topic="spend", supplier=name).as_text() for name in ("Ash", "Birch", "Cedar")
    }
    assert "had $0, so it gains $1,000" in said["Ash"]
    assert "had $1,200, so it loses $200" in said["Birch"]
    assert "had $1,500, so it loses $1,500" in said["Cedar"]
    assert "It loses cap to Ash." in talk.act("award_look_up", topic="shifts", supplier="Cedar").as_text()
    assert "1 of 2 lines changes supplier" in talk.act("award_look_up", topic="shifts", by="item").as_text()


def test_the_total_is_converted_once_the_rate_is_known(talk):
    assert "I have no rate for EUR" in talk.act("award_look_up", topic="spend", currency="EUR").as_text()
    talk.act("exchange_rate", currency="EUR", value=1.25)
    assert "The total is EUR 1,600" in talk.act("award_look_up", topic="spend", currency="EUR").as_text()


def test_a_quantity_is_given_in_the_items_own_unit(chat):
    talk = chat(small_tender(items=[{"item": "cap", "UOM": "kg"}, {"item": "lid", "UOM": "each"}]))
    assert "You need 1,000 kg of cap" in talk.act("award_look_up", topic="demand", item="cap").as_text()
    assert "supplies 500 × lid" in talk.act("look_up", item="lid").as_text()


def test_a_missing_bid_is_named_from_either_side(chat):
    offers = [{"supplier": s, "item": i, "unit_cost": 1} for s, i in (("Ash", "cap"), ("Ash", "lid"), ("Birch", "cap"))]
    talk = chat(small_tender(offers=offers, suppliers=[]))
    for names in ({"item": "lid"}, {"supplier": "Birch"}):
        assert "Birch did not bid for lid." in talk.act("award_look_up", topic="bids", lacking=True, **names).as_text()


def test_the_last_change_is_explained_order_by_order(talk):
    assert "Nothing has changed yet" in talk.act("compare_plans").as_text()
    talk.act("exclude", supplier="Birch")
    reply = talk.act("compare_plans")
    assert "That costs $115 more" in reply.as_text()
    assert rows_of(reply) == {"lid": ("Birch", "Cedar", "+$115")}
    assert "Cedar gains $1,115" in talk.act("award_look_up", topic="changes", supplier="Cedar").as_text()
    assert (
        "pays $115 more than the lowest bids" in talk.act("award_look_up", topic="spend", measure="premium").as_text()
    )


def test_a_question_after_a_what_if_is_about_the_what_if(talk):
    talk.say("what if we drop Birch?")
    said = talk.act("look_up", item="lid").as_text()
    assert "Cedar supplies 500 × lid" in said
    assert "which you have not kept" in said


def test_the_plan_for_one_item_shows_who_serves_each_site(chat):
    offers = [
        {"supplier": name, "item": "cap", "to": to, "unit_cost": 1} for name, to in (("Ash", "Oslo"), ("Birch", "Riga"))
    ]
    demand = [{"item": "cap", "customer": site, "quantity": 3} for site in ("Oslo", "Riga")]
    reply = chat(small_tender(offers=offers, demand=demand, suppliers=[], items=[])).act("show", topic="plan")
    assert (("Oslo", "Ash", "3"), ("Riga", "Birch", "3")) in [getattr(part, "rows", ()) for part in reply.parts]


def test_lateness_comes_from_past_orders(chat):
    dates = [("2024-01-10", "2024-01-16"), ("2024-02-10", "2024-02-08"), ("2024-03-10", "2024-03-13")]
    orders = [
        {"supplier": "Ash", "item": "cap", "quantity": 1, "ordered": "2024-01-01", "promised": p, "delivered": d}
        for p, d in dates
    ]
    said = chat(small_tender(orders=orders)).act("award_look_up", topic="lateness", supplier="Ash").as_text()
    assert "Ash is 3 days late on average. 2 of its 3 past orders came late." in said


def test_rules_and_discounts_are_listed_with_what_came_of_them(talk):
    talk.act("award_limit", measure="spend", where="supplier=Cedar", max=100)
    talk.act("award_limit", measure="units", where="supplier=Ash", max=900)
    assert "You have 2 rules, 1 of which binds" in talk.act("award_look_up", topic="rules").as_text()
    talk.act("discount", supplier="Birch", measure="spend", threshold=500, fraction=0.1)
    # Birch has the lids and 100 caps: 1,130.
    assert "earns $113 in discounts" in talk.act("award_look_up", topic="discounts").as_text()
