"""Demand for prices that come without any: what the user states, or else a stand-in."""

import re
from collections.abc import Iterable, Sequence

from optimizer.errors import ProblemError
from optimizer.files.assembly.combining import Assembly
from optimizer.files.cells.names import name_in, name_key
from optimizer.files.cells.numbers import rough_number
from optimizer.files.detection.structure import wants_no_quantity
from optimizer.files.raw import Ambiguity, Findings, RawTable, Record, first_few, quoted, refusal, shown_number
from optimizer.spelling import suggestion
from optimizer.tables import OWN_SITE

_STAND_IN_DEMAND = 100.0
STAND_IN_NOTE = (
    f"A price list gives no demand, so I assumed {_STAND_IN_DEMAND:g} of each item, or its largest minimum order "
    "if that is more. Put in your own figures before you rely on the plan."
)


def add_demand(raw: dict[str, RawTable], assembly: Assembly, assume_demand: bool, found: Findings) -> bool:
    """Prices alone get the need that the user has stated, or else a stand-in. Says whether they got the stand-in."""
    offers = assembly.tables.get("offers") or _offer_records(raw["offers"])
    if not offers or not (assume_demand or found.hints.need or found.has_lump_sums):
        return False
    if found.spare_counts and not found.hints.need and not wants_no_quantity(found.hints):
        raise _ask_for_quantity(found.spare_counts)
    least: dict[tuple[str, str], float] = {}
    for offer in offers:
        key = offer["item"], offer.get("to") or OWN_SITE
        least[key] = max(least.get(key, _STAND_IN_DEMAND), offer.get("min_quantity") or 0.0)
    stated = stated_needs([item for item, _ in least], assembly.file or raw["offers"].file, found)
    if found.has_lump_sums and not stated:
        stated = {"": 1.0}
        found.checks.append("It gives no quantities, so I take each price as for the whole of its site or lot.")
    wanted = {key: stated.get(key[0], stated.get("")) if stated else units for key, units in least.items()}
    assembly.tables["demand"] = [
        {"item": i, "customer": c, "quantity": units, "baseline_cost": assembly.paid.get(i)}
        for (i, c), units in wanted.items()
        if units
    ]
    found.checks += [] if stated else [STAND_IN_NOTE]
    return not stated


def stated_needs(offered: Iterable[str], file: str, found: Findings) -> dict[str, float]:
    """The units wanted of each item, or under "" of every one. Words such as “each” or “of them” name no item."""
    items = {name_key(item): item for item in offered}
    stated = {}
    for name, units in found.hints.need.items():
        starts = (" ".join(name.split()[:count]) for count in range(len(name.split()), 0, -1))
        keys = (name_key(start)[:end] for start in starts for end in (None, -1, -2))  # "nuts" and "boxes" are plurals
        item = next((items[key] for key in keys if key in items), "") or _ending_alike(name, items.values())
        if not item and len(items) > 1 and not re.match(r"(each|every|all|of each)\b|$", name, re.IGNORECASE):
            raise refusal(file, f"nobody offers {quoted(name)}.{suggestion(name, items.values())}")
        stated[item] = units
    needs = [
        f"{shown_number(units)} of {quoted(item) if item else 'each item' if len(items) > 1 else 'it'}"
        for item, units in stated.items()
    ]
    found.checks += [f"You need {first_few(needs)}."] * bool(needs)
    return stated


def _ask_for_quantity(columns: Sequence[tuple[str, str, str]]) -> ProblemError:
    """No stand-in is used while a column could hold the true figures."""
    answers = {heading: (f"{quoted(heading)} ({cells})", f"demand={heading}") for _, heading, cells in columns}
    choices = (*list(answers.values())[:4], ("none: it is only a price list", "demand="))
    whole = (("one of each item is wanted", "need", "1"),)
    return ProblemError(
        [Ambiguity(columns[0][0], "which column holds the quantity?", None, None, "column", choices, None, whole)]
    )


def _ending_alike(name: str, items: Iterable[str]) -> str:
    """The one item with the same last word, as “Jackets” has for “hi-vis jackets”, or else nothing."""
    alike = [item for item in items if name.casefold().split()[-1:] == item.casefold().split()[-1:]]
    return alike[0] if len(alike) == 1 else ""


def _offer_records(table: RawTable) -> list[Record]:
    """Enough of each row to stand in its demand. The rows are read in earnest, and checked, later."""
    blank = [""] * len(table.numbers)
    rows = zip(*(table.cells.get(column, blank) for column in ("item", "to", "min_quantity")), strict=True)
    spelt: dict[str, str] = {}
    return [
        {
            "item": spelt.setdefault(name_key(name_in(item)), name_in(item)),
            "to": name_in(site),
            "min_quantity": rough_number(least),
        }
        for item, site, least in rows
        if name_in(item)
    ]
