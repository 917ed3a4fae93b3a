"""Reads a table of quantities as demand."""

import re
from typing import Any

from optimizer.files.cells.names import unify_spellings
from optimizer.files.cells.words import words
from optimizer.files.detection.columns import RoleTable, ask_for_column, sensible_columns
from optimizer.files.detection.items import ItemNames, name_items
from optimizer.files.detection.structure import name_columns
from optimizer.files.detection.values import Skipped, note_columns, parse_columns
from optimizer.files.raw import Findings, Record, counted, quoted, shown_number
from optimizer.files.readings.attributes import describe_rows
from optimizer.files.readings.reading import TableReading
from optimizer.files.readings.units import in_unit_of_prices, with_units
from optimizer.files.shapes.known import KnownNames
from optimizer.files.shapes.preparing import set_totals_aside
from optimizer.files.validation.reconcile import check_rows_read

_USED = {"item", "site", "demand", "baseline", "ordered"}
_WEIGHT = re.compile(r"\b(mass|weight|gewicht|poids|peso)\b")


def read_demand(table: RoleTable, known: KnownNames, found: Findings) -> TableReading:
    """Rows for one item and site add up, as those of several months do."""
    if "quantity" in table.places and ("demand" not in table.places or "quantity" in found.hints.column):
        table = table.placing(demand=table.places["quantity"])
    if "baseline" not in table.places and table.places.get("unit_cost") in table.options.get("baseline", ()):
        table = table.placing(baseline=table.places["unit_cost"])
    if table.places.keys().isdisjoint(("item", "site")) and not known.names["item"] and (names := name_columns(table)):
        table = table.placing(item=names[0])
    _ask_if_priced_by_weight(table, known, found)
    table = set_totals_aside(table.without(*(table.places.keys() - _USED)), found)
    values = parse_columns(table, found)
    named = _items(table, known, found)
    table = table.placing(item=named.column) if "item" in table.places else table
    items, sites = (unify_spellings(names, found) for names in (named.names, values["site"]))
    needs: dict[Any, Record] = {}
    first, skipped, read = [], Skipped(), set()
    for k, (number, units) in enumerate(zip(table.body.numbers, values["demand"], strict=True)):
        item, site = items[named.names[k]], sites[values["site"][k]][:200]
        if not item or units is None or units < 0:
            lack = "with no figure for the quantity" if units is None else "with a negative quantity"
            skipped.add(lack if item else "with no item", number)
            continue
        if (item, site) not in needs:
            first.append(k)
            needs[item, site] = {"item": item, "quantity": 0.0} | ({"customer": site} if site else {})
            needs[item, site] |= {"baseline_cost": paid} if (paid := values["baseline"][k] or 0) > 0 else {}
        needs[item, site]["quantity"] = float(f"{needs[item, site]['quantity'] + units:.12g}")
        read.add(number)
    rows_read = check_rows_read(table, len(read), skipped, found)
    demand = list(needs.values())
    in_unit_of_prices(demand, table.heading("demand"), known.price_unit, found)
    days = sorted(day for day in values["ordered"] if day)
    span = f" from {days[0]:%d %B %Y} to {days[-1]:%d %B %Y}" if days and days[0] != days[-1] else ""
    summed = f", adding up each item's rows{span}" if len(read) > len(demand) else ""
    found.checks.append(
        f"I read {rows_read} of {table.file} as demand{summed}: {shown_number(sum(n['quantity'] for n in demand))} "
        f"units of {counted(len({item for item, _ in needs}), 'item')}."
    )
    note_columns(table, found)
    # A further column of summed rows would describe only the first of them.
    described = describe_rows(table.dropping(table.free()) if summed else table, values, first, demand, found)
    wanted = [need["item"] for need in demand]
    described["items"] = with_units(
        described.get("items", []), wanted, [""] * len(wanted), known.price_unit, table.heading("demand")
    )
    return TableReading(table.file, "demand", {"demand": demand, **described}, aliases={"item": named.aliases})


def _items(table: RoleTable, known: KnownNames, found: Findings) -> ItemNames:
    if "item" in table.places:
        return name_items(table, found, False, (), known.names["item"])
    if len(set(known.names["item"].values())) > 1 and sensible_columns(table, "item"):
        raise ask_for_column(table, "item")
    return ItemNames([known.only_item()] * len(table.body.rows), 0)


def _ask_if_priced_by_weight(table: RoleTable, known: KnownNames, found: Findings) -> None:
    """Prices for a kilogram do not go with a count of pieces."""
    weights = [k for k in table.free() if _WEIGHT.search(" ".join(words(table.body.headings[k])))]
    if known.price_unit and weights and "quantity" not in found.hints.column and table.heading("demand"):
        count, weight = table.heading("demand"), table.body.headings[weights[0]]
        if known.price_unit not in words(count):
            answers = [
                (
                    f"{quoted(count)} × {quoted(weight)}, as prices are per {known.price_unit}",
                    f"quantity={count} × {weight}",
                )
            ]
            only = table.dropping(table.free())
            raise ask_for_column(only, "quantity", *answers, (f"{quoted(count)} alone", f"quantity={count}"))
