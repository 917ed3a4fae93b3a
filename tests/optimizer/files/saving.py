"""Small files for the readers' tests."""

import io
import zipfile

import pytest

from optimizer import ProblemError
from optimizer.files.intake import take_in
from optimizer.files.raw import Hints

OFFERS = (
    "supplier,item,unit_cost,min_quantity,lead_time\nMüller,007,1250.5,,14\nMüller,007,1100,2000,14\nNA,nut,0.25,,7\n"
)
DEMAND = "item,quantity,variation\n007,1200,0.07\nnut,900,\n"


def taken(files, base=None, assume_demand=False, **hints):
    encoded = [(name, text.encode() if isinstance(text, str) else text) for name, text in files.items()]
    return take_in(encoded, Hints(**hints), base, assume_demand)


def imported(text, name="export.csv", **hints):
    return taken({name: text}, assume_demand=True, **hints)


def prices_of(intake):
    return {(o.supplier, o.item, *[o.min_quantity] * bool(o.min_quantity)): o.unit_cost for o in intake.problem.offers}


def demand_of(intake):
    return {need.item: need.quantity for need in intake.problem.demand}


def read(hints=None, **tables):
    """The usual two tables, with these in their place or beside them."""
    tables = {"offers": OFFERS, "demand": DEMAND} | tables
    return taken({f"{name}.csv": text for name, text in tables.items()}, **hints or {}).problem


def faults(reading, *arguments, **keywords):
    with pytest.raises(ProblemError) as caught:
        reading(*arguments, **keywords)
    return caught.value.faults


def zipped(members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return out.getvalue()


NEEDS = {"Gloves": 1200, "Masks": 300, "Gowns": 50, "Wipes": 8000}
_PRICES = ((4.2, 4.5, 3.95), (12.4, 11.8, 12.9), (31, 33.5, 32), (0.85, 0.8, 0.91))
BIDS = {
    (name, item): price
    for item, prices in zip(NEEDS, _PRICES, strict=True)
    for name, price in zip(("Alder", "Birch", "Cedar"), prices, strict=True)
}


def _cells(item):
    k, units = list(NEEDS).index(item), NEEDS[item]
    was = (4.4, 12.5, 34, 0.9)[k]
    figures = {"units": units, "half": units // 2, "tonnes": units / 1000, "was": was, "spend": round(was * units)}
    return {"item": item, "odd": (12, 24, 6, 36)[k], **figures, **dict(zip("abc", _PRICES[k], strict=True))}


def bids_across(header, row):
    """The small tender with a row for each item."""
    return "\n".join([header, *(row.format(**_cells(item)) for item in NEEDS), ""])


def bids_down(header, row="{item},{units},{name},{price}"):
    """The small tender with a row for each bid."""
    rows = (
        row.format(name=name, price=price, double=2 * price, thousand=round(1000 * price), **_cells(item))
        for (name, item), price in BIDS.items()
    )
    return "\n".join([header, *rows, ""])
