"""Puts the readings of several tables together as the tables of one problem."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from optimizer.files.assembly.namesakes import same_suppliers
from optimizer.files.assembly.overlaps import is_worked_out, wanted_in_all, without_copies
from optimizer.files.cells.names import name_key
from optimizer.files.detection.cues import round_in
from optimizer.files.history.lines import OrderLine
from optimizer.files.raw import (
    EVERY_SHEET,
    Findings,
    Record,
    first_few,
    question,
    quoted,
    sheets_named,
    short_name,
    shown_number,
)
from optimizer.files.readings.attributes import offer_charges
from optimizer.files.readings.reading import TableReading

_ROLES = {"supplier": "supplier", "item": "item", "to": "site", "customer": "site"}
_FOR_EVERY_OFFER: tuple[str, ...] = ("currency", "lead_time")
_MOST_SHEETS_CHECKED = 3


@dataclass
class Assembly:
    """`rates` give the problem's money for each currency. `is_counted` says that the demand has a table of its own."""

    tables: dict[str, list[Record]] = field(default_factory=dict)
    lines: list[OrderLine] = field(default_factory=list)
    file: str = ""
    currency: str = ""
    rates: dict[str, float] = field(default_factory=dict)
    is_counted: bool = False
    # Each item's price so far, for demand that is added later.
    paid: dict[str, float] = field(default_factory=dict)


def assemble(readings: Sequence[TableReading], settled: dict[str, dict[str, str]], found: Findings) -> Assembly:
    """`settled` are the names whose spelling stands, by role and key.

    Raises ProblemError to ask which of several sheets is meant."""
    _name_alike(readings, settled, found)
    ordering = [r for r in readings if r.lines]
    ordering = [r for r in ordering if found.hints.names_sheet(r.file)] or without_copies(ordering, found)
    offering = [r for r in readings if "offers" in r.tables and not is_worked_out(r, ordering)]
    offering = _chosen(offering, "offers", "the prices", found)
    standing = [r for r in readings if r.kind == "demand"]
    if any("demand" in reading.tables for reading in offering):
        # The form that went out to the bidders has the same quantities as their bids.
        offered = {row["item"] for reading in offering for row in reading.tables["offers"]}
        standing = [r for r in standing if r.score >= 3 and any(need["item"] in offered for need in r.tables["demand"])]
    standing = _chosen(standing, "demand", "the demand", found)
    others = [r for r in readings if r.kind in ("suppliers", "items", "terms", "rates")]
    used = [*ordering, *offering, *standing, *others]
    _report(readings, used, found)

    is_revised = any(round_in(short_name(reading.file)) is not None for reading in offering)
    needs = [row for reading in standing or offering for row in reading.tables.get("demand", ())]
    needs = needs if standing or is_revised else wanted_in_all(offering, found)
    tables = {
        "offers": _combined(
            (row for r in offering for row in r.tables["offers"]), "supplier", "item", "to", "min_quantity"
        ),
        "demand": _combined(needs, "customer", "item"),
        "suppliers": _combined((row for r in used for row in r.tables.get("suppliers", ())), "supplier"),
        "items": _combined((row for r in used for row in r.tables.get("items", ())), "item"),
        "terms": [row for reading in others for row in reading.tables.get("terms", ())],
    }
    every_tier = [row for reading in used for row in reading.tables.get("suppliers", ())]
    paid = _spread_terms(tables)
    tables["terms"] += [row for reading in offering for row in reading.tables.get("terms", ())]
    charged = tables | {"suppliers": every_tier}
    offer_charges(charged, found)
    fees = charged.pop("fees", [])
    tables = charged | {"suppliers": tables["suppliers"]}
    for row, fee in ((row, fee) for row in tables["suppliers"] for fee in fees if fee["supplier"] == row["supplier"]):
        row["fixed_cost"] = row.get("fixed_cost", 0.0) + fee["fixed_cost"]
    lines = [line for reading in ordering for line in reading.lines]
    file = next((reading.file for reading in used), "")
    return Assembly(
        {name: rows for name, rows in tables.items() if rows}, lines, file, is_counted=bool(standing), paid=paid
    )


def _name_alike(readings: Sequence[TableReading], settled: dict[str, dict[str, str]], found: Findings) -> None:
    """The first spelling of a name stands, and a code that one table explains stands for that name in all."""
    names = {role: dict(known) for role, known in settled.items()}
    for reading in sorted(readings, key=lambda reading: not (reading.lines or "offers" in reading.tables)):
        others: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
        for role, aliases in reading.aliases.items():
            for key, name in aliases.items():
                others[role][name].append(key)
        # Sheets of bids from different bidders are alike by nature, so only settled names are compared with theirs.
        known = settled["supplier"] if "offers" in reading.tables else names["supplier"]
        own = (row["supplier"] for rows in reading.tables.values() for row in rows if "supplier" in row)
        unknown = [n for n in dict.fromkeys(own) if names["supplier"].keys().isdisjoint(others["supplier"].get(n, ()))]
        names["supplier"] |= same_suppliers(unknown, known, reading.file, found)
        spelt: dict[tuple[str, str], str] = {}

        def spell(role: str, name: str, others: Any = others, spelt: Any = spelt) -> str:
            if (role, name) not in spelt:
                keys = (name_key(name), *others[role].get(name, ()))
                spelt[role, name] = next((names[role][key] for key in keys if key in names[role]), name)
            return str(spelt[role, name])

        for row in (row for rows in reading.tables.values() for row in rows):
            row |= {column: spell(role, row[column]) for column, role in _ROLES.items() if column in row}
        for line in reading.lines:
            line.supplier, line.item = spell("supplier", line.supplier), spell("item", line.item)
        for (role, name), chosen in spelt.items():
            for key in (name_key(name), *others[role].get(name, ())):
                names[role].setdefault(key, chosen)


def _chosen(readings: list[TableReading], table: str, what: str, found: Findings) -> list[TableReading]:
    """Sheets that agree, or that cover different things, are read together. A later round replaces an earlier."""
    readings = [reading for reading in readings if found.hints.names_sheet(reading.file)] or readings
    figures: dict[Any, dict[int, float]] = defaultdict(dict)
    for k, reading in enumerate(readings):
        for row in reading.tables[table]:
            key = tuple(row.get(column) for column in (*_ROLES, "min_quantity"))
            figures[key][k] = row["unit_cost" if table == "offers" else "quantity"]
    clashes = {key: by_sheet for key, by_sheet in figures.items() if len(set(by_sheet.values())) > 1}
    rivals = [readings[k] for k in sorted({k for by_sheet in clashes.values() for k in by_sheet})]
    rounds = {id(r): place for r in rivals if (place := round_in(short_name(r.file))) is not None}
    if len(set(rounds.values())) == len(rivals):
        found.notes += ["Where the rounds differ, the later counts."] * bool(rivals)
        return sorted(readings, key=lambda reading: rounds.get(id(reading), 0))
    if table == "offers" and (
        EVERY_SHEET in found.hints.sheet or all(found.hints.names_sheet(reading.file) for reading in rivals)
    ):
        _keep_apart(rivals, {key[1] for key in clashes})
        return readings
    key, by_sheet = next(iter(clashes.items()))
    first = {figure: k for k, figure in by_sheet.items()}
    sample = ", and ".join(
        f"{shown_number(figure)} in {short_name(readings[k].file)}" for figure, k in list(first.items())[:2]
    )
    names = [
        short_name(r.file) if sum(short_name(other.file) == short_name(r.file) for other in rivals) == 1 else r.file
        for r in rivals[:6]
    ]
    answers = [(quoted(name), name) for name in names] + [("all, as separate lots", EVERY_SHEET)] * (table == "offers")
    subject = " for ".join(quoted(name) for name in key[:2] if name)
    raise question(
        rivals[0].file.split(", sheet ")[0], f"which sheet holds {what}? {subject} has {sample}.", "sheet", answers
    )


def _keep_apart(readings: Sequence[TableReading], items: set[str]) -> None:
    for reading in readings:
        for row in (row for rows in reading.tables.values() for row in rows if row.get("item") in items):
            row["item"] = f"{row['item'][:170]} ({short_name(reading.file)[:25]})"


def _report(readings: Sequence[TableReading], used: Sequence[TableReading], found: Findings) -> None:
    """The checks of the first few tables lead, and all else joins the notes."""
    closing, found.checks = found.checks, []
    checked = [reading for reading in used if reading.found.checks]
    for reading in used:
        is_shown = any(reading is other for other in checked[:_MOST_SHEETS_CHECKED])
        (found.checks if is_shown else found.notes).extend(reading.found.checks)
        found.notes += reading.found.notes
        found.alternatives += reading.found.alternatives
        found.doubts += reading.found.doubts
        found.has_lump_sums |= reading.found.has_lump_sums
        found.guessed |= reading.found.guessed
        found.mapping += reading.found.mapping
        found.spare_counts += reading.found.spare_counts
    if more := checked[_MOST_SHEETS_CHECKED:]:
        found.checks.append(f"I also read {first_few([reading.file for reading in more], 2)}.")
    if unused := [reading.file for reading in readings if all(reading is not other for other in used)]:
        found.notes.append(f"I did not use {sheets_named(unused)}.")
    found.checks += closing


def _combined(rows: Iterable[Record], *key: str) -> list[Record]:
    """One row for each key, in which a later row's figures replace an earlier one's."""
    merged: dict[Any, Record] = {}
    for row in rows:
        earlier = merged.get(own := tuple(row.get(column) for column in key), {})
        attributes = earlier.get("attributes", {}) | row.get("attributes", {})
        merged[own] = earlier | row | ({"attributes": attributes} if attributes else {})
    return list(merged.values())


def _spread_terms(tables: dict[str, list[Record]]) -> dict[str, float]:
    """Moves what was read for a supplier, an item or a lane to the offers and needs that it is about.

    Returns the price paid so far for each item.
    """
    offers = tables["offers"]
    terms: dict[tuple[str, str | None], list[Record]] = defaultdict(list)
    for row in tables["suppliers"]:
        if general := {column: row.pop(column) for column in _FOR_EVERY_OFFER if column in row}:
            terms[row["supplier"], None].append(general)
    for row in tables["terms"] if offers else ():
        terms[row["supplier"], row.get("item")].append(row)
    spread = []
    for offer in offers:
        by_site = {offer.get("to"): offer}
        for term in (*terms.get((offer["supplier"], offer["item"]), ()), *terms.get((offer["supplier"], None), ())):
            if "to" in term and "to" not in offer:
                by_site.setdefault(term["to"], by_site[None] | {"to": term["to"]})
            for site in (site for site in by_site if term.get("to") in (None, site)):
                attributes = term.get("attributes", {}) | by_site[site].get("attributes", {})
                by_site[site] = term | by_site[site] | {"attributes": attributes}
        spread += [row for site, row in by_site.items() if site is not None or len(by_site) == 1]
    tables["offers"] = spread
    paid = {row["item"]: row.pop("baseline_cost") for row in (*spread, *tables["items"]) if "baseline_cost" in row}
    for need in tables["demand"]:
        need |= {"baseline_cost": paid[need["item"]]} if need["item"] in paid and "baseline_cost" not in need else {}
    tables["terms"] = [] if offers else tables["terms"]
    return paid
