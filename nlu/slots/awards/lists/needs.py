"""Finds what is needed, and how many quotes there are: "600 jackets", "jackets x 600", "quotes from four firms"."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from nlu.slots.awards.lists.words import (
    BREAKS,
    ENDS,
    bidder_at,
    is_joining,
    is_measure,
    is_stop,
    item_at,
    term_of,
    words_of,
)
from nlu.text.tokens import Tokens, as_typed, concepts, kind_at, of_kind, word_at, word_set, words

_LONGEST_NAME, _MOST_BIDDERS = 5, 20
_OF_QUOTES = word_set("quotes quoted quotations offers bids prices")
_NEEDING = word_set("make change add require quantity source sourcing")
_BEFORE_GOODS = word_set("buy buying source sourcing for on")
_BEFORE_UNITS = word_set(", : - x × to too about around roughly is are it 's (")
_BULLETS = word_set("- • *")


@dataclass
class Needs:
    """`taken` holds the places of the tokens that state them. Units with no item are kept under the empty name."""

    units: dict[str, float | None] = field(default_factory=dict)
    quote_count: int | None = None
    taken: set[int] = field(default_factory=set)


def read_needs(tokens: Tokens, known: Sequence[str], is_asked: bool) -> Needs:
    """`is_asked` says that the message answers what is needed, so that it takes no verb."""
    found, after_bidder, has_verb, start = Needs(), False, is_asked, 0
    for at, token in enumerate(tokens):
        if token.word in ENDS:
            # A list may stand in lines below "we need:".
            after_bidder, has_verb, start = False, is_asked or (has_verb and token.word == "\n"), at + 1
        elif is_needing(tokens, at) and "if" not in words(tokens[start:at]):
            after_bidder, has_verb = False, True
        elif at in found.taken:
            continue
        elif token.quantity is None:
            after_bidder = after_bidder or _is_a_bidder(tokens, at, known, has_verb)
        elif _counts_quotes(tokens, at):
            found.quote_count = int(token.quantity.value)
            found.taken |= {at, at + 1}
        elif (
            is_asked and known and not after_bidder and len(of_kind(tokens, "quantity")) == 1 and _is_alone(tokens, at)
        ):
            found.units[""], found.taken = token.quantity.value, set(range(len(tokens)))
        elif (span := _goods_of(tokens, at, after_bidder, has_verb, bool(known))) is not None:
            item = _as_known(as_typed(tokens[span.start : span.stop]), known)
            if after_bidder and found.units.get(item, token.quantity.value) != token.quantity.value:
                continue  # Another bidder's other quantity is no new need.
            found.units[item] = token.quantity.value
            # What leads up to a need, such as what it is for, makes no difference.
            is_opening = not after_bidder and all(k in found.taken or not tokens[k].quantity for k in range(start, at))
            found.taken |= {*range(start if is_opening else min(at, span.start), max(at + 1, span.stop))}
    if "" in found.units and not known and (goods := goods_named(tokens)):
        found.units = {item or goods[0]: units for item, units in found.units.items()}
    return found


def goods_named(tokens: Tokens) -> list[str]:
    """The "coffee, milk and cups" of "who to buy my coffee, milk and cups from"."""
    for at in (at + 1 for at, token in enumerate(tokens) if token.word in _BEFORE_GOODS):
        spans = [noun_at(tokens, at + (word_at(tokens, at) in ("my", "our", "some")))]
        while spans[-1] and word_at(tokens, spans[-1].stop) in (",", "and") and noun_at(tokens, spans[-1].stop + 1):
            spans.append(noun_at(tokens, spans[-1].stop + 1))
        if spans[0]:
            is_a_list = word_at(tokens, spans[-1].start - 1) == "and"
            return [as_typed(tokens[span.start : span.stop]) for span in spans[: None if is_a_list else 1]]
    return []


def noun_at(tokens: Tokens, start: int) -> range:
    """The words from here that may name goods."""
    end = start
    while end < min(len(tokens), start + _LONGEST_NAME) and _is_in_a_noun(tokens, end):
        if end > start and tokens[end].kind == "unknown" and tokens[end - 1].text.islower():
            break
        end += 1
    return range(start, end)


def is_needing(tokens: Tokens, at: int) -> bool:
    """Not the "wants" of a bidder, nor the "order" of "minimum order"."""
    token, before = tokens[at], tokens[max(0, at - 1)]
    is_a_bidders = (
        token.word.startswith(("want", "sell")) and before.text[:1].isupper() and before.word not in ("i", "we")
    )
    return (token.word in _NEEDING or "demand" in token.concepts) and not (is_a_bidders or term_of(before))


def _as_known(item: str, known: Sequence[str]) -> str:
    """ "Jackets" are the hi-vis jackets that were named before."""
    return next((name for name in known if item and set(words_of(item)) <= set(words_of(name))), item)


def _is_a_bidder(tokens: Tokens, at: int, known: Sequence[str], has_verb: bool) -> bool:
    """In "Paper 500, toner 80", said of what is needed, the capital only opens the sentence."""
    end = bidder_at(tokens, at)
    is_a_code = has_verb and not known and tokens[at].text[-1:].isdigit()  # "A4 paper."
    if end == at or is_a_code or item_at(tokens, at, known)[0]:
        return False
    is_sure = tokens[at].kind in ("unknown", "supplier") or (at > 0 and tokens[at - 1].word not in ENDS | _BULLETS)
    has_a_verb = kind_at(tokens, end) == "word" and is_joining(tokens[end]) and tokens[end].word not in _BEFORE_UNITS
    heads_items = word_at(tokens, end) == ":" and bool(noun_at(tokens, end + 1))
    return is_sure or has_a_verb or heads_items or bool(known) or not has_verb


def _counts_quotes(tokens: Tokens, at: int) -> bool:
    """ "Three quotes", "quotes from four cleaning firms", "two roasters quoted"."""
    figure, noun = tokens[at].quantity, tokens[at + 1 : noun_at(tokens, at + 1).stop] or tokens[at + 1 : at + 2]
    near = {word_at(tokens, place) for place in (at - 2, at + 1, at + 2, at + 3)}
    is_few = figure is not None and figure.unit == "number" and figure.value in range(2, _MOST_BIDDERS + 1)
    is_plural = any(token.word.endswith("s") for token in noun) and word_at(tokens, at - 1) not in ("for", "on", "our")
    return is_few and is_plural and bool(near & _OF_QUOTES or "vendor" in concepts(noun))


def _goods_of(tokens: Tokens, at: int, after_bidder: bool, has_verb: bool, has_items: bool) -> range | None:
    """The words for what this figure counts. Empty for units alone, and None if it counts nothing that is needed."""
    figure, before = tokens[at].quantity, word_at(tokens, at - 1)
    is_a_term = any(map(term_of, tokens[max(0, at - 3) : at])) and not BREAKS & set(words(tokens[max(0, at - 2) : at]))
    if (
        figure is None
        or figure.unit not in ("number", "times")
        or figure.value % 1
        or is_a_term
        or before in ("our", "all")
    ):
        return None
    if after_bidder:
        noun = _noun_after(tokens, at)
        # "Acme 45 for 600 stools", or "Acme: 600 stools at 45".
        is_the_need = before in ("for", "on") or (before in (":", "-") and word_at(tokens, noun.stop) == "at")
        return noun if noun and is_the_need and not has_items else None
    is_counted = figure.unit == "times" or word_at(tokens, at + 1) == "units" or word_at(tokens, at + 2) == "year"
    if span := _noun_after(tokens, at) or (_noun_before(tokens, at) if has_verb or is_counted else None):
        return span
    return range(at, at) if is_counted or any(is_needing(tokens, k) for k in _lead_in(tokens, at)) else None


def _lead_in(tokens: Tokens, at: int) -> range:
    """The word before the figure, or before the "is about" that precedes it."""
    start = at
    while start > max(0, at - 2) and tokens[start - 1].word in _BEFORE_UNITS:
        start -= 1
    return range(max(0, start - 1), start)


def _is_alone(tokens: Tokens, at: int) -> bool:
    """ "About 50,000 litres", with no goods named."""
    figure = tokens[at].quantity
    is_plain = figure is not None and figure.unit == "number"
    return is_plain and all(token.quantity or is_joining(token) for token in tokens)


def _is_in_a_noun(tokens: Tokens, at: int) -> bool:
    token = tokens[at]
    return not (is_stop(token) or token.kind == "supplier" or token.word in _OF_QUOTES or is_needing(tokens, at))


def _noun_after(tokens: Tokens, at: int) -> range:
    """ "Boxes of gloves" and "kg coffee" are gloves and coffee, but "boxes" may be the goods themselves."""
    noun = noun_at(tokens, at + 1)
    if noun and kind_at(tokens, noun.stop) == "quantity" and _noun_before(tokens, at).stop == at > 0:
        return range(0)  # "Paper 500 toner 80."
    if word_at(tokens, at + 2) == "of" and tokens[at + 1].kind != "mark":
        return noun_at(tokens, at + 3)
    if tokens[at + 1 :] and is_measure(tokens[at + 1]):
        is_goods = tokens[at + 1].word in ("boxes", "pallets", "bags", "cases")
        is_goods = is_goods and (word_at(tokens, at + 2) == "at" or not _noun_before(tokens, at))
        return noun_at(tokens, at + 2) or (noun if is_goods else range(0))
    return noun


def _noun_before(tokens: Tokens, at: int) -> range:
    end = at
    while end > max(0, at - 3) and tokens[end - 1].word in _BEFORE_UNITS:
        end -= 1
    start = end
    while start > max(0, end - _LONGEST_NAME) and _is_in_a_noun(tokens, start - 1):
        start -= 1
    return range(start, end) if start < end else range(0)
