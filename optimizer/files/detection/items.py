"""Decides what one item is in a table that has both codes and descriptions."""

import re
import shlex
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from statistics import median

from rapidfuzz import fuzz

from optimizer.files.cells.body import Body
from optimizer.files.cells.names import name_key
from optimizer.files.cells.words import bare_words
from optimizer.files.detection.columns import RoleTable
from optimizer.files.detection.roles import ITEM_CATEGORY, ITEM_CODE, ITEM_TEXTS, rank
from optimizer.files.raw import Findings, first_few, quoted

_LINE_NUMBER = re.compile(r"0*\d{1,3}([.,]\d{1,4})*\.?[a-z]?|[a-z][-.]?\d{1,2}", re.IGNORECASE)
_VARIANT = re.compile(r"(item |product )?(size|grade|dimensions?|strength|taille|grosse|abmessung|talla|tamano)")
_MOST_COMPARED = 30
# People talk of a short list by its names, and of a long one by its codes.
_FEW_ROWS = 200
_LONGEST_NAME = 175  # leaves room for a unit or a lot


@dataclass(frozen=True)
class ItemNames:
    """A name for each row, and the column that most come from. `aliases` maps another name's key to the name."""

    names: list[str]
    column: int
    aliases: dict[str, str] = field(default_factory=dict)


def name_items(
    table: RoleTable,
    found: Findings,
    prefer_text: bool,
    prices: Sequence[float | None] = (),
    known: Collection[str] = (),
) -> ItemNames:
    """Descriptions read better, but only a code is sure to stay the same. `known` are keys of other tables' items."""
    named = _by_code_or_text(table, found, prefer_text, prices, known)
    body, names = table.body, named.names
    for k in (k for k in table.free() if _VARIANT.fullmatch(" ".join(bare_words(body.headings[k]))) and not known):
        sizes = [" ".join(size.split())[:20] for size in body.names(k)]
        sellers = body.names(table.places["supplier"]) if "supplier" in table.places else []
        if len(set(zip(sellers, sizes, strict=False))) == len(set(sellers)) > 1:
            continue  # each supplier has one grade, which is then its own and not the item's
        counts = Counter(name for name, size in set(zip(names, map(name_key, sizes), strict=True)) if name and size)
        if several := sorted(name for name, count in counts.items() if count > 1):
            found.notes.append(f"I tell {first_few([*map(quoted, several)], 2)} apart by {quoted(body.headings[k])}.")
            names = [
                f"{n[:150]} ({size})" if counts[n] > 1 and size else n for n, size in zip(names, sizes, strict=True)
            ]
    return replace(named, names=names)


def _by_code_or_text(
    table: RoleTable, found: Findings, prefer_text: bool, prices: Sequence[float | None], known: Collection[str]
) -> ItemNames:
    body, first = table.body, table.places["item"]
    code, text = _code_and_text(table)
    if code is None or text is None or "item" in found.hints.column:
        column = first if "item" in found.hints.column else next(k for k in (code, text, first) if k is not None)
        return ItemNames(_shortened(body.names(column)), column)
    codes, texts = _shortened(body.names(code)), _shortened(body.names(text))
    pairs = dict.fromkeys(zip(codes, texts, strict=True))
    described: dict[str, dict[str, str]] = defaultdict(dict)
    coded: dict[str, set[str]] = defaultdict(set)
    for own, words in pairs:
        if own and words:
            described[own].setdefault(name_key(words), words)
            coded[name_key(words)].add(own)
    # With bidders across, each row is a thing of its own, even where a standard code is shared.
    if _codes_are_per_row(table, codes, texts) or (
        prefer_text and table.rows_present and not known and len(coded) == len(pairs)
    ):
        return ItemNames([words or own for own, words in zip(codes, texts, strict=True)], text)
    shared = _catch_alls(codes, texts, prices, described)
    if shared:
        found.notes.append(
            f"Unlike things share the code{'s' * (len(shared) > 1)} {first_few([*map(quoted, shared)], 3)}, "
            "so there each description is an item of its own."
        )
    is_one_to_one = all(len(described[own]) == 1 for own in described.keys() - shared) and all(
        len(owners) == 1 for owners in coded.values()
    )
    overlaps = sum(name_key(own) in known for own in described), sum(key in known for key in coded)
    prefer_text |= "id" in bare_words(body.headings[code]) and all(own.isdigit() for own in described)
    prefer_text |= _is_short_tender(table, codes, texts)
    by_text = overlaps[1] > overlaps[0] if overlaps[0] != overlaps[1] else prefer_text and is_one_to_one

    def name(own: str, words: str) -> str:
        if not own or own in shared:
            return words or own
        return next(iter(described[own].values())) if by_text and described.get(own) else own

    if not by_text:
        _offer_descriptions(table, (code, text), found)
    named = {pair: name(*pair) for pair in pairs}
    aliases = {name_key(own): item for (own, _), item in named.items() if own not in shared}
    aliases |= {name_key(words): item for (_, words), item in named.items() if len(coded.get(name_key(words), ())) == 1}
    return ItemNames([named[pair] for pair in zip(codes, texts, strict=True)], text if by_text else code, aliases)


def _is_short_tender(table: RoleTable, codes: list[str], texts: list[str]) -> bool:
    """Whether a few items are wanted or bid for, and have short names that read better than their codes."""
    is_tender = "demand" in table.places or ("supplier" in table.places and len(set(codes)) < len(codes))
    is_short = len(codes) <= _FEW_ROWS and max(map(len, texts), default=0) <= 40
    are_codes = all(" " not in code for code in codes)
    return is_tender and is_short and are_codes and table.places.keys().isdisjoint(("order", "ordered"))


def is_category(heading: str) -> bool:
    return rank("item", heading) == ITEM_CATEGORY


def _code_and_text(table: RoleTable) -> tuple[int | None, int | None]:
    """A bare “Item” may be either, or just the number of the line."""
    body, first = table.body, table.places["item"]
    others = set(table.places.values()) - {first}
    columns = [k for k in dict.fromkeys((first, *table.options.get("item", ()))) if k not in others]
    ranks = {k: rank("item", body.headings[k]) or 0 for k in columns}
    numbering = [k for k in columns if _numbers_lines(table, k)]
    named = [k for k in columns if k not in numbering and ranks[k] != ITEM_CATEGORY]
    code = next((k for k in named if ranks[k] == ITEM_CODE and "supplier" not in bare_words(body.headings[k])), None)
    bare = next((k for k in named if ranks[k] == 0), None)
    text = next((k for k in named if ranks[k] in ITEM_TEXTS), None)
    if code is None or (bare is not None and text is not None and body.profiles[code].filled < 0.9):
        code = bare if bare is not None else code
    elif bare is not None:
        text = bare
    if text is None:
        text = next((k for k in named if k != code and body.profiles[k].is_text), None)
    if text is None and code is not None and len(body.rows) <= _FEW_ROWS and "ordered" not in table.places:
        text = next((k for k in table.free() if k == code + 1 and _describes(body, k, code)), None)
    return code, text


def _describes(body: Body, column: int, code: int) -> bool:
    """Whether words go one for one with codes, as “Fabric” does after “Art. no”."""
    pairs = {pair for pair in zip(body.names(code), body.names(column), strict=True) if pair[0]}
    are_codes = all(any(map(str.isdigit, own)) and " " not in own for own, _ in pairs)
    are_words = all(re.search(r"[^\W\d]{4}", text) and "://" not in text for _, text in pairs)
    return (
        are_codes and are_words and len({own for own, _ in pairs}) == len({text for _, text in pairs}) == len(pairs) > 1
    )


def _numbers_lines(table: RoleTable, position: int) -> bool:
    if {"product", "material", "sku", "part", "id"} & set(bare_words(table.body.headings[position])):
        return False
    names = [name for name in set(table.body.sample.names(position)) if name]
    return sum(bool(_LINE_NUMBER.fullmatch(name)) for name in names) > 0.8 * len(names)


def _codes_are_per_row(table: RoleTable, codes: list[str], texts: list[str]) -> bool:
    """Each seller's own part number, or a line's key, would hide that several suppliers sell one thing."""
    filled = [code for code in codes if code]
    if len(set(filled)) < len(filled) or "supplier" not in table.places:
        return False
    sellers: dict[str, list[str]] = defaultdict(list)
    for words, supplier in zip(texts, table.body.names(table.places["supplier"]), strict=True):
        sellers[name_key(words)].append(supplier)
    repeated = [names for words, names in sellers.items() if words and len(names) > 1]
    rivals = sum(len(names) for names in repeated if len(set(names)) == len(names) or "order" in table.places)
    return rivals > len(codes) / 3


def _offer_descriptions(table: RoleTable, columns: tuple[int, int], found: Findings) -> None:
    """Each supplier may have its own codes for the same goods. Only the user knows if they are the same."""
    body, contested = table.body, []
    for column in columns if "supplier" in table.places else ():
        pairs = set(zip(map(str.casefold, body.names(column)), body.names(table.places["supplier"]), strict=True))
        sellers = Counter(name for name, supplier in pairs if name and supplier)
        contested.append(sum(count > 1 for count in sellers.values()))
    if contested and contested[1] > 2 * contested[0]:
        code, text = (body.headings[column] for column in columns)
        found.checks.append(
            f"I tell items apart by {quoted(code)}, but going by {quoted(text)}, more have rival suppliers "
            f"({contested[1]:,} against {contested[0]:,}). To use that instead: --column {shlex.quote(f'item={text}')}."
        )
        found.alternatives.insert(0, (f"Use {quoted(text)} as the item", "column", f"item={text}"))


def _catch_alls(
    codes: list[str], texts: list[str], prices: Sequence[float | None], described: dict[str, dict[str, str]]
) -> dict[str, None]:
    """The codes whose descriptions differ in both words and price."""
    paid: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for own, words, price in zip(codes, texts, prices, strict=False):
        if price and words and len(described.get(own, ())) > 1:
            paid[own][name_key(words)].append(price)
    shared: dict[str, None] = {}
    for own, by_text in paid.items():
        usual = sorted((median(values), described[own][key]) for key, values in by_text.items())
        (low, cheapest), (high, dearest) = usual[0], usual[-1]
        alike = fuzz.token_set_ratio(cheapest, dearest, processor=str.casefold)
        if high > 4 * low or (high > 1.5 * low and alike < 60) or len(usual) > _MOST_COMPARED:
            shared[own] = None
    return shared


def _shortened(names: list[str]) -> list[str]:
    """Keeps the end, where long descriptions tend to differ."""
    return [name if len(name) <= _LONGEST_NAME else f"{name[:120]}…{name[-50:]}" for name in names]
