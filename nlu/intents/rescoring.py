"""Weighs the classifier's scores for a clause against the open question and what the clause contains."""

import re
from collections import defaultdict

from nlu.classifiers.labels import SUPPOSES, Scores
from nlu.intents.awards import recast_awards
from nlu.intents.exclusivity import exclusive_direction
from nlu.intents.ranking import SUPPLIER_RULES, IntentRanking, is_answer_to, rank
from nlu.intents.requests import is_whole_request
from nlu.intents.table import INTENTS, family_of, intent_asked
from nlu.slots.clause import Context
from nlu.slots.filters import THEY
from nlu.slots.magnitudes import kinds_far
from nlu.slots.scope import IT
from nlu.text.negation import (
    asks_how_things_stand,
    denies,
    denies_complaint,
    denies_figures,
    denies_twice,
    holds_back,
    inquires,
)
from nlu.text.tokens import Tokens, concepts, delexicalise, of_kind, words
from nlu.text.vocabulary import is_trade_word

_EXPECTED = 6.0
_ILL_FITTING, _CHANGE_IN_A_QUESTION = 0.15, 0.02
_WORTH_FILLING = 0.02
_CIRCUMSTANCES = ("period", "condition")
_NAMES_A_PLAN = re.compile(r"\b(plan|option) [ab]\b")
_ASKS_WHY = re.compile(r"(why (?!not|do not|can not)|how (come|did) |what (\w+ed|kept|made) )")
_FORBIDS = re.compile(r"(nothing|nobody|no \w+) (may|must|should|is allowed) ")
_DENIABLE = ("cost", "demand", "fixed_cost", "capacity", "lead_time", "amount")


def rescore(scores: Scores, tokens: Tokens, context: Context) -> IntentRanking:
    question = context.asked.get("kind", "")
    if tokens and all(context.tags.get(token.start) in _CIRCUMSTANCES for token in tokens):
        return rank({"offtopic": 1})  # The "if their price passes 170" of a longer message sets no price.
    named = any(token.names("supplier") for token in tokens)
    unlikely, recast = _ill_fitting(tokens, context), _recast(tokens, context)
    if _names_only_parts(tokens, context):
        unlikely.add("demand")
    unlikely |= kinds_far(tokens, context.names)
    is_of_fact = asks_how_things_stand(context.message) and context.mood != SUPPOSES
    adjusted: dict[str, float] = defaultdict(float)
    for proposed, score in scores.items():
        intent = _unless_incomplete(proposed, score, tokens, context)
        family = family_of(intent)
        intent = _as_answer(recast.get(intent) or recast.get(family, intent), question, tokens, named)
        expected = is_answer_to(intent, question) and not named
        score *= _CHANGE_IN_A_QUESTION if is_of_fact and INTENTS[family_of(intent)].changes else 1
        adjusted[intent] += score * (_ILL_FITTING if family in unlikely else 1) * (_EXPECTED if expected else 1)
    return rank(adjusted, question)


def _unless_incomplete(intent: str, score: float, tokens: Tokens, context: Context) -> str:
    """A request for a method that cannot be filled gives its score to the intent that it resembles."""
    trigger = INTENTS[family_of(intent)].trigger
    if not trigger or score < _WORTH_FILLING:
        return intent
    if context.asked.get("kind") == "prefer" and (plan := next((t.option for t in tokens if t.option), "")):
        return f"prefer__{plan}"
    return intent if is_whole_request(tokens, intent, context) else trigger.otherwise


def _names_only_parts(tokens: Tokens, context: Context) -> bool:
    """A figure for an item that no customer orders is no demand, unless the words say so."""
    items = {name for token in of_kind(tokens, "item") for name in token.names("item")}
    demanded = context.names.demanded
    return bool(items and demanded) and not (items & demanded or "demand" in concepts(tokens))


def _is_choosing(tokens: Tokens, question: str) -> bool:
    return question == "prefer" or bool(_NAMES_A_PLAN.search(delexicalise(tokens)))


def _ill_fitting(tokens: Tokens, context: Context) -> set[str]:
    """The intents for which the clause lacks the makings."""
    units = [token.quantity.unit for token in tokens if token.quantity]
    counted, question = bool(units), context.asked.get("kind", "")
    refers = any(t.names("supplier") or t.kind == "unknown" or t.word in THEY | IT for t in tokens)
    unlikely = set()
    if not refers and "vendor" not in concepts(tokens):
        unlikely |= {name for name, row in INTENTS.items() if row.needs_supplier and not (counted and row.numeric)}
    if _ASKS_WHY.match(delexicalise(tokens)) or any(t.quantity and t.quantity.unit == "odds" for t in tokens):
        unlikely |= set(SUPPLIER_RULES)
    lacking = {
        "add_supplier": (bool(of_kind(tokens, "supplier", "customer")) or units == ["percent"])
        and not concepts(tokens) & {"new", "vendor"}
        and "also" not in words(tokens),
        "demand_variation": len(units) > 1 and not {"percent", "odds"} & set(units),
        "amount": not counted,
        "yes": (question == "add_supplier" and bool(counted or of_kind(tokens, "item")))
        or (question != "yes" and not any(map(is_trade_word, words(tokens)))),
        "shortlist": question == "prefer" and "shortlist" not in words(tokens) and "show" not in concepts(tokens),
        "accept": holds_back(tokens),
        "priority": not any(token.criterion for token in tokens)
        or (counted and bool(of_kind(tokens, "supplier")))
        or (
            (words(tokens)[:2] == ["not", "the"] or bool({"days", "money"} & set(units)))
            and "matter" not in concepts(tokens)
        ),
        "prefer": not _is_choosing(tokens, question),
    }
    return unlikely | {family for family, lacks in lacking.items() if lacks}


def _recast(tokens: Tokens, context: Context) -> dict[str, str]:
    """What grammar and the problem's tables make of an intent or a family, whatever the classifier thinks."""
    recast = recast_awards(tokens, context)
    figures = [token.quantity for token in tokens if token.quantity]
    if not _is_choosing(tokens, context.asked.get("kind", "")):
        recast["prefer"] = "offtopic"
    elif plan := next((token.option for token in tokens if token.option), ""):
        # Which way the choice goes is read off each mention later.
        recast |= dict.fromkeys(("prefer__A", "prefer__B"), "prefer__" + plan)
    up_down = re.search(r"\bup (- |/ )?down\b", delexicalise(tokens))
    mirrored = len(figures) == 2 and figures[0].value == figures[1].value and {"up", "down"} <= concepts(tokens)
    said = concepts(tokens)
    two_sided = mirrored or up_down or "both_ways" in said or ("vary" in said and not said & {"up", "down"})
    if any(q.unit == "percent" and (q.sign == "±" or two_sided) for q in figures):
        recast["demand"] = "demand_variation"
    if any(q.unit in ("number", "money") for q in figures):
        recast |= _offer_or_price(tokens, context)
    if denies_twice(tokens):
        recast["exclude"] = "only" if {"anyone", "anybody", "anything", "nothing"} & set(words(tokens)) else "require"
    if delexicalise(tokens) == "not SUPPLIER" and not context.asked:
        recast |= dict.fromkeys(SUPPLIER_RULES, "no_change")  # "Not VoltCell, drop Amperia."
    if direction := exclusive_direction(tokens):
        recast |= dict.fromkeys(("only", "dedicate"), direction)
    if figures and intent_asked(context.asked):
        recast["unsure"] = "amount"  # "Not sure, maybe 15%."
    if not figures and "too" in concepts(tokens) and words(tokens)[-1] != "too":
        recast["cost"] = "complaint__cost"
    if "column" in words(context.message) and "export" not in words(tokens):
        recast |= dict.fromkeys(("export", "what_matters", "next_question"), "read_as")  # It is about a file.
    if _FORBIDS.match(delexicalise(tokens)):
        recast["complaint__unmet"] = "limit__unmet"
    if inquires(tokens) and not figures and "if" not in words(tokens):
        recast |= {name: "offtopic" for name, row in INTENTS.items() if row.numeric}
        if of_kind(tokens, "supplier") and words(tokens)[0] in ("what", "how") and context.mood != SUPPOSES:
            recast |= dict.fromkeys(("capacity", "lead_time", "fixed_cost", "min_order"), "award_look_up__terms")
        recast |= dict.fromkeys(SUPPLIER_RULES if context.mood != SUPPOSES else (), "show__plan")
    # Denying a rule is a rule too, which the classifier has learned.
    denied = {
        name for name, row in INTENTS.items() if row.cue and name not in SUPPLIER_RULES and denies(tokens, row.cue)
    }
    denied |= set(_DENIABLE if denies_figures(tokens) else ()) | set(["complaint"] * denies_complaint(tokens))
    return recast | dict.fromkeys(denied - {"help"}, "no_change")


def _offer_or_price(tokens: Tokens, context: Context) -> dict[str, str]:
    """A price from a known supplier is an offer only if it is for something that the supplier does not sell yet."""
    suppliers = {name for token in of_kind(tokens, "supplier") for name in token.names("supplier")}
    items = {name for token in of_kind(tokens, "item") for name in token.names("item")}
    if not items and context.asked.get("kind") == "add_supplier" and "supplier" not in context.asked:
        items = {context.asked["item"]} if "item" in context.asked and (THEY | IT) & set(words(tokens)) else set()
    sold = [context.names.sells.get(supplier) for supplier in suppliers]
    if len(sold) != 1 or not items or sold[0] is None:
        return {}
    if items & sold[0]:
        is_about_a_newcomer = of_kind(context.message, "unknown") or concepts(tokens) & {"vendor"}
        is_alone = len(of_kind(tokens, "quantity")) == 1 and context.asked.get("kind") != "add_supplier"
        return {"add_supplier": "cost"} if is_alone and not is_about_a_newcomer else {}
    is_offer = not concepts(tokens) & {"down", "demand"}
    return dict.fromkeys(("cost", "capacity", "amount", "require"), "add_supplier") if is_offer else {}


def _as_answer(intent: str, question: str, tokens: Tokens, named: bool) -> str:
    """What an intent comes to as the answer to this question."""
    if intent == "yes" and not question:
        return "offtopic"
    if question == "prefer":
        is_aside = intent in ("accept", "compare", "read_as")
        return "prefer__skip" if intent == "unsure" else "offtopic" if is_aside else intent
    if question == "yes" and not named:
        if intent == "amount" and "yes" in words(tokens):
            return "yes"
        signs_off = "plan" in concepts(tokens) or any(word.startswith(("final", "sign")) for word in words(tokens))
        if intent == "require" or (intent == "accept" and not signs_off):
            return "yes"
        if intent in ("no_change", "exclude") or (intent == "undo" and "undo" not in words(tokens)):
            return "no"
    if question == "complaint" and not concepts(tokens) & {"show", "breakdown"} and "?" not in words(tokens):
        return {"show__cost": "complaint__cost", "show__risk": "complaint__spread"}.get(intent, intent)
    return intent
