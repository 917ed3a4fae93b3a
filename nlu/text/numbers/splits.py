"""Finds splits such as 70/30 and 50/30/20."""

import re
from dataclasses import replace

from nlu.text.tokens import Quantity, Token, Tokens, as_typed, join_tokens

_SPLIT = re.compile(r"\d\d?%?(?: ?[/:-] ?\d\d?%?){1,3}")


def shares_of(token: Token) -> list[float]:
    """The parts of a split, as fractions. Empty for any other token."""
    parts = [int(part) for part in re.findall(r"\d+", token.text)] if _SPLIT.fullmatch(token.text) else []
    return [part / 100 for part in parts] if sum(parts) == 100 else []


def with_splits(tokens: Tokens) -> list[Token]:
    """Each split is one percentage, its first part. "40-60%" is a range, and 50/50 is still the odds that it may be."""
    found: list[Token] = []
    at = 0
    while at < len(tokens):
        spans = (tokens[at : at + size] for size in (7, 5, 3, 1) if tokens[at].text[:1].isdigit())
        span = next((span for span in spans if _is_a_split(span)), None)
        if not span and any(token.word.startswith("split") for token in tokens):
            span = _in_words(tokens[at : at + 3])
        if span:
            token = join_tokens(span, "quantity")
            quantity = tokens[at].quantity if len(span) == 1 else None
            found.append(replace(token, quantity=quantity or Quantity(shares_of(token)[0], "percent")))
            found[-1] = replace(found[-1], concepts=frozenset({"split"}))
        else:
            found.append(tokens[at])
        at += len(span) if span else 1
    return found


def _is_a_split(span: Tokens) -> bool:
    parts = shares_of(replace(span[0], text=as_typed(span)))
    return bool(parts) and (parts[0] >= parts[1] or "-" not in as_typed(span))


def _in_words(span: Tokens) -> Tokens | None:
    """ "60 to 40", as 60/40."""
    if len(span) < 3 or span[1].word != "to":
        return None
    joined = [span[0], replace(span[1], text="/"), span[2]]
    return joined if _is_a_split(joined) else None
