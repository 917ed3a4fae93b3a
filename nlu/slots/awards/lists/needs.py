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
from nlu.text.tokens import Tokens, as_typed, concepts, kind_at, word_at, word_set, words

_LONGEST_NAME, _MOST_BIDDERS = 5, 20
_OF_QUOTES = word_set("quotes quoted quotations offers bids prices")
_SETTING = word_set("make change add require")


@dataclass
class Needs:
    """`taken` holds the places of the tokens that state them."""

    units: dict[str, float | None] = field(default_factory=dict)
    quote_count: int | None = None
    taken: set[int] = field(default_factory=set)


def read_needs(tokens: Tokens, known: Sequence[str], is_asked: bool) -> Needs:
    """`is_asked` says that the message answers what is needed, so that it takes no verb."""
    found, after_bidder = Needs(), False
    has_verb = is_asked or any(_is_needing(tokens, at) for at in range(len(tokens)))
    for at, token in enumerate(tokens):
        if token.word in ENDS or _is_needing(tokens, at):
            after_bidder = False
        elif at in found.taken:
            continue
        elif token.quantity is None:
            after_bidder = after_bidder or _is_a_bidder(tokens, at, known, has_verb)
        elif _counts_quotes(tokens, at):
            found.quote_count = int(token.quantity.value)
            found.taken |= {at, at + 1}
        elif _may_be_units(tokens, at):
            is_counted = has_verb or token.quantity.unit == "times" or word_at(tokens, at + 1) == "units"
            is_free = not after_bidder or (word_at(tokens, at - 1) in ("for", "on") and not known)
            span = _noun_after(tokens, at) if is_free else range(0)
            if span := span or (_noun_before(tokens, at) if is_counted and not after_bidder else span):
                found.units[as_known(as_typed(tokens[span.start : span.stop]), known)] = token.quantity.value
                found.taken |= {*range(min(at, span.start), max(at + 1, span.stop))}
    return found


def as_known(item: str, known: Sequence[str]) -> str:
    """ "Jackets" are the hi-vis jackets that were named before."""
    return next((name for name in known if set(words_of(item)) <= set(words_of(name))), item)


def noun_at(tokens: Tokens, start: int) -> range:
    """The words from here that may name goods."""
    end = start
    while end < min(len(tokens), start + _LONGEST_NAME) and _is_in_a_noun(tokens, end):
        if end > start and tokens[end].kind == "unknown" and tokens[end - 1].text.islower():
            break
        end += 1
    return range(start, end)


def _is_needing(tokens: Tokens, at: int) -> bool:
    """Not the "wants" of a bidder, nor the "order" of "minimum order"."""
    token = tokens[at]
    is_a_bidders = (
        token.word in ("wants", "want", "sell", "sells")
        and at > 0
        and tokens[at - 1].text[:2].istitle()
        and tokens[at - 1].word not in ("i", "we")
    )
    is_a_term = any(map(term_of, tokens[max(0, at - 1) : at + 1]))
    return (token.word in _SETTING or "demand" in token.concepts) and not (is_a_bidders or is_a_term)


def _is_a_bidder(tokens: Tokens, at: int, known: Sequence[str], has_verb: bool) -> bool:
    """In "Paper 500, toner 80", said of what is needed, the capital only opens the sentence."""
    is_sure = tokens[at].kind in ("unknown", "supplier") or (at and tokens[at - 1].word not in ENDS | {"-", "•", "*"})
    end = bidder_at(tokens, at)
    heads_items = word_at(tokens, end) == ":" and bool(noun_at(tokens, end + 1))
    is_quoting = any(map(is_joining, tokens[end : end + 1])) and tokens[end].kind == "word" and tokens[end].word != "x"
    is_quoting = is_quoting or heads_items or bool(known)
    return end > at and not item_at(tokens, at, known)[0] and bool(is_sure or is_quoting or not has_verb)


def _may_be_units(tokens: Tokens, at: int) -> bool:
    figure = tokens[at].quantity
    is_plain = figure is not None and figure.unit in ("number", "times") and figure.value % 1 == 0
    is_a_term = any(map(term_of, tokens[max(0, at - 3) : at])) and not BREAKS & set(words(tokens[max(0, at - 2) : at]))
    return is_plain and not is_a_term


def _counts_quotes(tokens: Tokens, at: int) -> bool:
    """ "Three quotes", "quotes from four firms", "two roasters quoted"."""
    figure, noun = tokens[at].quantity, word_at(tokens, at + 1)
    near = {word_at(tokens, place) for place in (at - 2, at + 1, at + 2, at + 3)}
    is_about_quotes = bool(near & _OF_QUOTES or "vendor" in concepts(tokens[at + 1 : at + 2]))
    is_few = figure is not None and figure.unit == "number" and figure.value in range(2, _MOST_BIDDERS + 1)
    return is_few and noun.endswith("s") and is_about_quotes and word_at(tokens, at - 1) not in ("for", "on")


def _is_in_a_noun(tokens: Tokens, at: int) -> bool:
    token = tokens[at]
    return not (is_stop(token) or token.kind == "supplier" or token.word in _OF_QUOTES or _is_needing(tokens, at))


def _noun_after(tokens: Tokens, at: int) -> range:
    """ "Boxes of gloves" and "kg coffee" are gloves and coffee, but "boxes" may be the goods themselves."""
    noun = noun_at(tokens, at + 1)
    if noun and kind_at(tokens, noun.stop) == "quantity" and _noun_before(tokens, at).stop == at > 0:
        return range(0)  # "Paper 500 toner 80."
    if word_at(tokens, at + 2) == "of" and tokens[at + 1].kind != "mark":
        return noun_at(tokens, at + 3)
    if tokens[at + 1 :] and is_measure(tokens[at + 1]):
        is_goods = (
            noun and tokens[at + 1].word.endswith(("boxes", "ets", "bags", "cases")) and not _noun_before(tokens, at)
        )
        return noun_at(tokens, at + 2) or (noun if is_goods else range(0))
    return noun


def _noun_before(tokens: Tokens, at: int) -> range:
    end = at
    while end > max(0, at - 3) and (tokens[end - 1].word in (",", ":", "-", "x", "×", "to", "too", "about", "(")):
        end -= 1
    start = end
    while start > max(0, end - _LONGEST_NAME) and _is_in_a_noun(tokens, start - 1):
        start -= 1
    return range(start, end) if start < end else range(0)
