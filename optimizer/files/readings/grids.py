"""Grids of bare figures. The names along their edges and the title tell prices from demand or another measure."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from optimizer.files.cells.body import Body
from optimizer.files.cells.numbers import is_no_offer, is_unit
from optimizer.files.cells.words import bare_words, words
from optimizer.files.detection.columns import RoleTable
from optimizer.files.detection.cues import counts_units, is_past
from optimizer.files.detection.evidence import likeness, summary_of
from optimizer.files.detection.headings import column_named, table_named
from optimizer.files.detection.layout import UNHEADED
from optimizer.files.detection.roles import rank, role_named
from optimizer.files.detection.structure import gap_between
from optimizer.files.detection.totals import TOTAL_LABEL
from optimizer.files.raw import Doubt, Findings, first_few, question, quoted
from optimizer.files.readings.demand import read_demand
from optimizer.files.readings.quotes import read_quotes
from optimizer.files.readings.reading import CandidateReading, TableReading
from optimizer.files.readings.reference import read_terms
from optimizer.files.shapes.bidders import (
    QUALIFIERS,
    BiddersAcross,
    has_supplier_column,
    is_explained,
    sort_out,
    split_currency,
)
from optimizer.files.shapes.known import KnownNames
from optimizer.files.shapes.unpivot import Block, site_demand_blocks, unpivot

_COUNTS = ("quantity", "demand")
_PRICED = re.compile(
    r"\b(price|cost|bids?|quotes?|quotations?|offers?|tender|rates?|round|tabulation|comparison|rfq)\b"
)
_WANTED = re.compile(r"\b(demands?|volumes?|forecast|quantity|requirements?|needs?|usage|consumption)\b")
_CARRIAGE = re.compile(r"\b(freight|shipping|transport|transportation|delivered|delivery|logistics)\b")
_PLACES = re.compile(r"\b(sites?|plants?|destinations?|customers?|warehouses?|dcs?|markets?|stores?|depots?|to)\b")
_MEASURE = re.compile(
    r"\b(weight|mass|length|width|height|depth|size|diameter|thickness|stock|inventory|level|time|lead|rate|rating"
    r"|score|count|number|id|code|year|month|week|tax|vat|margin|sales|revenue|profit|defects?|co2|carbon|emissions?"
    r"|reorder|line|rank|pos|position|freight|duty|tariff|shipping|quality|service|delivery|risk|reliability|index|age"
    r"|discount|rebate|threshold|per|ratio|share|value|amount|quantity|units?|price|cost|total|terms|zip|phone|hours"
    r"|capacity|min|max|moq|lat|lon|latitude|longitude|distance|performance|compliance|sustainability|esg|spend)\b"
)


def grid_candidates(table: RoleTable, known: KnownNames, found: Findings) -> Iterator[CandidateReading]:
    """What the table could be if names, and not kinds of figure, head its columns."""
    across = plain_columns(table, known)
    names = [split_currency(table.body.headings[k])[0] for k in across]
    runs = {role: known.share(role, names) > 0.5 for role in known.names}
    if len(across) < 2 - any(runs.values()):
        return
    body = table.body
    side = next((role for role in ("item", "supplier", "site") if role in table.places), None)
    corner = body.headings[table.places[side]] if side else body.headings[0]
    text = " ".join(words(" ".join((body.sheet.name, *body.titles[:4]))) + words(corner))
    priced = bool(_PRICED.search(text)) or table_named(body.sheet.name) == "offers"
    priced |= all(split_currency(body.headings[k])[1] for k in across)
    facts = _GridFacts(table, across, runs, text, priced)
    if side is None:
        yield from _unlabelled(facts, known, found)
    elif side == "item" and not has_supplier_column(table, [Block(name, {}) for name in names]):
        yield from _items_down(facts, known)
    elif "supplier" in table.places and "unit_cost" not in table.places:
        yield from _suppliers_down(facts, known)
    elif side == "site":
        yield from _sites_down(facts, known)


def is_measure(heading: str) -> bool:
    """“Pacific Freight Lines” is a name, but “Freight per unit” is a kind of figure."""
    text = " ".join(bare_words(heading))
    return (
        len(_MEASURE.findall(text)) > len(text.split()) / 2.5
        or "%" in heading
        or (len(heading) > 2 and is_unit(heading))
    )


def read_across(table: RoleTable, across: BiddersAcross, known: KnownNames, found: Findings) -> TableReading:
    """Reads bidders or tiers that run across as offers."""
    if across.role == "supplier":
        names = [str(block.name) for block in across.blocks if block.name is not None]
        found.notes += [f"In {table.file} the bidders run across: {first_few(names, 6)}."] * bool(names)
        table = table.without("supplier", "unit_cost", "total")
    if across.baseline is not None:
        table = table.placing(baseline=across.baseline)
    elif "baseline" not in table.places and (
        rivals := [k for k in table.free() if rank("baseline", table.body.headings[k]) is not None]
    ):
        table = table.placing(baseline=rivals[0])
    for block in across.unlike:
        found.checks.append(f"The figures under {quoted(block.name)} are unlike the others, so I take them for no bid.")
    if across.set_aside:
        names = [quoted(block.name) for block in across.set_aside]
        found.checks.append(f"I take {first_few(names)} for an estimate or a summary, and not for a bid.")
    for block in (block for block in (*across.unlike, *across.set_aside) if len(block.roles) == 1):
        found.alternatives.append(
            (f"{quoted(block.name)} is a bidder", "column", f"bidder={table.body.headings[block.main]}")
        )
    found.doubts += _left_out_bids(table, across)
    long = unpivot(table, across.role, across.blocks, across.dropped, found)
    if sites := site_demand_blocks(long):
        long = replace(unpivot(long.without("quantity"), "site", sites, (), found), rows_present=long.rows_present)
    return read_quotes(long, "bids", known, found)


def _left_out_bids(table: RoleTable, across: BiddersAcross) -> list[Doubt]:
    """A column that rises and falls with the bids, and that nothing explains, may be one more bid."""
    body, bids = table.body.sample, [block.main for block in across.blocks if "unit_cost" in block.roles]
    used = {*across.dropped, *(k for b in across.blocks for k in (*b.roles.values(), *b.further.values(), *b.earlier))}
    spare = [k for k in table.free() if k not in used and k not in table.hinted and body.profiles[k].numeric > 0.8]
    spare = [k for k in spare[:30] if body.headings[k] and not is_explained(body.headings[k])]
    near = [k for k in spare if gap_between(body, k, bids) < 0.2 and summary_of(body, k, bids) is None]
    said = (
        f"I leave out {first_few([quoted(body.headings[k]) for k in near], 3)}, though the figures are like the bids."
    )
    others = tuple(
        (f"{quoted(name)} is a bidder", "column", f"bidder={name}") for name in (body.headings[k] for k in near[:2])
    )
    return [Doubt(said, others)] * (bool(near) and across.role == "supplier" and len(body.rows) > 2)


class _GridFacts:
    def __init__(self, table: RoleTable, across: list[int], runs: dict[str, bool], text: str, priced: bool) -> None:
        sample = table.body.sample
        self.table, self.across, self.runs, self.text, self.priced = table, across, runs, text, priced
        self.wanted = bool(_WANTED.search(text)) and not re.search(r"\b(price|cost)\b", text)
        self.whole = all(table.body.profiles[k].is_whole for k in across)
        self.alike = likeness(sample, across) if len(across) > 1 else 1.0
        self.declined = any(is_no_offer(cell) and len(cell) > 3 for k in across for cell in set(sample.column(k)))
        others = (k for k, profile in enumerate(table.body.profiles) if k not in across and profile.numeric > 0.8)
        self.sums = [k for k in others if summary_of(sample, k, across) == "sum"]
        # A table with a column of quantities has no others, unless they add up to it.
        self.wanted &= table.places.keys().isdisjoint(_COUNTS) or bool(self.sums)
        # A title such as "Lead time" or "CO2 per unit" names what the figures are, if they are not prices.
        named = _MEASURE.search(re.sub(r"\b(price|cost|per|units?|total|quantity|number|id|code|rate)\b", "", text))
        self.other_measure = bool(named) and (not priced or bool(re.search("freight|shipping|duty", text)))

    def blocks(self, role: str) -> list[Block]:
        headings = (split_currency(self.table.body.headings[k]) for k in self.across)
        return [Block(name, {role: k}, currency=unit) for k, (name, unit) in zip(self.across, headings, strict=True)]


def plain_columns(table: RoleTable, known: KnownNames) -> list[int]:
    body = table.body
    taken = {k for role, k in table.places.items() if role in ("item", "supplier", "site", "quantity", "demand")}
    taken |= {block.main for block in site_demand_blocks(table)}
    taken |= table.hinted | table.unlike | {k for role, k in table.places.items() if role == "baseline"}

    def is_name(heading: str) -> bool:
        name, text = split_currency(heading)[0], " ".join(bare_words(heading))
        if any(known.share(role, [name]) for role in known.names):
            return True
        role = role_named(heading)
        is_term = (
            column_named("offers", heading) or column_named("suppliers", heading) or column_named("demand", heading)
        )
        is_instance = role in ("supplier", "item", "site") and len(words(heading)) > 1
        return (
            bool(text)
            and not is_measure(heading)
            and not heading.startswith(f"{UNHEADED} ")
            and not TOTAL_LABEL.fullmatch(heading)
            and (is_instance or not (role or is_term))
        )

    figures = [k for k, profile in enumerate(body.profiles) if k not in taken and profile.numeric > 0.5]
    plain = [k for k in figures if is_name(body.headings[k])]
    return sorted({*plain, *_firms_among(body, figures, plain)})


def _firms_among(body: Body, figures: list[int], plain: list[int]) -> Iterator[int]:
    """“Global Freight” sounds like a kind of figure, but is a name if it moves with the prices next to it."""

    def is_proper(k: int) -> bool:
        said = body.headings[k].split()
        own = set(words(_MEASURE.sub("", " ".join(bare_words(body.headings[k]))))) - QUALIFIERS
        return len(said) > 1 and all(not word[0].islower() for word in said) and any(map(str.isalpha, own))

    proper = {k for k in figures[:60] if k not in plain and is_proper(k) and not is_past(body.headings[k])}
    for k in proper:
        for n in {k - 1, k + 1} & {*plain, *proper}:
            is_money = n in plain or not body.profiles[k].is_whole
            is_other_name = set(bare_words(body.headings[k])).isdisjoint(bare_words(body.headings[n]))
            if is_money and is_other_name and 0 < gap_between(body.sample, k, [n]) < 0.2:
                yield k


def _items_down(facts: _GridFacts, known: KnownNames) -> Iterator[CandidateReading]:
    table, runs = facts.table, facts.runs
    called_so = runs["supplier"] or all("supplier" in words(table.body.headings[k]) for k in facts.across)
    evidence = 2.0 * facts.priced + 2.0 * called_so + 1.5 * (facts.alike >= 0.8) + facts.declined + (not facts.whole)
    evidence += "quantity" in table.places or "demand" in table.places or bool(site_demand_blocks(table))
    # Figures near the price paid so far are prices too.
    paid = [k for role, k in table.places.items() if role == "baseline"] or table.options.get("baseline", [])[:1]
    evidence += 2.0 * any(sum(likeness(table.body.sample, [k, n], 2.0) > 0.8 for n in facts.across) > 1 for k in paid)
    # Alone and beside quantities, the figures are more likely prices than what a word in the file's name suggests.
    is_other = facts.other_measure and (known.has_company or table.places.keys().isdisjoint(_COUNTS))
    against = facts.wanted + (facts.alike < 0.5) + is_other + runs["site"]
    price = table.places.get("unit_cost")
    if price is not None and rank("baseline", table.body.headings[price]) is None:
        # The table has a price of its own, so these columns are rivals only if they are of its size.
        against += 2 * (likeness(table.body.sample, [price, *facts.across], 2.0) < 0.85)
    if across := sort_out(table, facts.blocks("unit_cost"), 0.0):
        across = replace(across, dropped=[*across.dropped, *facts.sums])
        is_shown = facts.priced or called_so or facts.declined or (facts.alike >= 0.8 and evidence >= 2.5)
        guess = "" if is_shown else f"prices from the suppliers {first_few(_names(facts), 3)}"
        yield CandidateReading("bids", evidence - 3.0 * against, partial(read_across, table, across, known), guess)
    demand = 3.0 * facts.wanted + 3.0 * runs["site"] + 1.5 * bool(facts.sums) + facts.whole * (1 + known.has_prices)
    # A table that has its sites in a column has none across.
    if not called_so and "site" not in table.places and not {"quantity", "unit_cost"} <= table.places.keys():
        yield CandidateReading(
            "demand", demand - 2.0 * (facts.priced and not facts.wanted), partial(_demand, facts, "site", known)
        )
    if runs["supplier"] and (facts.other_measure or (known.has_prices and not facts.priced)):
        yield CandidateReading("terms", 8.0, partial(_terms, facts, "supplier"))


def _suppliers_down(facts: _GridFacts, known: KnownNames) -> Iterator[CandidateReading]:
    table, runs = facts.table, facts.runs
    to_sites = runs["site"] or (bool(_CARRIAGE.search(facts.text) or _PLACES.search(facts.text)) and not runs["item"])
    # With demand below and capacity beside, it is the transport table of the textbooks.
    is_tableau = "capacity" in table.places and any(
        role_named(str(row[table.places["supplier"]])) == "demand" for row in table.body.rows[-3:]
    )
    edges = table.body.names(table.places["supplier"])
    has_needs = any(counts_units(name) for name in (*edges[:1], *edges[-3:])) and not facts.whole
    role = "site" if to_sites or (is_tableau and not runs["item"]) or "item" in table.places else "item"
    if runs[role] and known.has_prices and (facts.other_measure or not facts.priced):
        yield CandidateReading("terms", 8.0, partial(_terms, facts, role))
    score = 2.0 * (facts.priced + runs[role] + is_tableau + (not known.has_prices and (role == "item" or to_sites)))
    score -= 3.0 * (facts.wanted or (facts.other_measure and not _CARRIAGE.search(facts.text)))
    # A grid has little else in it than its figures.
    score -= 2.0 * (len(set(table.free()) - set(facts.across)) > len(facts.across) and not runs[role])
    guess = (
        ""
        if facts.priced or runs[role] or is_tableau or has_needs
        else f"each supplier's prices for {first_few(_names(facts), 3)}"
    )
    yield CandidateReading("prices", score, partial(_prices, facts, role, known), guess)


def _sites_down(facts: _GridFacts, known: KnownNames) -> Iterator[CandidateReading]:
    if facts.runs["supplier"] and known.has_prices and facts.other_measure:
        yield CandidateReading("terms", 8.0, partial(_terms, facts, "supplier"))
    elif facts.runs["item"] or facts.wanted:
        yield CandidateReading(
            "demand", 3.0 * facts.wanted + 2.0 * facts.runs["item"], partial(_demand, facts, "item", known)
        )
    elif (
        not known.has_company
        and not _has_known_sites(facts.table, known)
        and facts.table.places.keys().isdisjoint(_COUNTS)
    ):
        yield from _sites_as_lots(facts, known)
    else:
        score = 2.0 * facts.priced + 2.0 * facts.runs["supplier"] + 2.0 * ("demand" in facts.table.places)
        yield CandidateReading("bids", score, partial(_prices, facts, "supplier", known))


def _has_known_sites(table: RoleTable, known: KnownNames) -> bool:
    return known.share("site", table.body.sample.names(table.places["site"])) > 0


def _sites_as_lots(facts: _GridFacts, known: KnownNames) -> Iterator[CandidateReading]:
    """With no product and no quantities, the bids are for serving each site as a whole."""
    table = facts.table.placing(item=facts.table.places["site"])
    for bids in _items_down(_GridFacts(table, facts.across, facts.runs, facts.text, facts.priced), known):
        if bids.kind == "bids":
            yield replace(bids, score=bids.score + 1.0)


def _unlabelled(facts: _GridFacts, known: KnownNames, found: Findings) -> Iterator[CandidateReading]:
    """No heading says what runs down the side, so the names across tell, or the user does."""
    table, runs = facts.table, facts.runs
    side = next((k for k, profile in enumerate(table.body.profiles) if profile.filled and k not in facts.across), None)
    if (
        side is None
        or side in table.places.values()
        or side > facts.across[0]
        or table.body.profiles[side].filled < 0.9
    ):
        return
    stated = (found.hints.grid or "").removesuffix("s")
    signs = (
        ("item", runs["supplier"]),
        ("site", runs["item"] and facts.wanted),
        ("supplier", runs["item"] or runs["site"]),
        ("item", "quantity" in table.places or "unit" in table.places),
        ("supplier", "capacity" in table.places),
        ("item", facts.wanted),
    )
    if role := stated or next((role for role, holds in signs if holds), ""):
        labelled = table.placing(**{role: side})
        for candidate in grid_candidates(labelled, known, found):
            is_meant = bool(stated) and candidate.kind != "demand"
            yield replace(candidate, score=max(candidate.score + 2.0, 2.0), guess="") if is_meant else candidate
    elif facts.priced or (not table.body.headings[side] and facts.alike > 0.8):

        def ask(_: Findings) -> TableReading:
            answers = (("a supplier", "suppliers"), ("an item", "items"))
            raise question(
                table.file, f"is {quoted(table.body.names(side)[0])} a supplier or an item?", "grid", answers
            )

        yield CandidateReading("prices", 2.0, ask)


def _long(facts: _GridFacts, role: str, holds: str, found: Findings) -> RoleTable:
    table = facts.table.without("unit_cost", "total") if holds != "demand" else facts.table.without("quantity", "total")
    totals = [k for k in table.free() if TOTAL_LABEL.fullmatch(table.body.headings[k])]
    return unpivot(table, role, facts.blocks(holds), {*facts.sums, *totals}, found)


def _names(facts: _GridFacts) -> Sequence[str]:
    return [quoted(block.name) for block in facts.blocks("rate")]


def _prices(facts: _GridFacts, role: str, known: KnownNames, found: Findings) -> TableReading:
    found.notes.append(f"I read {facts.table.file} as a grid of prices, with {first_few(_names(facts), 3)} as {role}s.")
    return read_quotes(_long(facts, role, "unit_cost", found), "bids", known, found)


def _demand(facts: _GridFacts, role: str, known: KnownNames, found: Findings) -> TableReading:
    found.notes.append(f"I read {facts.table.file} as a grid of demand, with {first_few(_names(facts), 3)} as {role}s.")
    reading = read_demand(_long(facts, role, "demand", found), known, found)
    if facts.sums:
        found.checks[-1] += f" Each row adds up to its {quoted(facts.table.body.headings[facts.sums[0]])}."
    return reading


def _terms(facts: _GridFacts, role: str, found: Findings) -> TableReading:
    body = facts.table.body
    is_generic = re.fullmatch(r"(sheet|tabelle|feuil|hoja|table) ?\d*", body.sheet.name, re.IGNORECASE)
    name = body.titles[0][:60] if is_generic and body.titles else body.sheet.name
    long = _long(facts, role, "rate", found)
    headings = [name if k == long.places["rate"] else heading for k, heading in enumerate(long.body.headings)]
    long = replace(long, body=replace(long.body, headings=headings))
    column, measure = long.places["rate"], role_named(name)
    long = long.dropping([k for k in long.free() if k != column]).without("rate")
    if measure in ("lead_time", "min_quantity", "capacity"):
        long = long.placing(**{measure: long.free()[0]})
    return read_terms(long, found)
