import pytest

from dialogs.topics.files.columns import roles_stated

HEADINGS = ("Item", "Price", "Supplier", "Plant", "LY Price", "Loads/yr", "Max loads/yr", "Tonnes", "2024 EUR/t")


@pytest.mark.parametrize(
    ("text", "roles"),
    [
        ("It's in the file, the LY Price column is what we paid last year", ["baseline=LY Price"]),
        ("Use LY Price as the baseline", ["baseline=LY Price"]),
        ("use “LY Price” as the price", ["unit_cost=LY Price"]),
        ("Loads/yr is not a carrier! That's my annual volume on each lane.", ["quantity=Loads/yr"]),
        ("No. Use the Loads/yr column as the quantity for each lane", ["quantity=Loads/yr"]),
        ("Each carrier can only haul what's in the Max loads/yr column on the Carriers tab", ["capacity=Max loads/yr"]),
        (
            "2024 EUR/t is last year's price, not a site. Only Tonnes is demand.",
            ["baseline=2024 EUR/t", "quantity=Tonnes"],
        ),
        ("the plant column is the delivery site", ["site=Plant"]),
        ("the quantity is in Loads/yr", ["quantity=Loads/yr"]),
        ("last year's price is in the 2024 EUR/t column", ["baseline=2024 EUR/t"]),
        ("Each tab name is the supplier", ["supplier=each sheet's name"]),
        ("The demand is right there, it's the Loads/yr column", ["quantity=Loads/yr"]),
        ("Use the Tonnes column on the Parts sheet for the quantities", ["quantity=Tonnes"]),
        ("Loads/yr isn't a supplier", ["unused=Loads/yr"]),
        ("ignore the Tonnes column", ["unused=Tonnes"]),
    ],
)
def test_a_correction_names_a_heading_and_its_role(text, roles):
    assert roles_stated(text, HEADINGS) == roles


@pytest.mark.parametrize(
    "text",
    [
        "price is what the supplier cares about",
        "the supplier is charging last year's price",
        "Loads/yr is up 5% on each lane",
        "is LY Price the baseline?",
        "Tonnes is wrong",
        "Loads/yr is the cost driver",
        "Tonnes is the most important thing",
        "ignore price",
        "the price is in euros",
        "use the Tonnes column to rank suppliers",
        "give me one sheet per supplier",
        "the plant is the only site that matters",
    ],
)
def test_other_sentences_with_a_heading_in_them_are_left_alone(text):
    assert roles_stated(text, HEADINGS) == []


@pytest.mark.parametrize(
    "text",
    [
        "Each tab is a supplier. Role is the item, Hospital is the site, Hours per year is the quantity",
        "one tab per agency, the item is Role and the site is Hospital. Quantity is in Hours per year",
        "The sheet names are the agencies; item = Role; site = Hospital; quantity = Hours per year",
    ],
)
def test_an_answer_may_give_every_column_at_once(text):
    assert set(roles_stated(text, ("Role", "Hospital", "Hours per year", "Rate"), is_asked=True)) == {
        "supplier=each sheet's name",
        "item=Role",
        "site=Hospital",
        "quantity=Hours per year",
    }
