"""Reads quotes: a bidder or an item holds until the next is named, and a term belongs to the price before it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, groupby

from nlu.reading import Names
from nlu.slots.awards.lists.needs import Needs, noun_at, read_needs
from nlu.slots.awards.lists.terms import read_terms
from nlu.slots.awards.lists.words import (
    BREAKS,
    ENDS,
    bidder_at,
    is_joining,
    is_measure,
    item_at,
    term_of,
    with_codes_whole,
)
from nlu.slots.clause import Frame
from nlu.text.tokens import Token, Tokens, as_typed, concepts, kind_at, of_kind, word_at, word_set, words

# With one of these, a figure is no plain price.
_QUALIFYING = word_set("if unless when than except less more off was were ?")
_TRAILING = word_set("from by for on a an per the /")


@dataclass
class TypedList:
    """Needs and quotes as the fields of acts, and the words that had no place."""

    needs: Needs
    quotes: list[Frame] = field(default_factory=list)
    unplaced: list[Token] = field(default_factory=list)


@dataclass
class _Part:
    """A stretch about one bidder and one item at the most."""

    supplier: str = ""
    item: str = ""
    tokens: list[Token] = field(default_factory=list)

    @property
    def is_added(self) -> bool:
        """As in "plus £400 for staff"."""
        return words(self.tokens[:1]) in (["plus"], ["+"])


def read_list(message: Tokens, names: Names, known: Sequence[str], asks_for_needs: bool = False) -> TypedList:
    """`known` are the items that the quotes may be for, besides those that the message needs."""
    tokens = with_codes_whole(message)
    found = TypedList(read_needs(tokens, known, asks_for_needs))
    fresh = [item for item in found.needs.units if item]
    reader = _Reader(found, list(dict.fromkeys([*known, *fresh])), names)
    numbers = list(accumulate((token.word in ENDS for token in tokens), initial=0))
    for _, run in groupby(range(len(tokens)), numbers.__getitem__):
        places = list(run)
        sentence = [tokens[at] for at in places if at not in found.needs.taken]
        figures = [one for at, one in enumerate(sentence) if one.quantity and word_at(sentence, at - 1) != "our"]
        if figures or _is_a_heading(sentence):
            reader.read(sentence)
        elif len(sentence) < len(places):
            found.unplaced += [tokens[at] for at in places if tokens[at].word in _QUALIFYING | {"not"}]
    found.quotes = list(_in_order_of(fresh or reader.items, found, of_kind(tokens, "quantity")))
    return found


def _is_a_heading(sentence: Tokens) -> bool:
    return words(sentence[-2:]) == [":", "\n"] and len(sentence) < 6 and "demand" not in concepts(sentence)


def _follows_a_list(quotes: Sequence[Frame]) -> bool:
    """Whether the bidder before the last gave several prices."""
    runs = [list(run) for _, run in groupby(quotes, lambda quote: quote.get("supplier"))]
    return len(runs) > 1 and len(runs[-2]) > 1


class _Reader:
    """Goes through the sentences. It adds to `items` those that only the quotes name."""

    def __init__(self, found: TypedList, items: list[str], names: Names) -> None:
        self._found, self.items, self._names = found, items, names
        self._supplier = self._heading = ""

    def read(self, sentence: Tokens) -> None:
        quotes, item, before = self._found.quotes, self._heading, len(self._found.quotes)
        is_of_fees = is_carried_over = False
        for part in self._parts(sentence):
            goes_on = bool(quotes) and part.supplier in ("", self._supplier) and not part.item
            stated = read_terms(part.tokens, self._names, goes_on)
            is_on_top = part.is_added and "each" not in concepts(part.tokens) and not part.supplier
            if (is_of_fees or is_on_top) and stated and stated.keys() == {"unit_cost"} and not part.item:
                stated = {"fixed_cost": stated["unit_cost"]}  # "Acme delivers free, but Bolt charges 25."
            is_of_fees |= len(quotes) == before and not stated and "fixed_cost" in map(term_of, part.tokens)
            self._note_unplaced(part, stated)
            # A bidder's second bare price is for another item, unless it holds from a quantity.
            is_next = goes_on and len(quotes) > before and (stated or {}).keys() == {"unit_cost"}
            if is_next and is_carried_over and _follows_a_list(quotes):
                quotes[-1].pop("item", None)  # The first of several bare prices is not for the item last named.
            is_carried_over = not part.item and (is_carried_over or part.supplier not in ("", self._supplier))
            self._supplier, item = part.supplier or self._supplier, part.item or ("" if is_next else item)
            if stated:
                self._add({key: name for key, name in (("supplier", self._supplier), ("item", item)) if name}, stated)
        if _is_a_heading(sentence):
            self._heading = item if any(part.item for part in self._parts(sentence)) else ""

    def _note_unplaced(self, part: _Part, stated: Frame | None) -> None:
        is_a_break = {"unit_cost", "min_quantity"} <= (stated or {}).keys()
        self._found.unplaced += [
            token
            for token in part.tokens
            if (token.quantity and stated is None) or (token.word in _QUALIFYING and not is_a_break)
        ]

    def _add(self, quote: Frame, stated: Frame) -> None:
        quotes = self._found.quotes
        if "unit_cost" not in stated and quotes and quotes[-1].get("unit_cost", 0) is None:
            quote.pop("item", None)  # The fee after "no cases" is not for the cases.
        bids = [one for one in quotes if one.get("unit_cost", 0) is not None]
        same = [one for one in bids if quote.items() <= one.items() and not stated.keys() & one.keys()]
        if same and ("unit_cost" not in stated or same[-1] is quotes[-1]):
            same[-1] |= stated
        else:
            quotes.append(quote | stated)

    def _parts(self, sentence: Tokens) -> list[_Part]:
        parts, at = [_Part()], 0
        while at < len(sentence):
            token, part = sentence[at], parts[-1]
            kind, name, end = self._name_at(sentence, at, parts)
            is_trailing = at > 0 and (sentence[at - 1].word in _TRAILING or is_measure(sentence[at - 1]))
            is_another = kind and (getattr(part, kind) or (of_kind(part.tokens, "quantity") and not is_trailing))
            if is_another or (token.word in BREAKS and not _is_or_more(sentence, at)):
                parts.append(part := _Part())
            if kind:
                setattr(part, kind, name)
            else:
                part.tokens.append(token)
                # Words before the first name only introduce it.
                has_begun = any(one.supplier or one.item for one in parts)
                self._found.unplaced += [token] * (has_begun and not is_joining(token) and not part.is_added)
            at = max(end, at + 1)
        return parts

    def _name_at(self, sentence: Tokens, at: int, parts: Sequence[_Part]) -> tuple[str, str, int]:
        """The field, the name and where it ends, if one starts here."""
        fitting, end = item_at(sentence, at, self.items)
        if fitting:
            return ("", "", at) if fitting[1:] else ("item", fitting[0], end)
        if parts[-1].is_added and sentence[at].text.islower():
            return "", "", at
        token, end, noun = sentence[at], bidder_at(sentence, at), noun_at(sentence, at)
        text = as_typed(sentence[noun.start : noun.stop])
        is_priced = bool(noun) and not is_joining(token) and _is_beside_a_figure(sentence, noun)
        # After "Arco:" stand its items, even with a capital.
        opening = bidder_at(sentence, 0)
        is_headed = 0 < opening < at and word_at(sentence, opening) == ":" and not self._names.sells
        is_headed = is_headed and parts[0].supplier == as_typed(sentence[:opening])
        has_bidder = parts[-1].supplier or any(part.supplier and part.item for part in parts) or not self.items
        if self._heads_bidders(sentence, noun) or (is_priced and (is_headed or (end == at and has_bidder))):
            self.items.append(name := text.lower() if text[1:].islower() and not is_headed else text)
            return "item", name, noun.stop
        if end > at:
            known = token.names("supplier") if end == at + 1 else []
            return "supplier", known[0] if len(known) == 1 else as_typed(sentence[at:end]), end
        return ("supplier", text, noun.stop) if is_priced else ("", "", at)  # A name in small letters.

    def _heads_bidders(self, sentence: Tokens, noun: range) -> bool:
        """The "Gloves" of "Gloves: Arco 1.10", but not the "Sparkle" of "Sparkle: Leeds 18,000"."""
        after = noun.stop + 1
        if not noun or word_at(sentence, noun.stop) not in (":", "-") or after == len(sentence):
            return False
        first, is_plural = sentence[noun.start], sentence[noun.stop - 1].word.endswith("s")
        is_goods = not is_joining(first) and (is_plural or (first.kind == "word" and bool(self.items)))
        return is_goods and bidder_at(sentence, after) > after and not item_at(sentence, after, self.items)[0]


def _is_or_more(sentence: Tokens, at: int) -> bool:
    return (
        sentence[at].word == "+"
        and kind_at(sentence, at - 1) == "quantity"
        and sentence[at - 1].end == sentence[at].start
    )


def _is_beside_a_figure(sentence: Tokens, noun: range) -> bool:
    """As in "£95 a desk", "640/t rebar" and "desks are 91"."""
    start = noun.start
    while start > max(0, noun.start - 3) and (
        sentence[start - 1].word in _TRAILING - {"from", "by"} or is_measure(sentence[start - 1])
    ):
        start -= 1
    follows = start < noun.start and kind_at(sentence, start - 1) == "quantity"
    return follows or kind_at(sentence, noun.stop + (word_at(sentence, noun.stop) in ("at", "are", "is"))) == "quantity"


def _in_order_of(items: Sequence[str], found: TypedList, figures: Tokens) -> Iterator[Frame]:
    """A bidder's bare prices follow the order of the items just used, or else of those that it has not named."""
    just_used: list[str] = []
    for _, run in groupby(found.quotes, lambda quote: quote.get("supplier")):
        own = list(run)
        bare = [quote for quote in own if "item" not in quote and "unit_cost" in quote]
        left = [item for item in items if all(quote.get("item") != item for quote in own)]
        if len(bare) == len(just_used) > 1 and set(just_used) <= set(left):
            left = just_used
        if len(bare) == len(left) or (len(items) == 1 and left):
            for quote, item in zip(bare, left * len(bare), strict=False):
                quote["item"] = item
        used = list(dict.fromkeys(quote["item"] for quote in own if "item" in quote))
        just_used = used if used[1:] else just_used
        # A lead time at the end of a bidder's list holds for all of it.
        if "lead_time" in own[-1] and not any("lead_time" in quote for quote in own[:-1]):
            own = [quote | {"lead_time": own[-1]["lead_time"]} for quote in own]
        priced = [(quote.get("item"), quote.get("min_quantity")) for quote in own if "unit_cost" in quote]
        if len(set(priced)) < len(priced):
            found.unplaced += [
                token for token in figures if token.quantity and token.quantity.value == own[-1].get("unit_cost")
            ] or figures
        yield from (quote for quote in own if quote.get("unit_cost", 0) is not None)
