"""Reads a name that the problem does not have yet: an item, a site or an attribute's value."""

from nlu.slots.clause import Clause
from nlu.text.lexicon import find_phrases
from nlu.text.tokens import as_typed, word_at, word_set
from nlu.text.vocabulary import is_function_word

STOPS = word_set(
    """for at in to from with and or but on by as of which that who is are was will would needs need needed wants want
    takes take like same also too please now next this these it they we i a an the per each have has got about around
    currently today quoted quotes quote offers offered says can does do there here more new another item items
    units pcs pieces so just only if when not no up delivered asap then"""
)
_LONGEST = 5


def noun_from(clause: Clause, at: int) -> str:
    """The words from here up to the first that no name would hold, which are taken. "Boxes of gloves" are gloves."""
    tokens = clause.tokens
    if (word_at(tokens, at) == "x" or find_phrases(tokens[at : at + 1], "marks", "packs")) and word_at(
        tokens, at + 1
    ) == "of":
        at += 2
    end = at
    while end < min(len(tokens), at + _LONGEST) and _is_part_of_a_name(clause, at, end):
        end += 1
    while end > at and tokens[end - 1].kind == "mark":
        end -= 1
    for index in range(at, end):
        clause.take(index)
    return as_typed(tokens[at:end])


def _is_part_of_a_name(clause: Clause, start: int, at: int) -> bool:
    token, tokens = clause.tokens[at], clause.tokens
    is_glued = at > start and tokens[at - 1].end == token.start
    if at > start and not is_glued and tokens[at - 1].kind == "unknown" and is_function_word(token.word):
        return False  # The "comes" of "SH-140 comes in addition".
    if token.kind in ("mark", "quantity"):
        return is_glued and (token.word in ("-", "/") or token.kind == "quantity")
    return (
        token.word not in STOPS and not (at > start and token.kind in ("customer", "supplier")) and not token.currency
    )
