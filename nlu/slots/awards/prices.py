"""Fills a change of price, unless its words make it a charge, a ceiling, a ladder or another supplier's price."""

from dataclasses import replace

from nlu.slots.amounts import change, word_before
from nlu.slots.awards import attributes
from nlu.slots.awards.charges import charge
from nlu.slots.awards.discounts import discount
from nlu.slots.awards.ladders import is_a_ladder
from nlu.slots.awards.limits.offers import price_ceiling
from nlu.slots.awards.terms import relative_price
from nlu.slots.clause import Clause, Frame
from nlu.text.grammar import DENIALS
from nlu.text.lexicon import find_phrases
from nlu.text.tokens import concepts, words


def price(clause: Clause) -> list[Frame]:
    """A figure for freight is a charge on top of the price, and never the price itself."""
    tokens = clause.tokens
    firms = [at for at, token in enumerate(tokens) if token.kind == "supplier"]
    if len(firms) == 2 and "than" in words(tokens[firms[1] - 2 : firms[1]]):
        return relative_price(clause)
    is_refused = DENIALS & set(words(tokens)) and "beyond" in concepts(tokens) and not firms
    if (is_refused or ("at_most" in concepts(tokens) and "pay" in words(tokens))) and (
        ceiling := price_ceiling(clause)
    ):
        return ceiling
    if is_a_ladder(clause):
        return discount(replace(clause, intent="discount"))
    known = {column.name for column in clause.context.names.attributes if column.is_numeric}
    if firms and any(token.attribute in known for token in tokens) and "price" not in concepts(tokens):
        return attributes.attribute(replace(clause, intent="attribute"))
    if find_phrases(tokens, "charges", "freight") and not find_phrases(tokens, "marks", "included"):
        figures = clause.quantities()
        is_a_step = any(word_before(tokens, at) in ("by", "up", "down") for at, _ in figures)
        if len(figures) == 1 and not is_a_step and "down" not in concepts(tokens):
            return charge(replace(clause, intent="charge"))
    return change(clause)
