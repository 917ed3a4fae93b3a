"""Tells what each figure of a quote is: its price, a fee, a lead time, or the least or the most that is supplied."""

from itertools import pairwise

from nlu.reading import Names
from nlu.slots.awards.lists.words import INCLUDING, term_of
from nlu.slots.clause import Frame
from nlu.text.numbers.money import as_written
from nlu.text.tokens import Tokens, concepts, word_at, word_set, words

DECLINING = word_set("no not n nothing")
_UNITS = {
    "unit_cost": ("number", "money"),
    "fixed_cost": ("number", "money"),
    "capacity": ("number",),
    "min_quantity": ("number",),
    "lead_time": ("days",),
}
_FROM_A_QUANTITY = word_set("over above from order take buy")


def read_terms(tokens: Tokens, names: Names, is_priced: bool) -> Frame | None:
    """None if a figure fits no field. A price of None is "no quote". `is_priced`: the bid has its price already."""
    figures = [at for at, token in enumerate(tokens) if token.quantity and word_at(tokens, at - 1) != "all"]
    if not figures:
        return {"unit_cost": None} if DECLINING & set(words(tokens)) and not any(map(term_of, tokens)) else {}
    stated: Frame = {}
    for start, at in zip([0, *(at + 1 for at in figures)], figures, strict=False):
        after = tokens[at + 1 :] if at == figures[-1] else ()
        figure, name = tokens[at].quantity, _field_of(tokens, start, at, after, is_priced)
        if figure is None or name in stated or figure.unit not in _UNITS[name] or figure.sign in ("±", "+"):
            return None
        stated[name] = as_written(tokens[at], names)
    # Delivery for each unit is no fee, and "up" or "down" is a change.
    is_per_unit = "fixed_cost" in stated and "unit_cost" not in stated and "each" in concepts(tokens)
    is_per_unit = is_per_unit and not any(one.word == "per" and term_of(other) for one, other in pairwise(tokens))
    beside = [token for at in figures for token in tokens[max(0, at - 2) : at + 2] if token.text.islower()]
    moves = any(token.concepts & {"up", "down"} and not term_of(token) and token.word != "plus" for token in beside)
    return None if is_per_unit or (moves and stated.keys() == {"unit_cost"}) else stated


def _field_of(tokens: Tokens, start: int, at: int, after: Tokens, is_priced: bool) -> str:
    """The term that stands before the figure, or after the last one. Any other figure is the price."""
    figure, before = tokens[at].quantity, tokens[start:at]
    if figure is not None and figure.unit == "days":
        return "lead_time"
    named = [*map(term_of, reversed(before)), *(() if INCLUDING & set(words(after)) else map(term_of, after))]
    if term := next(filter(None, named), ""):
        return term
    if figure is None or figure.unit != "number" or figure.value % 1:
        return "unit_cost"
    if start and (_FROM_A_QUANTITY & set(words(before)) or words(after[:1]) == ["+"]):
        return "min_quantity"  # "3.90 if we order over 2,500."
    # "Can do 18" is a price, but not "can only do 150" after one, nor "can do 100 at 18".
    is_limited = "capacity" in concepts(before) or (is_priced and "only" in words(before))
    return "capacity" if is_limited and (is_priced or start or word_at(tokens, at + 1) == "at") else "unit_cost"
