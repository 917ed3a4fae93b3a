"""Joins the clauses that give the terms of one new supplier."""

from dataclasses import replace

from nlu.intents.ranking import CERTAIN, IDLE, IntentRanking
from nlu.segmentation.segments import SECOND_THOUGHT, Segment, merge
from nlu.text.tokens import concepts

# What one term of a new supplier's offer can look like when it is read alone.
_TERMS = ("cost", "capacity", "fixed_cost", "lead_time", "add_supplier", "limit", "demand", "min_order", *IDLE)


def with_offers_whole(found: list[Segment], overall: IntentRanking) -> list[Segment]:
    """The terms of a new supplier's offer belong to it, though each could be a change by itself."""
    sure_of_offer = overall.family == "add_supplier" and overall.probability > 0.5
    if sure_of_offer and not any(clause.ranking.family in ("add_supplier", "no_change") for clause in found):
        opening = found[0]
        introduces = (opening.names("unknown") and opening.ranking.share("limit") < CERTAIN) or concepts(
            opening.tokens
        ) & {"new", "vendor"}
        if introduces and not opening.names("supplier") and opening.ranking.family in _TERMS:
            opening.ranking = overall
    kept: list[Segment] = []
    for clause in found:
        offers = [one.ranking for one in (*kept[-1:], clause) if one.ranking.family == "add_supplier"]
        is_apart = clause.strength == SECOND_THOUGHT or clause.is_parallel
        if kept and offers and not is_apart and _same_offer(kept[-1], clause):
            # A term that looks like an offer does not make one of a known supplier's news.
            ranking = offers[0] if not kept[-1].names("supplier") else kept[-1].ranking
            kept[-1] = replace(merge([kept[-1], clause]), ranking=ranking)
        else:
            kept.append(clause)
    return kept


def _same_offer(first: Segment, second: Segment) -> bool:
    for segment, other in ((first, second), (second, first)):
        ranking = segment.ranking
        if ranking.family != "add_supplier":
            rival = segment.names("supplier") - other.names("supplier") or segment.names("customer")
            for_whole_plan = ranking.intent in ("limit__cost", "limit__suppliers", "limit__unmet", "limit__reputation")
            introduces = segment is first and segment.names("unknown") and not other.names("unknown", "supplier")
            if (
                (ranking.family not in _TERMS and not introduces)
                or rival
                or (for_whole_plan and ranking.probability > CERTAIN)
            ):
                return False
    kinds = ("item", "unknown") if first.ranking.family == second.ranking.family else ("item",)
    return not any(first.names(k) and second.names(k) and not first.names(k) & second.names(k) for k in kinds)
