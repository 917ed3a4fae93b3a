"""Lists what a table could be, each with the weight of the evidence for it."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from optimizer.files.cells.words import words
from optimizer.files.detection.columns import (
    RoleTable,
    ask_for_column,
    hinted_bidders,
    is_about_selling,
    sensible_columns,
)
from optimizer.files.detection.cues import counts_units, is_past
from optimizer.files.detection.headings import table_named
from optimizer.files.detection.kinds import score_kinds
from optimizer.files.detection.roles import is_name_heading
from optimizer.files.detection.structure import (
    rival_columns,
    with_crossed_names,
    with_firms,
    with_lump_sums,
    with_needs,
    with_price,
    with_sites,
)
from optimizer.files.raw import Findings, Hints, first_few, quoted
from optimizer.files.readings.currencies import rate_columns, read_rates
from optimizer.files.readings.demand import read_demand
from optimizer.files.readings.grids import grid_candidates, is_measure, plain_columns, read_across
from optimizer.files.readings.purchases import read_purchases
from optimizer.files.readings.quotes import read_quotes
from optimizer.files.readings.reading import CandidateReading, TableReading
from optimizer.files.readings.reference import read_master, read_terms
from optimizer.files.shapes.bidders import BiddersAcross, find_bidders, stated_bidders
from optimizer.files.shapes.known import KnownNames
from optimizer.files.shapes.rivals import around_rivals
from optimizer.files.shapes.unpivot import period_columns, site_demand_blocks, sum_periods, tier_blocks, unpivot
from optimizer.files.shapes.updates import with_new_prices

# With this much evidence a reading is not given up for the sake of the other tables.
SURE = 3.0


def with_known_names(table: RoleTable, known: KnownNames) -> RoleTable:
    """A column under any heading has a role if it holds names that are known in that role."""
    body = table.body
    for role in ("item", "supplier", "site"):
        is_strange = (
            role == "item"
            and role in table.places
            and table.places[role] not in table.hinted
            and not any(
                known.share(role, body.sample.names(k)) for k in (table.places[role], *table.options.get(role, ()))
            )
        )
        if known.names[role] and (role not in table.places or is_strange):
            weak = [
                k
                for name, k in table.places.items()
                if name in ("item", "site") and not known.share(name, body.sample.names(k))
            ]
            shares = {k: known.share(role, body.sample.names(k)) for k in (*table.free()[:20], *weak)}
            columns = [k for k in shares if shares[k] >= 0.5 and (body.profiles[k].is_text or k == 0)]
            table = table.placing(**{role: max(columns, key=shares.__getitem__)}) if columns else table
    if table_named(body.sheet.name) == "suppliers" and "supplier" not in table.places:
        names = [k for k, heading in enumerate(body.headings) if is_name_heading(heading)]
        table = table.placing(supplier=names[0]) if names else table
    return table


def with_guessed_roles(table: RoleTable, known: KnownNames, hints: Hints) -> RoleTable:
    """Where other tables give the prices already, one with no known headings is more likely about something else."""
    price = table.places.get("unit_cost")
    if (
        (known.has_company or known.prices)
        and price not in table.hinted
        and all(is_past(table.heading(r)) for r in ("supplier", "unit_cost"))
    ):
        # What is paid today, and to whom, goes with the need. The bids are in another table.
        return with_needs(table.without("supplier"), hints)
    if not known.has_prices:
        table = with_new_prices(table, known)
        table = with_firms(with_price(with_crossed_names(table, hints)), hints)
        periods = period_columns(table)
        if (
            periods
            and len(rival_columns(table.body.sample, [k for k in plain_columns(table, known) if k not in periods])) > 1
        ):
            said = Findings(hints)
            table = replace(sum_periods(table, periods, said), remarks=(*table.remarks, *said.checks))
        if "unit_cost" not in hints.column and "supplier" not in table.guessed and not period_columns(table):
            table = around_rivals(table, plain_columns(table, known), hints)
    table = with_sites(table, hints)
    bare = [k for k in plain_columns(table, known) if counts_units(table.body.headings[k]) is None]
    is_wide = len(bare) > 1 and not {"supplier", "unit_cost"} <= table.places.keys()
    return table if is_wide or period_columns(table) or known.has_orders else with_lump_sums(with_needs(table, hints))


def candidates_for(table: RoleTable, known: KnownNames, found: Findings) -> Iterator[CandidateReading]:
    """The shape rules first: rates, periods across, bidders across. What is left is weighed by its rows."""
    if columns := rate_columns(table):
        yield CandidateReading("rates", 5.0, partial(read_rates, table, *columns))
        return
    if stated := hinted_bidders(table.body, found.hints):
        bids = stated_bidders(table, stated, plain_columns(table, known))
        yield CandidateReading("bids", 8.0, partial(read_across, _with_side(table), bids, known))
        return
    if (periods := period_columns(table)) and table.places.get("unit_cost") not in periods:
        yield from _by_period(_with_side(table), periods, known)
        return
    across = None if "unit_cost" in found.hints.column else _across(table)
    sites = site_demand_blocks(table)
    bare = plain_columns(table, known) if sites else []
    if across is None and sites and "item" in table.places and len(rival_columns(table.body.sample, bare)) < 2:
        table = unpivot(table.without("quantity"), "site", sites, (), Findings())
        is_offers = {"supplier", "unit_cost"} <= table.places.keys() and not known.has_prices
        read = partial(read_quotes, table, "bids", known) if is_offers else partial(read_demand, table, known)
        yield CandidateReading("bids" if is_offers else "demand", 4.0, read)
        return
    if across is not None:
        names = first_few([quoted(block.name) for block in across.blocks if block.name], 2)
        read = partial(read_across, _with_side(table), across, known)
        yield CandidateReading("bids", across.score, read, words=f"rival prices from {names}" if names else "")
        if across.score >= SURE:
            return
    yield from grid_candidates(table, known, found)
    places = table.places
    is_priced = "unit_cost" in places or "total" in places
    is_baseline = "supplier" not in places and places.get("unit_cost") in table.options["baseline"]
    if is_priced and not is_baseline:
        yield from _priced_rows(table, known, across is not None)
    if "supplier" not in places or not is_priced:
        yield from _unpriced_rows(table, known)
    elif "item" not in places and known.has_prices:
        yield CandidateReading("suppliers", 2.5, partial(read_master, table, "supplier", known))


def _across(table: RoleTable) -> BiddersAcross | None:
    tiers = tier_blocks(table)
    return BiddersAcross("min_quantity", tiers, [], None, 6.0) if tiers else find_bidders(table)


def _with_side(table: RoleTable) -> RoleTable:
    """Where figures run across, the first column of text names the items, whatever heads it."""
    texts = [k for k in table.free() if table.body.profiles[k].is_text and table.body.profiles[k].filled > 0.5]
    if "item" in table.places or not texts or "site" in table.places:
        return table
    return table.placing(item=max(texts[:3], key=lambda k: table.body.profiles[k].distinct))


def _by_period(table: RoleTable, periods: list[int], known: KnownNames) -> Iterator[CandidateReading]:
    body, places = table.body, {role for role, k in table.places.items() if k not in periods}
    text = set(words(" ".join((body.sheet.name, *body.titles[:3]))))
    if "unit_cost" not in places and text & {"price", "cost", "spend", "amount", "value"}:
        return

    def read(found: Findings) -> TableReading:
        summed = sum_periods(table, periods, found)
        if {"supplier", "unit_cost"} <= places and not known.has_prices:
            return read_quotes(summed, "bids", known, found)
        return read_demand(summed, known, found)

    yield CandidateReading("bids" if {"supplier", "unit_cost"} <= places else "demand", 4.0, read)


def _priced_rows(table: RoleTable, known: KnownNames, has_rival: bool) -> Iterator[CandidateReading]:
    places = table.places
    if len(places.keys() & {"supplier", "item", "quantity", "demand"}) < 1 + ("unit_cost" not in places):
        return
    if known.has_company and "supplier" not in places and is_about_selling(table.body):
        return
    items = table.body.names(places["item"]) if "item" in places else ["?"] * len(table.body.rows)
    for kind, score in score_kinds(table, items).items():
        if "supplier" not in places and kind != "purchases":
            # Beside other prices this is more likely a list of what is wanted, unless it is one supplier's sheet.
            is_rival = known.has_prices and not known.has_unnamed_lists
            score = min(score, 1.0 if is_rival and not known.share("supplier", [table.body.sheet.name]) else 2.9)
        elif "item" not in places:
            score = min(score, 1.4 if known.has_prices or known.has_company else 2.9)
        if kind == "purchases":
            yield CandidateReading(
                kind, min(score, 2.9) if "quantity" not in places else score, partial(read_purchases, table, known)
            )
        elif "unit_cost" in places or "quantity" in places or score > 2:
            label = "prices" if has_rival else kind
            yield CandidateReading(label, score, partial(read_quotes, table, kind, known))


def _unpriced_rows(table: RoleTable, known: KnownNames) -> Iterator[CandidateReading]:
    places, named = table.places, table_named(table.body.sheet.name)
    counts = "quantity" in places or "demand" in places
    if counts and ("item" in places or "site" in places or "demand" in places) and "order" not in places:
        is_sure = named == "demand" or "demand" in places
        is_stock = bool({"stock", "inventory"} & set(words(" ".join((table.body.sheet.name, *table.body.titles[:2])))))
        if is_sure or not ("supplier" in places or is_stock or known.has_orders):
            # Demand alone makes no problem, so any other reading of a lone table is likelier.
            is_sure &= known.has_company or bool(known.names["item"])
            weight = 2.0 * is_sure + (2.0 if known.has_prices and not known.has_unnamed_lists else 1.5)
            if (
                "unit_cost" not in places
                or (known.has_prices and not known.has_unnamed_lists)
                or places["unit_cost"] in table.options["baseline"]
            ):
                yield CandidateReading("demand", weight, partial(read_demand, table, known))
            return
    if "unit_cost" in places and not known.has_prices and places["unit_cost"] not in table.options["baseline"]:
        return
    if {"supplier", "item"} <= places.keys():
        unnamed = [k for k in sensible_columns(table, "unit_cost") if not is_measure(table.body.headings[k])]
        if unnamed and not known.has_prices and named not in ("suppliers", "demand"):
            yield CandidateReading("prices", 1.5, partial(_ask_for_price, table))
        elif known.share("item", table.body.sample.names(places["item"])):
            yield CandidateReading("terms", 1.5, partial(read_terms, table))
    elif role := next((role for role in ("supplier", "item") if role in places and known.names[role]), None):
        columns = dict.fromkeys((places[role], *table.options[role], *table.free()[:3]))
        if named == f"{role}s" or any(known.share(role, table.body.names(k)) for k in columns):
            yield CandidateReading(
                f"{role}s",
                1.0 if "unit_cost" in places and known.has_unnamed_lists else 2.0,
                partial(read_master, table, role, known),
            )


def _ask_for_price(table: RoleTable, _: Findings) -> TableReading:
    raise ask_for_column(table, "unit_cost")
