"""Headings that join a bidder's name to a label, as “Acme rate”, “Acme transit days” and “Borg rate” do."""

import re
from collections import defaultdict

from optimizer.files.cells.numbers import currency_stated
from optimizer.files.cells.words import words
from optimizer.files.detection.columns import RoleTable
from optimizer.files.detection.cues import is_money, is_past, may_be_price, round_in
from optimizer.files.detection.evidence import likeness
from optimizer.files.detection.periods import is_period
from optimizer.files.detection.roles import rank, role_named
from optimizer.files.shapes.unpivot import Block

_ROLES = ("total", "lead_time", "min_quantity", "currency", "capacity", "fixed_cost")
_MOST_COLUMNS = 120


def labelled_blocks(table: RoleTable) -> list[Block]:
    """A block for each name that comes with the label of the prices, and with one more that others have too."""
    body = table.body
    if len(body.headings) > _MOST_COLUMNS:
        return []
    for is_name_first in (True, False):
        columns = _by_label(table, is_name_first)
        prices = [label for label, own in columns.items() if _is_price(table, label, list(own.values()))]
        rounds = sorted(
            (label for label in prices if round_in(label) is not None), key=lambda label: round_in(label) or 0
        )
        if prices and len(columns) > 1:
            return _blocks(table, columns, rounds if len(rounds) > 1 else sorted(prices, key=is_past)[:1])
    return []


def _by_label(table: RoleTable, is_name_first: bool) -> dict[str, dict[str, int]]:
    """For each label that several names have, the column of each name. A name is as long as its headings agree."""
    splits: dict[str, dict[str, int]] = defaultdict(dict)
    for k, heading in enumerate(table.body.headings):
        for gap in re.finditer(r" [-–] |[ _:]+", heading) if k not in table.hinted else ():
            parts = heading[: gap.start()], heading[gap.end() :]
            name, label = parts if is_name_first else parts[::-1]
            if name and label and role_named(name) in (None, "supplier") and not is_period(name):
                splits[name][label] = k
    columns: dict[str, dict[str, int]] = defaultdict(dict)
    taken: set[int] = set()
    for name, own in sorted(splits.items(), key=lambda entry: (-len(entry[1]), -len(entry[0]))):
        if len(own) > 1 and taken.isdisjoint(own.values()):
            taken |= set(own.values())
            for label, k in own.items():
                columns[label.casefold()][name] = k
    shared = {label: dict(sorted(own.items(), key=lambda entry: entry[1])) for label, own in columns.items()}
    return {label: own for label, own in shared.items() if len(own) > 1}


def _is_price(table: RoleTable, label: str, columns: list[int]) -> bool:
    body = table.body
    is_said = is_money(body, columns[0]) or round_in(label) is not None or words(label) in (("unit",), ("each",))
    are_figures = all(body.profiles[k].numeric > 0.5 or not any(body.sample.figures(k)) for k in columns)
    is_unit_price = may_be_price(label) and rank("total", label) is None
    return is_said and are_figures and is_unit_price and likeness(body.sample, columns) >= 0.6


def _blocks(table: RoleTable, columns: dict[str, dict[str, int]], prices: list[str]) -> list[Block]:
    """`prices` are the labels of the rounds, the latest last."""
    blocks = []
    for name in dict.fromkeys(name for label in prices for name in columns[label]):
        *earlier, main = [columns[label][name] for label in prices if name in columns[label]]
        block = Block(
            name, {"unit_cost": main}, currency=currency_stated(table.body.headings[main]), earlier=tuple(earlier)
        )
        for label, own in columns.items():
            if name in own and label not in prices:
                role = next((r for r in _ROLES if rank(r, label) is not None and r not in block.roles), None)
                (block.roles if role else block.further)[role or label] = own[name]
        blocks.append(block)
    return blocks
