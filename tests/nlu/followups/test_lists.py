import pytest

from dialogs.names import names_of
from nlu.acts import act_from_json
from nlu.followups.lists import read_typed_list
from nlu.reading import Figure, Names
from nlu.slots.clause import Context
from nlu.text.analysis import analyse

DRAFT = Names((), ("hi-vis jackets", "safety boots", "safety glasses"), (), currency="£", is_draft=True)
EMPTY = Names((), (), (), currency="£", is_draft=True)
ASKED = {"kind": "add_supplier", "missing": "supplier"}
PRICES = {"desks": 90, "chairs": 32, "cabinets": 180}
SCHOOL = Names(
    ("Oakline",),
    tuple(PRICES),
    (),
    {"Oakline": frozenset(PRICES)},
    currency="£",
    figures={"cost": [Figure(price, "Oakline", item) for item, price in PRICES.items()]},
)


def frames_of(text, names, asked):
    """With classifiers that never object, so that the list must speak for itself."""
    return read_typed_list(analyse(text, names), Context(names, asked), lambda tokens: {"new_problem": 1.0})


def read_draft(text, names, asked):
    return tuple(map(act_from_json, frames_of(text, names, asked)))


@pytest.mark.parametrize(
    "text",
    [
        "we need 500 more batteries and 200 motors",
        "Paris needs 200 cargo bikes and 100 city bikes",
        "we also need 2000 bells and 500 lamps",
        "we need 2000 bells and 500 lamps too",
        "I need 3 suppliers and 2 backups",
        "I need 95% service and 10 days lead time",
        "we'll need between 4,000 and 5,500 chair legs",
        "our 2 depots together need 7,800 tyres",
        "do we need 2000 bells and 500 lamps?",
    ],
)
def test_what_is_no_list_of_new_items_is_left_to_the_classifiers(text, bikes):
    assert read_draft(text, names_of(bikes), {"kind": "complaint"}) == ()


@pytest.mark.parametrize(
    "text",
    [
        "Arco 18.50 for jackets if we pay early",
        "Arco 18.50 for jackets plus 2 each for delivery",
        "Arco 18.50 for safety",
        "Arco 18.50, 42",
        "Arco gives 5% off boots",
    ],
)
def test_a_quote_with_a_word_or_figure_to_spare_is_not_guessed_at(text):
    assert read_draft(text, DRAFT, ASKED) == ()


def test_terms_go_with_the_price_before_them():
    text = "Arco: jackets 18 min order 750, boots 42 but only up to 300, 30 delivery"
    jackets, boots = (quote.as_json() for quote in read_draft(text, DRAFT, ASKED))
    assert (jackets["min_quantity"], boots["capacity"], boots["fixed_cost"]) == (750, 300, 30)


def test_words_around_a_list_are_passed_over(bikes):
    (start,) = read_draft("Hello. So I need 50 desks and 200 chairs for the new office", names_of(bikes), {})
    assert [(need.item, need.quantity) for need in start.needs] == [("desks", 50), ("chairs", 200)]


@pytest.mark.parametrize(
    ("name", "bidder", "kinds"),
    [
        ("Kestrel", "Kestrel", ["add_supplier"] * 2),
        ("VoltCell", "VoltCell", ["cost", "add_supplier"]),
        ("Voltcel", "VoltCell", ["cost", "add_supplier"]),
        ("If Kestrel", "", []),
    ],
)
def test_prices_for_several_items_are_that_bidders_alone(name, bidder, kinds, bikes):
    acts = read_draft(f"{name} quoted €210 for batteries and €150 for motors", names_of(bikes), {})
    assert [(act.kind, act.supplier) for act in acts] == [(kind, bidder) for kind in kinds]


def test_names_keep_their_spelling():
    quotes = read_draft("Shin-Mei & Co wants 4 for the glasses, Supplier A 3.50", DRAFT, ASKED)
    assert [(quote.supplier, quote.item, quote.unit_cost) for quote in quotes] == [
        ("Shin-Mei & Co", "safety glasses", 4),
        ("Supplier A", "safety glasses", 3.5),
    ]


def test_a_heading_before_a_list_is_no_item(bikes):
    text = "I need to buy furniture for a new school: 400 desks and 60 cabinets. I have quotes from four firms"
    (start,) = read_draft(text, names_of(bikes), {})
    assert ([need.item for need in start.needs], start.quote_count) == (["desks", "cabinets"], 4)


@pytest.mark.parametrize(
    ("text", "offers"),
    [
        (
            "There's a third quote, from Scholar Supplies, at £91 a desk and £29.50 a chair",
            [("Scholar Supplies", "desks", 91), ("Scholar Supplies", "chairs", 29.5)],
        ),
        (
            "Scholar: desks 91, no cabinets. Metalform only do cabinets, 149 each plus £600 delivery",
            [("Scholar", "desks", 91), ("Metalform", "cabinets", 149)],
        ),
        (
            "Another quote just came in from Trent: £90, £30 and £170",
            [("Trent", "desks", 90), ("Trent", "chairs", 30), ("Trent", "cabinets", 170)],
        ),
        ("Duty: desks £5, chairs £2", []),
        ("Stock: desks 50, chairs 20", []),
    ],
)
def test_late_quotes_go_to_their_own_bidders(text, offers):
    assert [(each.supplier, each.item, each.unit_cost) for each in read_draft(text, SCHOOL, {})] == offers


@pytest.mark.parametrize(
    ("text", "needs"),
    [
        ("500 reams of A4 paper and 200 boxes of M8 bolts", {"A4 paper": 500, "M8 bolts": 200}),
        ("jackets x 600, hard hats x 400", {"jackets": 600, "hard hats": 400}),
        ("Jackets: 600. Boots: 400", {"Jackets": 600, "Boots": 400}),
        ("500 caps and 90 floor tiles", {"caps": 500, "floor tiles": 90}),
    ],
)
def test_needs_are_read_in_any_order_of_words(text, needs):
    (start,) = read_draft(text, EMPTY, {"kind": "start_problem", "missing": "item"})
    assert {need.item: need.quantity for need in start.needs} == needs


@pytest.mark.parametrize(
    ("text", "offers"),
    [
        ("Gloves: A 70, B 30", [("A", "gloves", 70), ("B", "gloves", 30)]),
        ("arco jackets 18 boots 42", [("arco", "hi-vis jackets", 18), ("arco", "safety boots", 42)]),
        ("Smith and Sons: jackets 18, no boots", [("Smith and Sons", "hi-vis jackets", 18)]),
        ("Arco:\njackets 18\nNorb:\njackets 17", [("Arco", "hi-vis jackets", 18), ("Norb", "hi-vis jackets", 17)]),
    ],
)
def test_quotes_are_read_by_bidder_or_by_item(text, offers):
    assert [(each.supplier, each.item, each.unit_cost) for each in read_draft(text, DRAFT, ASKED)] == offers


def test_quotes_in_two_currencies_are_refused():
    (frame,) = frames_of("Arco £18.50 for jackets, Greenham €17 for jackets", DRAFT, ASKED)
    assert "several currencies" in frame["currency"].question


def test_a_lead_time_at_the_end_holds_for_the_whole_bid():
    quotes = read_draft("Late bid from Trent: desks £87, chairs £33, delivery in 2 weeks", SCHOOL, {})
    assert [quote.lead_time for quote in quotes] == [14, 14]
