"""Reads quotes: a bidder or an item holds until the next is named, and a term belongs to the price before it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from nlu.reading import Names
from nlu.slots.awards.lists.needs import Needs, noun_at, read_needs
from nlu.slots.awards.lists.words import BREAKS, ENDS, bidder_at, is_joining, item_at, term_of, with_codes_whole
from nlu.slots.clause import Frame
from nlu.text.numbers.money import as_written
from nlu.text.tokens import Token, Tokens, as_typed, concepts, kind_at, word_at, word_set, words

# With one of these, a figure is no plain price.
_QUALIFYING = word_set("if unless when than except less more off was were")
_INCLUDING = word_set("including includes included incl inc inclusive free no")
_DECLINING = word_set("no not n nothing")


@dataclass
class TypedList:
    """Needs and quotes as the fields of acts, and the words that had no place."""

    needs: Needs
    quotes: list[Frame] = field(default_factory=list)
    unplaced: list[Token] = field(default_factory=list)


@dataclass
class _Part:
    """A stretch with one price at the most."""

    supplier: str = ""
    item: str = ""
    tokens: list[Token] = field(default_factory=list)

    @property
    def figures(self) -> list[int]:
        return [at for at, token in enumerate(self.tokens) if token.quantity]


def read_list(message: Tokens, names: Names, known: Sequence[str], asks_for_needs: bool = False) -> TypedList:
    """`known` are the items that the quotes may be for, besides those that the message needs."""
    tokens = with_codes_whole(message)
    found = TypedList(read_needs(tokens, known, asks_for_needs))
    items = list(dict.fromkeys([*known, *found.needs.units]))
    for _, run in groupby(enumerate(tokens), lambda pair: sum(token.word in ENDS for token in tokens[: pair[0]])):
        places = [at for at, _ in run]
        sentence = [tokens[at] for at in places if at not in found.needs.taken]
        # What a sentence of needs says besides, such as what they are for, makes no difference.
        if any(token.quantity for token in sentence) or _is_a_heading(sentence):
            _Reader(found, items, names).read(sentence)
        elif len(sentence) < len(places):
            found.unplaced += [token for token in sentence if token.word in _QUALIFYING | {"not", "?"}]
    fresh = list(found.needs.units)
    found.quotes = list(_in_order_of(fresh or items, found))
    return found


def _is_a_heading(sentence: Tokens) -> bool:
    return words(sentence[-2:]) == [":", "\n"] and len(sentence) < 6 and "demand" not in concepts(sentence)


class _Reader:
    def __init__(self, found: TypedList, items: list[str], names: Names) -> None:
        self._found, self._items, self._names = found, items, names

    def read(self, sentence: Tokens) -> None:
        quotes = self._found.quotes
        supplier, item = (quotes[-1].get("supplier", "") if quotes else ""), ""
        if quotes and quotes[-1].pop("is_heading", False):
            item = quotes.pop().get("item", "")
        before = len(quotes)
        for part in self._parts(sentence):
            stated = _terms(
                part, self._names, is_priced=bool(quotes) and part.supplier in ("", supplier) and not part.item
            )
            # A bidder's second bare price is for another item.
            is_next = (
                not part.supplier
                and len(quotes) > before
                and "unit_cost" in (stated or {})
                and "unit_cost" in quotes[-1]
                and quotes[-1].get("item") == item
            )
            supplier, item = part.supplier or supplier, part.item or ("" if is_next else item)
            quote = {key: name for key, name in (("supplier", supplier), ("item", item)) if name}
            if stated is None:
                self._found.unplaced += [token for token in part.tokens if token.quantity]
            elif stated:
                self._add(quote, stated)
        if len(quotes) == before and (item or supplier) and _is_a_heading(sentence):
            quotes.append({"supplier": supplier, "is_heading": True} | ({"item": item} if item else {}))

    def _add(self, quote: Frame, stated: Frame) -> None:
        same = [one for one in self._found.quotes if quote.items() <= one.items() and not stated.keys() & one.keys()]
        if same and ("unit_cost" not in stated or same[-1] is self._found.quotes[-1]):
            same[-1] |= stated
        else:
            self._found.quotes.append(quote | stated)

    def _parts(self, sentence: Tokens) -> list[_Part]:
        parts, at = [_Part()], 0
        while at < len(sentence):
            token, part = sentence[at], parts[-1]
            kind, name, end = self._name_at(sentence, at, bool(part.supplier) or _is_headed(parts))
            is_trailing = word_at(sentence, at - 1) in ("from", "by", "for", "on", "a", "an", "per", "the", "/")
            if token.word in BREAKS or (kind and (getattr(part, kind) or (part.figures and not is_trailing))):
                parts.append(part := _Part())
            if kind:
                setattr(part, kind, name)
            elif token.word not in BREAKS:
                part.tokens.append(token)
                # Words before the first name only introduce it.
                is_placed = is_joining(token) or not any(one.supplier or one.item or one.figures for one in parts)
                self._found.unplaced += [token] * (not is_placed or token.word in _QUALIFYING | {"?"})
            at = max(end, at + 1)
        return parts

    def _name_at(self, sentence: Tokens, at: int, has_bidder: bool) -> tuple[str, str, int]:
        """The field, the name and where it ends, if one starts here."""
        fitting, end = item_at(sentence, at, self._items)
        if fitting:
            return ("", "", at) if fitting[1:] else ("item", fitting[0], end)
        token, end, noun = sentence[at], bidder_at(sentence, at), noun_at(sentence, at)
        text = as_typed(sentence[noun.start : noun.stop])
        # "Gloves: Arco 1.10" heads a list of bidders, and "Arco: gloves 1.10" one of items.
        heads = word_at(sentence, noun.stop) in (":", "-") and self._is_bidder(sentence, noun.stop + 1)
        is_priced = end == at and not is_joining(token) and _is_beside_a_figure(sentence, noun)
        if noun and ((heads and not is_joining(token)) or (is_priced and (has_bidder or not self._items))):
            self._items.append(name := text.lower() if text[1:].islower() else text)
            return "item", name, noun.stop
        if end > at:
            known = token.names("supplier") if end == at + 1 else []
            return "supplier", known[0] if len(known) == 1 else as_typed(sentence[at:end]), end
        return ("supplier", text, noun.stop) if noun and is_priced else ("", "", at)  # A name in small letters.

    def _is_bidder(self, sentence: Tokens, at: int) -> bool:
        return at < len(sentence) and bidder_at(sentence, at) > at and not item_at(sentence, at, self._items)[0]


def _is_headed(parts: Sequence[_Part]) -> bool:
    """Whether the sentence is one bidder's list."""
    return any(part.supplier and (part.item or ":" in words(part.tokens)) for part in parts)


def _is_beside_a_figure(sentence: Tokens, noun: range) -> bool:
    before = noun.start - 1 - (word_at(sentence, noun.start - 1) == "the")
    follows = word_at(sentence, before) in ("a", "per", "for", "on") and kind_at(sentence, before - 1) == "quantity"
    return follows or kind_at(sentence, noun.stop + (word_at(sentence, noun.stop) in ("at", "are", "is"))) == "quantity"


def _terms(part: _Part, names: Names, is_priced: bool) -> Frame | None:
    """None if a figure fits no field. A price of None stands for "no quote"."""
    tokens, stated = part.tokens, dict[str, float | None]()
    if not part.figures:
        is_declined = _DECLINING & set(words(tokens)) and not any(map(term_of, tokens))
        return {"unit_cost": None} if is_declined else {}
    for at in part.figures:
        figure, name = tokens[at].quantity, _field_of(part, at, is_priced)
        if figure is None or name in stated or figure.unit not in _UNITS[name] or figure.sign in ("±", "+"):
            return None
        stated[name] = as_written(tokens[at], names)
    # Delivery for each unit is no fee, and "up" or "down" is a change.
    is_per_unit = "fixed_cost" in stated and "unit_cost" not in stated and "each" in concepts(tokens)
    beside = [token for at in part.figures for token in tokens[max(0, at - 2) : at + 2] if token.text.islower()]
    moves = any(token.concepts & {"up", "down"} and not term_of(token) for token in beside)
    return None if is_per_unit or (moves and "unit_cost" in stated) else stated


_UNITS = {
    "unit_cost": ("number", "money"),
    "fixed_cost": ("number", "money"),
    "capacity": ("number",),
    "min_quantity": ("number",),
    "lead_time": ("days",),
}


def _field_of(part: _Part, at: int, is_priced: bool) -> str:
    """The term that stands before the figure, or right after it. Any other figure is the price."""
    tokens, figure = part.tokens, part.tokens[at].quantity
    if figure is not None and figure.unit == "days":
        return "lead_time"
    start = max((place + 1 for place in part.figures if place < at), default=0)
    before, after = tokens[start:at], tokens[at + 1 :]
    is_waived = _INCLUDING & set(words(after)) or at != part.figures[-1]
    named = [*map(term_of, reversed(before)), *(() if is_waived else map(term_of, after))]
    if field_named := next(filter(None, named), ""):
        return field_named
    # "Can do 18.50" is a price, but not "can only do 150" after one, nor "can do 100 at 18.50".
    is_count = figure is not None and figure.unit == "number" and figure.value % 1 == 0
    has_price = is_priced or word_at(tokens, at + 1) == "at" or start > 0
    is_limited = "capacity" in concepts(before) or (is_priced and "only" in words(before))
    return "capacity" if is_count and has_price and is_limited else "unit_cost"


def _in_order_of(items: Sequence[str], found: TypedList) -> Iterator[Frame]:
    """A bidder's bare prices follow the order of the items that it has not named."""
    for _, run in groupby(found.quotes, lambda quote: quote.get("supplier")):
        own = [quote for quote in run if "is_heading" not in quote]
        bare = [quote for quote in own if "item" not in quote and "unit_cost" in quote]
        left = [item for item in items if all(quote.get("item") != item for quote in own)]
        if len(bare) == len(left):
            for quote, item in zip(bare, left, strict=True):
                quote["item"] = item
        priced = [quote.get("item") for quote in own if "unit_cost" in quote]
        if len(set(priced)) < len(priced):
            found.unplaced.append(Token("word", "", "", -1, -1))
        yield from (quote for quote in own if quote.get("unit_cost", 0) is not None)
