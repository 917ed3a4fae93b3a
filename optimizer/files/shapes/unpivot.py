"""Turns what runs across a table into rows: bidders, sites or price tiers. Months are summed."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

from optimizer.files.cells.body import Body
from optimizer.files.cells.numbers import PER_LOT, decimal_marks, is_no_offer, lot_in, read_numbers, rough_number
from optimizer.files.cells.words import bare_words, words
from optimizer.files.detection.columns import RoleTable
from optimizer.files.detection.cues import counts_units
from optimizer.files.detection.evidence import summary_of
from optimizer.files.detection.periods import is_period, tier_in
from optimizer.files.detection.roles import ROLES, rank, role_named
from optimizer.files.detection.totals import split_totals
from optimizer.files.raw import Findings, RawTable, is_blank, quoted
from optimizer.files.shapes.reports import latest_figures

_TERMS = ("capacity", "fixed_cost", "lead_time", "min_quantity", "demand")
_MOST_TERM_ROWS = 12
_NO_SITE = set(
    words(
        "annual yearly monthly weekly daily total average avg mean min max std sd deviation variation forecast actual"
        " peak low high base last next year month week id code number cost price capacity stock time rate share"
    )
)
_OF_ORDERS = set(
    words(
        "ordered order received invoiced billed delivered shipped approved requested required needed accepted estimated"
        " est bid unit final original revised planned confirmed issued net gross to in of uom item line build buy"
    )
)
_NO_ITEM = re.compile(
    r"((sales |delivery |payment |overall |total )?(shipping|freight|handling|delivery|tax|vat|gst|iva|tva|mwst"
    r"|discount|terms?|warranty|validity|rank|ranking|score|rating|savings?|difference)( costs?| charges?| \d+)? ?)+"
)


@dataclass(frozen=True)
class Block:
    """The columns of one bidder, site or tier, by role. `name` is None where one of them names it row by row."""

    name: Any
    roles: dict[str, int]
    further: dict[str, int] = field(default_factory=dict)
    currency: str = ""
    # The columns of the rounds before, whose prices stand where the last round has none.
    earlier: tuple[int, ...] = ()

    @property
    def main(self) -> int:
        return next(self.roles[role] for role in ("unit_cost", "total", "demand", "rate") if role in self.roles)


def unpivot(
    table: RoleTable, role: str, blocks: Sequence[Block], dropped: Collection[int], found: Findings
) -> RoleTable:
    """A row for each block of each row, with the block's name in `role`. Rows such as “Capacity” become columns."""
    inside = {k for b in blocks for k in (*b.roles.values(), *b.further.values(), *b.earlier)} | set(dropped)
    for block in (block for block in blocks if block.earlier):
        latest = zip(table.body.rows, latest_figures(table.body, (*block.earlier, block.main)), strict=True)
        rows: list[Sequence[Any]] = [[*row[: block.main], cell, *row[block.main + 1 :]] for row, cell in latest]
        table = replace(table, body=replace(table.body, rows=rows))
        found.notes.append("Of each bidder's rounds, the last that has a price counts.")
    shared = [k for k in range(len(table.body.headings)) if k not in inside]
    roles = list(dict.fromkeys(name for block in blocks for name in block.roles if name != role))
    places = {name: shared.index(k) for name, k in table.places.items() if k in shared and name not in (role, *roles)}
    keys = [shared[places[name]] for name in ("item", "supplier", "site", "quantity") if name in places]
    figures = [block.roles.get("total", block.main) for block in blocks]
    body, totals = split_totals(table.body, keys, [*figures, *keys[1:]], found)
    body, terms = _term_rows(body, keys, table.places.get("quantity"), role, found)
    counts = table.places.get("quantity", table.places.get("demand")) if role == "supplier" else None
    body, described = (body, {}) if counts is None else _rows_about_bidders(body, counts, keys, blocks)
    further = list(dict.fromkeys(name for block in blocks for name in block.further))
    extra = [name for name in terms if name not in roles and name not in places]
    # What a block's heading says of its prices becomes a column too.
    said: dict[str, dict[int, Any]] = {
        "currency": {block.main: block.currency for block in blocks},
        "price_per": {block.main: lot_in(body.headings[block.main]) for block in blocks},
    }
    said = {name: own for name, own in said.items() if any(own.values()) and name not in (*roles, *places)}

    def cells(row: Sequence[Any], block: Block) -> list[Any]:
        own = [row[block.roles[name]] if name in block.roles else "" for name in roles]
        own += [terms[name][block.main] for name in extra] + [by_block[block.main] for by_block in said.values()]
        name = row[block.roles[role]] if block.name is None else block.name
        return [
            *(row[k] for k in shared),
            name,
            *own,
            *(row[block.further[n]] if n in block.further else "" for n in further),
            *(about[block.main] for about in described.values()),
        ]

    filled = [
        (n, row, b) for n, row in zip(body.numbers, body.rows, strict=True) for b in blocks if _has_figure(row, b)
    ]
    labels = [_label(body, next(block for block in blocks if name in block.roles), name) for name in roles]
    headings = [*(body.headings[k] for k in shared), "", *labels, *(ROLES[name].label for name in extra)]
    headings += [""] * len(said) + further + list(described)
    places |= {name: len(shared) + k for k, name in enumerate([role, *roles, *extra, *said])}
    long = replace(body, headings=headings, numbers=[n for n, _, _ in filled], rows=[cells(r, b) for _, r, b in filled])
    stated = {
        str(block.name): [(n, value) for n, value in zip(totals.numbers, totals.figures(k), strict=True) if value]
        for block, k in zip(blocks, figures, strict=True)
        if role == "supplier" and block.name is not None and "supplier" not in table.places.keys() - {role}
    }
    options = {"item": [shared.index(k) for k in table.options.get("item", ()) if k in shared]}
    return RoleTable(long, places, options, stated=stated, rows_present=len(body.rows))


def period_columns(table: RoleTable) -> list[int]:
    """The columns that are headed by months, weeks, quarters or years, if there are several."""
    body = table.body
    periods = [k for k, heading in enumerate(body.headings) if is_period(heading) and body.profiles[k].numeric > 0.8]
    # A year or a quarter beside its months is their sum.
    months = [k for k in periods if not re.fullmatch(r"(fy ?)?\d{2,4}|.*\bq\d\b.*", body.headings[k].lower())]
    periods = months if len(months) > 2 else periods
    # W1 and W2 may as well be warehouses, and M1 and M2 machines.
    is_short = all(re.fullmatch(r"[wm] ?\d", body.headings[k], re.IGNORECASE) for k in periods)
    return periods if len(periods) > (3 if is_short else 1) else []


def sum_periods(table: RoleTable, periods: Sequence[int], found: Findings) -> RoleTable:
    """The table with the sum of these columns as its demand, in their place."""
    body = table.body
    cells: dict[str, Any] = {body.headings[k]: body.column(k) for k in periods}
    raw = RawTable(table.file, body.numbers, cells, body.sheet.separator, dict.fromkeys(cells, ""))
    marks, own = decimal_marks(cell for column in cells.values() for cell in column), Findings(found.hints)
    columns = [read_numbers(raw, heading, "bulk", marks, own) for heading in cells]
    found.faults += own.faults[:1]
    sums = [_sum(row) for row in zip(*columns, strict=True)]
    first, last = body.headings[periods[0]], body.headings[periods[-1]]
    totals = [k for k in range(len(body.headings)) if k not in periods and summary_of(body.sample, k, periods) == "sum"]
    proof = f", which gives {quoted(body.headings[totals[0]])}" if totals else ""
    found.checks.append(f"Demand is the sum of the {len(periods)} columns {quoted(first)} to {quoted(last)}{proof}.")
    table = table.dropping([*periods, *totals]).without("quantity", "total")
    return table.adding("demand", f"{first} to {last}", sums)


def site_demand_blocks(table: RoleTable) -> list[Block]:
    """Columns such as “Demand Leeds” and “Demand York”, or “Plant 1” and “Plant 2” beside one price."""
    body, blocks = table.body, []
    for k, heading in enumerate(body.headings):
        said = set(bare_words(heading))
        is_site = bool(said & {"plant", "site"}) and "unit_cost" in table.places and body.profiles[k].is_whole
        is_wanted = "demand" in said or (
            "quantity" in said
            and said.isdisjoint(_OF_ORDERS)
            and "order" not in table.places
            and rank("quantity", heading) == 1
        )
        if (is_wanted or is_site) and len(said) > 1 and said.isdisjoint(_NO_SITE) and body.profiles[k].numeric > 0.8:
            name = " ".join(
                part
                for part in re.split(r"[\s_:]+| - ", heading)
                if words(part) not in ((), ("demand",), ("quantity",))
            )
            blocks.append(Block(name, {"demand": k}))
    return blocks if len(blocks) > 1 and "site" not in table.places else []


def tier_blocks(table: RoleTable) -> list[Block]:
    """Columns such as “100+” or “1-99”, whose prices fall as the quantity grows, with any plain price before them."""
    body, tiers, reached = table.body, {}, 0.0
    for k, heading in enumerate(body.headings):
        if (tier := tier_in(heading)) and body.profiles[k].numeric > 0.8:
            tiers[k], reached = reached if tier.start is None else tier.start, tier.end
    tiers = dict(sorted(tiers.items(), key=lambda tier: tier[1]))
    starts = list(tiers.values())
    if plain := [k for k in table.options["unit_cost"] if k not in tiers][: bool(starts) and starts[0] > 1]:
        tiers = {plain[0]: 0.0} | tiers
    steps = [pair for row in zip(*map(body.sample.figures, tiers), strict=True) for pair in pairwise(filter(None, row))]
    ascending = all(low < high for low, high in pairwise(tiers.values())) and max(starts, default=0) > len(starts)
    if not steps or not ascending or sum(after <= before for before, after in steps) < 0.85 * len(steps):
        return []
    return [Block(least if least > 1 else 0.0, {"unit_cost": k}) for k, least in tiers.items()]


def _sum(cells: Sequence[Any]) -> Any:
    """A cell that is no figure spoils the sum, and stands in its place."""
    unread = [cell for cell in cells if isinstance(cell, str) and cell and not is_no_offer(cell)]
    return unread[0] if unread else float(f"{sum(cell for cell in cells if isinstance(cell, int | float)):.12g}")


def _has_figure(row: Sequence[Any], block: Block) -> bool:
    cells = [row[block.roles[role]] for role in ("unit_cost", "total", "demand", "rate") if role in block.roles]
    # Forms show 0 where nobody has bid, but a demand of 0 is a figure.
    return any(
        not is_blank(c) and not is_no_offer(c) and (rough_number(c) != 0 or "demand" in block.roles) for c in cells
    )


def _label(body: Body, block: Block, role: str) -> str:
    """The heading without what is the block's own: its name, and the units that its prices are for."""
    heading = re.sub(r" \(\d+\)$", "", PER_LOT.sub("", body.headings[block.roles[role]]))
    is_name = not isinstance(block.name, str) or (heading.startswith(block.name) and len(block.roles) == 1)
    return "" if is_name and role_named(heading) != role else heading.replace(str(block.name), "").strip(" _-:")


def _rows_about_bidders(
    body: Body, counts: int, keys: Sequence[int], blocks: Sequence[Block]
) -> tuple[Body, dict[str, Sequence[Any]]]:
    """Below the last quantity, rows such as “Payment terms” describe the bidders. Returns the others, and those."""
    last = max((k for k, units in enumerate(body.figures(counts)) if units), default=len(body.rows))
    described: dict[str, Sequence[Any]] = {}
    kept = list(range(min(last + 1, len(body.rows))))
    for k, row in list(enumerate(body.rows))[last + 1 :]:
        label = next((row[c] for c in (*keys, 0) if isinstance(row[c], str) and row[c]), "")
        is_apart = body.numbers[k] - body.numbers[last] > k - last or _NO_ITEM.search(" ".join(words(label)))
        has_words = any(
            row[b.main] and rough_number(row[b.main]) is None and not is_no_offer(row[b.main]) for b in blocks
        )
        if 0 < len(label) < 40 and (is_apart or has_words) and len(described) < _MOST_TERM_ROWS:
            described[label.rstrip(":")] = row
        else:
            kept.append(k)
    return body.keeping(kept), described


def _is_row_of_needs(label: str, across: str) -> bool:
    return across in ("item", "site") and bool(counts_units(label)) and not _NO_ITEM.fullmatch(label.lower())


def _term_rows(
    body: Body, keys: Sequence[int], quantity: int | None, across: str, found: Findings
) -> tuple[Body, dict[str, Sequence[Any]]]:
    """Takes out the rows that give a term for each column, or something else that is no item."""
    terms, kept, others = {}, [], []
    for k, row in enumerate(body.rows):
        label = next((row[c] for c in (*keys, 0, 1) if c < len(row) and isinstance(row[c], str) and row[c]), "")
        is_line = len(label) > 30 or (quantity is not None and not is_blank(row[quantity]))
        role = None if is_line or len(label.split()) > 3 else role_named(label)
        # With suppliers down the side, the quantities have a row of their own.
        role = "demand" if len(label.split()) < 4 and role not in _TERMS and _is_row_of_needs(label, across) else role
        if role in _TERMS and (k >= len(body.rows) - 12 or not k):
            terms[role] = row
        elif not is_line and quantity is None and _NO_ITEM.fullmatch(" ".join(words(label))):
            others.append(quoted(label))
        else:
            kept.append(k)
    if others:
        found.notes.append(
            f"I did not count the row{'s' * (len(others) > 1)} {', '.join(others)} of {body.sheet.file}."
        )
    return body.keeping(kept), terms
