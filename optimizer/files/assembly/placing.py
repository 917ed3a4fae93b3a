"""Makes a problem of what was read: afresh, from past orders, or by updating the problem at hand."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from optimizer.files.assembly.combining import Assembly, assemble
from optimizer.files.assembly.fitting import fit_sites, keep_what_fits, settle_currency
from optimizer.files.assembly.merging import left_out, merge_tables, surprises, with_tables
from optimizer.files.assembly.needs import STAND_IN_NOTE, add_demand, stated_needs
from optimizer.files.cells.names import name_in, name_key
from optimizer.files.history.cleaning import in_one_currency
from optimizer.files.history.estimate import History, import_history, order_of
from optimizer.files.raw import Findings, RawTable, counted, first_few, question, refusal
from optimizer.files.readings.reading import TableReading
from optimizer.files.shapes.known import KnownNames
from optimizer.files.validation.build import build_problem, read_records
from optimizer.notation import currency_named
from optimizer.problem import Problem
from optimizer.tables import KEYS, REQUIRED_TABLES, TABLE_NAMES, Settings

IntakeKind = Literal["tables", "update", "orders", "prices"]


@dataclass(frozen=True)
class Placement:
    problem: Problem
    kind: IntakeKind
    tables: tuple[str, ...]
    earlier_notes: tuple[str, ...] = ()
    history: History | None = None


def place(
    raw: dict[str, RawTable],
    readings: Sequence[TableReading],
    known: KnownNames,
    base: Problem | None,
    assume_demand: bool,
    found: Findings,
) -> Placement:
    """`raw` are the tables in the format, and `known` the names in them and in `base`.

    Raises ProblemError with every fault, or with a question."""
    assembly = assemble(readings, known.names, found)
    given = {*raw, *assembly.tables, *["orders"] * bool(assembly.lines)}
    names = tuple(name for name in TABLE_NAMES if name in given or (name == "offers" and "terms" in given))
    is_history = bool(assembly.lines) and not set(REQUIRED_TABLES) <= given and "offers" not in raw
    if base is not None and not is_history and _is_update(raw, assembly, base, assume_demand, found):
        own = currency_named(base.settings.currency) or base.settings.currency
        rates = {currency_named(row.currency) or row.currency: row.rate for row in base.rates}
        settle_currency(assembly, readings, own, rates, found)
        if found.hints.need and "demand" not in given:
            items = _offered(raw, assembly, "item")
            stated = stated_needs(items, assembly.file, found)
            assembly.tables["demand"] = [
                {"item": i, "quantity": n} for i in items if (n := stated.get(i, stated.get("")))
            ]
        is_described = "demand" in given or "offers" in given
        earlier = tuple(
            note for note in base.notes if not is_described or (note == STAND_IN_NOTE and "demand" not in given)
        )
        return Placement(_update(base, raw, assembly, found), "update", names or ("rates",), earlier)
    settle_currency(assembly, readings, "", {}, found)
    if is_history:
        history = _history(assembly, found)
        problem = (
            _update(history.problem, raw, assembly, found, afresh=True) if raw or assembly.tables else history.problem
        )
        placed = Placement(problem, "orders", names, history=None if "demand" in given else history)
    else:
        stood_in = "demand" not in given and "offers" in given and add_demand(raw, assembly, assume_demand, found)
        placed = Placement(_afresh(raw, assembly, found), "prices" if stood_in else "tables", names)
    pairs = {(offer.supplier, offer.item) for offer in placed.problem.offers}
    if not raw and len(placed.problem.supplier) > 1 and len(pairs) == len({item for _, item in pairs}):
        found.checks.append("No item has more than one supplier, so there is no choice to make until more prices come.")
    if base is not None and _is_related(base, placed.problem.supplier, placed.problem.items):
        gone = left_out(base, placed.problem.supplier, placed.problem.items)
        found.checks[:0] = [f"This removes {gone}."] * bool(gone)
    return placed


def _names(raw: dict[str, RawTable], *columns: str) -> list[str]:
    cells = (cell for table in raw.values() for column in columns for cell in table.cells.get(column, ()))
    return [name for name in map(name_in, dict.fromkeys(cells)) if name]


def _offered(raw: dict[str, RawTable], assembly: Assembly, column: str) -> list[str]:
    own = _names({"offers": raw["offers"]}, column) if "offers" in raw else []
    return list(dict.fromkeys((*own, *(row[column] for row in assembly.tables.get("offers", ())))))


def _is_related(base: Problem, suppliers: Iterable[str], items: Sequence[str]) -> bool:
    return not set(base.items).isdisjoint(items) and not base.supplier.keys().isdisjoint(suppliers)


def _is_update(
    raw: dict[str, RawTable], assembly: Assembly, base: Problem, assume_demand: bool, found: Findings
) -> bool:
    """A whole problem starts afresh, unless it is a further round of this one. It asks before it removes anything."""
    given = {*raw, *assembly.tables}
    if "offers" not in given:
        return True
    spelt = {name_key(name): name for name in (*base.items, *base.supplier)}
    items, suppliers = ([spelt.get(name_key(n), n) for n in _offered(raw, assembly, c)] for c in ("item", "supplier"))
    shared = len(set(items) & set(base.items)) / max(len(items), 1)
    if "demand" not in given:
        if not shared and assume_demand and found.hints.missing is None and base.supplier.keys() >= set(suppliers):
            message = f"I know its suppliers, but not its items ({first_few(items, 3)}). Shall I start a new problem?"
            raise question(assembly.file or raw["offers"].file, message, "missing", [("start a new problem", "remove")])
        return shared > 0 or not assume_demand
    gone = left_out(base, suppliers, [*items, *_names(raw, "item", "product", "component")])
    if not gone or found.hints.missing == "remove" or not (shared >= 0.8 or _is_related(base, suppliers, items)):
        return False
    are_all_new = len(suppliers) > 1 and base.supplier.keys().isdisjoint(suppliers)
    if found.hints.missing is None and ("offers" in raw or assembly.is_counted or shared < 0.8 or are_all_new):
        file = raw["offers"].file if "offers" in raw else assembly.file
        answers = [("keep them, and update the rest", "keep"), ("remove them", "remove")]
        raise question(file, f"{gone} of the problem are missing. Shall they stay?", "missing", answers)
    return True


def _history(assembly: Assembly, found: Findings) -> History:
    lines = in_one_currency(assembly.lines, assembly.rates, assembly.currency, found)
    return import_history(assembly.file, lines, assembly.currency, found)


def _afresh(raw: dict[str, RawTable], assembly: Assembly, found: Findings) -> Problem:
    if not assembly.tables and not assembly.lines:
        return build_problem(raw, found)
    tables = {name: rows for name, rows in assembly.tables.items() if name != "terms"}
    if "offers" not in tables and "offers" not in raw:
        raise refusal(assembly.file, "it gives no prices. Send it together with the bids, a price list or past orders.")
    if "demand" not in tables and "demand" not in raw and "offers" in tables:
        raise refusal(
            assembly.file, "it gives prices but no quantities. Add the demand table, or use `import` or `chat`."
        )
    if wanted := [need for need in tables.get("demand", ()) if need["quantity"]]:
        tables["demand"] = wanted
    made = _names({"bom": raw["bom"]}, "product") if "bom" in raw else []
    items, suppliers = _offered(raw, assembly, "item"), _offered(raw, assembly, "supplier")
    keep_what_fits(tables, dict.fromkeys((*items, *made)), set(suppliers), assembly.file, found)
    customers = {*_names(raw, "customer"), *(need.get("customer") for need in tables.get("demand", ())), *suppliers}
    fit_sites(tables, customers, assembly.file, found)
    problem = with_tables(Problem((), (), settings=Settings(currency=assembly.currency or "$")), tables)
    problem = replace(problem, orders=tuple(order_of(line) for line in assembly.lines if not line.is_value))
    return build_problem(raw, found, problem)


def _update(
    base: Problem, raw: dict[str, RawTable], assembly: Assembly, found: Findings, afresh: bool = False
) -> Problem:
    """Tables with keys are merged, unless the user has said to remove what they leave out. The others replace."""
    replaced = set(REQUIRED_TABLES) if found.hints.missing == "remove" else set()
    replaced |= {"demand"} if afresh or STAND_IN_NOTE in base.notes else set()
    whole = {name: table for name, table in raw.items() if name not in KEYS or name in replaced}
    records, origins = {}, {}
    for name in raw.keys() - whole.keys():
        records[name], origins[name] = read_records(name, raw[name], found, base)
    tables = dict(assembly.tables)
    if assembly.paid and not afresh and {*tables, *raw}.isdisjoint(REQUIRED_TABLES):
        needed = {need.item for need in base.demand}
        tables["demand"] = [{"item": i, "baseline_cost": price} for i, price in assembly.paid.items() if i in needed]
        found.checks.append(f"I took the price paid so far for {counted(len(tables['demand']), 'item')}.")
    items = dict.fromkeys((*base.items, *_offered(raw, assembly, "item")))
    keep_what_fits(tables, items, {*base.supplier, *_offered(raw, assembly, "supplier")}, assembly.file, found)
    sites: set[str | None] = {
        *base.customers,
        *base.supplier,
        *(need.get("customer") for need in tables.get("demand", ())),
    }
    fit_sites(tables, {*sites, *_names(raw, "customer")}, assembly.file, found)
    problem = with_tables(base, {name: tables.pop(name) for name in replaced & tables.keys()})
    problem = merge_tables(problem, records | tables, found)
    offers = (records | tables).get("offers", [])
    bidders = {row["supplier"] for row in offers}
    # A few bidders' new prices are a round, and no list of who is left.
    if 2 * len(bidders) > len(base.supplier) and not afresh and (gone := left_out(base, bidders, base.items)):
        found.alternatives.append((f"Remove the other {gone.partition(' (')[0]}", "missing", "remove"))
    if "offers" in replaced:
        sellers = set(_offered(raw, assembly, "supplier")) or set(base.supplier)
        problem = replace(problem, suppliers=tuple(row for row in problem.suppliers if row.supplier in sellers))
    problem = build_problem(whole, found, problem, origins)
    found.checks += surprises(base, problem) if offers and not afresh else []
    gone = "" if afresh else left_out(base, problem.supplier, problem.items)
    found.checks[:0] = [f"This removes {gone}."] * bool(gone)
    return problem
