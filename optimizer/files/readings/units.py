"""Units of measure that convert exactly. A ton and a gallon differ from country to country."""

import re
from collections.abc import Sequence

from optimizer.files.cells.names import unit_key
from optimizer.files.cells.words import words
from optimizer.files.raw import Findings, Record, quoted

_SIZES = (
    {"g": 0.001, "kg": 1, "t": 1000, "tonne": 1000, "tonnage": 1000, "mt": 1000, "lb": 0.45359237},
    {"ml": 0.001, "l": 1, "hl": 100},
    {"ea": 1, "dozen": 12},
)
_MEASURES = {"kg", "t", "tonne", "ton", "lb", "l", "metre", "meter", "m2", "m3", "hour", "gallon", "kwh", "mwh"}


def size_in(unit: str, other: str) -> float | None:
    """How many of the other unit make one of this."""
    return next((sizes[unit] / sizes[other] for sizes in _SIZES if {unit, other} <= sizes.keys()), None)


def unit_in(price_heading: str) -> str:
    """The weight or volume that a heading such as “EUR/t” gives its prices for."""
    per = re.search(r"\bper (\w+)", " ".join(words(price_heading.replace("/", " per "))))
    unit = unit_key(per[1]) if per else ""
    return unit if any(unit in sizes for sizes in _SIZES[:2]) else ""


def in_unit_of_prices(demand: list[Record], heading: str, unit: str, found: Findings) -> None:
    """Tonnes that are priced by the kilogram become kilograms."""
    size = next(filter(None, (size_in(unit_key(word), unit) for word in words(heading))), 1.0)
    if demand and size != 1:
        found.checks.append(f"The prices are per {unit}, so I multiplied {quoted(heading)} by {size:g}.")
        for need in demand:
            need["quantity"] = float(f"{need['quantity'] * size:.12g}")


def with_units(items: list[Record], names: Sequence[str], cells: Sequence[str], *headings: str) -> list[Record]:
    """The items' rows, each with the `unit` that its cells or a heading such as “Annual kg” count it in."""
    said = (unit_key(word) for heading in headings for word in words(heading))
    general = next((unit for unit in said if unit in _MEASURES), "")
    units = {name: cell or general for name, cell in zip(names, cells, strict=True) if name}
    rows = {row["item"]: row for row in items}
    for name, unit in units.items():
        if unit and unit_key(unit) != "ea":
            rows.setdefault(name, {"item": name}).setdefault("attributes", {}).setdefault("unit", unit[:20])
    return list(rows.values())
