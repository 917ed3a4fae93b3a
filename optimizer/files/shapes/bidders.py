"""Finds bidders that run across a table: in blocks under their names, or with their names in the headings."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from optimizer.files.cells.body import Body
from optimizer.files.cells.dates import is_date
from optimizer.files.cells.numbers import PER_LOT, currency_stated, is_unit, rough_number
from optimizer.files.cells.words import bare_words, words
from optimizer.files.detection.columns import RoleTable
from optimizer.files.detection.cues import is_past, may_be_price
from optimizer.files.detection.evidence import agreement, likeness, summary_of
from optimizer.files.detection.roles import ROLES, rank, role_named
from optimizer.files.detection.structure import gap_between
from optimizer.files.shapes.labelled import labelled_blocks
from optimizer.files.shapes.unpivot import Block
from optimizer.notation import currency_named

_NO_BIDDER = re.compile(
    r"\b(engineers?|estimated?|est|opc|budget|target|benchmark|should|average|avg|mean|median|lowest|highest|cheapest"
    r"|variance|diff|difference|savings?|spread|awarded|winning|winner|selected|schatzung|mittel(wert|preis)?|promedio"
    r"|moyenne|presupuesto|referencial)\b|^(low|high|min|max|best)( bid| price| quote| offer)?$"
)
_PAID_SO_FAR = re.compile(
    r"^((current|last|previous|prior|old|baseline|incumbent|existing|year|20\d\d|price|cost) ?)+$"
)
_PRICE_WORDS = set(
    words("price cost unit each per bid quote quoted offer total amount extended ext extension rate fee ht ttc net")
)
# A price with one of these words before it is a kind of price, and not somebody's.
QUALIFIERS = set(
    re.findall(
        r"\w+",
        "list net gross standard purchase sale sales selling retail wholesale dealer trade regular special base"
        " final new old pack case box carton pallet item product material labor labour actual negotiated contract"
        " discounted discount landed market min max original revised invoice order line direct indirect last paid kg"
        " lb ton tax vat excl incl with without ht ttc supplier buy sell local foreign currency member promo ordered"
        " estimated our",
    )
)
_SAID_OF_A_BID = {(word,) for word in ("price", "rate", "quote", "bid", "offer", "cost", "fee")}
_BLOCK_ROLES = (
    "supplier",
    "item",
    "total",
    "lead_time",
    "min_quantity",
    "quantity",
    "currency",
    "capacity",
    "fixed_cost",
)
_NUMBERED = re.compile(r"(supplier|vendor|bidder) \w\b(?= (?!name))", re.IGNORECASE)
_NO_NAME = re.compile(r"((apparent |low |lowest |second |third |\d\w\w )*(supplier|bid|rank|number|offer) ?)*\d*")


@dataclass(frozen=True)
class BiddersAcross:
    """`role` is what the blocks are: suppliers, or the tiers of one. `dropped` columns are estimates and the like."""

    role: str
    blocks: list[Block]
    dropped: list[int]
    baseline: int | None
    score: float
    # Blocks whose figures are of another size than the bids, and so are something else.
    unlike: tuple[Block, ...] = ()
    # The blocks that the dropped columns belong to.
    set_aside: tuple[Block, ...] = ()


def find_bidders(table: RoleTable) -> BiddersAcross | None:
    body = table.body
    figures = [k for k, profile in enumerate(body.profiles) if profile.numeric > 0.5 and k not in table.hinted]
    if blocks := max(_repeated_blocks(table, figures), _multiplying_blocks(table, figures), key=len):
        if all("supplier" not in block.roles and block.name is None for block in blocks):
            return BiddersAcross("min_quantity", blocks, [], None, 5.0)
        return sort_out(table, blocks, 6.0)
    blocks = max(labelled_blocks(table), _named_in_headings(table, figures), key=len)
    across = sort_out(table, blocks, 4.0) if len(blocks) > 1 else None
    if across is None or len(across.blocks) < 2 or has_supplier_column(table, across.blocks):
        return None
    columns = [block.main for block in across.blocks]
    if "unit_cost" in table.places and all("unit_cost" not in block.roles for block in across.blocks):
        return None
    # Prices in the same order on every row are more often levels of one list than rivals.
    is_doubtful = likeness(body.sample, columns) < 0.6 or _always_in_one_order(body.sample, columns)
    return replace(across, score=2.0) if is_doubtful else across


def stated_bidders(table: RoleTable, stated: Sequence[int], bare: Sequence[int]) -> BiddersAcross:
    """Several columns that the user names are all the bidders. A single one joins those that are found anyway."""
    body = table.body
    found = find_bidders(table) or sort_out(table, [_bare_block(body, k) for k in bare], 0.0)
    others = found.blocks if found and len(stated) == 1 else []
    blocks = sorted((*others, *(_bare_block(body, k) for k in stated)), key=lambda block: block.main)
    return BiddersAcross("supplier", blocks, [], found.baseline if found else None, 8.0)


def _bare_block(body: Body, column: int) -> Block:
    heading = body.headings[column]
    name = _residue(split_currency(heading)[0], set()) or heading
    return Block(name, {"unit_cost": column}, currency=currency_stated(heading))


def sort_out(table: RoleTable, blocks: Sequence[Block], score: float) -> BiddersAcross | None:
    """Sets aside the blocks that are no bids: an estimate, the price paid so far, or the lowest of the others."""
    bids, dropped, baseline = [], [], None
    for block in blocks:
        name = " ".join(words(block.name or ""))
        others = [other.main for other in blocks if other is not block]
        is_derived = len(blocks) < 30 and summary_of(table.body.sample, block.main, others) in ("sum", "mean")
        if _PAID_SO_FAR.match(name) and "unit_cost" in block.roles:
            baseline = block.main
        elif (
            block.main not in table.hinted
            and not _NO_BIDDER.search(name)
            and not (is_derived and len(table.body.rows) > 3)
        ):
            bids.append(block)
            continue
        dropped += [k for k in (*block.roles.values(), *block.further.values()) if k != baseline]
    unlike = tuple(block for block in bids if 2 < len(bids) < 30 and _is_unlike(table.body.sample, block, bids))
    bids = [block for block in bids if block not in unlike] if len(unlike) < len(bids) / 2 else bids
    unlike = tuple(block for block in unlike if block not in bids)
    set_aside = tuple(block for block in blocks if block.main in dropped and block.name)
    return BiddersAcross("supplier", bids, dropped, baseline, score, unlike, set_aside) if bids else None


def is_explained(heading: str) -> bool:
    """Whether it says that its figures are no bid, such as an estimate or the price paid so far."""
    is_figure = (role := role_named(heading)) not in (None, "total") and ROLES[role].holds == "number"
    return is_figure or bool(_NO_BIDDER.search(" ".join(words(heading)))) or is_past(heading)


def _is_unlike(body: Body, block: Block, blocks: Sequence[Block]) -> bool:
    """Whether a bare column is seldom near the others, as a volume is beside rates. A heading with “price” is a bid."""
    if len(block.roles) > 1 or split_currency(body.headings[block.main])[0] != block.name:
        return False
    others = [other.main for other in blocks if other is not block]
    return likeness(body, others) > 0.8 and all(likeness(body, [block.main, k], 2.5) < 0.4 for k in others)


def has_supplier_column(table: RoleTable, blocks: Sequence[Block]) -> bool:
    """Whether each row is one supplier's. Beside bidders' columns, such a column names the incumbent or the winner."""
    if "supplier" not in table.places:
        return False
    cells = {name.casefold() for name in table.body.sample.names(table.places["supplier"])}
    is_plain = (rank("supplier", table.heading("supplier")) or 0) <= 2 and len(
        bare_words(table.heading("supplier"))
    ) < 3
    items = table.body.sample.names(table.places["item"]) if "item" in table.places else []
    pairs = set(zip(items, table.body.sample.names(table.places["supplier"]), strict=False))
    return (is_plain or len(pairs) > 1.5 * len(set(items))) and cells.isdisjoint(
        str(block.name).casefold() for block in blocks
    )


def split_currency(heading: str) -> tuple[str, str]:
    """A name, and the currency after it. Only a currency goes: in “Flour (kg)” the unit may be part of the name."""
    heading = re.sub(r"(?<=\w) ?\((incumbent|current|existing|new)( supplier| vendor)?\)", "", heading, flags=re.I)
    tail = re.fullmatch(r"(.+?)[ ,]*(?:[(\[](.*)[)\]]| ([A-Z]{3}|[$€£]))", heading)
    unit = PER_LOT.sub("", tail[2] or tail[3] or "") if tail else ""
    currency = currency_stated(unit) if is_unit(unit) else ""
    return (tail[1], currency) if tail and currency else (heading, "")


def _repeated_blocks(table: RoleTable, figures: list[int]) -> list[Block]:
    """Headings that come again for each bidder, whose name stands above them or in a column of its own."""
    body, alike = table.body, defaultdict(list)
    for k in range(len(body.headings)):
        own = body.above[-1][k] if k < len(body.above[-1]) and not is_unit(body.above[-1][k]) else ""
        if label := re.sub(r"\s*\(?\d+\)?$|\d\b", "", own or body.headings[k]).strip(" _#.").casefold():
            alike[label].append(k)
    repeated = {label: columns for label, columns in alike.items() if len(columns) > 1}
    numeric = {label: columns for label, columns in repeated.items() if not set(columns).isdisjoint(figures)}
    main_role, main = _main_label(table, numeric)
    if not main:
        return []
    anchors = repeated.pop(main)
    blocks = [Block(None, {main_role: k}) for k in anchors]
    for label, columns in repeated.items():
        role = next((name for name in _BLOCK_ROLES if rank(name, label) is not None), None)
        for order, k in enumerate(columns):
            nearest = max((n for n, anchor in enumerate(anchors) if anchor < k), default=0)
            block = blocks[order if len(columns) == len(anchors) else nearest]
            if role and role not in block.roles:
                block.roles[role] = k
            else:
                block.further[re.sub(r"\s*\(?\d+\)?$", "", body.headings[columns[0]])] = k
    return _with_names(table, blocks)


def _multiplying_blocks(table: RoleTable, figures: list[int]) -> list[Block]:
    """Pairs of a price and its total with a name above each, where the bidders have not headed them alike."""
    body, quantity = table.body, table.places.get("quantity")
    if quantity is None:
        return []
    prices: list[int] = []
    for k in (k for k in figures if k + 1 in figures and quantity not in (k, k + 1)):
        prices += [k] if k - 1 not in prices and agreement(body.sample, quantity, k, k + 1) > 0.6 else []
    blocks = [Block(None, {"unit_cost": k, "total": k + 1}) for k in prices]
    numbered = (_NUMBERED.match(body.headings[max(k - 1, 0)]) for k in prices)
    if len(names := {name[0] for name in numbered if name}) == len(blocks) > 1:
        return [replace(block, name=name) for block, name in zip(blocks, sorted(names), strict=True)]
    is_named = len(blocks) > 1 and any(_names_above(row, prices, blocks) for row in body.above[:-1])
    return _with_names(table, blocks) if is_named and set(body.sample.figures(quantity)) - {None, 1} else []


def _main_label(table: RoleTable, numeric: dict[str, list[int]]) -> tuple[str, str]:
    """The repeated heading of the unit prices, or else of the totals."""
    quantity, sample = table.places.get("quantity"), table.body.sample
    for label, columns in numeric.items() if quantity is not None else ():
        for totals in numeric.values():
            pairs = [pair for pair in zip(columns, totals, strict=False) if quantity not in pair and pair[0] != pair[1]]
            linked = [agreement(sample, quantity or 0, *pair) > 0.6 for pair in pairs]
            if pairs and sum(linked) >= len(pairs) / 2 and rank("total", label) != 1:
                return "unit_cost", label
    for role in ("unit_cost", "total"):
        ranks = {label: place for label in numeric if (place := rank(role, label)) is not None}
        if ranks:
            return role, min(ranks, key=ranks.__getitem__)
    return "", ""


def _with_names(table: RoleTable, blocks: list[Block]) -> list[Block]:
    body = table.body
    if all("supplier" in b.roles and body.profiles[b.roles["supplier"]].numeric <= 0.5 for b in blocks):
        return blocks
    starts = [min((*block.roles.values(), *block.further.values())) for block in blocks]
    rows = [names for row in body.above[:-1] if (names := _names_above(row, starts, blocks))]
    # A name stands above its address, and below a line such as "Bidder 1".
    named = [names for names in rows if not any(_NO_NAME.fullmatch(" ".join(words(name))) for name in names if name)]
    if rows and (named or not has_supplier_column(table, [])):
        best = max(named or rows, key=lambda names: sum(map(bool, names)))
        # An estimate is often named a row higher than the bidders are.
        others = (" ".join(filter(None, column)) for column in zip(*rows, strict=True))
        names = [name or other for name, other in zip(best, others, strict=True)]
        return [
            replace(
                block,
                name=name or f"column {block.main + 1}",
                currency=currency or currency_stated(body.headings[block.main]),
            )
            for block, (name, currency) in zip(blocks, map(split_currency, names), strict=True)
            if name or any(body.sample.figures(block.main))
        ]
    least = [block.roles.get("min_quantity", block.roles.get("quantity")) for block in blocks]
    if None not in least and "unit_cost" in blocks[0].roles:
        return [Block(None, {"min_quantity": k or 0, "unit_cost": b.main}) for b, k in zip(blocks, least, strict=True)]
    is_numbered = re.search(r"supplier|bid|quote|offer", " ".join(words(body.headings[blocks[0].main])))
    return [replace(b, name=_residue(body.headings[b.main], set())) for b in blocks] if is_numbered else []


def _names_above(row: list[str], starts: list[int], blocks: list[Block]) -> list[str]:
    """The text over each block in one row, if most blocks have one of their own."""
    ends = [*starts[1:], starts[-1] + starts[1] - starts[0]]
    spans = [[cell for cell in row[start:end] if cell] for start, end in zip(starts, ends, strict=True)]
    texts = [[cell for cell in span if rough_number(cell) is None and not is_date(cell)] for span in spans]
    names = [
        re.sub(r"^(bidder|vendor|supplier)( ?#? ?\d+)? ?: *(?=\w)", "", own[-1], flags=re.I) if own else ""
        for own in texts
    ]
    filled = [name for name in names if name]
    is_heading = all(role_named(name) in ("unit_cost", "total") for name in filled)
    return names if len(set(filled)) == len(filled) >= max(2, len(blocks) / 2) and not is_heading else []


def _named_in_headings(table: RoleTable, figures: list[int]) -> list[Block]:
    """Such as “Acme price” and “Acme lead time”."""
    body, blocks = table.body, {}
    endings = Counter(bare_words(body.headings[k])[-1:] for k in figures)
    # “Acme rate” is no known heading, but beside “Borg rate” it is a price.
    alike = [k for k in figures if endings[end := bare_words(body.headings[k])[-1:]] > 1 and end in _SAID_OF_A_BID]
    plain = [k for k in alike if may_be_price(body.headings[k])]
    # “Pacific Freight rate” is one too, where it is near the others.
    alike = [
        k
        for k in alike
        if k in plain or (len(bare_words(body.headings[k])) > 2 and gap_between(body.sample, k, plain) < 0.25)
    ]
    for role in ("unit_cost", "total"):
        for k in (k for k in figures if rank(role, body.headings[k]) is not None or k in alike):
            name = _residue(body.headings[k], QUALIFIERS)
            if name and name not in blocks:
                blocks[name] = Block(name, {role: k}, currency=currency_stated(body.headings[k]))
        if blocks:
            break  # beside unit prices, a total is no bidder of its own
    for name, block in blocks.items():
        own = re.compile(rf"(?<![^\W_]){re.escape(name)}(?![^\W_])")
        for k, heading in enumerate(body.headings):
            if k != block.main and own.search(heading.replace("_", " ")):
                label = own.sub("", heading.replace("_", " ")).strip(" -:")
                sub = next((r for r in _BLOCK_ROLES[2:] if rank(r, label) is not None and r not in block.roles), None)
                (block.roles if sub else block.further)[sub or label or "remark"] = k
    return list(blocks.values())


def _residue(heading: str, qualifiers: set[str]) -> str:
    """What a price's heading says beside the price, unless that only qualifies it."""
    heading = PER_LOT.sub("", heading)
    tokens = re.split(r"[\s_:/]+|(?<=[a-z])(?=Price|Cost|Unit|Total)| - ", re.sub(r"\(.*?\)|\[.*?\]", " ", heading))
    rest = [t for t in tokens if (set(words(t)) - _PRICE_WORDS or t == "&") and not currency_named(t)]
    return " ".join(rest) if set(words(" ".join(rest))) - qualifiers else ""


def _always_in_one_order(body: Body, columns: Sequence[int]) -> bool:
    def is_one_sided(first: int, second: int) -> bool:
        gaps = [a > b for a, b in zip(body.figures(first), body.figures(second), strict=True) if a and b and a != b]
        return len(gaps) >= 6 and len(set(gaps)) == 1

    return all(is_one_sided(*pair) for pair in combinations(columns, 2))
