"""Figures that do not say what they are for are read from what surrounds them, or asked about."""

import pytest

from dialogs.names import names_of
from nlu.acts import act_from_json
from optimizer import problem_from_tables
from tests.nlu.brewery import act, said
from tests.nlu.clinics import winners

OFFERS = [
    ("Norvik", "brine", 1.85, 200000),
    ("Norvik", "grit", 2.6, 100000),
    ("Saltus", "brine", 0.98, 150000),
    ("Harlow", "ploughs", 3200, None),
    ("Dunmore", "ploughs", 3050, None),
    ("Tessel", "shovels", 20, None),
]
NEEDS = {"brine": 250000, "grit": 70000, "ploughs": 40, "shovels": 5000}
NAMES = names_of(
    problem_from_tables(
        offers=[dict(zip(("supplier", "item", "unit_cost", "max_quantity"), row, strict=True)) for row in OFFERS],
        demand=[{"item": item, "quantity": units} for item, units in NEEDS.items()],
    )
)
FOLLOWING = act("relative_price", item="ploughs")


def cap(supplier, measure, most):
    return act("award_limit", where=f"supplier={supplier}", measure=measure, max=most)


@pytest.mark.parametrize(
    ("text", "asked"),
    [
        ("Dunmore", FOLLOWING | {"supplier": "Harlow", "add": -3050.0, "missing": "other"}),
        ("Harlow's price for ploughs is down by 3,200", None),
        ("Harlow's prices are down 100%", None),
    ],
)
def test_no_price_becomes_nothing_without_a_yes(parser, text, asked):
    reading = parser.read(text, NAMES, asked)
    assert not reading.acts
    assert "price 0" in reading.clarify.question
    assert reading.clarify.waiting


def test_a_new_price_is_no_difference_from_another(parser):
    asked = FOLLOWING | {"other": "Dunmore", "missing": "supplier"}
    reading = parser.read("Harlow dropped their ploughs to 3,050.", NAMES, asked)
    assert said(reading) == [act("cost", supplier="Harlow", item="ploughs", value=3050)]


@pytest.mark.parametrize(
    ("first", "second"),
    [("320 a desk and 95 a chair", "305 and 110"), ("95 a chair and 320 a desk", "110 and 305")],
)
def test_bare_prices_follow_the_items_just_used(parser, first, second):
    (problem,) = said(parser.read(f"I need 40 desks and 25 chairs. Oakline quoted {first}, Trent {second}.", NAMES))
    prices = {quote["item"]: quote["unit_cost"] for quote in problem["quotes"] if quote["supplier"] == "Trent"}
    assert prices == {"desks": 305, "chairs": 110}


@pytest.mark.parametrize("last", [winners(where="item=brine|grit", max=1), cap("Saltus", "spend", 9000)])
def test_what_a_supplier_can_do_does_not_carry_on_the_last_limit(parser, last):
    reading = parser.read("I rang Norvik, they can stretch to 260,000 on brine.", NAMES, None, [act_from_json(last)])
    assert said(reading) == [act("add_supplier", supplier="Norvik", item="brine", capacity=260000)]


@pytest.mark.parametrize(("most", "measure"), [(3000, "units"), (60000, "spend")])
def test_a_bare_cap_is_in_the_measure_that_it_is_near(parser, most, measure):
    assert said(parser.read(f"Cap Tessel at {most:,}", NAMES)) == [cap("Tessel", measure, most)]


def test_a_bare_cap_that_fits_both_measures_follows_one_in_units_or_is_asked_about(parser):
    assert parser.read("Cap Saltus at 40,000", NAMES).clarify.question == "Is 40,000 money or units?"
    reading = parser.read("Cap Saltus at 40,000", NAMES, None, [act_from_json(cap("Norvik", "units", 90000))])
    assert said(reading) == [cap("Saltus", "units", 40000)]
