"""Joins the clauses that give the terms of one new supplier."""

from dataclasses import replace

from nlu.pieces import SECOND_THOUGHT, Piece, merged
from nlu.text.tokens import concepts
from nlu.verdicts import CERTAIN, IDLE, Verdict

# What one term of a new supplier's offer can look like when it is read alone.
_TERMS = ("cost", "capacity", "fixed_cost", "lead_time", "add_supplier", "limit", "demand", *IDLE)


def with_offers_whole(found: list[Piece], overall: Verdict) -> list[Piece]:
    """The terms of a new supplier's offer belong to it, though each could be a change by itself."""
    sure_of_offer = overall.family == "add_supplier" and overall.probability > 0.5
    if sure_of_offer and not any(clause.verdict.family in ("add_supplier", "no_change") for clause in found):
        opening = found[0]
        introduces = (opening.names("stranger") and opening.verdict.share("limit") < CERTAIN) or concepts(
            opening.tokens
        ) & {"new", "vendor"}
        if introduces and not opening.names("supplier") and opening.verdict.family in _TERMS:
            opening.verdict = overall
    kept: list[Piece] = []
    for clause in found:
        offers = [one.verdict for one in (*kept[-1:], clause) if one.verdict.family == "add_supplier"]
        if kept and offers and clause.strength < SECOND_THOUGHT and _same_offer(kept[-1], clause):
            # A term that looks like an offer does not make one of a known supplier's news.
            verdict = offers[0] if not kept[-1].names("supplier") else kept[-1].verdict
            kept[-1] = replace(merged([kept[-1], clause]), verdict=verdict)
        else:
            kept.append(clause)
    return kept


def _same_offer(first: Piece, second: Piece) -> bool:
    for piece, other in ((first, second), (second, first)):
        verdict = piece.verdict
        if verdict.family != "add_supplier":
            rival = piece.names("supplier") - other.names("supplier") or piece.names("customer")
            for_whole_plan = verdict.intent in ("limit__cost", "limit__suppliers", "limit__unmet", "limit__reputation")
            introduces = piece is first and piece.names("stranger") and not other.names("stranger", "supplier")
            if (
                (verdict.family not in _TERMS and not introduces)
                or rival
                or (for_whole_plan and verdict.probability > CERTAIN)
            ):
                return False
    kinds = ("item", "stranger") if first.verdict.family == second.verdict.family else ("item",)
    return not any(first.names(k) and second.names(k) and not first.names(k) & second.names(k) for k in kinds)
