"""The names of a small problem, chosen to be awkward, and short ways to write acts about them."""

from nlu.reading import Names

MALT, HOPS, GLASS, CANS = "Thornbury Malt", "Hopfenhof GmbH", "Verrerie Évian", "CanCraft"
_SELLS = {
    MALT: {"malt"},
    "Nordic Grain": {"malt"},
    "Nordic Glass": {"bottle"},
    HOPS: {"hops"},
    GLASS: {"bottle"},
    CANS: {"can"},
    "Plant 1": {"pale ale", "dark ale"},
    "Plant 2": {"pale ale", "dark ale"},
}
NAMES = Names(
    suppliers=tuple(_SELLS),
    items=("malt", "hops", "bottle", "can", "pale ale", "dark ale"),
    customers=("Bristol", "Kraków", "Utrecht"),
    sells={supplier: frozenset(items) for supplier, items in _SELLS.items()},
    demanded=frozenset({"pale ale", "dark ale"}),
    currency="€",
)


def act(kind, **fields):
    return {"kind": kind, **fields}


def said(reading):
    return [one.as_json() for one in reading.acts]
