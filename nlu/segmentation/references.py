"""Puts names in place of the words that stand for them within a message: "everyone else", "none of it"."""

from dataclasses import replace
from itertools import pairwise

from nlu.segmentation.segments import Segment
from nlu.slots.rules import has_a_worded_count
from nlu.text.attributes.exceptions import find_exceptions
from nlu.text.attributes.index import AttributeGroup, opposite_of
from nlu.text.attributes.mentions import group_token
from nlu.text.lexicon import find_phrases
from nlu.text.tokens import NAME_KINDS, Quantity, Token, Tokens, concepts, join_tokens, kind_at, of_kind, word_at, words
from optimizer.filters import Condition, parse_filter

_KEYS = {"supplier": "supplier", "item": "item", "customer": "to"}
# How soon after an exception its own figure comes: "except A, who can have up to 50%".
_REACH = 7


def with_others_named(tokens: Tokens) -> list[Token]:
    """Beside a figure, "the rest" is all that has not been named. Beside a name, it is what is left of the whole."""
    found = _with_exceptions_apart(tokens)
    for start, end, side in reversed(find_phrases(found, "others")):
        first, last = _phrase_around(found, start)
        before, own, span = found[:first], found[first:last], found[start:end]
        given = sum(token.quantity.value for token in before if token.quantity and token.quantity.unit == "percent")
        if span[-1].word == "other":
            continue
        if side == "the rest" and 0 < given < 1 and of_kind(own, "supplier") and not of_kind(own, "quantity"):
            left = Quantity(1 - given, "percent")
            found[start:end] = [replace(join_tokens(span, "quantity"), quantity=left, concepts=frozenset())]
        elif _says_something(own, before) and (kind := _kind_meant(before, own, side, word_at(found, start - 1))):
            found[start:end] = [_all_but(of_kind(before, kind), span)]
    return found


def _with_exceptions_apart(tokens: Tokens) -> list[Token]:
    """ "All are up 3% except A, which is up 5%" says something of A too."""
    found = list(tokens)
    for exception in reversed(find_exceptions(tokens)):
        units = {token.quantity.unit for token in tokens[: exception.start] if token.quantity}
        at = exception.stop
        while word_at(tokens, at) in (",", "(", "who", "which", "where", "whose"):
            at += 1
        ahead = next((t for t in tokens[at : at + _REACH] if t.kind != "word" or t.word in ("and", "but")), None)
        if ahead and ahead.quantity and ahead.quantity.unit in units:
            names = [index for index in exception if tokens[index].kind in NAME_KINDS]
            stop = Token("mark", ";", "", tokens[at].start, tokens[at].start)
            found[exception.stop : at] = [stop, *tokens[names[0] : exception.stop]] if names else []
    return found


def _phrase_around(tokens: Tokens, at: int) -> tuple[int, int]:
    """From the comma or conjunction before this place to the one after it."""
    joints = [index for index, token in enumerate(tokens) if token.word in (",", ".", ";", "and", "but", "\n")]
    return max((one for one in joints if one < at), default=0), min((j for j in joints if j > at), default=len(tokens))


def _says_something(own: Tokens, before: Tokens) -> bool:
    """False for "and the rest is free". After an item, "drop the others" may be for that item alone."""
    is_a_ban = "remove" in concepts(own) and not of_kind(before, "item", "customer")
    is_an_award = bool(of_kind(own, "supplier") and of_kind(before, "supplier"))
    return bool(of_kind(own, "quantity")) or is_a_ban or is_an_award or has_a_worded_count(own)


def _kind_meant(before: Tokens, own: Tokens, side: str, link: str) -> str:
    """ "On the rest" is of the kind that came after "on" before, or else of the kind that was named last."""
    places = [at for at, token in enumerate(before) if token.kind in NAME_KINDS and side in (token.kind, "the rest")]
    places = [at for at in places if not of_kind(own, before[at].kind)]
    places = [at for at in places if word_at(before, at - 1) == link] or places
    return before[places[-1]].kind if places else ""


def _all_but(named: Tokens, span: Tokens) -> Token:
    kind, groups = named[0].kind, [parse_filter(token.where)[0] for token in named if token.where]
    if len(groups) == len(named) and len({(one.name, one.operator) for one in groups}) == 1:
        condition = replace(groups[0], values=tuple(dict.fromkeys(value for one in groups for value in one.values)))
    else:
        members = dict.fromkeys(name for token in named for name in token.names(kind))
        condition = Condition(_KEYS[kind], "=", tuple(members))
    token = group_token(span, AttributeGroup(kind, opposite_of(condition)))
    return replace(token, concepts=frozenset({"group", *["anyone"] * (kind == "supplier" and "every" in token.word)}))


def with_goods_named(clauses: list[Segment]) -> list[Segment]:
    """In "dual source the film, and none of it from A", the second clause is about the film too."""
    for earlier, later in pairwise(clauses):
        for kind, at in (("item", _goods_at(later.tokens)), ("customer", _place_at(later.tokens))):
            places = [index for index, token in enumerate(earlier.tokens) if token.kind == kind]
            if at is not None and places and not later.names(kind):
                named = earlier.tokens[places[0] : places[-1] + 1]
                later.tokens[at + 1 : at + 1] = named if len(named) < 3 * len(places) else of_kind(named, kind)
    return clauses


def _goods_at(tokens: Tokens) -> int | None:
    """ "It" is goods where it is an object, and "them" only where no supplier can be meant."""
    has_a_supplier = bool(of_kind(tokens, "supplier")) or "they" in words(tokens)
    for at, token in enumerate(tokens[1:], 1):
        is_counted = word_at(tokens, at - 1) == "of" and kind_at(tokens, at - 2) == "quantity"
        is_object = tokens[at - 1].word in ("of", "for", "on") or bool(
            find_phrases(tokens[at - 1 : at], "marks", "sourcing")
        )
        is_plural = token.word in ("them", "those", "these") and (has_a_supplier or is_counted)
        if (is_object and (token.word == "it" or is_plural)) or words(tokens[at - 1 : at + 1]) == ["that", "one"]:
            return at
    return None


def _place_at(tokens: Tokens) -> int | None:
    last = len(tokens) - 1
    return last if word_at(tokens, last) == "there" and word_at(tokens, last - 1) not in ("in", "out") else None
