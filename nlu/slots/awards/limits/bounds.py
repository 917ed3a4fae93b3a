"""Reads the least and the most of a limit."""

from dataclasses import replace

from nlu.slots import amounts
from nlu.slots.awards.dimensions import (
    counted_noun,
    counts_sites_as_units,
)
from nlu.slots.awards.figures import Stated
from nlu.slots.clause import Clause, Frame, MissingSlot
from nlu.slots.filters import (
    continued_frame,
    read_selection,
)
from nlu.text.attributes.index import look_up_of
from nlu.text.grammar import DENIALS
from nlu.text.lexicon import find_phrases
from nlu.text.tokens import Tokens, concepts, word_at, words

# Beyond this, "500 parts" are units and no count of items.
FEW = 30
_SURE_OF_END = 0.8
ENDS = {"max": "At most", "min": "At least"}


def one_sided(clause: Clause, bound: Stated) -> Stated:
    """An exact amount is rare and rigid, so it needs to be plain. Otherwise the question is only which end is meant."""
    said = words(clause.tokens[: bound.at])
    is_wished_above = said[-1:] in (["over"], ["above"]) and said[-2:-1] in (["be"], ["stay"], ["get"], ["have"])
    if bound.role == "max" and is_wished_above and not DENIALS & set(words(clause.tokens)):
        return bound._replace(sureness=0)
    if bound.sureness >= amounts.SURE_OF_ROLE:
        return bound
    role, sureness = clause.role(bound.at, ("max", "min"))
    if concepts(clause.tokens) & {"at_most", "at_least", "beyond"} == {"at_most" if role == "max" else "at_least"}:
        sureness = 1  # The words and the classifier agree, however unsure that is.
    return bound._replace(role=role, sureness=sureness) if sureness >= _SURE_OF_END else bound


def read_ends(clause: Clause, bounds: list[Stated], scale: float) -> Frame:
    sizes = [figure.size * scale for figure in bounds]
    if any(is_a_step(clause.tokens, figure.at) for figure in bounds):
        question = "I need the limit itself, not a change from the present plan. What should it be?"
        return {"min" if bounds[0].role == "min" else "max": MissingSlot(question)}
    if len(bounds) == 2 and (
        _are_opposite_ends(clause.tokens, bounds)
        or amounts.range_at(clause.tokens, bounds[0].at)
        or word_at(clause.tokens, bounds[0].at + 1) == "to"
    ):
        return {"min": min(sizes), "max": max(sizes)}
    ends: Frame = {}
    before = [end for end in ENDS if end in (continued_frame(clause) or _limit_restated(clause))]
    for figure, size in zip(bounds, sizes, strict=True):
        named = ["min", "max"] if figure.role == "value" else [figure.role]
        is_unbounded = not concepts(clause.tokens) & {"at_most", "at_least", "beyond"}
        is_given = figure.is_share and word_at(clause.tokens, 0) in ("award", "allocate", "give")
        if is_unbounded and (before or is_given):
            named = before or ["min", "max"]
        elif figure.sureness < amounts.SURE_OF_ROLE and len(bounds) == 1:
            text = clause.tokens[figure.at].text
            meanings = {f"{lead} {text}": {end: size} for end, lead in ENDS.items()}
            return {
                "max": MissingSlot(
                    f"Is {text} the most or the least?",
                    meanings=meanings | {f"Exactly {text}": {"min": size, "max": size}},
                )
            }
        for end in named:
            ends[end] = size if ends.get(end, size) == size else MissingSlot("I see more than one figure there.")
    return ends or {"min" if "at_least" in concepts(clause.tokens) else "max": MissingSlot()}


def _limit_restated(clause: Clause) -> Frame:
    """The last limit on the same suppliers, which tells the end that "loosen the local share to 20%" is about."""
    where = read_selection(replace(clause, used=set())).as_fields().get("where")
    is_restated = bool(where) and "the" in words(clause.tokens) and "exactly" not in words(clause.tokens)
    limits = [act for act in clause.context.recent if act["kind"] == "award_limit" and act.get("where") == where]
    return limits[-1] if is_restated and limits and "to" in words(clause.tokens) else {}


def _are_opposite_ends(tokens: Tokens, bounds: list[Stated]) -> bool:
    """True of "nobody below 10% or above 50%"."""
    low, high = sorted(bounds, key=lambda bound: bound.size)
    is_below = "at_most" in concepts(tokens[max(0, low.at - 2) : low.at])
    is_above = word_at(tokens, high.at - 1) in ("above", "over")
    return is_below and is_above and low.is_share == high.is_share and bool(DENIALS & set(words(tokens)))


def is_a_step(tokens: Tokens, at: int) -> bool:
    """True of "by 10%" and "5% more"."""
    is_compared = word_at(tokens, at + 1) in ("more", "less", "fewer", "extra", "lower", "higher")
    return is_compared or (
        amounts.word_before(tokens, at) in ("by", "up", "down") and bool({"up", "down"} & concepts(tokens))
    )


def uncountable(clause: Clause, at: int) -> MissingSlot | None:
    """The refusal of "at most three items" or "at least two countries"."""
    tokens, quantity = clause.tokens, clause.tokens[at].quantity
    is_of_the_items = words(tokens[at + 1 : at + 4]) in (["of", "the", noun] for noun in ("items", "lots", "lines"))
    if (
        not quantity
        or (quantity.unit != "number" and not is_of_the_items)
        or word_at(tokens, at - 1) in ("any", "each", "no", "all", "the", "our")
        or counts_sites_as_units(clause, at)
    ):
        return None
    noun = tokens[at + 1 + (word_at(tokens, at + 1) == "different") :][:1]
    known = look_up_of(clause.context.names).attributes
    is_heading = any(t.attribute in known and not known[t.attribute].is_numeric for t in noun) or find_phrases(
        noun, "headings"
    )
    is_of_a_few = words(tokens[at + 1 : at + 3]) == ["of", "the"] and word_at(tokens, at + 3).endswith("s")
    is_of_a_few = is_of_a_few and not tokens[at + 3].candidates and not counted_noun(tokens, at)
    if counted_noun(tokens, at) not in ("item", "to") and not is_heading and not is_of_a_few:
        return None
    clause.take(at)
    return MissingSlot(
        "I can limit spend, units and the number of suppliers, but not a number of items, sites or countries. "
        "A cap on each one's share comes nearest.",
        is_refusal=True,
    )
