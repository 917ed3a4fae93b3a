"""Weighs what each of a buyer's tables could be, and reads it as the likeliest, or asks."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from optimizer.errors import Fault, ProblemError
from optimizer.files.cells.names import name_in
from optimizer.files.detection.columns import (
    RoleTable,
    ask_for_column,
    assign_roles,
    hinted_bidders,
    hinted_column,
    sensible_columns,
)
from optimizer.files.detection.headings import is_own_name
from optimizer.files.detection.layout import body_of, find_header, split_tables, with_header
from optimizer.files.detection.roles import role_named
from optimizer.files.detection.structure import spare_counts
from optimizer.files.detection.values import cells_under, label_of
from optimizer.files.raw import (
    EVERY_SHEET,
    SHEET_NAME,
    Ambiguity,
    Doubt,
    Findings,
    Hints,
    RawSheet,
    first_few,
    question,
    quoted,
    sheets_named,
    short_name,
)
from optimizer.files.readings.candidates import SURE, candidates_for, with_guessed_roles, with_known_names
from optimizer.files.readings.reading import CandidateReading, TableReading
from optimizer.files.readings.units import unit_in
from optimizer.files.shapes.joins import join_tables
from optimizer.files.shapes.known import KnownNames
from optimizer.files.shapes.reports import COMPLETIONS, with_terms_across
from optimizer.files.shapes.siblings import layout_of, with_suppliers_by_sheet
from optimizer.files.shapes.tableau import as_tableau

# A reading needs this much evidence, and this much more than the next, to be taken without a question.
_ENOUGH, _MARGIN = 1.0, 1.0
_PRICED_KINDS = ("purchases", "bids", "breaks", "prices")
_SOLVER_REPORT = re.compile(r"(answer|sensitivity|limits) report( \d+)?", re.IGNORECASE)
_MEANINGS = {
    "purchases": "past purchases, whose quantities add up",
    "bids": "competing bids for the quantity wanted",
    "breaks": "price breaks, each from its quantity up",
    "prices": "a price list, with nothing bought or wanted",
    "demand": "quantities wanted",
}


class _Trouble(NamedTuple):
    """A table that could not be read: what it seemed to be, how many of its columns have roles, and why not."""

    kind: str
    roles: int
    error: ProblemError
    score: float


def read_tables(sheets: Sequence[RawSheet], known: KnownNames, found: Findings) -> list[TableReading]:
    """The surest tables are read first, since their names tell what the others are."""
    noted: dict[str, Findings] = {}
    # Excel's Solver adds sheets of its own, which repeat the figures as a list of cells.
    sheets = [sheet for sheet in sheets if not _SOLVER_REPORT.fullmatch(sheet.name)] or sheets
    tables = [table for sheet in sheets for table in _tables_on(sheet, noted, found)]
    _check_hinted_headings(() if known.has_own_tables else tables, found)
    _check_hinted_sheets(tables, found)
    tables = with_suppliers_by_sheet(join_tables(tables, found), found.hints)
    known.has_company = known.has_company or len(tables) > 1
    first = [_ranked(table, known, found) for table in tables]
    order = sorted(range(len(tables)), key=lambda k: _precedence(first[k]))
    readings: list[TableReading] = []
    troubles: list[_Trouble] = []
    priced: set[object] = set()
    is_any_named = any(found.hints.names_sheet(t.file) and _is_priced(c) for t, c in zip(tables, first, strict=True))
    for k in order:
        table = tables[k]
        # A sheet with the headings of one that gave prices is more of the same.
        is_more = layout_of(table) in priced and _is_priced(first[k])
        candidates = _ranked(table, known, found) if readings and not is_more else first[k]
        if is_any_named and _is_priced(candidates) and not found.hints.names_sheet(table.file):
            continue
        own = noted.get(table.file) or Findings(found.hints)
        try:
            reading = _choose(table, candidates, not known.has_company, own).read(own)
        except ProblemError as error:
            is_needed = is_own_name("offers", table.body.sheet.name) and not known.has_prices
            is_aside = len(tables) > 1 and "never calculated" in error.faults[0].message
            if is_needed or (candidates and candidates[0].score >= SURE and not is_aside):
                raise
            kind, score = (candidates[0].kind, candidates[0].score) if candidates else ("", 0.0)
            troubles.append(_Trouble(kind, len(table.places), error, score))
            continue
        if layout_of(table) not in priced and any(_is_unrelated(reading, other) for other in readings):
            continue
        readings.append(replace(reading, score=candidates[0].score, found=own))
        priced |= {layout_of(table)} if reading.kind in _PRICED_KINDS else set()
        _learn_names(reading, table, known)
    _raise_what_matters(troubles, readings, known)
    found.doubts += _lost_prices(troubles, readings)
    unused = [table.file for table in tables if all(reading.file != table.file for reading in readings)]
    if not is_any_named and len(unused) > 3 and found.hints.mismatch is None:
        _ask_if_unsure([table for table, own in zip(tables, first, strict=True) if _is_priced(own)], readings)
    for table in (with_known_names(table, known) for table in tables if table.file in unused and table.body.rows):
        if "item" in table.places and known.share("item", table.body.sample.names(table.places["item"])) > 0.5:
            found.spare_counts += spare_counts(table)
    found.checks += [f"I did not use {sheets_named(unused)}."] * bool(unused)
    return readings


def _is_unrelated(reading: TableReading, tender: TableReading) -> bool:
    """Beside a whole tender, a table of the same workbook with other suppliers and other items is no part of it."""
    is_whole = tender.score >= SURE and {"offers", "demand"} <= tender.tables.keys()
    if (
        not is_whole
        or "offers" not in reading.tables
        or not reading.file.startswith(f"{tender.file.split(', sheet ')[0]}, ")
    ):
        return False
    own, theirs = (
        {row[key] for row in one.tables["offers"] for key in ("supplier", "item")} for one in (reading, tender)
    )
    return own.isdisjoint(theirs) and len(reading.tables["offers"]) < len(tender.tables["offers"]) / 3


def _is_priced(candidates: list[CandidateReading]) -> bool:
    return bool(candidates) and candidates[0].kind in _PRICED_KINDS


def _raise_what_matters(troubles: list[_Trouble], readings: list[TableReading], known: KnownNames) -> None:
    """A doubtful table is left aside, unless it may hold the prices or the demand that no other table gives."""
    questions = [(kind, error) for kind, _, error, _ in troubles if isinstance(error.faults[0], Ambiguity)]
    has_demand = any(reading.lines or "demand" in reading.tables for reading in readings)
    for kind, error in questions:
        if not has_demand if kind == "demand" else not known.has_prices:
            raise error
    if troubles and not readings and not known.has_own_tables:
        raise max(troubles, key=lambda trouble: (bool(trouble.kind), trouble.roles)).error


def _lost_prices(troubles: list[_Trouble], readings: list[TableReading]) -> list[Doubt]:
    """A sheet that looks as much like prices as those that were read may hold a bidder or a lot that is now missing."""
    least = min((reading.score for reading in readings if "offers" in reading.tables), default=math.inf)
    faults = [t.error.faults[0] for t in troubles if t.kind in _PRICED_KINDS and t.score >= max(least, 2.0)]
    faults = [fault for fault in faults if "none of its rows has a figure" not in fault.message]
    names = [short_name(fault.file) for fault in faults[:2]]
    others = tuple((f"read {quoted(name)} instead", "sheet", name) for name in names)
    said = f"I leave out {first_few([*map(quoted, names)])}, which may hold prices too but which I could not read."
    return [Doubt(said, others)] * bool(faults)


def _ask_if_unsure(priced: list[RoleTable], readings: list[TableReading]) -> None:
    """Among many sheets of workings, some will look like prices by chance."""
    taken = [reading for reading in readings if reading.kind in _PRICED_KINDS]
    if taken and not any(reading.lines or "demand" in reading.tables for reading in readings):
        answers = [
            (f"{quoted(short_name(t.file))} ({first_few([*filter(None, t.body.headings)], 3)})", short_name(t.file))
            for t in priced[:7]
        ]
        raise question(taken[0].file.split(", sheet ")[0], "which sheet holds the prices?", "sheet", answers)


def _tables_on(sheet: RawSheet, noted: dict[str, Findings], found: Findings) -> Iterator[RoleTable]:
    def meaning(heading: str) -> str | None:
        return next(
            (role for role, text in found.hints.column.items() if text and text == heading), role_named(heading)
        )

    if (turned := with_terms_across(sheet)) is not None:
        found.notes.append(f"In {sheet.file} each supplier has a column, which I count as a row.")
    parts = list(split_tables(turned or with_header(sheet, meaning), meaning))
    if not found.hints.column and (tableau := as_tableau(sheet)) is not None:
        found.checks.append(f"I took only the costs, the supplies and the demands from {sheet.file}.")
        parts = [tableau]
    for part in parts:
        ragged = Findings()
        body = body_of(part, find_header(part, meaning), ragged)
        own = noted[part.file] = Findings(found.hints)
        if numbers := [fault.row for fault in ragged.faults]:
            own.checks.append(
                f"I skipped {len(numbers):,} of its rows for having more cells than headings ({first_few(numbers)})."
            )
        table = assign_roles(body, found.hints)
        for complete in COMPLETIONS:
            table = complete(table)
        if found.hints.column.get("supplier") == SHEET_NAME:
            table = table.adding("supplier", SHEET_NAME, [sheet.name] * len(table.body.rows))
        hinted = hinted_column(table.body, found.hints.column.get("supplier", ""))
        yield (
            table
            if hinted is None or hinted in hinted_bidders(table.body, found.hints)
            else table.placing(supplier=hinted)
        )


def _check_hinted_headings(tables: Sequence[RoleTable], found: Findings) -> None:
    for heading in filter(None, found.hints.column.values()) if len(tables) == 1 else ():
        if hinted_column(tables[0].body, heading) is None:
            message = (
                f"no column is headed {quoted(heading)}. The headings are {first_few(tables[0].body.headings, 40)}."
            )
            raise ProblemError([Fault(tables[0].file, message)])


def _check_hinted_sheets(tables: Sequence[RoleTable], found: Findings) -> None:
    for name in (name for name in found.hints.sheet if name != EVERY_SHEET and tables):
        if not any(Hints(sheet=(name,)).names_sheet(table.file) for table in tables):
            found.checks.append(f"No sheet is called {quoted(name)}.")


def _precedence(candidates: list[CandidateReading]) -> tuple[int, float]:
    if not candidates:
        return 3, 0.0
    best = candidates[0]
    is_priced = best.kind in _PRICED_KINDS and best.score > _ENOUGH
    return 0 if is_priced and best.score >= SURE else 1 if is_priced or best.score >= SURE else 2, -best.score


def _ranked(table: RoleTable, known: KnownNames, found: Findings) -> list[CandidateReading]:
    if not table.body.rows:
        return []
    table = with_guessed_roles(with_known_names(table, known), known, found.hints)
    candidates = [_with_guesses(candidate, table) for candidate in candidates_for(table, known, found)]
    stated = [replace(c, score=max(c.score, SURE)) for c in candidates if c.kind == found.hints.kind]
    likely = sorted((c for c in candidates if c.score >= _ENOUGH), key=lambda candidate: -candidate.score)
    # A reading that rests on the cells alone gives way to a table with known headings.
    if likely and (excess := likely[0].score - _most_weight(table, known.has_company)) > 0:
        likely = [replace(candidate, score=candidate.score - excess) for candidate in likely]
    is_open = len(likely) > 1 and likely[0].score - likely[1].score < _MARGIN
    # Among several tables, the hint is for the one that was in doubt.
    return stated[:1] if stated and (is_open or not known.has_company) else likely


def _with_guesses(candidate: CandidateReading, table: RoleTable) -> CandidateReading:
    """The reading, which also says what it took from the cells alone."""

    def read(found: Findings) -> TableReading:
        reading = candidate.read(found)
        taken = [f"{cells_under(table, r)} as the {label_of(r)}" for r in table.guessed if table.heading(r)]
        found.checks += [*table.remarks, *[f"Going by the cells, I took {', '.join(taken)}."] * bool(taken)]
        found.guessed |= {role: table.heading(role) for role in table.guessed if role not in ("supplier", "item")}
        found.doubts += [*table.doubts, *[Doubt()] * (not all(table.guessed.values()))]
        return reading

    return replace(candidate, read=read)


def _most_weight(table: RoleTable, has_company: bool) -> float:
    if not has_company or "order" in table.places:
        return math.inf
    if table.guessed.keys() == {"item"} and table.places.keys().isdisjoint(("supplier", "quantity", "demand")):
        return _ENOUGH + 0.1
    return math.inf if table.guessed.keys().isdisjoint(("supplier", "unit_cost")) else SURE - 0.1


def _choose(table: RoleTable, candidates: list[CandidateReading], is_alone: bool, found: Findings) -> CandidateReading:
    if not candidates:
        raise _refusal(table, is_alone)
    best, *others = candidates
    near = (c for c in candidates if best.score - c.score < _MARGIN and c.kind in _MEANINGS)
    if len(close := {c.kind: c.words or _MEANINGS[c.kind] for c in near}) > 1:
        cells = [name_in(cell)[:20] for cell in table.body.rows[0] if name_in(cell)]
        message = f"what are the rows? Row {table.body.numbers[0]} has {first_few(cells, 6)}."
        raise question(table.file, message, "kind", [(said, kind) for kind, said in close.items()])
    if best.guess and found.hints.kind != best.kind:
        raise question(table.file, f"are its figures {best.guess}?", "kind", [("yes", best.kind)])
    rivals = dict.fromkeys(c.kind for c in others if c.kind in _MEANINGS and c.kind != best.kind)
    found.alternatives += [(f"They are {_MEANINGS[kind].split(',')[0]}", "kind", kind) for kind in rivals]
    return best


def _learn_names(reading: TableReading, table: RoleTable, known: KnownNames) -> None:
    rows = [row for name in ("offers", "demand") for row in reading.tables.get(name, ())]
    known.add("supplier", (*(row.get("supplier") for row in rows), *(line.supplier for line in reading.lines)))
    known.add("item", (*(row["item"] for row in rows), *(line.item for line in reading.lines)))
    known.add("site", (row.get("to") or row.get("customer") for row in rows))
    for role, aliases in reading.aliases.items():
        known.names[role] = aliases | known.names[role]
    if reading.lines or "offers" in reading.tables:
        suppliers = {row["supplier"] for row in reading.tables.get("offers", ())}
        known.has_unnamed_lists |= not known.has_prices and len(suppliers) == 1 and "supplier" not in table.places
        known.has_prices = True
        known.has_orders |= bool(reading.lines)
        known.price_unit = unit_in(table.heading("unit_cost")) or known.price_unit


def _refusal(table: RoleTable, is_alone: bool) -> ProblemError:
    body = table.body
    if not body.rows:
        return ProblemError([Fault(table.file, "it has no rows. Save or export it again.")])
    # With no headings, or none in a language that is known, the user can still say which column is which.
    is_unheaded = is_alone and sum(role_named(heading) is not None for heading in body.headings) < 2
    if is_unheaded and sensible_columns(table, "item"):
        role = "item" if "unit_cost" in table.places else "unit_cost"
        if role not in table.places and sensible_columns(table, role):
            return ask_for_column(table, role)
    needed = {"supplier": ("supplier",), "item": ("item",), "unit price": ("unit_cost",)}
    lacking = [label for label, roles in needed.items() if table.places.keys().isdisjoint(roles)]
    headings = first_few([quoted(heading) for heading in body.above[-1] if heading], 5)
    message = (
        f"I find no table here that I know: under {headings} there is no {' and no '.join(lacking or ['offer'])}. "
        "I need prices or past orders, by supplier and item. Check the headings, or name them with --column."
    )
    return ProblemError([Fault(table.file, message)])
