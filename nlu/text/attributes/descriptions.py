"""Finds an item by its description, or by a part of that: "the helical gear", "both shafts", "the Perth lanes"."""

from collections import defaultdict
from dataclasses import replace
from functools import lru_cache

from nlu.reading import AttributeValues, Names
from nlu.text.entities.name_index import name_key
from nlu.text.grammar import PREPOSITIONS
from nlu.text.lexicon import find_phrases
from nlu.text.tokens import Token, Tokens, join_tokens, tokenize, word_at
from nlu.text.vocabulary import is_function_word, with_concepts
from optimizer.filters import one_of

_LONGEST = 6


def is_a_description(attribute: AttributeValues) -> bool:
    """Whether the column only puts each item in other words."""
    is_one_each = len(attribute.members) > 1 and all(len(items) == 1 for items in attribute.members.values())
    is_headed_so = find_phrases(tokenize(attribute.name), "marks", "description")
    return attribute.side == "item" and not attribute.is_numeric and is_one_each and bool(is_headed_so)


@lru_cache(maxsize=16)
def _items_by_words(names: Names) -> dict[str, dict[str, None]]:
    found: dict[str, dict[str, None]] = defaultdict(dict)
    whole = {}
    for column in filter(is_a_description, names.attributes):
        for description, (item,) in column.members.items():
            parts = [token for token in with_concepts(tokenize(description)) if token.kind != "mark"][: 2 * _LONGEST]
            whole[name_key(parts)] = {item: None}
            for start, first in enumerate(parts):
                for end in range(start + 1, min(len(parts), start + _LONGEST) + 1):
                    if _tells(parts[start:end], is_last=end == len(parts)) and first.word not in PREPOSITIONS:
                        found[name_key(parts[start:end])][item] = None
    return found | whole


def _tells(span: Tokens, is_last: bool) -> bool:
    """One word alone is telling if it is the noun or a proper name, and means nothing else to a buyer."""
    last = span[-1]
    if len(span) > 1:
        return last.word not in PREPOSITIONS and any(_tells([token], is_last=True) for token in span)
    is_plain = last.kind == "word" and len(last.word) > 2 and not last.concepts and not is_function_word(last.word)
    return is_plain and (is_last or last.text.istitle()) and not find_phrases(span, "dimensions")


def described_at(tokens: Tokens, at: int, names: Names) -> tuple[int, Token] | None:
    """Where the words that describe an item end, and their token. A plural means all that they fit."""
    known = _items_by_words(names)
    for end in range(min(len(tokens), at + _LONGEST), at, -1) if known else ():
        span = tokens[at:end]
        key = name_key([replace(token, word=word) for token in span for word in token.word.split()])
        is_a_name = len(span) == 1 and span[0].candidates
        if key in known and name_key(span[:1]) and name_key(span[-1:]) and not is_a_name:
            token = replace(join_tokens(span, "item"), candidates=tuple(("item", item) for item in known[key]))
            is_counted = word_at(tokens, end).endswith("s") and find_phrases(tokens[end : end + 1], "dimensions")
            is_all = len(known[key]) > 1 and (token.word.endswith("s") or is_counted)
            return end, replace(token, concepts=frozenset(), where=one_of("item", known[key]) if is_all else "")
    return None


def add_described(found: list[Token], token: Token) -> None:
    """Two parts of one description, as in "to Perth from Melbourne", are one mention."""
    is_linked = len(found) > 1 and found[-1].word in ("from", "to") and found[-2].kind == "item"
    if is_linked and (shared := tuple(one for one in found[-2].candidates if one in token.candidates)):
        found[-2:] = [replace(join_tokens([*found[-2:], token], "item"), candidates=shared, where="")]
    else:
        found.append(token)
