from dataclasses import replace

import pytest

from dialogs.conversation import Conversation
from dialogs.store import Message
from dialogs.wording.assumptions import SAMPLE_NOTE
from tests.dialogs.topics.awards.tenders import small_tender

QUOTES = [{"supplier": "Acme", "unit_cost": 0.42}, {"supplier": "Bolt", "unit_cost": 0.4, "max_quantity": 3000}]


def test_a_need_and_quotes_make_a_new_problem_that_undo_takes_back(chat):
    talk = chat(small_tender())
    talk.act("exclude", supplier="Birch")
    reply = talk.act("new_problem", needs=[{"item": "gloves", "quantity": 5000}], quotes=QUOTES, currency="€")
    assert reply.plan.spend == pytest.approx({"Bolt": 1200, "Acme": 840})
    assert "€2,040" in reply.as_text() and "Birch" not in reply.as_text()
    assert talk.act("undo").plan.criteria["cost"] == pytest.approx(2115)


def test_what_is_missing_is_asked_for_and_outlasts_a_restart(chat, store, solver):
    talk = chat(small_tender())
    assert talk.act("start_problem", item="gloves", quote_count=3).question.text == "How many gloves do you need?"
    talk.act("start_problem", quantity=5000)
    assert talk.act("add_supplier", supplier="Acme").question.text == "What does Acme charge per unit?"
    talk.act("add_supplier", supplier="Acme", unit_cost=0.42)
    resumed = Conversation("test", store, solver, reader=None)
    quote = {"kind": "add_supplier", "supplier": "Bolt", "unit_cost": 0.4, "capacity": 3000}
    assert "2 of your 3 quotes" in resumed.say(Message("Bolt", acts=(quote,))).as_text()
    assert resumed.say(Message("That's all")).plan.criteria["cost"] == pytest.approx(2040)


def test_quotes_that_were_asked_for_can_be_pasted(chat):
    talk = chat(small_tender())
    talk.act("start_problem", item="gloves", quantity=5000)
    (flow,) = talk.say("Acme, 0.42\nBolt, 0.40").plan.flows
    assert (flow.supplier, flow.item, flow.spend) == ("Bolt", "gloves", pytest.approx(2000))


def test_undo_drops_the_draft_and_no_earlier_change(chat):
    talk = chat(small_tender())
    talk.act("exclude", supplier="Birch")
    talk.act("start_problem", item="gloves", quantity=5000)
    reply = talk.act("undo")
    assert "I dropped the new problem" in reply.as_text()
    assert reply.plan.criteria["cost"] == pytest.approx(2115)


def test_quotes_that_do_not_fit_leave_the_plan_standing(chat):
    needs = [{"item": "gloves", "quantity": 5}, {"item": "masks", "quantity": 5}]
    reply = chat(small_tender()).act("new_problem", needs=needs, quotes=QUOTES)
    assert "Say which item Acme's quote is for" in reply.as_text()
    assert reply.plan.criteria["cost"] == pytest.approx(2000)


LIST = "I need 600 hi-vis jackets, 400 pairs of boots and 1000 hard hats"


@pytest.mark.parametrize(
    "quotes",
    [
        [
            "Arco quoted £18.50 for jackets, £42 for boots and £6.20 for hard hats",
            "Greenham: jackets 17.20, boots 45.50, hats 5.90",
            "that's all",
        ],
        ["Jackets: Arco £18.50, Greenham £17.20", "boots - Arco 42, Greenham 45.50. Hats: Arco 6.20 and Greenham 5.90"],
        ["Everything is in pounds", "Arco 18.50, 42, 6.20; Greenham 17.20, no quote, 5.90"],
        ["Supplier, Jackets, Boots, Hard hats\nArco, £18.50, £42, £6.20\nGreenham, £17.20, no quote, £5.90", "yes"],
        ["Item,Arco,Greenham\nJackets,£18.50,£17.20\nBoots,£42,£45.50\nHard hats,£6.20,£5.90"],
    ],
)
def test_several_items_and_their_quotes_can_be_typed_in_their_own_currency(chat, quotes):
    talk = chat()
    assert "600 × hi-vis jackets, 400 × boots and 1,000 × hard hats" in talk.say(LIST).as_text()
    reply = [talk.say(text) for text in quotes][-1]
    assert reply.plan.spend == pytest.approx({"Arco": 400 * 42, "Greenham": 600 * 17.2 + 1000 * 5.9})
    assert "£33,020" in reply.as_text()


def test_a_list_and_its_quotes_in_one_message(chat):
    said = "I need 200 laptops and 50 monitors. Dell: laptops 900, monitors 200. HP: laptops 880, monitors 230"
    assert chat().say(said).plan.spend == pytest.approx({"HP": 176000, "Dell": 10000})


def test_a_list_spells_out_a_heading_and_a_further_item_joins_the_draft(chat):
    talk = chat(small_tender())
    talk.act("start_problem", item="workwear")
    talk.say(LIST)
    talk.say("Arco 18, 42, 6")
    talk.act("new_problem", needs=[{"item": "gloves", "quantity": 5000}], quotes=QUOTES[:1])
    assert talk.say("That's all").plan.spend == pytest.approx({"Arco": 33600, "Acme": 2100})


def test_one_items_quotes_need_no_exchange_rate(chat):
    talk = chat()
    talk.act("start_problem", item="gloves", quantity=100)
    assert "£40," in talk.say("Acme £0.42, Bolt £0.40").as_text()


def test_a_draft_leaves_the_old_problem_alone_and_asks_what_a_price_is_for(chat, store):
    talk = chat(small_tender())
    talk.say(LIST)
    assert "has to wait" in talk.act("limit", criterion="suppliers", max=1).as_text()
    assert store.state("test")[1].changes == ()
    assert talk.say("Arco 42").question.text == "Which item is Arco's 42 for?"
    talk.say("boots")
    reply = talk.say("That's all")
    assert reply.plan.spend == {"Arco": 16800} and "I left out hi-vis jackets and hard hats" in reply.as_text()


@pytest.mark.parametrize(
    ("messages", "spend"),
    [
        (
            [
                "I have no spreadsheet. I need to buy 40 laptops and 60 monitors and I've got quotes from three shops",
                "CDW: $1,100 per laptop, $210 per monitor",
                "Insight is 1080 on laptops and didn't quote monitors",
                "actually make it 45 laptops",
                "SHI - laptop 1,125 / monitor 199, free shipping",
            ],
            {"Insight": 45 * 1080, "SHI": 60 * 199},
        ),
        (
            [
                "I'm buying coffee beans, 2,000 kg a year. Three roasters quoted",
                "Bean Co is €11.50 a kg, Roast House €10.80 with a 2,500 kg minimum and Kaffa €12",
            ],
            {"Bean Co": 23000},
        ),
        (
            ["new tender", "paper and toner", "500", "80", "Lyreco: paper 4.10, toner 55. Viking: paper 4, toner 61"],
            {"Viking": 2000, "Lyreco": 4400},
        ),
        (
            [
                "We need:\n- 300 helmets\n- 50 ropes",
                "Petzl: helmets 45, ropes 120\nBlack Diamond: helmets 42, ropes 130",
            ],
            {"Black Diamond": 12600, "Petzl": 6000},
        ),
        (
            ["Acme: screws 0.05, nails 0.02. Bolt: screws 0.04, nails 0.03. I need 10,000 screws and 5,000 nails"],
            {"Bolt": 400, "Acme": 100},
        ),
        (["I buy tyres. Michelin 92, Goodyear 88, Hankook 71. I need 240"], {"Hankook": 240 * 71}),
        (
            ["We need 2,000 shirts. Supplier A: $4.20 each. Supplier B: $4.50 each, or $3 if we order over 2,500"],
            {"Supplier B": 7500},
        ),
        (
            ["I have 2 quotes for printing 10,000 brochures: PrintCo $2,400, Quick $2,150", "those are totals"],
            {"Quick": 2150},
        ),
        (
            ["I need 90 tablets and 90 cases", "XMA 210, 12. Currys 199 for the tablet, no cases, 2,000 delivery"],
            {"XMA": 90 * 222},
        ),
        (["I've got two quotes for diesel", "about 50,000 litres", "Certas 1.21, Watson 1.19"], {"Watson": 59500}),
        (["new tender", "A4 paper 500 reams, toner 40", "Lyreco 4, 50. Viking 5, 60"], {"Lyreco": 4000}),
        (["I need 40 desks", "Three quotes: 1) Herman 410 2) Knoll 395 3) Ikano 220"], {"Ikano": 8800}),
        (["I need 250 meals", "Eden £34 a head, Apple £28 per head plus £2,000 for staff"], {"Eden": 8500}),
        (
            ["new tender", "Acme Ltd - 500 boxes @ $0.82\nBoxCo - 500 boxes @ $0.79, $250 per delivery"],
            {"Acme Ltd": 410},
        ),
        (["I need 500 signs: PrintCo $2,400 for the lot, Quick $2,150"], {"Quick": 2150}),
        (
            ["new tender", "Sparkle: Leeds 18,000, York 12,500. CleanPro: Leeds 17,200, York 13,900", "one each", "go"],
            {"Sparkle": 12500, "CleanPro": 17200},
        ),
    ],
)
def test_a_tender_can_be_typed_in_any_order(chat, messages, spend):
    talk = chat(small_tender())
    replies = [talk.say(text) for text in messages]
    assert replies[-1].plan and replies[-1].plan.spend == pytest.approx(spend), [r.as_text() for r in replies]


HOTEL = (
    "I need 120 mattresses and 120 TVs. Guest Supply quoted $410 a mattress and $365 per TV. "
    "American Hotel is at 395 and 380."
)


def test_an_item_and_its_quotes_can_join_a_plan_in_any_order(chat):
    talk = chat(small_tender())
    assert "• Guest Supply: mattresses $410, TVs $365" in talk.say(HOTEL).as_text()
    talk.say("Add pillows too")
    assert talk.say("500").question.text == "Who quoted for pillows, and at what price?"
    talk.say("Guest Supply 9.50, Sleepwell 8")
    talk.say("Kettles: Guest Supply 22, American Hotel 19")
    reply = talk.say("100")
    assert reply.plan.spend == pytest.approx({"American Hotel": 47400 + 1900, "Guest Supply": 43800, "Sleepwell": 4000})


def test_a_rule_ends_a_draft_that_can_be_planned(chat):
    talk = chat(small_tender())
    talk.say("I need 10 desks and 10 chairs and have three quotes")
    talk.say("Oakline: desks 90, chairs 40. EduFit: desks 95, chairs 30")
    assert talk.act("limit", criterion="suppliers", max=1).plan.spend == pytest.approx({"EduFit": 1250})


def test_undo_takes_back_only_the_last_quotes_of_a_draft(chat):
    talk = chat(small_tender())
    for text in ("I need 100 gloves and have three quotes", "Acme 0.42", "Bolt 0.04", "undo"):
        talk.say(text)
    assert talk.say("That's all").plan.spend == pytest.approx({"Acme": 42})


def test_starting_over_leaves_the_example(chat, bikes):
    talk = chat(replace(bikes, notes=(SAMPLE_NOTE,)))
    assert talk.opening.as_text().startswith("This is a made-up example")
    assert talk.say("No! Why are we still on this? Start over.").question.asked["kind"] == "start_problem"


def test_a_currency_can_be_named_after_the_plan(chat):
    talk = chat(small_tender())
    assert "$40," in talk.say("I need 100 gloves. Acme 0.42, Bolt 0.40").as_text()
    assert "It costs £40," in talk.say("those are in pounds").as_text()
    assert talk.say("Cosmo quoted £0.30").plan.spend == pytest.approx({"Cosmo": 30})


def test_a_draft_that_was_not_meant_locks_nobody_out(chat):
    talk = chat(small_tender())
    talk.act("start_problem", item="biltong")
    reply = talk.say("drop Birch")
    assert reply.plan.criteria["cost"] == pytest.approx(2115) and reply.question.asked == {"kind": "complaint"}
