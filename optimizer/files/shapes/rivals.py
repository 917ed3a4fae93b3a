"""Sorts the columns of a table that has a bare column of prices for each bidder."""

from collections.abc import Sequence
from dataclasses import replace

from optimizer.files.detection.columns import RoleTable
from optimizer.files.detection.cues import counts_units, is_only_past, is_past, may_be_price
from optimizer.files.detection.evidence import summary_of
from optimizer.files.detection.structure import (
    gap_between,
    is_another_measure,
    name_columns,
    possible_quantities,
    rival_columns,
    with_needs,
)
from optimizer.files.raw import Doubt, Hints, first_few, quoted

_NEAR = 0.3
_MOST_SORTED = 60


def around_rivals(table: RoleTable, named: Sequence[int], hints: Hints) -> RoleTable:
    """`named` are the columns of figures that a name could head. Those that are no prices are set apart."""
    body = table.body.sample
    if len(named) > _MOST_SORTED:
        return table
    rivals = rival_columns(body, [k for k in named if not counts_units(body.headings[k]) or len(named) > 6])
    if len(rivals) < 2 or len(body.rows) < 2 or _has_rows_for_suppliers(table, rivals):
        return table
    rivals += [k for k in named if k not in rivals and len(rivals) == 2 and gap_between(body, k, rivals) < 0.7]
    others = [k for k in named if is_another_measure(body, k, rivals) or (k not in rivals and _is_count(table, k))]
    table = _with_item(table, rivals)
    if "item" not in table.places and "site" not in table.places:
        return table
    table = _with_price_so_far(table, [k for k in rivals if k not in others], hints)
    bids = [k for k in named if k not in others and k not in table.places.values()]
    unnamed = with_needs(replace(table, hinted=table.hinted | set(bids)), hints)
    table = replace(_with_needs_by_site(unnamed, others, hints), hinted=table.hinted, unlike=frozenset(others))
    left = [
        quoted(body.headings[k]) for k in others if k in table.free() and table.body.headings[k] == body.headings[k]
    ]
    said = f"The figures under {first_few(left, 3)} are unlike the prices, so I take them for no bid."
    return replace(table, remarks=(*table.remarks, said)) if left else table


def _is_count(table: RoleTable, column: int) -> bool:
    return counts_units(table.body.headings[column]) is not None and table.body.profiles[column].is_whole


def _has_rows_for_suppliers(table: RoleTable, rivals: Sequence[int]) -> bool:
    if "supplier" not in table.places:
        return False
    items = table.body.sample.names(table.places.get("item", table.places["supplier"]))
    return len(set(items)) < len(items) or ("item" not in table.places and not is_past(table.heading("supplier")))


def _with_item(table: RoleTable, rivals: Sequence[int]) -> RoleTable:
    """The names beside the prices are the items, if the prices differ more from row to row than along one."""
    body = table.body.sample
    names = [*name_columns(table), *(k for role, k in table.places.items() if role == "lot")]
    if "item" in table.places or not names or ("site" in table.places and len(set(body.names(names[0]))) < 2):
        return table
    item = max(names, key=lambda k: table.body.profiles[k].distinct)
    if "site" in table.places and len(set(body.names(table.places["site"]))) == len(body.rows):
        return table
    middles = [
        sorted(row)[len(row) // 2]
        for cells in zip(*map(body.figures, rivals), strict=True)
        if (row := [*filter(None, cells)])
    ]
    is_varied = bool(middles) and max(middles) > 2.5 * min(middles) > 0
    if not is_varied and not (
        possible_quantities(replace(table, hinted=frozenset(rivals))) or "demand" in table.places
    ):
        return table
    return table.placing(item=item).guessing(["item"], True)


def _with_price_so_far(table: RoleTable, rivals: Sequence[int], hints: Hints) -> RoleTable:
    """It is near the bids, and its heading speaks of the past, or it stands beside the name of today's supplier."""
    body, places = table.body.sample, table.places
    if "baseline" in places or "baseline" in hints.column:
        return table
    columns = [k for k in table.free() if is_only_past(body.headings[k]) and may_be_price(body.headings[k])]
    columns += [places["unit_cost"]] if {"supplier", "unit_cost"} <= places.keys() else []
    for k in (k for k in columns if k not in table.hinted):
        others = [n for n in rivals if n != k]
        if len(others) > 1 and gap_between(body, k, others) < _NEAR and summary_of(body, k, others) is None:
            return table.placing(baseline=k).guessing(["baseline"], True)
    return table


def _with_needs_by_site(table: RoleTable, others: Sequence[int], hints: Hints) -> RoleTable:
    """Several columns of whole numbers that rise and fall together, such as “Leeds” and “York”, are sites' needs."""
    body = table.body
    counts = [k for k in possible_quantities(table) if k in others and counts_units(body.headings[k]) is None]
    if (
        len(counts) < 2
        or not table.places.keys().isdisjoint(("quantity", "demand", "site"))
        or "demand" in hints.column
    ):
        return table
    names = first_few([quoted(body.headings[k]) for k in counts], 3)
    doubt = Doubt(
        f"I take {names} for sites, each with the quantities that it needs.", (("They are not", "column", "demand="),)
    )
    headings = [f"{heading} demand" if k in counts else heading for k, heading in enumerate(body.headings)]
    return replace(table, body=replace(body, headings=headings), doubts=(*table.doubts, doubt))
