"""From files to a problem: tables in the format, buyers' own tables, or either as an update of a problem at hand."""

from collections.abc import Sequence
from copy import deepcopy
from dataclasses import dataclass, replace
from typing import Literal

from optimizer.errors import ProblemError, SupplyChatError
from optimizer.files.assembly.placing import IntakeKind, Placement, place
from optimizer.files.cells.names import name_in
from optimizer.files.detection.headings import column_names, is_own_name
from optimizer.files.detection.layout import find_header, split_tables, with_header
from optimizer.files.detection.matching import table_on
from optimizer.files.detection.recognise import REPORT_SHEETS, recognise
from optimizer.files.detection.remembered import RememberedLayouts
from optimizer.files.detection.roles import ROLES, role_named
from optimizer.files.formats.encoding import foreign_words
from optimizer.files.formats.sheets import File, sheets_in
from optimizer.files.history.estimate import History
from optimizer.files.raw import Findings, Hints, RawSheet, RawTable, Record, first_few, quoted, refusal
from optimizer.files.readings.choosing import read_tables
from optimizer.files.readings.reading import TableReading
from optimizer.files.shapes.known import KnownNames
from optimizer.files.validation.doubts import doubts_about, read_or_ask
from optimizer.problem import Problem
from optimizer.spelling import suggestion
from optimizer.tables import REQUIRED_TABLES, TABLE_NAMES

_MOST_HEADINGS = 150


@dataclass(frozen=True)
class Intake:
    """`decision` is a workbook that this program exported, whose tables hold their refinements already."""

    problem: Problem
    kind: IntakeKind | Literal["decision"]
    # The tables that the files gave.
    tables: tuple[str, ...]
    # How the reading compares with the files themselves, and then what was skipped or assumed in it.
    checks: tuple[str, ...]
    notes: tuple[str, ...]
    # Other ways to read the files: words for the user, an option and its value.
    alternatives: tuple[tuple[str, str, str], ...] = ()
    history: History | None = None
    # The headings of the tables that are not in the format.
    headings: tuple[str, ...] = ()
    # The roles that the user or the cells gave, each with its heading.
    columns: tuple[tuple[str, str], ...] = ()
    # The rows of `charges` that would count the freight and the like that the cost leaves out.
    uncounted: tuple[Record, ...] = ()


def take_in(
    files: Sequence[File],
    hints: Hints | None = None,
    base: Problem | None = None,
    assume_demand: bool = False,
    layouts: RememberedLayouts | None = None,
    earlier_columns: Sequence[tuple[str, str]] = (),
) -> Intake:
    """Tables that make no whole problem update `base`. With `assume_demand`, a price list alone is enough.

    `earlier_columns` are those of the files that `base` came from, which hold wherever their headings come again.
    """
    found = Findings(hints or Hints())
    known = dict.fromkeys([*ROLES, *(column for table in TABLE_NAMES for column in column_names(table))])
    for column in found.hints.column.keys() - known:
        raise SupplyChatError(f"{quoted(column)} is not a column that I read.{suggestion(column, known)}")
    found.foreign_words = foreign_words(" ".join((*base.supplier, *base.customers, *base.items)) if base else "")
    sheets = sheets_in(files, found)
    if files and not sheets:
        raise refusal(files[0][0], "it has no filled cells. Save or export it again.")
    own, others = recognise(sheets, found)
    if "orders" in own and "offers" not in own and not _are_past_orders_of(base, own["orders"], found):
        others.append(own.pop("orders"))
    headings = _headings(others)
    again = {role: heading for role, heading in earlier_columns if heading in headings}
    again = {role: heading for role, heading in again.items() if heading not in found.hints.column.values()}
    found.hints = replace(found.hints, column=again | dict(found.hints.column))
    layouts = layouts if others else None
    if layouts is not None:
        if found.hints.layout == "forget":
            layouts.forget(others)
        found.hints, answers = layouts.recall(others, found.hints)
        found.is_known_layout = layouts.is_agreed(others)
        found.notes += [f"I read it as you told me to last time: {'; '.join(answers)}."] * bool(answers)
        found.alternatives += [("Forget what I said last time", "layout", "forget")] * bool(answers)

    def read(hints: Hints) -> tuple[Placement, Findings]:
        fresh = replace(deepcopy(found), hints=hints)
        raw = {name: table_on(sheet, name, fresh) for name, sheet in own.items()}
        readings = _read_others(others, raw, _known_names(raw, base), fresh)
        placed = place(raw, readings, _known_names(raw, base), base, assume_demand, fresh)
        fresh.has_own_layout = bool(readings)
        if any("offers" in reading.tables for reading in readings):
            fresh.doubts += doubts_about(placed.problem, list(base.supplier) if base else [])
        return placed, fresh

    placed, found = read_or_ask(read, found.hints) if others else read(found.hints)
    if layouts is not None:
        layouts.keep(others, found.hints, found.is_known_layout)

    is_decision = placed.kind == "tables" and set(REPORT_SHEETS) <= {sheet.name for sheet in sheets}
    checks, notes = tuple(dict.fromkeys(found.checks)), tuple(dict.fromkeys(found.notes))
    problem = replace(placed.problem, notes=tuple(dict.fromkeys((*placed.earlier_notes, *checks, *notes))))
    alternatives = tuple(dict.fromkeys(found.alternatives))
    kind: IntakeKind | Literal["decision"] = "decision" if is_decision else placed.kind
    columns = tuple((role, heading) for role, heading in (found.guessed | dict(found.hints.column)).items() if heading)
    headings *= found.has_own_layout
    return Intake(
        problem,
        kind,
        placed.tables,
        checks,
        notes,
        alternatives,
        placed.history,
        headings,
        columns,
        tuple(found.uncounted),
    )


def headings_in(files: Sequence[File]) -> tuple[str, ...]:
    """Those that an answer to a question about the files may name."""
    try:
        return _headings(sheets_in(files, Findings()))
    except ProblemError:
        return ()


def holds_only_rates(files: Sequence[File]) -> bool:
    try:
        readings = read_tables(sheets_in(files, Findings()), KnownNames(), Findings())
    except ProblemError:
        return False
    return {reading.kind for reading in readings} == {"rates"}


def _headings(sheets: Sequence[RawSheet]) -> tuple[str, ...]:
    tables = (table for sheet in sheets for table in split_tables(with_header(sheet, role_named), role_named))
    headings = (heading for table in tables for heading in find_header(table, role_named)[1])
    return tuple(dict.fromkeys(heading for heading in headings if 1 < len(heading) <= 60))[:_MOST_HEADINGS]


def _known_names(raw: dict[str, RawTable], base: Problem | None) -> KnownNames:
    known = KnownNames(has_prices="offers" in raw, has_company=bool(raw), has_own_tables=bool(raw))
    if base is not None:
        for role, names in (("supplier", base.supplier), ("item", base.items), ("site", base.customers)):
            known.add(role, names)
        known.prices = {offer.item: offer.unit_cost for offer in base.offers if offer.unit_cost and not offer.currency}
        # A later round may name its items by the codes or descriptions that the first one gave beside their names.
        known.add_aliases(
            "item",
            (
                (value, row.item)
                for row in base.catalogue
                for name, value in row.attributes
                if role_named(name) == "item"
                or (
                    isinstance(value, str)
                    and role_named(name) is None
                    and " " not in value
                    and any(map(str.isdigit, value))
                )
            ),
        )
    roles = {"supplier": "supplier", "item": "item", "component": "item", "to": "site", "customer": "site"}
    for table in raw.values():
        for column in roles.keys() & table.cells.keys():
            known.add(roles[column], map(name_in, set(table.cells[column])))
    return known


def _read_others(
    sheets: Sequence[RawSheet], raw: dict[str, RawTable], known: KnownNames, found: Findings
) -> list[TableReading]:
    """Beside a whole problem in the format, another sheet is a spare one, unless it has the rates that it lacks."""
    if not all(name in raw for name in REQUIRED_TABLES):
        return read_tables(sheets, known, found)
    readings = []
    if "currency" in raw["offers"].cells and "rates" not in raw:
        try:
            readings = [r for r in read_tables(sheets, known, Findings(found.hints)) if r.kind == "rates"]
        except ProblemError:
            readings = []
    if unused := [sheet.file for sheet in sheets if all(reading.file != sheet.file for reading in readings)]:
        found.notes.append(f"I did not use {first_few(unused)}.")
    return readings


def _are_past_orders_of(base: Problem | None, sheet: RawSheet, found: Findings) -> bool:
    """Whether this is the `orders` table of the problem at hand, rather than an export to start afresh from."""
    if base is None:
        return False
    table, known = table_on(sheet, "orders", Findings(found.hints)), KnownNames()
    known.add("supplier", base.supplier)
    own_headings = all(is_own_name(column, heading) for column, heading in table.headings.items())
    return own_headings and known.share("supplier", map(name_in, table.cells.get("supplier", ()))) > 0
