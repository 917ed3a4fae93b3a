"""Joins the clauses that make up one term of an award: a discount and its condition, a change and its odds."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from nlu.intents.ranking import IDLE, IntentRanking
from nlu.segmentation.segments import SECOND_THOUGHT, SENTENCE, Segment, merge
from nlu.slots.awards.dimensions import counted_noun
from nlu.text.tokens import NAME_KINDS, Tokens, concepts, of_kind, word_set, words

Ranker = Callable[[Sequence[Tokens]], list[IntentRanking]]
# These hold lists whose entries would each be an act, so they are read from the whole message.
WHOLE_MESSAGES = word_set("compare_scenarios new_problem start_problem")
_SURE_OF_TERM, _SURE_OF_PART, _MOST_PARTS = 0.55, 0.65, 8
_LONGEST_TERM, _MOST_OF_A_PRICE = 6, 999


class _Term(NamedTuple):
    """What a term's parts look like when read alone, the figures that complete it, and whether it has one party."""

    parts: frozenset[str]
    figures: int
    one_party: bool = True


_RULES = word_set("require exclude only either_or both_or_neither limit")
_TERMS = {
    "discount": _Term(_RULES | word_set("cost award_limit fixed_cost demand capacity min_order charge cannot"), 2),
    "event": _Term(
        _RULES | word_set("charge reliability confidence cost demand capacity exchange_rate attribute"), 2, False
    ),
    "offer_currency": _Term(word_set("exchange_rate cost"), 2),
    "either_or": _Term(_RULES, 1, False),
    "both_or_neither": _Term(_RULES, 1, False),
    "relative_price": _Term(word_set("cost"), 1, False),
    "min_order": _Term(_RULES, 2),
    "add_item": _Term(word_set("demand baseline cost add_supplier"), 2),
    "add_site": _Term(word_set("demand add_supplier add_item"), 1),
}


def with_terms_whole(found: list[Segment], ranker: Ranker) -> list[Segment]:
    """The longest run of clauses that reads as one term becomes one clause."""
    kept: list[Segment] = []
    at = 0
    while at < len(found):
        runs = [found[at:end] for end in range(min(len(found), at + _MOST_PARTS), at + 1, -1)]
        runs = [run for run in runs if any(_may_be_a_term(clause) for clause in run) or len(run) == len(found)]
        runs = [run for run in runs if all(one.strength < SECOND_THOUGHT and not one.is_parallel for one in run[1:])]
        wholes = [merge(run) for run in runs]
        for whole, ranking in zip(wholes, ranker([whole.tokens for whole in wholes]) if wholes else (), strict=True):
            whole.ranking = ranking
        joined = next(((w, run) for w, run in zip(wholes, runs, strict=True) if _is_one_term(w, run)), None)
        kept.append(joined[0] if joined else found[at])
        at += len(joined[1]) if joined else 1
    return kept


def term_of_a_quote(segment: Segment) -> str:
    """The intent of the "but at most 50,000 units" or the "plus 0.40 freight" that follows a price."""
    said = concepts(segment.tokens)
    if len(segment.tokens) > _LONGEST_TERM or segment.names() or segment.strength >= SENTENCE:
        return ""
    if "plus" in words(segment.joint) and "levy" in said:
        return "charge"
    counts_units = any(
        counted_noun(segment.tokens, at) == "units" or (token.quantity.value > _MOST_OF_A_PRICE and "price" not in said)
        for at, token in enumerate(segment.tokens)
        if token.quantity and token.quantity.unit == "number"
    )
    if not counts_units or said & {"vendor", "anyone", "total"}:
        return ""
    return "capacity" if said & {"at_most", "only"} else "min_order" * ("at_least" in said)


def _may_be_a_term(clause: Segment) -> bool:
    return clause.ranking.share(*_TERMS, "award_limit", "charge") > 1 - _SURE_OF_PART


def _is_one_term(whole: Segment, parts: Sequence[Segment]) -> bool:
    family = whole.ranking.family
    if whole.ranking.probability < _SURE_OF_TERM:
        return False
    if family in ("award_limit", "charge"):
        is_qualified = all(_qualifies(part, parts[0], family) for part in parts[1:])
        return is_qualified or _is_a_split(parts) or _is_one_list(parts, family)
    if family in ("exclude", "only"):  # "Drop China and Turkey?"
        is_a_list = all(token.where or token.kind == "mark" for part in parts[1:] for token in part.tokens)
        return is_a_list and _is_one_list(parts, family)
    if family not in _TERMS:
        return False
    term = _TERMS[family]
    if term.one_party and len({frozenset(part.names("supplier")) for part in parts} - {frozenset()}) > 1:
        return False
    complete = [p for p in parts if p.ranking.family == family and len(of_kind(p.tokens, "quantity")) >= term.figures]
    if family == "discount" and len({frozenset(part.names("item")) for part in complete} - {frozenset()}) > 1:
        return False
    if family == "discount" and (_is_a_price_list(parts) or _is_a_quote(parts)):
        return False
    if len(complete) > 1 and family != "discount":
        return False
    allowed = {family, *IDLE, *(() if complete else term.parts)}
    return all(part.ranking.family in allowed or part.ranking.probability < _SURE_OF_PART for part in parts)


def _is_a_quote(parts: Sequence[Segment]) -> bool:
    return len(parts) == 2 and parts[0].ranking.family == "cost" and bool(term_of_a_quote(parts[1]))


def _is_a_price_list(parts: Sequence[Segment]) -> bool:
    """True of "ADM 0.44 flour, 0.79 sugar": little more than an item and a figure in each part."""
    figures = [len(of_kind(part.tokens, "quantity")) for part in parts]
    return all(part.names("item") and len(part.tokens) <= 4 for part in parts) and set(figures) == {1}


def _qualifies(part: Segment, first: Segment, family: str) -> bool:
    """True of a penalty after a limit, of a limit's other end, and of "for the choice only" after a charge."""
    if part.names() or "overall" in words(part.tokens) or not first.ranking.row.numeric:
        return False
    said = concepts(part.tokens)
    if family == "charge":
        return not part.counted and not part.ranking.row.cue and part.ranking.family in (family, *IDLE)
    ends = [concepts(side.tokens) & {"at_least", "at_most"} for side in (first, part)]
    shares = [{t.quantity.unit == "percent" for t in side.tokens if t.quantity} for side in (first, part)]
    is_other_end = (
        shares[0] == shares[1]
        and all(ends)
        and ends[0] != ends[1]
        and not said & {"anyone", "vendor", "attribute", "lead"}
    )
    return "penalty" in said or (
        is_other_end
        and (part.ranking.family in (family, "amount") or (part.ranking.family == "limit" and len(part.tokens) == 2))
    )


def _is_one_list(parts: Sequence[Segment], family: str) -> bool:
    """True of "cap A and B at 15% each", whose first part would be left without its figure."""
    lists = all(one.tokens[-1].kind == other.tokens[0].kind in NAME_KINDS for one, other in pairwise(parts))
    return lists and parts[0].ranking.family in (family, *IDLE) and not any(part.counted for part in parts[:-1])


def _is_a_split(parts: Sequence[Segment]) -> bool:
    """True of "dual source everything, 70/30"."""
    splits = sum("split" in concepts(part.tokens) for part in parts)
    others = [part for part in parts if "split" not in concepts(part.tokens)]
    is_bare = all(not part.names("supplier", "item") for part in parts if part not in others)
    return splits == 1 and len(parts) == 2 and is_bare and others[0].ranking.family in ("limit", "award_limit", *IDLE)
