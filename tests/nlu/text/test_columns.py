from dataclasses import replace

import pytest

from nlu.reading import AttributeValues, Figure, Names
from nlu.text.analysis import analyse

NAMES = Names(
    ("Ash", "Elm", "Oak"),
    ("alum",),
    (),
    currency="A$",
    figures={"cost": [Figure(0.8, "Ash", "alum")]},
    attributes=(
        AttributeValues("state", "supplier", {"Victoria": ("Ash",), "New South Wales": ("Elm",), "WA": ("Oak",)}),
        AttributeValues("Risk rating", "supplier", {"A": ("Ash",), "B": ("Elm",), "C": ("Oak",)}),
        AttributeValues("quality_score", "supplier", is_numeric=True, largest=92),
        AttributeValues("otif", "supplier", is_numeric=True, largest=98),
    ),
)


@pytest.mark.parametrize(
    ("text", "groups"),
    [
        ("only use Victorian suppliers", ["state=Victoria"]),
        ("no NSW suppliers", ["state=New South Wales"]),
        ("nothing from Western Australia", ["state=WA"]),
        ("A or B rated suppliers only", ["Risk rating=A|B"]),
        ("only suppliers with quality 80+", ["quality_score>=80"]),
        ("exclude anyone with OTIF under 92 or quality below 70", ["otif<92", "quality_score<70"]),
        ("write it in French", []),
    ],
)
def test_a_column_is_spoken_of_in_other_words(text, groups):
    assert [token.where for token in analyse(text, NAMES) if token.where] == groups


@pytest.mark.parametrize(("text", "price"), [("alum is $75 per hundred", 0.75), ("alum is $9.60 a dozen", 0.8)])
def test_a_price_by_the_lot_is_a_unit_price_in_the_problems_own_dollars(text, price):
    (figure,) = [token for token in analyse(text, NAMES) if token.quantity]
    assert (figure.quantity.value, figure.currency) == (pytest.approx(price), "A$")


@pytest.mark.parametrize(
    ("text", "currency", "size", "unit"),
    [
        ("keep Ash under R25 million", "R", 25e6, "money"),
        ("alum is R8,750", "R", 8750, "money"),
        ("a credit of 25,000 dirhams", "AED", 25000, "money"),
        ("their minimum is 2,000 m", "$", 2000, "number"),
        ("we need 500 m of alum", "$", 500, "number"),
        ("the budget is 2.5 m", "$", 2.5e6, "number"),
    ],
)
def test_a_letter_beside_a_figure_may_be_money_or_metres(text, currency, size, unit):
    (figure,) = [token.quantity for token in analyse(text, replace(NAMES, currency=currency)) if token.quantity]
    assert (figure.value, figure.unit) == (size, unit)
