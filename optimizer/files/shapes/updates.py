"""Finds the prices in a later file by how near they are to those at hand, whatever heads them."""

from dataclasses import replace

from optimizer.files.cells.names import name_key
from optimizer.files.detection.columns import RoleTable
from optimizer.files.detection.cues import is_money, round_in
from optimizer.files.detection.structure import gap_between
from optimizer.files.raw import Doubt, quoted
from optimizer.files.shapes.bidders import is_explained
from optimizer.files.shapes.known import KnownNames

_NEAR = 0.35


def with_new_prices(table: RoleTable, known: KnownNames) -> RoleTable:
    """A heading that says nothing of money is taken for the name of a new bidder, which the user has to agree to."""
    body, places = table.body, table.places
    if (
        not known.prices
        or known.has_prices
        or "item" not in places
        or not places.keys().isdisjoint(("unit_cost", "total"))
    ):
        return table
    if any(known.share("supplier", [heading]) for heading in body.headings):
        return table
    items = (known.names["item"].get(name_key(name), "") for name in body.sample.names(places["item"]))
    beside = body.sample.adding("", [known.prices.get(item, "") for item in items])
    free = [k for k in table.free() if k not in table.hinted and body.profiles[k].numeric > 0.5]
    near = [k for k in free if not is_explained(body.headings[k]) and gap_between(beside, k, [-1]) < _NEAR]
    if len(near) != 1:
        return table
    heading, priced = body.headings[near[0]], table.placing(unit_cost=near[0])
    named = [name for key, name in known.names["supplier"].items() if name_key(heading).startswith(key)]
    if len(named) == 1 and "supplier" not in places:
        return priced.adding("supplier", "", named * len(body.rows))
    if "supplier" in places or is_money(body, near[0]) or round_in(heading) is not None:
        return priced.guessing(["unit_cost"], True)
    doubt = Doubt(
        f"I take {quoted(heading)} for a new supplier.", (("it is no bid", "column", f"unused={heading}"),), False
    )
    return replace(priced.adding("supplier", "", [heading] * len(body.rows)), doubts=(*table.doubts, doubt))
