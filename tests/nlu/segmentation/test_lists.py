import pytest

from dialogs.names import names_of
from tests.nlu.brewery import act, said
from tests.nlu.clinics import share, tender, winners

NAMES = names_of(tender())
LISTS = {
    "keep Kangli and Ruiyi, drop the rest": [
        act("require", supplier="Kangli"),
        act("require", supplier="Ruiyi"),
        act("exclude", where="supplier!=Kangli|Ruiyi"),
    ],
    "Kangli's price for masks is $0.55 plus $0.04 freight": [
        act("cost", supplier="Kangli", item="masks", value=0.55),
        act("charge", name="freight", where="supplier=Kangli; item=masks", per_unit=0.04),
    ],
    "Kangli's price for masks is now 0.55 with a minimum of 2,000": [
        act("cost", supplier="Kangli", item="masks", value=0.55),
        act("min_order", supplier="Kangli", item="masks", quantity=2000),
    ],
    "Kangli can do everything except the gauze": [act("exclude", supplier="Kangli", item="gauze")],
    "Kangli and Ruiyi have put prices up by 4% and 7% respectively": [
        act("cost", supplier="Kangli", factor=1.04),
        act("cost", supplier="Ruiyi", factor=1.07),
    ],
    "Kangli's prices for masks and gowns are now 0.55 and 0.65": [
        act("cost", supplier="Kangli", item="masks", value=0.55),
        act("cost", supplier="Kangli", item="gowns", value=0.65),
    ],
    "Kangli's price is $0.05 higher on masks and $0.03 on gowns": [
        act("cost", supplier="Kangli", item="masks", add=0.05),
        act("cost", supplier="Kangli", item="gowns", add=0.03),
    ],
    "Kangli's MOQ is 5000 on masks and 20000 on gowns": [
        act("min_order", supplier="Kangli", item="masks", quantity=5000),
        act("min_order", supplier="Kangli", item="gowns", quantity=20000),
    ],
    "we have 2000 masks and 500 gowns in stock at Ely": [
        act("on_hand", customer="Ely", item="masks", value=2000),
        act("on_hand", customer="Ely", item="gowns", value=500),
    ],
    "drop Kangli for masks and Ruiyi for gowns": [
        act("exclude", supplier="Kangli", item="masks"),
        act("exclude", supplier="Ruiyi", item="gowns"),
    ],
    "Kangli's lead time is 6 weeks for PPE and 3 weeks for everything else": [
        act("lead_time", supplier="Kangli", where="Category=PPE", value=42),
        act("lead_time", supplier="Kangli", where="Category!=PPE", value=21),
    ],
    "cap Kangli at 50%, everyone else 30%": [
        share(where="supplier=Kangli", max=0.5),
        share(where="supplier!=Kangli", each="supplier", max=0.3),
    ],
    "all prices are up 3% except Ruiyi, which is up 5%": [
        act("cost", where="supplier!=Ruiyi", factor=1.03),
        act("cost", supplier="Ruiyi", factor=1.05),
    ],
    "give Kangli 60% of the gauze and Ruiyi the rest": [
        share("units", where="supplier=Kangli; item=gauze", min=0.6, max=0.6),
        share("units", where="supplier=Ruiyi; item=gauze", min=0.4, max=0.4),
    ],
    "at least two suppliers on PPE and none of it from Kangli": [
        winners(where="Category=PPE", min=2),
        act("exclude", supplier="Kangli", where="Category=PPE"),
    ],
    "add a new supplier, Norvel, at $0.45 for masks and $0.50 for gowns": [
        act("add_supplier", supplier="Norvel", item="masks", unit_cost=0.45),
        act("add_supplier", supplier="Norvel", item="gowns", unit_cost=0.5),
    ],
}


@pytest.mark.parametrize("text", LISTS)
def test_each_entry_keeps_what_is_said_once(parser, text):
    reading = parser.read(text, NAMES)
    assert (said(reading), reading.clarify) == (LISTS[text], None)


def test_a_range_for_two_items_is_not_paired_off(parser):
    reading = parser.read("masks and gowns cost between 0.50 and 0.70", NAMES)
    assert said(reading) == [act("cost", item=item, low=0.5, high=0.7) for item in ("masks", "gowns")]
