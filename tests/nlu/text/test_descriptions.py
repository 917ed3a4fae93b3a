import pytest

from nlu.reading import AttributeValues, Names
from nlu.text.analysis import analyse

DESCRIPTIONS = {"drive shaft": ("SH-1",), "pump shaft": ("SH-2",), "helical gear": ("GR-4",), "Ulm to Graz": ("L7",)}
NAMES = Names(
    ("Novak",), ("SH-1", "SH-2", "GR-4", "L7"), (), attributes=(AttributeValues("Description", "item", DESCRIPTIONS),)
)


@pytest.mark.parametrize(
    ("text", "items", "where"),
    [
        ("drop Novak for the pump shaft", ["SH-2"], ""),
        ("drop Novak for the gear", ["GR-4"], ""),
        ("drop Novak for the Graz lane", ["L7"], ""),
        ("drop Novak for the shaft", ["SH-1", "SH-2"], ""),
        ("drop Novak for both shafts", ["SH-1", "SH-2"], "item=SH-1|SH-2"),
    ],
)
def test_an_item_goes_by_its_description(text, items, where):
    (mention,) = [token for token in analyse(text, NAMES) if token.kind == "item"]
    assert (mention.names("item"), mention.where) == (items, where)
